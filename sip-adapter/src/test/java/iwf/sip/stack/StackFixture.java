package iwf.sip.stack;

import iwf.sip.script.Events;
import iwf.sip.script.ManualLoop;
import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A stack on loopback with a clock of its own, and a peer aimed at it. */
abstract class StackFixture implements SipUser, ResponseHandler {
  static final String URI = "sip:us@example.org";

  final ManualLoop loop = new ManualLoop();
  final Events<ServerTransaction> requests = new Events<>();
  final Events<String> counted = new Events<>();
  final Events<String> events = new Events<>();
  SipStack stack;
  ScriptedPeer peer;

  @BeforeEach
  void open() throws IOException {
    List<SipAddress> listen =
        List.of(
            new SipAddress(Transport.UDP, "127.0.0.1", 0),
            new SipAddress(Transport.TCP, "127.0.0.1", 0));
    stack = SipStack.open("test", listen, loop, this);
    stack.start();
    peer = newPeer("127.0.0.1", Tcp.SERVES);
  }

  @AfterEach
  void close() throws IOException {
    loop.get(() -> stack.stop(Duration.ZERO)).toCompletableFuture().join();
    peer.close();
    loop.close();
  }

  ScriptedPeer newPeer(String host, Tcp tcp) throws IOException {
    ScriptedPeer another = new ScriptedPeer(host, tcp);
    another.aimAt(stack.bound().get(0).address());
    return another;
  }

  static Hop udp(ScriptedPeer peer) {
    return new Hop(Transport.UDP, peer.address());
  }

  static SipRequest outgoing(String method) {
    return SipRequest.of(method, "sip:peer@no-such-host.invalid", URI, "sip:peer@example.com");
  }

  @Override
  public void request(ServerTransaction transaction) {
    requests.add(transaction);
  }

  @Override
  public boolean admits(InetAddress host) {
    return host.getHostAddress().equals("127.0.0.1");
  }

  @Override
  public void refused(String method, int status, String reason) {
    if (!method.equals("INFO")) {
      counted.add(method + " " + status + " " + reason);
    }
  }

  @Override
  public void dropped(String reason) {
    counted.add(reason);
  }

  @Override
  public void response(SipResponse response, Hop source) {
    events.add(response.status() + " " + source.transport());
  }

  @Override
  public void failed(Failure failure) {
    events.add(failure.name());
  }
}
