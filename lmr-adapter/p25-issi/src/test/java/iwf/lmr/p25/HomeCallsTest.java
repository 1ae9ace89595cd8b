package iwf.lmr.p25;

import static iwf.lmr.p25.SipFixture.captured;
import static iwf.lmr.p25.SipFixture.firstLine;
import static iwf.lmr.p25.SipFixture.header;
import static iwf.lmr.p25.wire.PacketType.END;
import static iwf.lmr.p25.wire.PacketType.HEARTBEAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.testkit.Datagram;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HomeCallsTest extends HomeFixture {
  @Test
  void forcesRegistrationsAtStartThenOnlyAsks() throws Exception {
    open();
    assertEquals("REGISTER sip:" + F2 + " SIP/2.0", firstLine(f2.query));
    assertTrue(f2.query.contains("r-force:1") && !f2.query.contains("Contact"), f2.query);
    assertFalse(host.isLinkUp());
    f2.respond(f2.query, "404 Not Found");
    host.runUntil(host::isLinkUp);
    host.advanceMillis(64_000);
    assertTrue(f2.await("REGISTER").contains("r-force:0"));
    assertTrue(host.isLinkUp(), "one RFSS is enough");
    host.advanceMillis(4000);
    assertFalse(host.isLinkUp());
    assertTrue(host.linkDownCause().matches(F2 + " does not answer at .*; " + F3 + " does not .*"));
    host.advanceMillis(1000);
    assertTrue(f2.await("REGISTER").contains("r-force:1"));
  }

  @Test
  void refusesWhatIsNotItsOwn() throws Exception {
    open();
    assertRefused("1A", f2.request("REGISTER sip:f1").replace(F2, "f9.001.00001.p25dr"));
    assertRefused("21", f2.request("REGISTER sip:f1").replace("000020020001", "000020020002"));
    assertRefused("21", f2.invite(false).replace("000020020001", "000030020001"));
    assertRefused("22", captured("unit-registration", "REGISTER"));
  }

  private void assertRefused(String code, String request) throws Exception {
    String warning = header(f2.ask(request), "Warning");
    assertTrue(warning.contains("TIA-P25-ISSI-" + code), warning);
  }

  @Test
  void callsNobodyWhoseRegistrationHasRunOut() throws Exception {
    open();
    assertEquals(
        "2", header(f2.ask(f2.request("REGISTER sip:f1").replace("86400", "2")), "Expires"));
    host.advanceMillis(2000);
    channel.transmit(Talker.of(1000), answers);
    assertEquals("refused UNAVAILABLE", answers.story());
    assertEquals(List.of(), f2.settle());
  }

  @Test
  void aSlowRfssHearsEveryWordLateAndThenCatchesUp() throws Exception {
    start();
    f3.call(false);
    f3.talk(2, 51, 0, 45);
    f2.answer();
    f3.talk(2, 51, 45, 50);
    f3.send(END, 2);
    host.advanceMillis(1000);
    List<Datagram> late = f2.take();
    assertEquals("START 5, PROGRESS 5 x50, END 5 x4", story(late));
    assertEquals(
        IntStream.range(0, 50).mapToObj(i -> 900 + 20L * i).toList(),
        late.stream()
            .filter(datagram -> !packet(datagram).voice().isEmpty())
            .map(datagram -> datagram.time().toMillis())
            .toList());
    f3.send(Bench.progress(4, 51, 0));
    assertEquals("START 7, PROGRESS 7", f2.takeFloor());
  }

  @Test
  void anRfssThatRegistersLongAfterTheStartJoinsTheLiveSpeech() throws Exception {
    open();
    f3.call(false);
    f3.talk(2, 51, 0, 150);
    f2.register();
    f2.answer();
    f3.talk(2, 51, 150, 152);
    assertEquals("START 5, PROGRESS 5 x2", f2.takeFloor());
  }

  @Test
  void theGatewayTalksOnceOneRfssHasAnswered() throws Exception {
    start();
    channel.transmit(Talker.of(1000), answers);
    f2.respond(f2.await("INVITE"), "606 Not Acceptable");
    f2.await("ACK");
    assertEquals("", answers.story());
    f3.answer();
    assertEquals("granted", answers.story());
  }

  @Test
  void ourInviteStandsWhenTwoCrossAndTheEmergencyIsKept() throws Exception {
    start();
    f3.call(false);
    assertTrue(firstLine(f2.ask(f2.invite(true))).contains("603"));
    f2.answer();
    assertEquals("4;e", header(f3.await("INVITE"), "Priority"));
    f2.ask(2, 34);
    assertEquals("unit 34 (pre-emptive), EMERGENCY", heard.story());
  }

  @Test
  void anUpgradeMarksTheOtherLegsUntilItIsCancelled() throws Exception {
    startCall();
    f3.call(f3.inCall("INVITE").replace("4;a", "4;e"));
    assertEquals("4;e", header(f2.answer(), "Priority"));
    f3.talk(2, 51, 0, 1);
    f3.send(END, 2);
    channel.urgencyChanged(Urgency.EMERGENCY);
    f2.talk(2, 34, 0, 1);
    assertEquals(
        "unit 51 (pre-emptive), EMERGENCY, 1 voice, unkeyed, unit 34, 1 voice", heard.story());
    channel.urgencyChanged(Urgency.NORMAL);
    assertEquals("4;a", header(f2.answer(), "Priority"));
    assertEquals("4;a", header(f3.answer(), "Priority"));
  }

  @Test
  void anEmergencyCallInWhichNobodyTalksIsDeclared() throws Exception {
    open();
    f3.call(true);
    host.advanceMillis(2000);
    assertEquals("unit 0 declares EMERGENCY", heard.story());
  }

  @Test
  void anRfssThatRefusesAnEmergencyCallStillGetsTheWords() throws Exception {
    open();
    f2.register();
    channel.transmit(Talker.of(1000).withUrgency(Urgency.EMERGENCY), answers);
    f2.respond(f2.await("INVITE"), "403 Forbidden");
    f2.await("ACK");
    assertEquals("4;a", header(f2.answer(), "Priority"));
    assertEquals("granted", answers.story());
    assertEquals("4;e", header(f2.await("INVITE"), "Priority"));
  }

  @Test
  void anRfssThatHasRestartedIsCalledAgainAndHearsFromTheStart() throws Exception {
    startCall();
    f2.register();
    f2.settle();
    f3.talk(2, 51, 0, 75);
    f2.await("BYE");
    f2.take();
    f2.answer();
    f3.send(END, 2);
    host.advanceMillis(2000);
    assertEquals("START 5, PROGRESS 5 x75, END 5 x4", f2.takeFloor());
  }

  @Test
  void anRfssThatOnlyRegistersAgainKeepsItsCall() throws Exception {
    startCall();
    f2.register();
    f2.settle();
    f2.send(HEARTBEAT, 0);
    host.advanceMillis(2000);
    assertEquals(List.of(), f2.settle());
  }

  @Test
  void aTalkerThatHangsUpIsUnkeyedAndTheCallIsClearedWhenIdle() throws Exception {
    startCall();
    f3.talk(2, 51, 0, 2);
    assertEquals("SIP/2.0 200 OK", firstLine(f3.ask(f3.inCall("BYE"))));
    host.advanceMillis(29_999);
    assertEquals("START 5, PROGRESS 5 x2, END 5 x4", f2.takeFloor());
    assertEquals("unit 51, 2 voice, unkeyed", heard.story());
    assertEquals(List.of(), f2.settle());
    host.advanceMillis(1);
    f2.await("BYE");
    assertEquals(Set.of(), host.openSockets());
  }

  @Test
  void unkeysAndHangsUpWhenItIsStopped() throws Exception {
    startCall();
    f3.talk(2, 51, 0, 2);
    adapter.stop().toCompletableFuture().join();
    assertEquals("START 5, PROGRESS 5 x2, END 5 x4", f2.takeFloor());
    f2.await("BYE");
    f3.await("BYE");
  }
}
