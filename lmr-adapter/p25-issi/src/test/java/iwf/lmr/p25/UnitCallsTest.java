package iwf.lmr.p25;

import static iwf.lmr.p25.wire.PacketType.END;
import static iwf.lmr.p25.wire.PacketType.GRANT;
import static iwf.lmr.p25.wire.PacketType.HEARTBEAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class UnitCallsTest {
  private static final int PHONE = 1000;
  private static final int RADIO = 51;

  private final Bench bench = new Bench();
  private final PrivateCalls calls;
  private PrivateCall.Incoming incoming;

  UnitCallsTest() {
    calls =
        bench.adapter.privateCalls(
            (caller, callee, terms, call) -> {
              incoming = call;
              return bench.heard;
            });
    calls.standFor(PHONE);
    bench.host.advanceMillis(100);
    bench.takeSip();
  }

  /** Every test takes its calls to their end. */
  @AfterEach
  void noPortIsLeftOpen() {
    assertEquals(Set.of(), bench.host.openSockets());
  }

  @Test
  void bothTalkAtOnceAndNothingFollowsAHangUp() {
    PrivateCall call = connect();
    bench.talk(1, RADIO, 0, 5);
    Transmission transmission = call.transmit(Talker.of(PHONE), bench.answers);
    bench.send(GRANT, 4);
    transmission.send(Bench.FRAME);
    bench.talk(1, RADIO, 5, 10);
    transmission.send(Bench.FRAME);
    call.hangUp();
    call.hangUp();
    call.transmit(Talker.of(PHONE), bench.answers);
    assertEquals("1000 invites 51, hang up", bench.takeSip());
    bench.host.advanceMillis(6000);
    assertTrue(bench.takeFloor().startsWith("REQUEST 4, PROGRESS 4, PROGRESS 4, END 4, END 4"));
    assertEquals("answered, unit 51, 10 voice", bench.heard.story());
    assertEquals("granted", bench.answers.story());
  }

  @Test
  void voiceThatOvertakesTheAnswerFollowsItWhole() {
    call(PHONE);
    bench.talk(1, RADIO, 0, 2);
    bench.unitCall.answered(Bench.HOME_MEDIA);
    bench.talk(1, RADIO, 2, 5);
    bench.send(END, 1);
    bench.unitCall.ended();
    assertEquals("answered, unit 51, 5 voice, unkeyed, ended", bench.heard.story());
    assertEquals(List.of(), bench.host.drops());
  }

  @Test
  void aCallLastsAsLongAsItsHeartbeats() {
    connect();
    for (int beat = 0; beat < 10; beat++) {
      bench.host.advanceMillis(10_000);
      bench.send(HEARTBEAT, 0);
    }
    bench.host.advanceMillis(39_000);
    assertEquals("answered", bench.heard.story());
    bench.host.advanceMillis(1000);
    assertEquals("answered, ended", bench.heard.story());
    assertTrue(bench.takeSip().contains("hang up"));
  }

  @Test
  void aHomeThatIgnoresRequestsHasForgottenTheCall() {
    connect().transmit(Talker.of(PHONE), bench.answers);
    bench.host.advanceMillis(2000);
    assertEquals("answered, ended", bench.heard.story());
  }

  @Test
  void aNewCallerIsRegisteredFirstAndOnlyOnce() {
    PrivateCall first = call(9999);
    assertEquals("register unit 9999", bench.takeSip());
    bench.host.advanceMillis(100);
    first.hangUp();
    call(9999).hangUp();
    assertEquals("9999 invites 51, hang up, 9999 invites 51, hang up", bench.takeSip());
  }

  @Test
  void aCallerWhoGivesUpWhileRegisteringSendsNoInvite() {
    call(9999).hangUp();
    bench.host.advanceMillis(100);
    assertEquals("register unit 9999", bench.takeSip());
    assertEquals("", bench.heard.story());
  }

  @Test
  void aCallerWhoCannotRegisterIsToldWhy() {
    bench.unitRegistrar = 403;
    call(9998);
    bench.unitRegistrar = null;
    call(9999);
    bench.host.advanceMillis(4000);
    assertEquals("call refused NOT_ALLOWED, call refused UNREACHABLE", bench.heard.story());
  }

  @Test
  void aForgottenCallerRegistersAndTriesOnceMore() {
    call(PHONE);
    bench.unitCall.callerForgotten("403");
    bench.host.advanceMillis(0);
    String sip = bench.takeSip();
    assertTrue(sip.matches("1000 invites 51, register unit 1000, .*1000 invites 51.*"), sip);
    assertEquals("", bench.heard.story());
    bench.unitCall.callerForgotten("403");
    assertEquals("call refused NOT_ALLOWED", bench.heard.story());
  }

  @Test
  void aLostLinkEndsEveryCallAndRefusesNewOnes() {
    connect();
    call(PHONE);
    bench.radioCalls(52, PHONE);
    bench.registrar.clear();
    bench.unitRegistrar = null;
    bench.host.advanceMillis(15_000);
    call(PHONE).hangUp();
    assertEquals(
        "answered, ended, call refused UNREACHABLE, ended, call refused UNREACHABLE",
        bench.heard.story());
  }

  @Test
  void stoppingClearsCallsBeforeItDeregisters() {
    connect();
    bench.takeSip();
    var unused = bench.adapter.stop();
    bench.host.advanceMillis(0);
    assertEquals("hang up, deregister 1, deregister unit 1000, close", bench.takeSip());
    assertEquals(0, bench.host.pendingTasks());
  }

  @Test
  void anAnswerThatComesAfterTheRadioHasGivenUpIsIgnored() {
    bench.radioCalls(RADIO, PHONE);
    incoming.ringing();
    bench.unitCall.ended();
    incoming.accept(CallTerms.USUAL);
    incoming.refuse(PrivateCall.Refusal.BUSY);
    assertEquals("180, hang up", bench.takeSip());
    assertEquals("ended", bench.heard.story());
  }

  private PrivateCall call(int caller) {
    return calls.call(caller, RADIO, CallTerms.USUAL.withDuplex(true), bench.heard);
  }

  private PrivateCall connect() {
    PrivateCall call = call(PHONE);
    bench.unitCall.answered(Bench.HOME_MEDIA);
    bench.send(HEARTBEAT, 0);
    return call;
  }
}
