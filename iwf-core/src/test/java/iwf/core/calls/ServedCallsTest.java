package iwf.core.calls;

import static iwf.core.calls.FakeVoice.words;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Private calls to, from and between the clients that we serve. Bob is another system's. */
class ServedCallsTest extends PrivateRig {
  private void serve() {
    bound = new HashMap<>(Map.of(ALICE, AnswerMode.MANUAL, DISPATCH, AnswerMode.AUTO));
    start();
  }

  private FakePhone call(McpttId from, McpttId to) {
    return invite(
        invite -> {
          invite.caller = from;
          invite.fromFocus = from.equals(BOB);
          invite.callees = List.of(to);
          invite.media = CallTerms.USUAL.withCallerTalkingFirst(!invite.fromFocus);
        });
  }

  @Test
  void twoClientsShareOneFloor() {
    serve();
    FakePhone caller = call(ALICE, DISPATCH);
    assertFalse(lastPlaced().request.terms().isManualAnswer());
    assertFalse(caller.hasOutcome());
    FakePhone callee = lastPlaced().answers();
    assertTrue(caller.offer.granted());
    assertEquals("Idle Taken", callee.gotKinds());
    caller.port.say("a", 10);
    callee.requests();
    assertEquals("Deny", callee.gotKinds());
    caller.releases();
    pass(500);
    callee.requests();
    callee.port.say("d", 10);
    callee.releases();
    pass(500);
    assertEquals(words("a", 0, 10), callee.port.heard);
    assertEquals(words("d", 0, 10), caller.port.heard);
    pass(31_000);
    assertEquals(List.of("callEnded[HANG_TIME]"), journal("callEnded"));
    assertNothingIsLeft();
  }

  @Test
  void anotherSystemsFloorControlPassesThroughToAClient() {
    serve();
    FakePhone focus = call(BOB, ALICE);
    assertTrue(lastPlaced().request.terms().isManualAnswer(), "her published answer mode");
    ((PrivateSignalling.Events) lastPlaced().events).ringing();
    assertTrue(focus.rang);
    FakePhone client = lastPlaced().answers();
    focus.sends(new FloorMessage.Taken(BOB, true, 1, OptionalInt.of(77)));
    focus.port.say("b", 5);
    focus.sends(new FloorMessage.Idle(2));
    pass(500);
    assertEquals("Taken Idle", client.gotKinds());
    assertEquals(77, client.port.ssrc);
    client.requests();
    assertEquals("Request", focus.gotKinds());
    focus.sends(new FloorMessage.Granted(30, 1, OptionalInt.of(78)));
    client.port.say("a", 5);
    pass(500);
    assertEquals(78, focus.port.ssrc);
    assertEquals(words("b", 0, 5), client.port.heard);
    assertEquals(words("a", 0, 5), focus.port.heard);
    client.leaves();
    assertNothingIsLeft();
  }

  @Test
  void aCallWithoutFloorControlCarriesBothAtOnce() {
    serve();
    FakePhone caller =
        invite(
            invite -> {
              invite.fromFocus = false;
              invite.callees = List.of(DISPATCH);
              invite.media = CallTerms.USUAL.withDuplex(true);
            });
    FakePhone callee = lastPlaced().answers();
    caller.port.say("a", 5);
    callee.port.say("d", 5);
    pass(3000);
    assertEquals(words("a", 0, 5), callee.port.heard);
    assertEquals(words("d", 0, 5), caller.port.heard);
  }

  @Test
  void onlyAClientsCallGoesOnToAnotherSystem() {
    serve();
    call(ALICE, BOB);
    assertEquals(BOB, lastPlaced().request.callee());
    bound.remove(ALICE);
    assertEquals(Refusal.CALLEE_NOT_FOUND, call(ALICE, BOB).refusal);
  }

  @Test
  void aUserWithNoSettingsGets146AndOneWithNoBinding404() {
    serve();
    assertEquals(Refusal.NO_SERVICE_SETTINGS, call(BOB, DESK).refusal);
    bound.put(DESK, null);
    assertEquals(Refusal.NO_SERVICE_SETTINGS, call(BOB, DESK).refusal);
    assertEquals(Refusal.CALLEE_NOT_FOUND, call(BOB, McpttId.of("sip:nobody@lmr.test")).refusal);
    assertEquals(List.of(), placed);
  }

  @Test
  void aProfilesAnswerModeStandsInButABindingIsStillNeeded() {
    desk.answer = AnswerMode.AUTO;
    serve();
    assertEquals(Refusal.CALLEE_NOT_FOUND, call(BOB, DESK).refusal);
  }

  @Test
  void anEmergencyRingsAClientThatHasPublishedNothing() {
    serve();
    bound.put(DESK, null);
    invite(
        invite -> {
          invite.callees = List.of(DESK);
          invite.indicators = Indicators.declaring(Urgency.EMERGENCY);
        });
    assertEquals(Urgency.EMERGENCY, lastPlaced().request.terms().urgency());
  }

  @Test
  void atTnp1TheClientStopsRingingAndTheCallIsForwarded() {
    alice.rule = onNoAnswer(ENGINE);
    serve();
    FakePhone caller = call(BOB, ALICE);
    pass(9_999);
    assertFalse(lastPlaced().hungUp);
    pass(1);
    assertTrue(lastPlaced().hungUp);
    assertEquals(Refusal.FORWARDED, caller.refusal);
    assertEquals(ENGINE, ((Notice.Forward) sent.get(0).content()).target().id());
  }

  @Test
  void aClientThatHasGoneIsForwardedAtOnce() {
    alice.rule = onNoAnswer(ENGINE);
    serve();
    FakePhone caller = call(BOB, ALICE);
    lastPlaced().refuses(Refusal.NOBODY_AVAILABLE);
    assertEquals(Refusal.FORWARDED, caller.refusal);
  }

  @Test
  void aRadiosCallRingsAClientAndFollowsItsRule() {
    alice.rule = onNoAnswer(DISPATCH);
    serve();
    FakeUnit radio = dialAlice();
    assertTrue(lastPlaced().request.terms().isManualAnswer());
    pass(10_000);
    assertTrue(placed.get(0).hungUp);
    assertEquals(DISPATCH, lastPlaced().request.callee());
    FakePhone phone = lastPlaced().answers();
    radio.channel.say("e", 5);
    radio.channel.letGo();
    pass(500);
    assertEquals(words("e", 0, 5), phone.port.heard);
  }

  @Test
  void barringAppliesInBothDirections() {
    alice.allowed = false;
    dispatch.callers = Set.of(ENGINE);
    serve();
    assertEquals(Refusal.MAY_NOT_CALL, call(ALICE, ENGINE).refusal);
    assertEquals(Refusal.MAY_NOT_BE_CALLED, call(BOB, ALICE).refusal);
    assertEquals(Refusal.MAY_NOT_BE_CALLED_BY_USER, call(BOB, DISPATCH).refusal);
  }

  @Test
  void firstToAnswerRingsAClientAndARadioTogether() {
    serve();
    FakePhone caller =
        invite(
            invite -> {
              invite.fromFocus = false;
              invite.firstToAnswer = true;
              invite.callees = List.of(ENGINE, DISPATCH);
            });
    lastPlaced().answers();
    assertTrue(lastUnit().hungUp);
    assertEquals(DISPATCH, caller.callee);
  }

  @Test
  void anUpgradeAndItsCancellationReachTheOtherClient() {
    serve();
    FakePhone caller = call(ALICE, DISPATCH);
    FakePhone callee = lastPlaced().answers();
    assertNull(callee.asks(DISPATCH, Indicators.declaring(Urgency.EMERGENCY), false).refusal);
    assertEquals(Urgency.EMERGENCY, caller.answersChange(null).indicators().declared());
    assertEquals(
        Refusal.URGENCY_NOT_ALLOWED,
        caller.asks(ALICE, Indicators.cancelling(Urgency.EMERGENCY), false).refusal);
    assertNull(callee.asks(DISPATCH, Indicators.cancelling(Urgency.EMERGENCY), false).refusal);
    assertEquals(Urgency.EMERGENCY, caller.answersChange(null).indicators().cancelled());
    assertEquals(List.of(), callee.changes);
  }

  @Test
  void aCallerWhoGivesUpLeavesNothingRinging() {
    serve();
    call(BOB, ALICE).leaves();
    assertNothingIsLeft();
  }
}
