package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.IMPLICIT;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.CAROL;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.CallRules;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.media.FloorOptions;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Calls on a group of ours (TS 24.379 6.3.3, 6.3.8, 10.1.1.4, 10.1.2.4). */
class ControlledGroupTest {
  private final Rig rig = new Rig().member(ALICE, 1).member(BOB, 1).member(Member.plain(CAROL));
  private final FakeRadio p25 = rig.p25;
  private final List<String> replies = new ArrayList<>();
  private final Switchboard.Reply reply =
      new Switchboard.Reply() {
        @Override
        public void accept() {
          replies.add("OK");
        }

        @Override
        public void refuse(Refusal refusal) {
          replies.add(refusal.name());
        }
      };

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private void publish(McpttId user, String... clients) {
    rig.group.control().orElseThrow().affiliations().publish(user, Set.of(clients), "p1", reply);
    rig.settle();
  }

  /** Alice calls, and Bob answers. */
  private FakePeer aliceCalls() {
    FakePeer alice = rig.calls(ALICE, GRANTED);
    rig.invited(BOB).answers(PLAIN);
    return alice;
  }

  private Refusal refusalOf(McpttId caller, GroupType type, String session) {
    return rig.incoming(
            new Invitation(rig.id, caller, null, null, type, false, session, Indicators.NONE, null),
            PLAIN)
        .refusal;
  }

  @Test
  void aRadioInvitesTheAffiliatedAndEachHearsItFromTheFirstWord() {
    rig.controlling();
    p25.press(ENGINE_UNIT);
    assertEquals(
        List.of(ALICE, BOB), rig.invited.stream().map(p -> p.invitation.invitee()).toList());
    assertEquals(ENGINE, rig.lastInvited().invitation.caller());
    p25.say("r", 10);
    FakePeer alice = rig.invited(ALICE).answers(PLAIN);
    p25.say("r", 10);
    p25.letGo();
    rig.pass(600);
    FakePeer bob = rig.invited(BOB).answers(PLAIN);
    rig.pass(500);

    assertEquals(words("r", 0, 20), alice.port.heard);
    assertEquals(words("r", 0, 20), bob.port.heard);
    assertEquals("Taken Idle", alice.gotKinds());
    assertEquals("Taken Idle", bob.gotKinds());
  }

  @Test
  void aPhoneIsAnsweredOnceAMemberHasAndGetsTheFloorInTheAnswer() {
    rig.controlling();
    FakePeer alice = rig.calls(ALICE, GRANTED);
    assertNull(alice.acceptance);
    FakePeer bob = rig.invited(BOB).answers(PLAIN);

    FloorOptions answer = alice.acceptance.media().floorOptions();
    assertTrue(answer.implicitRequest() && answer.granted());
    assertFalse(
        answer.queueing() || answer.priority().isPresent() || answer.floorSsrc().isPresent());
    assertEquals(answer.speechSsrc(), bob.got(Taken.class).ssrc());
    assertEquals(Acceptance.Remark.NONE, alice.acceptance.remark());
    assertEquals(bob.invitation.session(), alice.acceptance.session());
  }

  @Test
  void withNoPhoneAnsweringTheRadiosAreEnoughAndALateAnswerMissesNothing() {
    rig.controlling();
    FakePeer alice = rig.calls(ALICE, IMPLICIT);
    rig.pass(1000);
    assertFalse(alice.acceptance.media().floorOptions().granted());
    assertEquals("Granted", alice.gotKinds());
    alice.port.say("a", 25);
    FakePeer bob = rig.invited(BOB).answers(PLAIN);
    alice.releases();
    assertEquals("Taken", bob.gotKinds());
    rig.pass(520);
    assertEquals(words("a", 0, 25), bob.port.heard);
    assertEquals("Idle", bob.gotKinds());
  }

  @Test
  void withNobodyToHearTheCallIsRefused() {
    rig.controlling();
    p25.link(false);
    FakePeer alice = rig.calls(ALICE, PLAIN);
    rig.invited(BOB).refuses(Refusal.DECLINED);
    assertEquals(Refusal.NOBODY_AVAILABLE, alice.refusal);
  }

  @Test
  void aRadioThatNobodyAnswersIsToldSoAndRingingEnds() {
    rig.controlling();
    p25.press(ENGINE_UNIT);
    p25.say("r", 301);
    assertEquals(1, p25.toldNotHeard);
    rig.pass(30_000);
    assertTrue(rig.invited.stream().allMatch(peer -> peer.hungUp));
  }

  @Test
  void aCallerWhoCancelsTakesTheInvitationsWithHer() {
    rig.controlling();
    rig.calls(ALICE, PLAIN).leaves();
    assertTrue(rig.invited(BOB).hungUp);
  }

  @Test
  void requestsAreRefusedInTheOrderOfTheChecks() {
    McpttId dave = McpttId.of("sip:dave@mcptt.test");
    rig.member(new Member(dave, 1, false, true, false, false, false)).controlling();
    assertEquals(Refusal.NOT_A_MEMBER, refusalOf(Rig.DISPATCH, GroupType.CHAT, null));
    assertEquals(Refusal.GROUP_IS_PREARRANGED, refusalOf(CAROL, GroupType.CHAT, null));
    assertEquals(Refusal.NOT_AFFILIATED, refusalOf(CAROL, GroupType.PREARRANGED, null));
    assertEquals(Refusal.MAY_NOT_START, refusalOf(dave, GroupType.PREARRANGED, null));
    assertEquals(Refusal.NO_SUCH_CALL, refusalOf(ALICE, GroupType.PREARRANGED, "over"));
    assertEquals(Refusal.FOCUS_ALREADY_ASSIGNED, rig.serverInvites().refusal);
    aliceCalls();
    assertEquals(Refusal.MAY_NOT_JOIN, refusalOf(dave, GroupType.PREARRANGED, null));
    rig.portsLeft = false;
    assertEquals(Refusal.NO_RESOURCES, refusalOf(BOB, GroupType.PREARRANGED, null));
  }

  @Test
  void aDisabledGroupRefusesEverything() {
    rig.enabled = false;
    rig.controlling();
    assertEquals(Refusal.GROUP_DISABLED, refusalOf(ALICE, null, null));
    publish(CAROL, "c1");
    assertEquals(List.of("GROUP_DISABLED"), replies);
  }

  @Test
  void aFullCallTakesNobodyNewButLetsAMemberComeBack() {
    rig.call = new CallRules(2, null, false, Duration.ofSeconds(3), 1, false, Set.of(), null);
    rig.controlling();
    aliceCalls();
    publish(CAROL, "c1");
    assertEquals(Refusal.CALL_FULL, refusalOf(CAROL, null, null));
    assertNull(refusalOf(BOB, null, null));
  }

  @Test
  void aMemberWhoAffiliatesInMidCallIsInvitedAndOneWhoLeavesIsReleased() {
    rig.controlling();
    FakePeer alice = aliceCalls();
    alice.port.say("a", 150);
    publish(CAROL, "c1");
    FakePeer carol = rig.invited(CAROL).answers(PLAIN);
    alice.port.say("a", 5);
    assertEquals(ALICE, carol.got(Taken.class).talker());
    assertEquals(words("a", 150, 155), carol.port.heard);
    publish(CAROL);
    assertTrue(carol.hungUp);
  }

  @Test
  void aWatcherSeesEachPublicationAndStrangersAreRefused() {
    rig.controlling();
    Switchboard.Watcher watcher = (clients, id) -> replies.add(clients + " " + id);
    rig.group.control().orElseThrow().affiliations().watch(CAROL, watcher, reply);
    publish(CAROL, "c1");
    rig.group.control().orElseThrow().affiliations().unwatch(CAROL, watcher);
    publish(CAROL);
    publish(Rig.DISPATCH, "d1");
    assertEquals(List.of("OK", "[] null", "OK", "[c1] p1", "OK", "NOT_A_MEMBER"), replies);
  }

  @Test
  void aMemberWhoseServerWasDownIsInvitedWhenItReturns() {
    rig.controlling();
    rig.calls(ALICE, PLAIN);
    rig.invited(BOB).refuses(Refusal.UNREACHABLE);
    rig.group.serverUp("county");
    assertEquals(2, rig.invited.size());
    assertEquals(BOB, rig.lastInvited().invitation.invitee());
  }

  @Test
  void aMemberWhoseServerHasForgottenTheCallIsInvitedAgain() {
    rig.controlling();
    publish(ALICE, "c1");
    FakePeer alice = aliceCalls();
    rig.group.serverDown("county");
    rig.group.serverUp("county");
    publish(ALICE, "c1");
    assertEquals(3, alice.verifications);
    for (int i = 0; i < 3; i++) {
      rig.p25.press(ENGINE_UNIT);
      rig.p25.say("r", 1);
      rig.p25.letGo();
      rig.pass(25_000);
    }
    assertEquals(4, alice.verifications);

    alice.events.forgotten();
    FakePeer again = rig.invited(ALICE).answers(PLAIN);
    rig.p25.press(ENGINE_UNIT);
    rig.p25.say("r", 5);
    assertEquals(words("r", 3, 8), again.port.heard);
  }

  @Test
  void aRejoinBySessionIsAJoinThatAsksForNoFloor() {
    rig.controlling();
    FakePeer alice = aliceCalls();
    alice.leaves();
    var rejoin =
        new Invitation(
            rig.id,
            ALICE,
            null,
            null,
            null,
            false,
            alice.acceptance.session(),
            Indicators.NONE,
            null);
    FakePeer again = rig.incoming(rejoin, GRANTED);
    assertEquals(Acceptance.Remark.JOINED, again.acceptance.remark());
    assertFalse(again.acceptance.media().floorOptions().implicitRequest());
    assertEquals("Idle", again.gotKinds());
    assertEquals(1, rig.invited.size());
  }

  @Test
  void whenTwoInvitationsCrossTheMembersOwnIsKept() {
    rig.controlling();
    p25.press(ENGINE_UNIT);
    p25.say("r", 5);
    FakePeer alice = rig.calls(ALICE, GRANTED);
    assertTrue(rig.invited(ALICE).hungUp);
    rig.invited(ALICE).answers(PLAIN); // Its 200 crosses our CANCEL.
    rig.pass(100);
    assertEquals(Acceptance.Remark.JOINED, alice.acceptance.remark());
    assertFalse(alice.acceptance.media().floorOptions().granted());
    assertEquals(words("r", 0, 5), alice.port.heard);
  }

  @Test
  void theCallEndsAtTheHangTimeAfterTheLastTalk() {
    rig.controlling();
    FakePeer alice = aliceCalls();
    alice.port.say("a", 100);
    alice.releases();
    rig.pass(29_999);
    assertFalse(alice.hungUp);
    rig.pass(1);
    assertTrue(alice.hungUp && rig.invited(BOB).hungUp);
    assertEquals(List.of("callEnded[HANG_TIME]"), rig.journal("callEnded"));
  }

  @Test
  void theRadiosCountAsAParticipantUntilTheirLinkFalls() {
    rig.controlling();
    FakePeer alice = aliceCalls();
    rig.invited(BOB).leaves();
    assertFalse(alice.hungUp);
    p25.link(false);
    assertTrue(alice.hungUp);
  }

  @Test
  void tng3EndsTheCallAndWhatWasSaidStillDrains() {
    rig.call =
        new CallRules(
            250, Duration.ofSeconds(1), false, Duration.ofSeconds(3), 1, false, Set.of(), null);
    p25.grantAfterMillis = 700;
    rig.controlling();
    FakePeer alice = aliceCalls();
    alice.port.say("a", 50);
    assertTrue(alice.hungUp);
    rig.pass(800);
    assertEquals(words("a", 0, 50), p25.heard);
    assertFalse(p25.keyed);
  }

  @Test
  void aCallCanBeSetToEndWithItsOriginator() {
    rig.call = new CallRules(250, null, true, Duration.ofSeconds(3), 1, false, Set.of(), null);
    rig.controlling();
    aliceCalls().leaves();
    assertTrue(rig.invited(BOB).hungUp);
  }

  @Test
  void aCallThatIsResumedInvitesTheAffiliatedAndThoseRestoredAndCarriesARadio() {
    rig.controlling();
    rig.group.control().orElseThrow().affiliations().restore(CAROL, Set.of("urn:uuid:1"));
    rig.group.resume();
    rig.settle();
    assertEquals(
        List.of(ALICE, BOB, CAROL), rig.invited.stream().map(p -> p.invitation.invitee()).toList());
    FakePeer carol = rig.invited(CAROL).answers(PLAIN);
    p25.press(ENGINE_UNIT);
    p25.say("r", 10);
    p25.letGo();
    rig.pass(500);
    assertEquals(words("r", 0, 10), carol.port.heard);
  }
}
