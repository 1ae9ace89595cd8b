package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertWhole;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Phone;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Urgency;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * A trusted peer exceeds every limit, on a gateway with half its usual heap, while a call goes on.
 */
class BadInputTest extends GatewayFixture {
  private static final McpttId NO_GROUP = McpttId.of("sip:none@lmr.example.org");

  private static final String GROUPS =
      """
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {repeater: 1}
          hang_time: 1m
          members: ["sip:dispatch@mcptt.example.com"]
        - id: sip:fire@lmr.example.org
          talkgroups: {p25: 1}
          members: ["sip:alice@mcptt.example.com"]
      """;

  private final List<Socket> connections = new ArrayList<>();
  private PlainSip peer;

  @AfterEach
  void close() throws IOException {
    for (Socket connection : connections) {
      connection.close();
    }
    if (peer != null) {
      peer.close();
    }
  }

  @Test
  void refusesWhatExceedsTheLimitsAndKeepsTalking() throws Exception {
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    gateway = testbed.startGateway(folder, testbed.settings() + GROUPS, "-Xmx256m");
    gateway.awaitLog("talkgroup 1 is registered", 1, PATIENCE);
    peer = new PlainSip(testbed.sipPort());
    Phone dispatch = mcptt.phone("dispatch", EMS);
    await(dispatch.affiliate());
    await(dispatch.call(GroupType.PREARRANGED, false));

    Socket slow = connect();
    write(slow, "OPTIONS sip:iwf@lmr.example.org SIP/2.0\r\nVia: ");
    whileTalking(dispatch, this::oversizedMessages);
    whileTalking(dispatch, this::tooManyConnections);
    whileTalking(dispatch, this::flood);
    await(mcptt.phone("alice", McpttId.of("sip:fire@lmr.example.org")).declare(Urgency.EMERGENCY));
    assertClosed(slow);
    assertEquals(1, dropped("too_slow"));
  }

  private interface Step {
    void run() throws Exception;
  }

  private void whileTalking(Phone listener, Step step) throws Exception {
    Future<?> radio = testbed.repeater().talk(frames(Phrases.DONT_ENTER, Codec.PCM_8K), 2);
    step.run();
    await(radio);
    assertWhole(Phrases.DONT_ENTER.sound(), sound(listener.awaitHeard(PATIENCE).frames()));
  }

  private void oversizedMessages() throws Exception {
    String call = peer.call(DISPATCH, NO_GROUP);
    assertEquals(404, PlainSip.status(peer.ask(peer.invite(call))));
    String end = "</mcptt-Params>";
    refused("nested", call.replace(end, "<a>".repeat(5_000) + "</a>".repeat(5_000) + end));
    refused("elements", call.replace(end, "<a/>".repeat(10_001) + end));
    refused("DOCTYPE", call.replace("<mcpttinfo ", "<!DOCTYPE a [<!ENTITY b 'c'>]><mcpttinfo "));
    refused("parts", "--b\r\n\r\nx\r\n".repeat(33) + call);

    peer.send(peer.invite(call, "X: y\r\n".repeat(256) + "X: y"));
    peer.send(peer.invite(call, "X: " + "y;".repeat(1_025)));
    gateway.awaitMetric("iwf_dropped_total", 2, PATIENCE, "where=\"sip\"", "reason=\"malformed\"");

    Socket large = connect();
    write(large, peer.invite("").replace("Content-Length: 0", "Content-Length: 2000000000"));
    assertClosed(large);
    assertEquals(1, dropped("too_large"));
  }

  private void refused(String cause, String body) throws IOException {
    long sent = System.nanoTime();
    String response = peer.ask(peer.invite(body));
    System.out.printf(
        "Refused for %s in %d ms%n", cause, Duration.ofNanos(System.nanoTime() - sent).toMillis());
    assertEquals(400, PlainSip.status(response), response);
    assertTrue(PlainSip.header(response, "Warning").contains(cause), response);
  }

  private void tooManyConnections() throws Exception {
    int first = connections.size();
    for (int i = 0; i < 64; i++) {
      connect();
    }
    assertClosed(connect());
    assertTrue(dropped("too_many_connections") > 0);
    for (Socket connection : connections.subList(first, connections.size())) {
      connection.close();
    }
  }

  /** Each request that is taken in is kept for 32 s, since no ACK comes. */
  private void flood() throws Exception {
    String call = peer.call(DISPATCH, NO_GROUP);
    String padding = "X: " + "y".repeat(60_000);
    Map<Integer, Integer> answers = new TreeMap<>();
    for (int i = 0; i < 1_500 && answers.getOrDefault(500, 0) < 200; i++) {
      answers.merge(PlainSip.status(peer.ask(peer.invite(call, padding))), 1, Integer::sum);
    }
    System.out.println("The flood was answered with " + answers);
    assertEquals(Set.of(404, 500), answers.keySet());
    assertEquals(
        200, PlainSip.status(peer.ask(peer.request("OPTIONS", "", "Accept: application/sdp"))));
  }

  private double dropped(String reason) throws Exception {
    return gateway.metric("iwf_dropped_total", "where=\"sip\"", "reason=\"" + reason + '"');
  }

  private Socket connect() throws IOException {
    Socket socket = new Socket(PlainSip.LOOPBACK, testbed.sipPort());
    socket.setSoTimeout((int) PATIENCE.toMillis());
    connections.add(socket);
    return socket;
  }

  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  private static void assertClosed(Socket socket) throws IOException {
    assertEquals(-1, socket.getInputStream().read());
  }
}
