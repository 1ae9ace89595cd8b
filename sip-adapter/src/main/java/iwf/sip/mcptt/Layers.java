package iwf.sip.mcptt;

import iwf.sip.stack.Envelope;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipMessage;
import java.util.List;

/** Layers as the stack applies them. The first is nearest to the procedures. */
final class Layers implements Envelope {
  private final Endpoint endpoint;
  private final List<Layer> layers;

  Layers(Endpoint endpoint, List<Layer> layers) {
    this.endpoint = endpoint;
    this.layers = layers;
  }

  @Override
  public void seal(SipMessage leaving) {
    layers.forEach(layer -> layer.write(leaving));
  }

  @Override
  public boolean admits(ServerTransaction arrived) {
    try {
      read(arrived.request());
      return true;
    } catch (Rejection rejection) {
      endpoint.reject(arrived, rejection);
      return false;
    }
  }

  /** The status still counts, or the transaction would hang. Nothing in its body is believed. */
  @Override
  public void open(SipMessage arrived) {
    try {
      read(arrived);
    } catch (Rejection rejection) {
      endpoint.meters.dropped(rejection.reason());
      arrived.setParts(List.of());
    }
  }

  private void read(SipMessage arrived) throws Rejection {
    for (int i = layers.size() - 1; i >= 0; i--) {
      layers.get(i).read(arrived);
    }
  }
}
