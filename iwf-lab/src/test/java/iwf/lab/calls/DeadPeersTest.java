package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.gateway.Testbed;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A server dies in a call. An unanswered refresh takes too long for this: see {@code CallTest}. */
class DeadPeersTest extends GatewayFixture {
  /** No hang time ends the call for us. */
  private static final String GROUP =
      """
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {repeater: 1}
          hang_time: 5m
          members: [{id: "sip:dispatch@mcptt.example.com", affiliated: always}]
      """;

  private static final List<String> HELD =
      List.of("iwf_calls_active", "iwf_media_port_pairs", "iwf_sip_dialogs");

  private final List<Closeable> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean alive = true;

  @AfterEach
  void closeSockets() throws IOException {
    for (Closeable socket : sockets) {
      socket.close();
    }
  }

  @Test
  void aServerFallsSilent() throws Exception {
    inACall("udp", true, () -> alive = false);
  }

  @Test
  void itsConnectionIsLeftHalfOpen() throws Exception {
    inACall("tcp", true, () -> alive = false);
  }

  @Test
  void itsConnectionsAreRefused() throws Exception {
    inACall("tcp", true, this::closeSockets);
  }

  @Test
  void itNeverSendsTheAck() throws Exception {
    inACall("udp", false, () -> {});
  }

  private interface Io {
    void run() throws IOException;
  }

  private void inACall(String transport, boolean acknowledged, Io death) throws Exception {
    testbed = new Testbed("amr-wb");
    answerProbes();
    String address = "://127.0.0.1:" + testbed.serverPort();
    gateway =
        testbed.startGateway(
            folder, testbed.settings().replace("udp" + address, transport + address) + GROUP);
    gateway.awaitMetric("iwf_mcptt_server_up", 1, PATIENCE);
    try (PlainSip server = new PlainSip(testbed.sipPort())) {
      String ok = server.ask(server.invite(server.call(DISPATCH, EMS)));
      assertEquals(200, PlainSip.status(ok), ok);
      if (acknowledged) {
        server.send(PlainSip.ack(ok));
      }
      for (String held : HELD) {
        assertEquals(1, gateway.metric(held), held);
      }

      long died = System.nanoTime();
      death.run();
      gateway.awaitLog("call ended", 1, Duration.ofMinutes(1));
      for (String held : HELD) {
        gateway.awaitMetric(held, 0, PATIENCE);
      }
      gateway.awaitMetric("iwf_capacity_used", 0, PATIENCE);
      System.out.printf(
          "Released after %d ms%n", Duration.ofNanos(System.nanoTime() - died).toMillis());
    }
  }

  private void answerProbes() throws IOException {
    DatagramSocket udp = new DatagramSocket(testbed.serverPort(), PlainSip.LOOPBACK);
    ServerSocket tcp = new ServerSocket(testbed.serverPort(), 50, PlainSip.LOOPBACK);
    sockets.addAll(List.of(udp, tcp));
    repeat(
        () -> {
          DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
          udp.receive(packet);
          packet.setData(
              PlainSip.ok(new String(packet.getData(), 0, packet.getLength(), ISO_8859_1))
                  .getBytes(ISO_8859_1));
          if (alive) {
            udp.send(packet);
          }
        });
    repeat(
        () -> {
          Socket connection = tcp.accept();
          sockets.add(connection);
          BufferedReader in =
              new BufferedReader(new InputStreamReader(connection.getInputStream(), ISO_8859_1));
          repeat(
              () -> {
                String probe = PlainSip.head(in);
                if (alive) {
                  connection.getOutputStream().write(PlainSip.ok(probe).getBytes(ISO_8859_1));
                }
              });
        });
  }

  private void repeat(Io step) {
    Thread thread =
        new Thread(
            () -> {
              try {
                while (alive) {
                  step.run();
                }
              } catch (IOException closed) {
                // The server has died, or the test is over.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
