package iwf.sip.mcptt;

import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Asks whether a peer still knows a call: one that has restarted says 481 (RFC 3261 12.2.2). */
final class Verification implements ResponseHandler {
  /** As long as two probes of the server itself. */
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  private final Loop loop;
  private final Peer peer;
  private final Runnable forgotten;
  private @Nullable ClientTransaction probe;
  private Timer timer = Timer.NONE;

  Verification(Loop loop, Peer peer, Runnable forgotten) {
    this.loop = loop;
    this.peer = peer;
    this.forgotten = forgotten;
  }

  void start(Call call) {
    if (probe == null) {
      probe = call.probe(this);
      timer = loop.schedule(PATIENCE, () -> failed(Failure.TIMEOUT));
    }
  }

  void stop() {
    timer.cancel();
    if (probe != null) {
      probe.cancel();
      probe = null;
    }
  }

  @Override
  public void response(SipResponse response, Hop source) {
    stop();
    if (response.status() == 481) {
      forgotten.run();
    }
  }

  /** Silence counts only from a server that has stopped answering its probes too. */
  @Override
  public void failed(Failure failure) {
    stop();
    if (peer.hosts.addresses().stream().anyMatch(one -> one.answersProbes() && !one.isUp())) {
      forgotten.run();
    }
  }
}
