package iwf.sip.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.sip.script.Text;
import iwf.sip.stack.ResponseHandler.Failure;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

class InviteSessionTest extends StackFixture {
  private static final String OURS = "<sip:us@127.0.0.1>";
  private static final String THEIRS = "Contact: <sip:them@02.ad5.bee07.p25dr>";

  private final InviteSession.Listener listener =
      new InviteSession.Listener() {
        @Override
        public void accepted(SipResponse response) {
          events.add("accepted");
        }

        @Override
        public void refused(SipResponse response) {
          events.add("refused " + response.status());
        }

        @Override
        public void failed(Failure failure) {
          events.add(failure.name());
        }

        @Override
        public void ended() {
          events.add("ended");
        }
      };

  private InviteSession session;

  private Text call() {
    SipRequest invite = outgoing("INVITE").add("Contact", OURS);
    session =
        loop.get(() -> InviteSession.call(stack, invite, udp(peer), n -> udp(peer), listener));
    return peer.expect("INVITE");
  }

  private ServerTransaction offered() {
    ServerTransaction invite = requests.next();
    session = loop.get(() -> InviteSession.answer(invite, next -> udp(peer), listener));
    peer.expect(100);
    return invite;
  }

  private Text answered(String... headers) {
    peer.request("INVITE", URI, "", headers);
    ServerTransaction invite = offered();
    loop.run(() -> session.accept(invite.response(200).add("Contact", OURS)));
    return peer.expect(200);
  }

  @Test
  void acknowledgesEachCopyOfTheAnswerAndFollowsTheRouteSet() {
    String ok =
        peer.respond(call(), 200, "", THEIRS, "Record-Route: <sip:far.invalid;lr>, <sip:near;lr>");
    Text ack = peer.expect("ACK sip:them@02.ad5.bee07.p25dr SIP/2.0");
    assertEquals(List.of("<sip:near;lr>", "<sip:far.invalid;lr>"), ack.headers("Route"));
    peer.send(ok);
    assertEquals(ack.whole(), peer.expect("ACK").whole());
    events.expect("accepted");
    loop.run(session::hangUp);
    assertEquals("2 BYE", peer.expect("BYE sip:them@02.ad5.bee07.p25dr").header("CSeq"));
    events.expectNone();
  }

  @Test
  void putsAStrictRouterInTheRequestUri() {
    peer.respond(call(), 200, "", THEIRS, "Record-Route: <sip:old.invalid>");
    assertEquals(
        List.of("<sip:them@02.ad5.bee07.p25dr>"),
        peer.expect("ACK sip:old.invalid SIP").headers("Route"));
  }

  @Test
  void acknowledgesARefusalInItsTransaction() {
    Text invite = call();
    peer.respond(invite, 486, "");
    assertEquals(invite.header("Via"), peer.expect("ACK").header("Via"));
    events.expect("refused 486");
  }

  @Test
  void cancelsOnlyAfterAProvisionalResponseAndClearsAnAnswerThatCrosses() {
    Text invite = call();
    loop.run(session::hangUp);
    loop.advance(2000);
    peer.expectNothing();
    peer.respond(invite, 100, "");
    assertEquals(invite.header("Via"), peer.expect("CANCEL").header("Via"));
    String ok = peer.respond(invite, 200, "", THEIRS);
    peer.expect("ACK");
    peer.expect("BYE");
    peer.send(ok);
    peer.expect("ACK");
    peer.expectNothing();
    events.expectNone();
  }

  @Test
  void clearsASecondFork() {
    String ok = peer.respond(call(), 200, "", THEIRS);
    peer.expect("ACK");
    peer.send(ok.replace("tag=scripted", "tag=second"));
    peer.expect("ACK");
    assertEquals("<sip:peer@example.com>;tag=second", peer.expect("BYE").header("To"));
    events.expect("accepted");
    events.expectNone();
  }

  @Test
  void givesUpOnEndlessRinging() {
    peer.respond(call(), 180, "");
    peer.expectNothing();
    loop.advance(180_000);
    peer.expect("CANCEL");
    events.expect("TIMEOUT");
  }

  @Test
  void repeatsItsAnswerUntilTheAck() {
    Text ok = answered(THEIRS);
    loop.advance(500);
    peer.expect(200);
    peer.inDialog(ok, "ACK", 1, "");
    peer.expectNothing();
    loop.advance(60_000);
    peer.expectNothing();
    peer.inDialog(ok, "BYE", 2, "");
    peer.expect(200);
    events.expect("ended");
    peer.inDialog(ok, "BYE", 3, "");
    peer.expect(481);
  }

  @Test
  void aFinishedCallHoldsNoTransactionAndItsRepeatsChangeNothing() {
    Text invite = peer.request("INVITE", URI, "", THEIRS);
    ServerTransaction offer = offered();
    loop.run(() -> session.accept(offer.response(200).add("Contact", OURS)));
    Text ok = peer.expect(200);
    Text ack = peer.inDialog(ok, "ACK", 1, "");
    Text bye = peer.inDialog(ok, "BYE", 2, "");
    Text released = peer.expect(200);
    events.expect("ended");
    assertEquals(0, loop.get(stack.jain::getServerTransactionTableSize));
    assertTrue(loop.get(stack.finished::footprint) < 2000);

    loop.advance(32_000);
    List.of(invite, ack, bye).forEach(repeat -> peer.send(repeat.whole()));
    assertEquals(released.whole(), peer.expect(200).whole());
    peer.expectNothing();
    requests.expectNone();
    counted.expectNone();

    loop.advance(1000);
    peer.send(bye.whole());
    peer.expect(481);
    loop.advance(33_000);
    assertEquals(0L, loop.get(stack.finished::footprint));
  }

  @Test
  void hangsUpWhenNoAckComes() {
    answered(THEIRS);
    loop.advance(32_000);
    List<Text> sent = peer.drain();
    assertEquals("1 BYE", sent.get(sent.size() - 1).header("CSeq"));
    events.expect("ended");
  }

  @Test
  void holdsItsByeUntilTheAck() {
    Text ok = answered(THEIRS, "Record-Route: <sip:near;lr>, <sip:far;lr>");
    assertEquals("<sip:near;lr>, <sip:far;lr>", ok.header("Record-Route"));
    loop.run(session::hangUp);
    peer.expectNothing();
    peer.inDialog(ok, "ACK", 1, "");
    assertEquals(List.of("<sip:near;lr>", "<sip:far;lr>"), peer.expect("BYE").headers("Route"));
    events.expectNone();
  }

  @Test
  void answersCancelAndIgnoresTheLateYes() {
    Text request = peer.request("INVITE", URI, "", THEIRS);
    ServerTransaction invite = offered();
    peer.cancel(request);
    assertEquals("1 CANCEL", peer.expect(200).header("CSeq"));
    peer.expect(487);
    events.expect("ended");
    loop.run(() -> session.accept(invite.response(200)));
    peer.expectNothing();
  }

  @Test
  void refusesAReInviteThatCrossesOursAndARequestOutOfOrder() {
    Text ok = answered(THEIRS);
    peer.inDialog(ok, "ACK", 1, "");
    peer.expectNothing();
    loop.run(() -> session.send(session.request("INVITE"), this));
    peer.expect("INVITE");
    peer.inDialog(ok, "INVITE", 5, "");
    peer.expect(491);
    peer.inDialog(ok, "BYE", 4, "");
    peer.expect(500);
    events.expectNone();
  }
}
