package iwf.sip.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SipStackTest extends StackFixture {
  private void send(SipRequest request, Hop hop) {
    loop.run(() -> stack.send(request, hop, this));
  }

  private static SipRequest large() {
    return outgoing("MESSAGE").body(BodyPart.text("text/plain", "x".repeat(1400)));
  }

  private void answerNext() {
    ServerTransaction transaction = requests.next();
    loop.run(() -> transaction.send(transaction.response(200)));
  }

  @Test
  void repeatsARequestOverUdpUntilTimerF() {
    send(outgoing("OPTIONS"), udp(peer));
    loop.advance(31_999);
    // At 0, 0.5, 1.5, 3.5, 7.5 and then every 4 s (RFC 3261 17.1.2.2).
    assertEquals(11, peer.drain().size());
    events.expectNone();
    loop.advance(1);
    events.expect("TIMEOUT");
  }

  @Test
  void takesAnAnswerFromAnotherPortOnce() throws IOException {
    send(outgoing("REGISTER"), udp(peer));
    Text request = peer.expect("REGISTER");
    try (ScriptedPeer other = newPeer("127.0.0.1", Tcp.REFUSES)) {
      other.respond(request, 200, "");
      other.respond(request, 200, "");
      other.expectNothing();
    }
    events.expect("200 UDP");
    loop.advance(40_000);
    peer.expectNothing();
    events.expectNone();
  }

  @Test
  void answersARepeatedRequestWithoutAskingTheUserAgain() {
    Text request = peer.request("PUBLISH", URI, "", "Expires: 4294967295");
    ServerTransaction transaction = requests.next();
    assertEquals(4294967295L, transaction.request().number("Expires").orElseThrow());
    assertEquals(udp(peer), transaction.source());
    loop.run(() -> transaction.send(transaction.response(200)));
    Text first = peer.expect(200);
    peer.send(request.whole());
    assertEquals(first.whole(), peer.expect(200).whole());
    requests.expectNone();
  }

  @Test
  void answersTheSourceWhenTheViaHoldsANameAndRport() {
    peer.send(
        """
        OPTIONS sip:p25dr SIP/2.0
        v: SIP/2.0/udp 03.ad5.bee07.p25dr;rport;branch=z9hG4bK1
        f: <sip:a@p25dr>;tag=1
        t: <sip:b@p25dr>
        i: 1
        CSeq: 1 OPTIONS

        """
            .replace("\n", "\r\n"));
    answerNext();
    assertEquals(
        "SIP/2.0/UDP 03.ad5.bee07.p25dr;branch=z9hG4bK1;rport="
            + peer.address().getPort()
            + ";received=127.0.0.1",
        peer.expect(200).header("Via"));
  }

  @Test
  void sendsALargeRequestByTcp() {
    send(large(), udp(peer));
    Text request = peer.expect("MESSAGE");
    assertTrue(request.byTcp());
    assertTrue(request.header("Via").startsWith("SIP/2.0/TCP " + stack.bound().get(1).hostPort()));
    peer.respond(request, 200, "");
    events.expect("200 TCP");
  }

  @Test
  void sendsALargeRequestByUdpIfTcpIsRefused() throws IOException {
    try (ScriptedPeer udpOnly = newPeer("127.0.0.1", Tcp.REFUSES)) {
      send(large(), udp(udpOnly));
      Text request = udpOnly.expect("MESSAGE");
      assertTrue(request.header("Via").startsWith("SIP/2.0/UDP "));
      udpOnly.respond(request, 200, "");
      events.expect("200 UDP");
    }
  }

  @Test
  void requestsThatFallBackToUdpKeepTheirOrder() throws IOException {
    try (ScriptedPeer udpOnly = newPeer("127.0.0.1", Tcp.REFUSES)) {
      List<String> order = IntStream.range(0, 10).mapToObj(Integer::toString).toList();
      order.forEach(each -> send(large().add("Subject", each), udp(udpOnly)));
      assertEquals(
          order, order.stream().map(each -> udpOnly.expect("MESSAGE").header("Subject")).toList());
    }
  }

  @Test
  void remembersThatTcpHangs() throws IOException {
    try (ScriptedPeer hung = newPeer("127.0.0.1", Tcp.HANGS)) {
      send(large(), udp(hung));
      hung.expectNothing();
      loop.advance(1000);
      hung.respond(hung.expect("MESSAGE"), 200, "");
      events.expect("200 UDP");

      send(large(), udp(hung));
      hung.respond(hung.expect("MESSAGE"), 200, "");
      events.expect("200 UDP");

      loop.advance(300_000);
      send(large(), udp(hung));
      hung.expectNothing();
    }
  }

  @Test
  void reportsARefusedConnection() throws IOException {
    try (ScriptedPeer udpOnly = newPeer("127.0.0.1", Tcp.REFUSES)) {
      send(outgoing("OPTIONS"), new Hop(Transport.TCP, udpOnly.address()));
      events.expect("TRANSPORT");
    }
  }

  @Test
  void dropsAPeerThatStopsReadingAndServesTheOthers() throws IOException {
    try (ScriptedPeer hung = newPeer("127.0.0.1", Tcp.HANGS)) {
      BodyPart body = new BodyPart("application/octet-stream", new byte[60_000]);
      Hop hop = new Hop(Transport.TCP, hung.address());
      for (int i = 0; i < 400; i++) {
        loop.run(() -> stack.send(outgoing("MESSAGE").body(body), hop, ResponseHandler.IGNORE));
      }
      counted.expect("tcp_peer_not_reading");
      send(outgoing("OPTIONS"), new Hop(Transport.TCP, peer.address()));
      peer.respond(peer.expect("OPTIONS"), 200, "");
      events.expect("200 TCP");
    }
  }

  @Test
  void aRequestThatCameByTcpAndComesAgainByUdpIsServedOnce() throws IOException {
    peer.connect(stack.bound().get(1).address());
    Text first = peer.request("MESSAGE", URI, "");
    ServerTransaction transaction = requests.next();
    loop.execute(() -> transaction.send(transaction.response(200)));
    Text answer = peer.expect(200);

    try (ScriptedPeer byUdp = newPeer("127.0.0.1", Tcp.REFUSES)) {
      byUdp.aimAt(stack.bound().get(0).address());
      byUdp.send(first.whole().replace("SIP/2.0/TCP", "SIP/2.0/UDP"));
      assertEquals(answer.whole(), peer.expect(200).whole());
    }
    requests.expectNone();
  }

  @Test
  void readsMoreMessagesFromAConnectionThanMayWaitAtOnce() throws IOException {
    peer.connect(stack.bound().get(1).address());
    for (int i = 0; i < 300; i++) {
      peer.request("MESSAGE", URI, "body " + i);
    }
    for (int i = 0; i < 300; i++) {
      assertEquals(("body " + i).length(), requests.next().request().content().length);
    }
  }

  @Test
  void aTransactionThatHasEndedCountsForNothing() {
    for (String method : List.of("MESSAGE", "INVITE")) {
      peer.request(method, URI, "x".repeat(10_000), "Content-Type: text/plain");
      ServerTransaction transaction = requests.next();
      assertTrue(loop.get(stack.jain::footprint) > 30_000);
      loop.execute(() -> transaction.refuse(404, "test"));
      peer.drain();
      assertEquals(method.equals("INVITE"), loop.get(stack.jain::footprint) > 30_000);
      loop.advance(60_000);
      assertEquals(0L, loop.get(stack.jain::footprint));
    }
  }

  @Test
  void strangersCannotUseUpTheConnections() throws IOException {
    try (ScriptedPeer stranger = newPeer("127.0.0.2", Tcp.REFUSES)) {
      for (int i = 0; i <= 32; i++) {
        stranger.connect(stack.bound().get(1).address());
      }
      counted.expect("too_many_connections");
      stranger.expect("CLOSED");
    }
  }

  @Test
  void closesAConnectionThatAnnouncesTooMuch() throws IOException {
    peer.connect(stack.bound().get(1).address());
    peer.send("MESSAGE sip:a@b SIP/2.0\r\nContent-Length: 70000\r\n\r\n");
    counted.expect("too_large");
    peer.expect("CLOSED");
  }

  @Test
  void refusesAHostThatIsNotAdmitted() throws IOException {
    try (ScriptedPeer stranger = newPeer("127.0.0.9", Tcp.REFUSES)) {
      stranger.request("FROBNICATE", URI, "");
      stranger.expect(403);
      counted.expect("OTHER 403 unknown_host");
      stranger.connect(stack.bound().get(1).address());
      stranger.request("INVITE", URI, "");
      stranger.expect(403);
      loop.advance(5000);
      stranger.expect("CLOSED");
      requests.expectNone();
    }
  }

  @Test
  void namesTheFaultOfABadRequestAndCountsRubbish() {
    String good = peer.request("MESSAGE", URI, "hello").whole();
    answerNext();
    peer.expect(200);
    peer.send(good.replace("Content-Length: 5", "Content-Length: 50"));
    assertEquals(
        "399 iwf \"body shorter than Content-Length\"", peer.expect(400).header("Warning"));
    counted.expect("MESSAGE 400 malformed");
    peer.send("\r\n\r\n");
    peer.send("\u0080 not SIP");
    peer.expectNothing();
    counted.expect("malformed");
    counted.expectNone();
  }

  @ParameterizedTest
  @CsvSource({
    "MESSAGE sip:, MESSAGE <sip:, malformed request line",
    "CSeq: 1, CSeq: one, malformed CSeq",
    "1 MESSAGE, 1 INVITE, CSeq names another method",
    "Call-ID:, Call:, no Call-ID",
    "From: <, From: <<, missing or malformed From",
    "To:, Too:, missing or malformed To",
    "Length: 0, Length: -1, malformed Content-Length"
  })
  void saysWhatIsWrongWithARequest(String good, String bad, String fault) {
    String request = peer.request("MESSAGE", URI, "").whole().replace(good, bad);
    answerNext();
    peer.expect(200);
    peer.send(request);
    Text refusal = peer.expect(400);
    assertEquals("399 iwf \"" + fault + "\"", refusal.header("Warning"));
    for (String name : List.of("Via", "From", "Call-ID", "CSeq")) {
      assertEquals(new Text(request, null, null).header(name), refusal.header(name));
    }
  }

  @Test
  void answersARequestThatItsUserForgot() {
    peer.request("MESSAGE", URI, "");
    requests.next();
    loop.advance(32_000);
    peer.expect(500);
  }

  @Test
  void stopsOnceTheLastRequestIsAnsweredAndFreesItsPort() throws IOException {
    send(outgoing("BYE"), udp(peer));
    CompletableFuture<Void> stopped =
        loop.get(() -> stack.stop(Duration.ofSeconds(1))).toCompletableFuture();
    Text bye = peer.expect("BYE");
    peer.request("INVITE", URI, "");
    peer.expect(503);
    assertFalse(stopped.isDone());
    peer.respond(bye, 200, "");
    stopped.join();
    new DatagramSocket(stack.bound().get(0).address()).close();
  }

  @Test
  void sendsWhatIsQueuedEvenWhenStoppedAtOnce() {
    loop.run(
        () -> {
          stack.send(outgoing("BYE"), udp(peer), this);
          stack.stop(Duration.ZERO);
        });
    peer.expect("BYE");
  }

  @Test
  void namesTheAddressThatIsTaken() {
    SipAddress taken = new SipAddress(Transport.UDP, "127.0.0.1", peer.address().getPort());
    IOException e =
        assertThrows(IOException.class, () -> SipStack.open("x", List.of(taken), loop, this));
    assertTrue(e.getMessage().startsWith("cannot listen on udp://" + peer.hostPort() + ": "));
  }
}
