package iwf.lab.adapters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.gateway.FreePorts;
import iwf.lmr.api.TcpConnection;
import iwf.lmr.testkit.LiveHost;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TcpClientTest implements TcpConnection.Listener {
  private final LiveHost host = new LiveHost();
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final InetSocketAddress address = (InetSocketAddress) server.getLocalSocketAddress();
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();

  TcpClientTest() throws IOException {}

  @AfterEach
  void closeAll() throws IOException {
    server.close();
    host.close();
  }

  @Test
  void sendsWhatWasGivenBeforeItConnectedAndReportsTheEnd() throws Exception {
    host.execute(() -> host.connectTcp(address, this).send(UTF_8.encode("early")));
    try (var peer = server.accept()) {
      assertEquals("early", new String(peer.getInputStream().readNBytes(5), UTF_8));
      peer.getOutputStream().write('x');
    }
    assertEquals(
        List.of("connected", "x", "the peer closed the connection"),
        List.of(events.take(), events.take(), events.take()));
  }

  @Test
  void reportsARefusal() throws Exception {
    var nobody = new InetSocketAddress(InetAddress.getLoopbackAddress(), FreePorts.one());
    host.execute(() -> host.connectTcp(nobody, this));
    assertEquals("Connection refused", events.take());
  }

  @Test
  void givesUpAPeerThatDoesNotRead() throws Exception {
    TcpConnection connection = host.call(() -> host.connectTcp(address, this));
    assertEquals("connected", events.take());
    host.execute(
        () -> IntStream.range(0, 1000).forEach(i -> connection.send(ByteBuffer.allocate(65_536))));
    assertEquals("the peer has stopped reading", events.take());
  }

  @Override
  public void connected() {
    events.add("connected");
  }

  @Override
  public void received(ByteBuffer bytes) {
    events.add(UTF_8.decode(bytes).toString());
  }

  @Override
  public void closed(String cause) {
    events.add(cause);
  }
}
