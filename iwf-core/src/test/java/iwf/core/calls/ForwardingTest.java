package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.radio.UnitCall;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Notice.Reason;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 6.3.2.5, steps 4 and 6 of 11.1.1.3.2, and 11.1.9. */
class ForwardingTest extends PrivateRig {
  private static final List<Object> ACCEPTED = List.of("accepted");
  private static final Trail BY_ENGINE = new Trail(List.of(), List.of(ENGINE));
  private static final Trail BY_ALICE = new Trail(List.of(ALICE), List.of());

  private static Notice.Forward to(McpttId target, Reason reason, Trail trail) {
    return new Notice.Forward(Addressee.user(target), reason, trail);
  }

  private void assertForwarded(FakePhone phone, Notice.Forward forward) {
    assertEquals(Refusal.FORWARDED, phone.refusal);
    assertEquals(List.of(new Notice(ENGINE, ALICE, forward)), sent);
    assertNothingIsLeft();
  }

  @Test
  void immediateForwardingGrowsItsOwnListAndKeepsTheOther() {
    engine.rule = immediately(BOB);
    start();
    FakePhone phone = invite(invite -> invite.trail = new Trail(List.of(DISPATCH), List.of(DESK)));
    assertForwarded(
        phone, to(BOB, Reason.IMMEDIATE, new Trail(List.of(DISPATCH, ENGINE), List.of(DESK))));
  }

  @Test
  void aLoopEnds() {
    engine.rule = immediately(LADDER);
    ladder.rule = immediately(ENGINE);
    start();
    FakePhone phone = invite();
    while (phone.refusal == Refusal.FORWARDED && sent.size() < 10) {
      Notice.Forward last = (Notice.Forward) sent.get(sent.size() - 1).content();
      phone =
          invite(
              invite -> {
                invite.callees = List.of(last.target().id());
                invite.trail = last.trail();
              });
    }
    assertEquals(Refusal.TOO_MANY_FORWARDINGS, phone.refusal);
    assertEquals(2, sent.size());
  }

  @Test
  void tnp1StopsTheRingingAndForwards() {
    engine.rule = onNoAnswer(BOB);
    start();
    FakePhone phone = invite();
    pass(9999);
    assertFalse(phone.hasOutcome() || lastUnit().hungUp);
    pass(1);
    assertForwarded(phone, to(BOB, Reason.NO_ANSWER, BY_ENGINE));
  }

  @ParameterizedTest
  @ValueSource(ints = {9999, 10_000})
  void anAnswerThatRacesTnp1HasOneOutcome(int millis) {
    engine.rule = onNoAnswer(BOB);
    start();
    FakePhone phone = invite();
    pass(millis);
    lastUnit().answers();
    pass(60_000);
    if (millis < 10_000) {
      assertEquals(ENGINE, phone.callee);
      assertEquals(List.of(), sent);
      assertFalse(lastUnit().hungUp);
    } else {
      assertForwarded(phone, to(BOB, Reason.NO_ANSWER, BY_ENGINE));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"TNP1", "link", "user"})
  void aSecondForwardingOfAnotherKindGets174AndTheRingingStops(String cause) {
    engine.rule = onNoAnswer(BOB);
    start();
    exchange.linkChanged("p25", !cause.equals("link"));
    FakePhone phone = invite(invite -> invite.trail = new Trail(List.of(), List.of(DISPATCH)));
    if (cause.equals("user")) {
      lastUnit().does(radio -> radio.forwarded(52));
    }
    pass(10_000);
    assertEquals(Refusal.TOO_MANY_FORWARDINGS, phone.refusal);
    assertEquals(List.of(), sent);
    assertNothingIsLeft();
  }

  @ParameterizedTest
  @ValueSource(strings = {"link is down", "link falls", "system says so"})
  void aNoAnswerRuleForwardsAtOnceWhenTheRadioIsNotReachable(String how) {
    engine.rule = onNoAnswer(BOB);
    start();
    exchange.linkChanged("p25", !how.equals("link is down"));
    FakePhone phone = invite();
    if (how.equals("system says so")) {
      lastUnit().does(radio -> radio.refused(PrivateCall.Refusal.UNREACHABLE));
    } else {
      exchange.linkChanged("p25", false);
    }
    assertForwarded(phone, to(BOB, Reason.NO_ANSWER, BY_ENGINE));
  }

  @Test
  void aRuleForAnUnreachableRadioLetsAReachableOneRingOut() {
    engine.rule = new ForwardingRule(false, false, true, TNP1, Addressee.user(BOB));
    start();
    FakePhone phone = invite();
    pass(45_000);
    assertEquals(Refusal.NO_ANSWER, phone.refusal);
    exchange.linkChanged("p25", false);
    assertForwarded(invite(), to(BOB, Reason.USER_NOT_AVAILABLE, BY_ENGINE));
  }

  @Test
  void theUserForwardsARingingCall() {
    start();
    FakePhone phone = invite();
    lastUnit().does(radio -> radio.forwarded(ladder.unit));
    assertForwarded(phone, to(LADDER, Reason.MANUAL_INPUT, BY_ENGINE));
  }

  @Test
  void aDeclineOrACancelIsNotForwarded() {
    engine.rule = onNoAnswer(BOB);
    start();
    FakePhone declined = invite();
    lastUnit().does(radio -> radio.refused(PrivateCall.Refusal.DECLINED));
    invite().leaves();
    assertEquals(Refusal.DECLINED, declined.refusal);
    assertNothingIsLeft();
    assertEquals(List.of(), sent);
  }

  @Test
  void aRuleThatNamesAnAliasForwardsToItsHolder() {
    engine.rule = new ForwardingRule(false, true, false, TNP1, new Addressee(COMMAND, true));
    engine.aliases = Map.of(COMMAND, Set.of());
    ladder.aliases = engine.aliases;
    start();
    FakePhone phone = invite();
    pass(10_000);
    assertForwarded(phone, to(LADDER, Reason.NO_ANSWER, BY_ENGINE));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRadiosCallIsPlacedAgainAndTheOutcomeReported(boolean messageFirst) {
    start();
    FakeUnit radio = dialAlice();
    FakePhone first = lastPlaced();
    if (!messageFirst) {
      first.refuses(Refusal.FORWARDED);
    }
    assertEquals(ACCEPTED, notice(ALICE, ENGINE, to(BOB, Reason.IMMEDIATE, BY_ALICE)));
    if (messageFirst) {
      first.refuses(Refusal.FORWARDED);
    }
    assertEquals(
        new PrivateSignalling.Request(
            ENGINE, BOB, CallTerms.USUAL, Origin.FORWARDED, BY_ALICE, null),
        lastPlaced().request);
    assertEquals(List.of(), sent);

    lastPlaced().answers();
    assertTrue(radio.accepted && first.hungUp);
    assertEquals(List.of(new Notice(ENGINE, ALICE, new Notice.Forwarded(true, BOB))), sent);
  }

  @Test
  void aFailureIsReportedAndTheRadioToldWhy() {
    start();
    FakeUnit radio = dialAlice();
    notice(ALICE, ENGINE, to(BOB, Reason.IMMEDIATE, BY_ALICE));
    lastPlaced().refuses(Refusal.BUSY);
    assertEquals(PrivateCall.Refusal.BUSY, radio.refusal);
    assertEquals(List.of(new Notice(ENGINE, ALICE, new Notice.Forwarded(false, BOB))), sent);
    assertNothingIsLeft();
  }

  @Test
  void aRadioIsNotLeftWaitingForAMessageOrSentRoundALoop() {
    start();
    FakeUnit waiting = dialAlice();
    lastPlaced().refuses(Refusal.FORWARDED);
    pass(10_000);
    assertEquals(PrivateCall.Refusal.NO_ANSWER, waiting.refusal);

    FakeUnit looping = dialAlice();
    for (int i = 0; i < 4; i++) {
      notice(ALICE, ENGINE, to(ALICE, Reason.IMMEDIATE, Trail.NONE));
    }
    assertEquals(PrivateCall.Refusal.NO_ANSWER, looping.refusal);
    assertEquals(
        List.of(Refusal.NOBODY_AVAILABLE),
        notice(ALICE, ENGINE, to(BOB, Reason.IMMEDIATE, Trail.NONE)));
    assertNothingIsLeft();
  }

  @Test
  void onlyTheCalleeForwardsARadiosCallAndOnlyOnce() {
    start();
    dialAlice();
    assertEquals(
        List.of(Refusal.NOT_AUTHORISED),
        notice(McpttId.of("sip:eve@other.test"), ENGINE, to(BOB, Reason.IMMEDIATE, BY_ALICE)));
    assertEquals(
        List.of(Refusal.NOT_AUTHORISED),
        notice(DISPATCH, ENGINE, to(BOB, Reason.IMMEDIATE, BY_ALICE)));
    assertEquals(1, placed.size());
    for (int copy = 0; copy < 2; copy++) {
      assertEquals(ACCEPTED, notice(ALICE, ENGINE, to(BOB, Reason.IMMEDIATE, BY_ALICE)));
    }
    assertEquals(2, placed.size());
  }

  @Test
  void aRadioForwardedToAnotherRadioTalksWithIt() {
    start();
    FakeUnit engineRadio = dialAlice();
    notice(ALICE, ENGINE, to(LADDER, Reason.IMMEDIATE, BY_ALICE));
    FakeUnit ladderRadio = lastUnit().answers();
    assertTrue(engineRadio.accepted);
    assertEquals(Rig.DEFAULT_UNIT, ladderRadio.caller);

    engineRadio.channel.say("e", 5);
    engineRadio.channel.letGo();
    pass(200);
    engineRadio.channel.grantAfterMillis = 700;
    ladderRadio.channel.say("l", 5);
    ladderRadio.does(UnitCall.Events::ended);
    pass(1000);
    assertEquals(FakeVoice.words("e", 0, 5), ladderRadio.channel.heard);
    assertEquals(FakeVoice.words("l", 0, 5), engineRadio.channel.heard);
    assertNothingIsLeft();
  }

  @Test
  void theControllingFunctionResolvesAnAliasWithNoOneOrSeveralHolders() {
    McpttId unheld = McpttId.of("sip:unheld@lmr.test");
    McpttId single = McpttId.of("sip:single@lmr.test");
    engine.aliases = Map.of(COMMAND, Set.of());
    ladder.aliases = Map.of(COMMAND, Set.of(), single, Set.of());
    start();
    BiFunction<McpttId, McpttId, List<Object>> ask =
        (by, alias) ->
            notice(
                by,
                BOB,
                new Notice.Forward(new Addressee(alias, true), Reason.IMMEDIATE, Trail.NONE));

    assertEquals(List.of(Refusal.CALLEE_UNCLEAR), ask.apply(ALICE, unheld));
    assertEquals(List.of("passed on for " + LADDER), ask.apply(ALICE, single));
    assertEquals(List.of(Refusal.CALLEE_UNCLEAR), ask.apply(LADDER, single));
    assertEquals(List.of("passed on for " + ENGINE), ask.apply(ALICE, COMMAND));
    invite();
    assertEquals(List.of("passed on for " + LADDER), ask.apply(ALICE, COMMAND));
    assertEquals(
        List.of("passed on for null"),
        notice(ALICE, BOB, to(DISPATCH, Reason.IMMEDIATE, BY_ALICE)));
  }

  @Test
  void aChangeOfRuleIsStoredBeforeItIsAcknowledgedAndOutlastsARestart() {
    dispatch.may = Set.of(Permission.SET_FORWARDING);
    start();
    List<Object> answer =
        notice(DISPATCH, ENGINE, new Notice.SetForwarding(null, null, null, Addressee.user(BOB)));
    List<Object> second = notice(ENGINE, ENGINE, new Notice.SetForwarding(true, null, null, null));
    assertEquals(List.of(), answer);
    saving.forEach(write -> write.accept(true));
    assertEquals(List.of(ACCEPTED, ACCEPTED), List.of(answer, second));
    assertEquals(List.of(DISPATCH), sent.stream().map(Notice::recipient).toList());
    assertEquals(Refusal.FORWARDED, invite().refusal);

    start();
    sent.clear();
    assertForwarded(invite(), to(BOB, Reason.IMMEDIATE, new Trail(List.of(ENGINE), List.of())));
  }

  @Test
  void aRadioWithNoProfileCanBeGivenARule() {
    dispatch.may = Set.of(Permission.SET_FORWARDING);
    start();
    McpttId unit = McpttId.of("sip:77@lmr.test");
    List<Object> answer =
        notice(DISPATCH, unit, new Notice.SetForwarding(true, null, null, Addressee.user(BOB)));
    saving.remove().accept(true);
    assertEquals(ACCEPTED, answer);
    assertEquals(Refusal.FORWARDED, invite(invite -> invite.callees = List.of(unit)).refusal);
  }

  @Test
  void aChangeThatIsRefusedOrNotStoredChangesNothing() {
    dispatch.may = Set.of(Permission.SET_FORWARDING);
    start();
    Notice.SetForwarding on = new Notice.SetForwarding(true, null, null, Addressee.user(BOB));
    assertEquals(List.of(Refusal.NOT_AUTHORISED), notice(ALICE, ENGINE, on));
    assertEquals(List.of(Refusal.CALLEE_NOT_FOUND), notice(DISPATCH, COMMAND, on));
    assertEquals(
        List.of(Refusal.NO_FORWARDING_TARGET),
        notice(DISPATCH, ENGINE, new Notice.SetForwarding(true, null, null, null)));
    List<Object> unsaved = notice(DISPATCH, ENGINE, on);
    saving.remove().accept(false);
    assertEquals(List.of(Refusal.NO_RESOURCES), unsaved);
    assertFalse(invite().hasOutcome());
  }
}
