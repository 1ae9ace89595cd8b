package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.CAROL;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static iwf.lmr.api.Urgency.EMERGENCY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.CallRules;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.Abilities;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every branch of TS 24.379 6.3.3.3. Alice calls; Bob is required, and Carol is not. */
class AcknowledgedSetupTest {
  private static final McpttId P25 = McpttId.of("sip:p25@lmr.test");

  private final Rig rig = new Rig().member(ALICE, 1).member(required(BOB)).member(CAROL, 1);
  private final FakeRadio p25 = rig.p25;

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private static Member required(McpttId user) {
    return new Member(user, 1, true, true, false, true, true);
  }

  /** The radio system counts as one towards the minimum. */
  private void group(boolean abandon, int minimum, String... requiredSystems) {
    rig.call =
        new CallRules(
            250,
            null,
            false,
            Duration.ofSeconds(3),
            minimum,
            abandon,
            Set.of(requiredSystems),
            null);
    rig.controlling();
  }

  private FakePeer aliceCalls(boolean abandon, int minimum) {
    group(abandon, minimum);
    return rig.calls(ALICE, PLAIN);
  }

  private static void assertWaits(FakePeer caller) {
    assertNull(caller.acceptance);
    assertNull(caller.refusal);
  }

  private static void assertProceedsWithout(FakePeer caller, McpttId... absent) {
    assertEquals(Acceptance.Remark.WITHOUT_REQUIRED_MEMBERS, caller.acceptance.remark());
    assertEquals(List.of(absent), caller.acceptance.report().absent());
  }

  @Test
  void theRequiredMembersAnswerStartsTheCallAndTheRestJoinIt() {
    FakePeer alice = aliceCalls(true, 1);
    rig.pass(2999);
    assertWaits(alice);
    rig.invited(BOB).answers(PLAIN);
    assertEquals(Acceptance.Remark.NONE, alice.acceptance.remark());
    assertEquals(Report.NONE, alice.acceptance.report());
    rig.pass(1000);
    assertEquals("Idle", rig.invited(CAROL).answers(PLAIN).gotKinds());
  }

  @Test
  void theRequiredMembersAreNotEnoughBelowTheMinimum() {
    FakePeer alice = aliceCalls(true, 3);
    rig.invited(BOB).answers(PLAIN);
    rig.pass(5000);
    assertWaits(alice);
    rig.invited(CAROL).answers(PLAIN);
    assertEquals(Acceptance.Remark.NONE, alice.acceptance.remark());
  }

  @Test
  void aRequiredMemberWhoIsNotAffiliatedIsNotWaitedFor() {
    rig.member(new Member(BOB, 1, true, false, false, true, true));
    FakePeer alice = aliceCalls(true, 1);
    rig.invited(CAROL).answers(PLAIN);
    assertEquals(Acceptance.Remark.NONE, alice.acceptance.remark());
  }

  @Test
  void atTng1TheCallProceedsAndListsEverybodyWhoHasNotAnswered() {
    FakePeer alice = aliceCalls(false, 1);
    rig.pass(2999);
    assertWaits(alice);
    rig.pass(1);
    assertProceedsWithout(alice, BOB, CAROL);
    assertEquals("Idle", rig.invited(BOB).answers(PLAIN).gotKinds());
  }

  @Test
  void atTng1TheCallIsAbandonedOnEveryLeg() {
    FakePeer alice = aliceCalls(true, 1);
    rig.invited(CAROL).answers(PLAIN);
    rig.pass(3000);
    assertEquals(Refusal.REQUIRED_MEMBERS_MISSING, alice.refusal);
    assertTrue(rig.invited(BOB).hungUp && rig.invited(CAROL).hungUp);
    assertEquals(List.of("absent[" + ALICE + ", [" + BOB + "]]"), rig.journal("absent"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterTng1NeitherPolicyActsUntilTheMinimumIsReached(boolean abandon) {
    FakePeer alice = aliceCalls(abandon, 2);
    rig.pass(6000);
    assertWaits(alice);
    rig.invited(CAROL).answers(PLAIN);
    if (abandon) {
      assertEquals(Refusal.REQUIRED_MEMBERS_MISSING, alice.refusal);
    } else {
      assertProceedsWithout(alice, BOB);
    }
  }

  @Test
  void aMinimumThatCanNoLongerBeReachedEndsTheWait() {
    FakePeer alice = aliceCalls(false, 3);
    rig.pass(3000);
    rig.invited(CAROL).refuses(Refusal.DECLINED);
    assertEquals(Refusal.NOBODY_AVAILABLE, alice.refusal);
  }

  @Test
  void underAbandonARequiredMembersRefusalIsPassedOnAtOnce() {
    FakePeer alice = aliceCalls(true, 1);
    rig.invited(BOB).refuses(Refusal.BUSY);
    assertSame(rig.invited(BOB), alice.refusedLike);
    assertTrue(rig.invited(CAROL).hungUp);
  }

  @Test
  void anotherMembersRefusalAbandonsNothing() {
    FakePeer alice = aliceCalls(true, 1);
    rig.invited(CAROL).refuses(Refusal.BUSY);
    rig.invited(BOB).answers(PLAIN);
    assertEquals(Acceptance.Remark.NONE, alice.acceptance.remark());
  }

  @Test
  void underProceedARefusalWaitsForTheOthersAnswers() {
    FakePeer alice = aliceCalls(false, 1);
    rig.invited(BOB).refuses(Refusal.BUSY);
    rig.pass(2000);
    assertWaits(alice);
    rig.invited(CAROL).answers(PLAIN);
    assertProceedsWithout(alice, BOB);
  }

  @Test
  void underProceedARefusalWaitsNoLongerThanTng1() {
    FakePeer alice = aliceCalls(false, 1);
    rig.invited(BOB).refuses(Refusal.BUSY);
    rig.pass(3000);
    assertProceedsWithout(alice, BOB, CAROL);
  }

  @Test
  void underProceedARefusalThatIsTheLastAnswerStartsTheCall() {
    FakePeer alice = aliceCalls(false, 1);
    rig.invited(CAROL).answers(PLAIN);
    rig.invited(BOB).refuses(Refusal.BUSY);
    assertProceedsWithout(alice, BOB);
  }

  @Test
  void aRequiredSystemIsWaitedForUntilItsLinkIsUp() {
    group(true, 1, "p25");
    p25.link(false);
    FakePeer alice = rig.calls(ALICE, PLAIN);
    rig.invited(BOB).answers(PLAIN);
    assertWaits(alice);
    p25.link(true);
    assertEquals(Acceptance.Remark.NONE, alice.acceptance.remark());
  }

  @Test
  void aRequiredSystemThatStaysDownIsListed() {
    group(false, 1, "p25");
    p25.link(false);
    FakePeer alice = rig.calls(ALICE, PLAIN);
    rig.invited(BOB).answers(PLAIN);
    rig.pass(3000);
    assertProceedsWithout(alice, CAROL, P25);
  }

  @Test
  void aRequiredRadioMustBeOnTheTalkgroupIfItsSystemSaysWhoIs() {
    rig.trunked = rig.trunked.with(Abilities.Feature.AFFILIATION);
    rig.member(required(ENGINE));
    FakePeer alice = aliceCalls(true, 1);
    rig.invited(BOB).answers(PLAIN);
    assertWaits(alice);
    rig.group.radio("p25").affiliated(ENGINE_UNIT, true);
    assertEquals(Acceptance.Remark.NONE, alice.acceptance.remark());
    assertEquals(2, rig.invited.size(), "a radio is not invited over SIP");
  }

  @Test
  void aRadiosWordsAreHeldThroughTng1() {
    group(false, 1);
    p25.press(ENGINE_UNIT);
    FakePeer carol = rig.invited(CAROL).answers(PLAIN);
    p25.say("r", 50);
    p25.letGo();
    assertEquals(List.of(), carol.port.heard);
    rig.pass(3100);
    assertEquals(words("r", 0, 50), carol.port.heard);
    assertEquals(
        List.of("absent[" + ENGINE + ", [" + ALICE + ", " + BOB + "]]"), rig.journal("absent"));
  }

  @Test
  void aRadioWhoseCallIsAbandonedHearsAToneOnceItHasLetGo() {
    group(true, 1);
    p25.press(ENGINE_UNIT);
    rig.invited(CAROL).answers(PLAIN);
    p25.say("r", 200);
    assertEquals(List.of(), p25.keyUps);
    p25.letGo();
    rig.pass(300);
    assertEquals(words("REFUSAL", 0, 10), p25.heard);
    assertFalse(p25.keyed);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 400})
  void aSystemThatCanTellItsRadioIsToldOnceWhetherOrNotItStillTalks(int frames) {
    rig.trunked = rig.trunked.with(Abilities.Feature.TELLS_TALKER);
    group(true, 1);
    p25.press(ENGINE_UNIT);
    p25.say("r", frames);
    p25.letGo();
    rig.pass(6000);
    assertEquals(1, p25.toldNotHeard);
    assertEquals(List.of(), p25.keyUps);
  }

  @Test
  void anEmergencyIsNeitherHeldUpNorAbandoned() {
    group(true, 3);
    assertProceedsWithout(rig.calls(ALICE, Indicators.declaring(EMERGENCY), GRANTED), BOB, CAROL);
  }

  @Test
  void asTheCallerWeRecordWhoWasMissing() {
    rig.participating();
    p25.press(ENGINE_UNIT);
    rig.lastInvited()
        .answers(GRANTED)
        .events
        .reported(new Report(Indicators.NONE, List.of(BOB), null));
    assertEquals(List.of("absent[" + ENGINE + ", [" + BOB + "]]"), rig.journal("absent"));
  }

  @Test
  void asTheCallerWeTellTheRadioThatItsCallWasAbandoned() {
    rig.participating();
    p25.press(ENGINE_UNIT);
    p25.say("r", 10);
    p25.letGo();
    rig.lastInvited().refuses(Refusal.REQUIRED_MEMBERS_MISSING);
    rig.pass(300);
    assertEquals(words("REFUSAL", 0, 10), p25.heard);
    assertEquals(1, rig.invited.size());
  }
}
