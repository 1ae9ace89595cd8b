package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakePeer.QUEUEING;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static iwf.lmr.api.Urgency.EMERGENCY;
import static iwf.lmr.api.Urgency.NORMAL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorMessage.Deny;
import iwf.core.floor.FloorMessage.Granted;
import iwf.core.floor.FloorMessage.Idle;
import iwf.core.floor.FloorMessage.Request;
import iwf.core.floor.FloorMessage.Revoke;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.TrackInfo;
import iwf.core.signalling.Change;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A group of ours inside another system's temporary group (TS 24.379 10.1.1.5, TS 29.380 6.5). */
class NonControllingTest {
  private static final McpttId STORM = McpttId.of("sip:storm@state.test");
  private static final McpttId CHIEF = McpttId.of("sip:chief@state.test");

  private final Rig rig = new Rig().member(ALICE, 1).member(BOB, 1);
  private final FakeRadio p25 = rig.p25;
  private FakePeer above;
  private FakePeer alice;
  private FakePeer bob;

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private FakePeer invitedFromAbove() {
    return rig.incoming(
        new Invitation(
            STORM, CHIEF, rig.id, null, GroupType.PREARRANGED, false, null, Indicators.NONE, null),
        QUEUEING);
  }

  private void inCall() {
    rig.controlling().group.regroup(STORM);
    above = invitedFromAbove();
    alice = rig.invited(ALICE).answers(QUEUEING);
    bob = rig.invited(BOB).answers(PLAIN);
    alice.got();
    bob.got();
  }

  private String lastTrack() {
    return above.port.sent.get(above.port.sent.size() - 1).trackInfo();
  }

  private void answers(FloorMessage message, String track) {
    above.sends(new FloorPacket(message, false, 0, track));
  }

  private void grants() {
    answers(new Granted(30, 1, OptionalInt.of(77)), lastTrack());
  }

  @Test
  void aCallOnTheGroupItselfIsRefusedUntilTheRegroupIsRemoved() {
    inCall();
    assertEquals(Refusal.GROUP_REGROUPED, rig.calls(ALICE, PLAIN).refusal);
    rig.group.regroup(null);
    assertTrue(above.hungUp && alice.hungUp);
    assertNull(rig.calls(ALICE, PLAIN).refusal);
    assertEquals(Refusal.FOCUS_ALREADY_ASSIGNED, invitedFromAbove().refusal);
  }

  @Test
  void ourMembersAreInvitedToTheTemporaryGroupAndHearItsTalker() {
    inCall();
    assertEquals(STORM, bob.invitation.group());
    assertEquals(new Constituent(rig.id, Constituent.Leg.MEMBER), bob.invitation.constituent());
    assertEquals(Report.NONE, above.acceptance.report());
    above.announces(CHIEF);
    above.port.say("c", 5);
    above.sends(new Idle(2));
    rig.pass(300);
    assertEquals(words("c", 0, 5), bob.port.heard);
    assertEquals(words("c", 0, 5), p25.heard);
    assertEquals("Taken Idle", bob.gotKinds());
    above.leaves();
    assertTrue(alice.hungUp && bob.hungUp);
  }

  @Test
  void eachAnswerFindsItsAskerByTrackInfo() {
    inCall();
    bob.requests();
    String bobs = lastTrack();
    alice.requests();
    assertTrue(
        bobs.matches("0007756e6b6e6f776e00\\p{XDigit}{8}") && lastTrack().startsWith("01"), bobs);
    assertEquals(
        List.of(new Request(OptionalInt.of(1), BOB), new Request(OptionalInt.of(1), ALICE)),
        above.port.sent.stream().map(FloorPacket::message).toList());
    grants();
    answers(new Deny(Deny.ANOTHER_HAS_PERMISSION), bobs);
    above.announces(ALICE);
    alice.port.say("a", 5);
    assertNull(alice.port.sent.get(0).trackInfo());
    assertEquals("Granted", alice.gotKinds());
    assertEquals("Taken Deny", bob.gotKinds());
    assertEquals(77, above.port.ssrc);
    List.of(above.port, bob.port, p25)
        .forEach(listener -> assertEquals(words("a", 0, 5), listener.heard));
  }

  @Test
  void ourTalkerIsKnownByItsSsrcWhateverItIsCalledAbove() {
    inCall();
    alice.requests();
    grants();
    above.sends(new Taken(CHIEF, true, 1, OptionalInt.of(77)));
    assertEquals("Granted", alice.gotKinds());

    above.sends(new Taken(CHIEF, true, 2, OptionalInt.of(78)));
    assertEquals("Revoke Taken", alice.gotKinds());
  }

  @Test
  void aReferenceFromFurtherDownIsKeptAndGivenBack() {
    inCall();
    String below = TrackInfo.push(null, true, 5);
    bob.sends(new FloorPacket(new Request(OptionalInt.empty(), null), false, 0, below));
    assertEquals(below, TrackInfo.pop(lastTrack()));
    grants();
    assertEquals(below, bob.port.sent.get(0).trackInfo());
  }

  @Test
  void aRadioCallsTheControllingFunctionAndIsHeardFromItsFirstWord() {
    rig.controlling().group.regroup(STORM);
    p25.press(ENGINE_UNIT);
    above = rig.invited.get(0);
    assertEquals(STORM, above.invitation.group());
    assertEquals(new Constituent(rig.id, Constituent.Leg.FUNCTION), above.invitation.constituent());
    alice = rig.invited(ALICE).answers(PLAIN);
    p25.say("r", 10);
    above.answers(PLAIN);
    grants();
    p25.letGo();
    rig.pass(2100);
    assertEquals(words("r", 0, 10), above.port.heard);
    assertEquals(words("r", 0, 10), alice.port.heard);
    assertEquals("Request Release", above.gotKinds());
  }

  @Test
  void withTheControllingFunctionDownOurMembersStillTalk() {
    rig.controlling().group.regroup(STORM);
    p25.press(ENGINE_UNIT);
    rig.invited.get(0).refuses(Refusal.UNREACHABLE);
    alice = rig.invited(ALICE).answers(PLAIN);
    p25.say("r", 5);
    assertEquals(words("r", 0, 5), alice.port.heard);
  }

  @Test
  void ourRequiredMembersAreAnnouncedAndWaitedFor() {
    rig.member(new Member(BOB, 1, true, true, false, true, true));
    rig.controlling().group.regroup(STORM);
    above = invitedFromAbove();
    rig.invited(ALICE).answers(PLAIN);
    assertTrue(above.toldOfRequired);
    assertNull(above.acceptance);
    rig.pass(3000);
    assertEquals(List.of(BOB), above.acceptance.report().absent());
  }

  @Test
  void whoeverTalksWhenTheGroupIsRegroupedIsReportedAndGoesOnUntilDenied() {
    alice = rig.controlling().calls(ALICE, GRANTED);
    bob = rig.invited(BOB).answers(PLAIN);
    alice.port.say("a", 5);
    rig.group.regroup(STORM);
    above = invitedFromAbove();
    above.sends(new Idle(1));
    alice.port.say("a", 5);
    Report.Talking talker = above.acceptance.report().talker();
    assertEquals(ALICE, talker.user());
    assertEquals(words("a", 0, 10), bob.port.heard);
    alice.got();
    answers(new Deny(Deny.ANOTHER_HAS_PERMISSION), talker.trackInfo());
    assertEquals(Revoke.PREEMPTED, alice.got(Revoke.class).cause());
  }

  @Test
  void aCallThatNobodyInvitesFromAboveGoesThereItself() {
    rig.controlling().calls(ALICE, PLAIN);
    rig.group.regroup(STORM);
    rig.pass(2000);
    assertEquals(STORM, rig.lastInvited().invitation.group());
  }

  @Test
  void aTalkerWhoFallsSilentOrLeavesGivesTheFloorBack() {
    inCall();
    bob.requests();
    grants();
    rig.pass(4200);
    assertEquals("Request Release", above.gotKinds());
    assertEquals(1, rig.journal("talkEnded").size());
    alice.requests();
    String track = lastTrack();
    alice.leaves();
    answers(new Granted(30, 1, OptionalInt.empty()), track);
    assertEquals("Request Release Release", above.gotKinds());
  }

  @Test
  void emergenciesPassBothWaysAndOnlyTheControllingFunctionEndsOne() {
    inCall();
    alice.asks(ALICE, Indicators.declaring(EMERGENCY), false);
    assertEquals(
        new Change(ALICE, Indicators.declaring(EMERGENCY), false), above.answersChange(null));
    alice.asks(ALICE, Indicators.cancelling(EMERGENCY), false);
    above.answersChange(Refusal.URGENCY_NOT_ALLOWED);
    assertEquals(EMERGENCY, p25.urgency);
    assertEquals(EMERGENCY, alice.answersChange(null).indicators().declared());
    above.asks(CHIEF, Indicators.cancelling(EMERGENCY), false);
    assertEquals(NORMAL, p25.urgency);
    assertEquals(List.of(), above.changes);
  }
}
