package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.CAROL;
import static iwf.core.calls.Rig.DISPATCH;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_IN_TROUBLE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static iwf.lmr.api.Urgency.EMERGENCY;
import static iwf.lmr.api.Urgency.IMMINENT_PERIL;
import static iwf.lmr.api.Urgency.NORMAL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.CallRules;
import iwf.core.directory.GroupType;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.emergency.Condition;
import iwf.core.floor.FloorMessage.Revoke;
import iwf.core.floor.FloorPacket;
import iwf.core.signalling.Change;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Location;
import iwf.lmr.api.Talker;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Emergency and imminent peril on a group of ours (TS 24.379 6.3.3.1, 10.1.1.4.7, 10.1.1.4.8). */
class GroupEmergencyTest {
  private static final Indicators HELP = Indicators.declaring(EMERGENCY);
  private static final Indicators ALL_CLEAR = Indicators.cancelling(EMERGENCY);
  private static final Indicators NEWS =
      Indicators.stating(EMERGENCY, true).withPriority(EMERGENCY);

  private final Rig rig =
      new Rig().member(ALICE, 1).member(BOB, 1).member(DISPATCH, 10).member(Member.plain(CAROL));
  private final FakeRadio p25 = rig.p25;
  private FakePeer alice;
  private FakePeer bob;
  private FakePeer dispatch;

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private void aliceCalls(Indicators indicators) {
    rig.controlling();
    alice = rig.calls(ALICE, indicators, PLAIN);
    bob = rig.invited(BOB).answers(PLAIN);
    dispatch = rig.invited(DISPATCH).answers(PLAIN);
  }

  private void limits(Duration tng2, Duration tng3) {
    rig.call = new CallRules(250, tng3, false, Duration.ofSeconds(3), 1, false, Set.of(), tng2);
  }

  private String lastNews() {
    List<String> all = rig.journal("desk.conditionChanged");
    return all.get(all.size() - 1);
  }

  @Test
  void anEmergencyCallInvitesAsOneMarksTheFloorAndReachesTheRadiosAsOne() {
    aliceCalls(HELP);
    assertEquals(NEWS, bob.invitation.indicators());
    assertEquals(Report.NONE, alice.acceptance.report());
    alice.requests();
    assertEquals(FloorPacket.EMERGENCY_CALL, bob.indicator());
    assertEquals(
        List.of(Talker.of(Rig.ALICE_UNIT).withPreemption(true).withUrgency(EMERGENCY)), p25.keyUps);
    assertEquals(EMERGENCY, p25.urgency);
    assertTrue(alice.changes.isEmpty() && bob.changes.isEmpty());
    assertEquals(List.of(), rig.journal("desk.raise"));
  }

  @Test
  void anUpgradeTellsTheOthersAndTakesTheFloorEvenFromADispatcher() {
    aliceCalls(Indicators.NONE);
    dispatch.requests();
    dispatch.port.say("d", 5);
    dispatch.got();
    alice.got();
    assertTrue(alice.asks(ALICE, HELP, true).floorRequested);
    assertEquals("Granted", alice.gotKinds());
    assertEquals("Revoke Taken", dispatch.gotKinds());
    assertEquals(new Change(ALICE, NEWS, false), bob.answersChange(null));
    assertEquals(List.of(), alice.changes);
    dispatch.requests();
    assertEquals("Deny", dispatch.gotKinds());
  }

  @Test
  void aRadiosEmergencyPreemptsAPhoneRaisesAnAlertAndIsHeardFromItsFirstWord() {
    aliceCalls(Indicators.NONE);
    alice.requests();
    alice.port.say("a", 10);
    alice.got();
    p25.press(ENGINE_IN_TROUBLE);
    assertEquals(new Revoke(Revoke.PREEMPTED), alice.got().get(0));
    p25.say("r", 10);
    rig.pass(100);
    assertEquals(words("r", 0, 10), alice.port.heard);
    assertEquals(new Change(ENGINE, NEWS, false), alice.answersChange(null));
    assertEquals(
        List.of("desk.raise[" + rig.id + ", " + ENGINE + ", p25, null]"),
        rig.journal("desk.raise"));
    assertFalse(p25.keyed);
  }

  @Test
  void aSystemWithAlarmsRaisesItsOwn() {
    rig.trunked = rig.trunked.with(Abilities.Feature.ALARMS);
    rig.controlling();
    p25.press(ENGINE_IN_TROUBLE);
    assertEquals(NEWS, rig.invited(BOB).invitation.indicators());
    assertEquals(List.of(), rig.journal("desk.raise"));
  }

  @Test
  void anEmergencyWithNoSpeechFromAnUnknownRadioStillCounts() {
    rig.controlling();
    p25.press(Talker.UNKNOWN.withUrgency(EMERGENCY));
    p25.letGo();
    assertEquals(EMERGENCY, p25.urgency);
    assertEquals(1, rig.journal("desk.raise").size());
    assertTrue(lastNews().endsWith(List.of(ALICE, BOB, DISPATCH) + "]"), lastNews());
  }

  @Test
  void aRadioThatLostAsAnOrdinaryTalkerWinsOnceItsEmergencyShows() {
    aliceCalls(Indicators.NONE);
    alice.requests();
    p25.press(777);
    p25.say("r", 60);
    p25.press(Talker.of(777).withUrgency(EMERGENCY));
    p25.say("r", 5);
    assertEquals(words("r", 60, 65), alice.port.heard);
  }

  @Test
  void aRadioThatMayNotIsHeardAsAnOrdinaryTalker() {
    rig.may.put(ENGINE, Set.of());
    aliceCalls(Indicators.NONE);
    p25.press(ENGINE_IN_TROUBLE);
    p25.say("r", 5);
    assertEquals(words("r", 0, 5), alice.port.heard);
    assertEquals(FloorPacket.NORMAL_CALL, alice.indicator());
    assertEquals(List.of(), rig.journal("desk.raise"));
  }

  @Test
  void aUserWhoMayNotIsRefusedWithTheIndicatorsFalse() {
    rig.controlling();
    FakePeer emergency = rig.calls(DISPATCH, HELP, PLAIN);
    assertEquals(Refusal.URGENCY_NOT_ALLOWED, emergency.refusal);
    assertEquals(Indicators.NONE.withEmergency(false).withAlert(false), emergency.standing);
    assertEquals(
        Indicators.NONE.withImminentPeril(false),
        rig.calls(DISPATCH, Indicators.declaring(IMMINENT_PERIL), PLAIN).standing);
    assertEquals(
        Refusal.URGENCY_NOT_ALLOWED,
        rig.calls(ALICE, Indicators.NONE.withPriority(EMERGENCY), PLAIN).refusal);
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void indicatorsThatDoNotGoTogetherAreRefused() {
    aliceCalls(Indicators.NONE);
    for (Indicators wrong :
        List.of(
            HELP.withAlert(null),
            HELP.withImminentPeril(true),
            Indicators.NONE.withAlert(true),
            ALL_CLEAR.withAlert(true))) {
      assertEquals(Refusal.INVALID_INDICATORS, rig.calls(BOB, wrong, PLAIN).refusal);
      assertEquals(Refusal.INVALID_INDICATORS, alice.asks(ALICE, wrong, false).refusal);
    }
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void anAlertGoesToTheDeskWithItsLocationOrIsRefusedBesideTheCall() {
    rig.may.put(BOB, Set.of(Permission.EMERGENCY_CALL));
    aliceCalls(HELP.withAlert(true).withLocation(Location.of(-33.9, 18.4)));
    assertEquals(HELP, bob.asks(BOB, HELP.withAlert(true), false).standing);
    assertEquals(
        List.of("desk.raise[" + rig.id + ", " + ALICE + ", null, -33.90000, 18.40000]"),
        rig.journal("desk.raise"));
  }

  @Test
  void anEmergencyOutranksImminentPerilWhicheverComesFirst() {
    aliceCalls(Indicators.declaring(IMMINENT_PERIL));
    alice.requests();
    assertEquals(FloorPacket.IMMINENT_PERIL_CALL, bob.indicator());
    bob.asks(BOB, HELP, true);
    assertEquals(NEWS.withImminentPeril(false), alice.answersChange(null).indicators());
    FakePeer.Answer answer = alice.asks(ALICE, Indicators.declaring(IMMINENT_PERIL), false);
    assertNull(answer.refusal);
    assertEquals(NEWS.withImminentPeril(false), answer.standing);
    assertEquals(
        Refusal.URGENCY_NOT_ALLOWED,
        dispatch.asks(DISPATCH, Indicators.cancelling(IMMINENT_PERIL), false).refusal);
    assertEquals(EMERGENCY, p25.urgency);
  }

  @Test
  void onlyItsUserOrOneWhoMayCancelsAnEmergencyAndTheAlertStays() {
    aliceCalls(HELP);
    FakePeer.Answer refused = bob.asks(BOB, ALL_CLEAR, false);
    assertEquals(Refusal.URGENCY_NOT_ALLOWED, refused.refusal);
    assertEquals(Indicators.stating(EMERGENCY, true), refused.standing);
    assertNull(alice.asks(ALICE, ALL_CLEAR, false).refusal);
    assertEquals(new Change(ALICE, ALL_CLEAR, false), bob.answersChange(null));
    assertEquals(NORMAL, p25.urgency);
    assertEquals(List.of(), rig.journal("desk.cancel"));
    assertFalse(alice.hungUp);
  }

  @Test
  void aDispatcherCancelsAnothersEmergencyAndAlertTogether() {
    aliceCalls(HELP);
    dispatch.asks(DISPATCH, ALL_CLEAR.withAlert(false).withOriginatedBy(ALICE), false);
    assertEquals(
        List.of("desk.cancel[" + rig.id + ", " + ALICE + ", " + DISPATCH + "]"),
        rig.journal("desk.cancel"));
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void oneUsersCancelLeavesAnothersEmergencyAndAlertStanding() {
    aliceCalls(HELP);
    bob.asks(BOB, HELP, false);
    assertTrue(lastNews().endsWith(List.of(ALICE, DISPATCH) + "]"), lastNews());
    assertEquals(
        Refusal.URGENCY_NOT_ALLOWED,
        alice.asks(ALICE, ALL_CLEAR.withAlert(false).withOriginatedBy(BOB), false).refusal);
    assertEquals(EMERGENCY, p25.urgency);
    assertEquals(List.of(), rig.journal("desk.cancel"));
    assertNull(bob.asks(BOB, ALL_CLEAR, false).refusal);
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void theStateOutlastsTheCallAndAnOrdinaryCallThatSaysFalseDoesNotEndIt() {
    aliceCalls(HELP);
    rig.pass(30_000);
    assertTrue(alice.hungUp);
    FakePeer again = rig.calls(BOB, ALL_CLEAR.withAlert(false).withImminentPeril(false), PLAIN);
    assertEquals(EMERGENCY, p25.urgency);
    assertEquals(ALICE, rig.invited(DISPATCH).invitation.caller());
    assertEquals(NEWS, rig.invited(DISPATCH).invitation.indicators());
    assertEquals(new Change(ALICE, NEWS, false), again.answersChange(null));
  }

  @Test
  void withNoCallTheStateIsCancelledByMessageOrByARadio() {
    rig.controlling();
    rig.group.control().orElseThrow().restore(new Condition(EMERGENCY, List.of(ALICE)));
    rig.group.indicated(BOB, ALL_CLEAR);
    rig.group.radio("p25").declared(ENGINE_UNIT, NORMAL);
    assertEquals(EMERGENCY, p25.urgency);
    rig.group.indicated(DISPATCH, ALL_CLEAR);
    assertEquals(NORMAL, p25.urgency);
    rig.group.radio("p25").declared(ENGINE_UNIT, IMMINENT_PERIL);
    assertEquals(IMMINENT_PERIL, p25.urgency);
    rig.group.radio("p25").declared(ENGINE_UNIT, NORMAL);
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void tng2EndsTheStateButNotTheCallAndTng3ThenStartsAfresh() {
    limits(Duration.ofSeconds(10), Duration.ofSeconds(5));
    aliceCalls(Indicators.NONE);
    alice.asks(ALICE, HELP, false);
    bob.answersChange(null);
    rig.pass(9999);
    assertEquals(EMERGENCY, p25.urgency);
    rig.pass(1);
    assertEquals(ALL_CLEAR, bob.answersChange(null).indicators());
    assertEquals(ALL_CLEAR, alice.answersChange(null).indicators());
    rig.pass(4999);
    assertFalse(alice.hungUp);
    rig.pass(1);
    assertTrue(alice.hungUp);
    assertEquals(List.of(), rig.journal("desk.cancel"));
  }

  @Test
  void aLegThatRangOrLostTheNewsIsToldWhenItCanBe() {
    rig.controlling();
    alice = rig.calls(ALICE, PLAIN);
    bob = rig.invited(BOB).answers(PLAIN);
    alice.asks(ALICE, HELP, false);
    assertEquals(NEWS, rig.invited(DISPATCH).answers(PLAIN).answersChange(null).indicators());
    bob.answersChange(Refusal.NO_RESOURCES);
    rig.pass(1000);
    alice.asks(ALICE, ALL_CLEAR, false);
    assertEquals(NEWS, bob.answersChange(null).indicators());
    assertEquals(ALL_CLEAR, bob.answersChange(null).indicators());
  }

  @Test
  void anEmergencyAffiliatesItsCallerAndFindsRoomInAFullCall() {
    rig.call = new CallRules(3, null, false, Duration.ofSeconds(3), 1, false, Set.of(), null);
    aliceCalls(Indicators.NONE);
    assertTrue(rig.calls(CAROL, HELP, GRANTED).acceptance.media().floorOptions().granted());
    assertEquals(
        List.of("desk.affiliation[" + rig.id + ", " + CAROL + ", true]"),
        rig.journal("desk.affiliation"));
  }

  @Test
  void anEmergencyInvitesAChatGroupsMembers() {
    rig.type = GroupType.CHAT;
    rig.controlling();
    alice = rig.calls(ALICE, PLAIN);
    assertEquals(List.of(), rig.invited);
    alice.asks(ALICE, HELP, false);
    assertEquals(
        List.of(BOB, DISPATCH),
        rig.invited.stream().map(peer -> peer.invitation.invitee()).toList());
  }

  @Test
  void anEmergencyBreaksIntoABroadcastAndOutlastsItsOriginator() {
    rig.broadcast = true;
    aliceCalls(Indicators.NONE);
    alice.requests();
    p25.press(ENGINE_IN_TROUBLE);
    alice.leaves();
    p25.say("r", 5);
    assertEquals(words("r", 0, 5), bob.port.heard);
    assertEquals(FloorPacket.EMERGENCY_CALL | FloorPacket.BROADCAST_CALL, bob.indicator());
  }

  @Test
  void aPreconfiguredGroupTakesNoCalls() {
    rig.preconfigured = true;
    assertEquals(Refusal.GROUP_PRECONFIGURED, rig.controlling().calls(ALICE, PLAIN).refusal);
  }
}
