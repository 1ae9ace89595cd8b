package iwf.lmr.p25;

import io.netty.util.NetUtil;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.CallTerms;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.SipStack;
import iwf.sip.stack.SipUser;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** The adapter's SIP port, on its thread and under its RFSS name. */
abstract class SipEndpoint implements SipUser {
  final AdapterHost host;
  final IssiSettings settings;
  final SipStack stack;

  SipEndpoint(AdapterHost host, IssiSettings settings) throws IOException {
    this.host = host;
    this.settings = settings;
    InetSocketAddress listen = settings.listen();
    var address =
        new SipAddress(
            Transport.UDP, NetUtil.toAddressString(listen.getAddress()), listen.getPort());
    this.stack = SipStack.open(host.systemName(), List.of(address), new HostLoop(host), this);
  }

  /**
   * A radio talks on while we answer its INVITE, so the first must not wait for classes to load.
   */
  final void start(Sip any) {
    stack.start();
    var offer = new Sdp(settings.listen(), Sdp.USUAL_PAYLOAD_TYPE, settings.codec());
    SipRequest invite =
        any.invite(
            Party.unit(1), Party.unit(2), false, Parameters.unitCall(offer, CallTerms.USUAL));
    var unused = Sdp.of(invite, settings.codec(), settings.advertise());
  }

  /** The result is complete once the port is free. */
  public final CompletionStage<Void> close() {
    return stack.stop(Duration.ZERO);
  }

  public final void closeWithin(Duration limit) {
    stack.closeWithin(limit, host::nanoTime);
  }

  /** Nothing is heard if no answer comes. */
  final ClientTransaction send(Sip to, SipRequest request, Consumer<SipResponse> answered) {
    return stack.send(
        request,
        to.hop(),
        new ResponseHandler() {
          @Override
          public void response(SipResponse response, Hop source) {
            answered.accept(response);
          }

          @Override
          public void failed(Failure failure) {}
        });
  }

  @Override
  public final String sentBy(Hop local, Hop remote) {
    return settings.rfss().toString();
  }

  @Override
  public final void refused(String method, int status, String reason) {
    host.dropped(label(reason));
  }

  @Override
  public final void dropped(String reason) {
    host.execute(() -> host.dropped(label(reason)));
  }

  private static String label(String reason) {
    return "sip-" + reason.replace('_', '-');
  }

  private record HostLoop(AdapterHost host) implements Loop {
    @Override
    public void execute(Runnable task) {
      host.execute(task);
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
      return host.schedule(delay, task)::cancel;
    }
  }

  @Override
  public int dscp() {
    return host.dscp().signalling();
  }
}
