package iwf.sip.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.sip.script.ManualLoop;
import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JAIN-SIP's transactions, and above all the places where it needs our help. */
class TransactionTest extends StackFixture {
  private int heldByJain() {
    return loop.get(
        () ->
            stack.jain.getClientTransactionTableSize()
                + stack.jain.getServerTransactionTableSize());
  }

  private ClientTransaction send(SipRequest request, Hop hop) {
    return loop.get(() -> stack.send(request, hop, this));
  }

  private void answerNext(int status) {
    ServerTransaction transaction = requests.next();
    loop.run(() -> transaction.send(transaction.response(status)));
  }

  private String request(String method, int cseq, String viaParameters, String to) {
    return String.join(
        "\r\n",
        method + " " + URI + " SIP/2.0",
        "Via: SIP/2.0/UDP " + peer.hostPort() + viaParameters,
        "From: <sip:a@b>;tag=1",
        "To: " + to,
        "Call-ID: 1",
        "CSeq: " + cseq + " " + method,
        "\r\n");
  }

  @ParameterizedTest
  @CsvSource({";branch=z9hG4bK1, ;branch=z9hG4bK1", ";branch=z9hG4bK1, ;branch=z9hG4bK2", "'', ''"})
  void repeatsARefusalUntilItsAck(String inviteBranch, String ackBranch) {
    peer.send(request("INVITE", 1, inviteBranch, "<sip:c@d>"));
    peer.expect(100);
    loop.advance(400);
    answerNext(486);
    Text refusal = peer.expect(486);
    loop.advance(499);
    peer.expectNothing();
    loop.advance(1);
    assertEquals(refusal.whole(), peer.expect(486).whole());

    peer.send(request("ACK", 1, ackBranch, refusal.header("To")));
    peer.expectNothing();
    loop.advance(32_000);
    assertEquals(0, heldByJain());
    peer.expectNothing();
    counted.expectNone();
  }

  @Test
  void absorbsAnInviteRepeatedAfterItsAnswerUntilTimerL() {
    String invite = request("INVITE", 1, ";branch=z9hG4bK1", "<sip:c@d>");
    peer.send(invite);
    answerNext(200);
    peer.send(request("ACK", 1, ";branch=z9hG4bK2", peer.expect(200).header("To")));
    peer.expectNothing();
    loop.advance(31_999);
    peer.send(invite);
    peer.expectNothing();
    requests.expectNone();
    loop.advance(32_000);
    assertEquals(0, heldByJain());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ";branch=1", ";branch=z9hG4bK1"})
  void tellsRequestsApartWhenTheirBranchDoesNot(String branch) {
    for (int cseq = 1; cseq <= 2; cseq++) {
      String request = request("MESSAGE", cseq, branch, "<sip:c@d>");
      peer.send(request);
      answerNext(200);
      Text ok = peer.expect(200);
      assertEquals("SIP/2.0/UDP " + peer.hostPort() + branch, ok.header("Via"));
      peer.send(request);
      assertEquals(ok.whole(), peer.expect(200).whole());
    }
    requests.expectNone();
    assertEquals(0, heldByJain());
  }

  @Test
  void answersTheSourceWhateverHostTheViaNames() {
    String via = ";branch=z9hG4bK1;maddr=127.0.0.3;received=127.0.0.4";
    String request = request("MESSAGE", 1, via, "<sip:c@d>");
    peer.send(request);
    answerNext(200);
    peer.expect(200);
    peer.send(request);
    peer.expect(200);
  }

  @Test
  void answersALateCancelWithTheTagOfTheAnswer() {
    Text invite = peer.request("INVITE", URI, "");
    answerNext(200);
    Text ok = peer.expect(200);
    peer.cancel(invite);
    assertEquals(ok.header("To"), peer.expect(200).header("To"));
    peer.expectNothing();
  }

  @Test
  void acknowledgesEachCopyOfARefusalAndReportsItOnce() {
    send(outgoing("INVITE").add("Route", "<sip:f1.002.00002.p25dr;lr>"), udp(peer));
    String refusal = peer.respond(peer.expect("INVITE"), 486, "");
    Text ack = peer.expect("ACK");
    assertEquals("<sip:f1.002.00002.p25dr;lr>", ack.header("Route"));
    loop.advance(31_000);
    peer.send(refusal);
    assertEquals(ack.whole(), peer.expect("ACK").whole());
    events.expect("486 UDP");
    loop.advance(2000);
    events.expectNone();
    assertEquals(0, heldByJain());
  }

  @Test
  void passesUpA2xxThatOutlivesItsTransaction() {
    send(outgoing("INVITE"), udp(peer));
    String ok = peer.respond(peer.expect("INVITE"), 200, "");
    events.expect("200 UDP");
    loop.advance(31_999);
    assertEquals(0, heldByJain());
    peer.send(ok);
    events.expect("200 UDP");
    loop.advance(1);
    peer.send(ok);
    counted.expect("stray_response");
  }

  @Test
  void takesNoAnswerThatNamesAnotherMethod() {
    send(outgoing("OPTIONS"), udp(peer));
    Text request = peer.expect("OPTIONS");
    String other = request.whole().replace("1 OPTIONS", "1 BYE");
    peer.respond(new Text(other, request.source(), null), 200, "");
    counted.expect("stray_response");
    events.expectNone();
  }

  @Test
  void repeatsNothingOverTcpAfterAProvisionalResponse() throws IOException {
    Socket connection = peer.connect(stack.bound().get(1).address());
    peer.expectNothing();
    var far = (InetSocketAddress) connection.getLocalSocketAddress();
    send(outgoing("PUBLISH"), new Hop(Transport.TCP, far));
    peer.respond(peer.expect("PUBLISH"), 100, "");
    peer.expectNothing();
    loop.advance(32_000);
    events.expect("TIMEOUT");
    peer.expectNothing();
  }

  @Test
  void sendsARequestToItsOwnAddress() {
    send(outgoing("OPTIONS"), stack.bound().get(0));
    answerNext(200);
    events.expect("200 UDP");
  }

  @Test
  void keepsToTcpWhenItAnswersAfterUdpWasTried() {
    SipRequest invite = outgoing("INVITE").body(BodyPart.text("text/plain", "x".repeat(1400)));
    ClientTransaction transaction = send(invite, udp(peer));
    Text byTcp = peer.expect("INVITE");
    loop.advance(1000);
    assertFalse(peer.expect("INVITE").byTcp());
    loop.run(transaction::cancel);
    peer.respond(byTcp, 180, "");
    Text cancel = peer.expect("CANCEL");
    peer.respond(byTcp, 487, "");
    for (Text follower : List.of(cancel, peer.expect("ACK"))) {
      assertTrue(follower.byTcp());
      assertEquals(byTcp.header("Via"), follower.header("Via"));
    }
  }

  @Test
  void stillMatchesARequestLongAfterItFellBackToUdp() throws IOException {
    try (ScriptedPeer udpOnly = newPeer("127.0.0.1", Tcp.REFUSES)) {
      send(outgoing("MESSAGE").body(BodyPart.text("text/plain", "x".repeat(1400))), udp(udpOnly));
      udpOnly.expect("MESSAGE");
      loop.advance(500);
      udpOnly.respond(udpOnly.expect("MESSAGE"), 200, "");
      events.expect("200 UDP");
    }
  }

  @Test
  void leavesAHandlersFailureToTheLoop() throws IOException {
    ManualLoop strict = new ManualLoop();
    var listen = List.of(new SipAddress(Transport.UDP, "127.0.0.1", 0));
    SipStack other = SipStack.open("other", listen, strict, this);
    ResponseHandler failing =
        new ResponseHandler() {
          @Override
          public void response(SipResponse response, Hop source) {}

          @Override
          public void failed(Failure failure) {
            throw new IllegalStateException("from the handler");
          }
        };
    strict.run(() -> other.send(outgoing("OPTIONS"), udp(peer), failing));
    strict.advance(32_000);
    strict.get(() -> other.stop(Duration.ZERO)).toCompletableFuture().join();
    Throwable thrown = assertThrows(AssertionError.class, strict::close).getCause();
    assertEquals("from the handler", thrown.getMessage());
  }

  @Test
  void leavesJainSipNoThread() throws InterruptedException {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals("EventScannerThread") || thread.getName().startsWith("Timer-")) {
        thread.join(20_000);
        assertFalse(thread.isAlive(), thread.getName());
      }
    }
  }
}
