package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.IMPLICIT;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static iwf.core.calls.Rig.GATEWAY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupType;
import iwf.core.floor.FloorMessage.Request;
import iwf.core.media.FloorOptions;
import iwf.core.participating.ServerHabits;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Calls and affiliation on an MCPTT system's group (TS 29.379 9.2.1.2, 10.1.3). */
class ParticipatingGroupTest {
  private final Rig rig = new Rig();
  private final FakeRadio p25 = rig.p25;

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private void serverComesUp() {
    rig.group.serverUp("county");
    affiliation().affiliated();
  }

  private Signalling.AffiliationEvents affiliation() {
    return rig.affiliations.get(rig.affiliations.size() - 1);
  }

  private FakePeer radioCalls() {
    rig.participating();
    serverComesUp();
    p25.press(ENGINE_UNIT);
    p25.say("r", 10);
    return rig.lastInvited();
  }

  private void assertHearsAll(FakePeer server, int frames) {
    p25.letGo();
    rig.pass(frames * 20 + 20);
    assertEquals(words("r", 0, frames), server.port.heard);
  }

  @Test
  void aRadioCallsAsItsUserAndTheAnswerIsItsGrant() {
    FakePeer server = radioCalls();
    assertEquals(ENGINE, server.invitation.caller());
    assertEquals(Directory.clientIdOf(GATEWAY), server.invitation.clientId());
    assertTrue(server.offer.implicitRequest() && server.offer.granted());
    var none = OptionalInt.empty();
    server.answers(new FloorOptions(false, none, true, true, OptionalInt.of(77), none));
    assertHearsAll(server, 10);
    assertEquals(77, server.port.ssrc);
    assertEquals("Release", server.gotKinds());
    assertFalse(server.hungUp, "the call stays for the reply");
  }

  @Test
  void anImplicitRequestThatIsNotAnsweredIsRepeatedExplicitly() {
    FakePeer server = radioCalls().answers(IMPLICIT);
    p25.say("r", 49);
    assertEquals("", server.gotKinds());
    p25.say("r", 1);
    assertEquals(ENGINE, server.got(Request.class).user());
  }

  @Test
  void aServerThatIgnoresTheImplicitRequestIsAskedAtOnce() {
    FakePeer server = radioCalls().answers(PLAIN);
    assertEquals(ENGINE, server.got(Request.class).user());
    server.grants();
    assertHearsAll(server, 10);
  }

  @Test
  void aGrantForARadioThatHasGoneIsGivenBack() {
    rig.participating();
    p25.press(ENGINE_UNIT);
    p25.letGo();
    assertEquals("Release", rig.lastInvited().answers(GRANTED).gotKinds());
  }

  @Test
  void aStrictServerSeesOnlyTheGateway() {
    rig.habits = new ServerHabits(false, false);
    FakePeer server = radioCalls().answers(PLAIN);
    assertEquals(GATEWAY, server.invitation.caller());
    assertFalse(server.offer.implicitRequest());
    assertNull(server.got(Request.class).user());
  }

  @Test
  void aServerThatHasForgottenUsIsAffiliatedWithAndCalledAgainInTime() {
    radioCalls().refuses(Refusal.NOT_AFFILIATED);
    assertEquals(2, rig.affiliations.size());
    affiliation().affiliated();
    assertEquals(2, rig.invited.size());
    assertHearsAll(rig.lastInvited().answers(GRANTED), 10);
  }

  @Test
  void aRefusedCallIsPlacedOnceAndTheRadioIsTold() {
    radioCalls().refuses(Refusal.MAY_NOT_START);
    p25.say("r", 100);
    assertEquals(1, rig.invited.size());
    assertEquals(1, p25.toldNotHeard);
  }

  @Test
  void aCallThatEndsUnderARadioIsPlacedAgainAndGoesOnFromTheSameWord() {
    FakePeer first = radioCalls().answers(GRANTED);
    p25.say("r", 5);
    p25.letGo();
    first.leaves();
    rig.pass(300);
    FakePeer second = rig.lastInvited().answers(GRANTED);
    rig.pass(300);
    assertEquals(
        words("r", 0, 15),
        Stream.concat(first.port.heard.stream(), second.port.heard.stream()).toList());
    assertEquals("Release", second.gotKinds());
  }

  @Test
  void whenInvitationsCrossAndBothAreAcceptedOursIsKept() {
    FakePeer ours = radioCalls();
    FakePeer theirs = rig.serverInvites();
    assertNotNull(theirs.acceptance);
    ours.answers(GRANTED);
    assertTrue(theirs.hungUp);
    assertEquals("", theirs.gotKinds());
    assertHearsAll(ours, 10);
  }

  @Test
  void whenInvitationsCrossAndOursIsRefusedTheirsIsUsed() {
    FakePeer ours = radioCalls();
    FakePeer theirs = rig.serverInvites();
    ours.refuses(Refusal.OTHER);
    assertEquals("Request", theirs.gotKinds());
    theirs.grants();
    assertHearsAll(theirs, 10);
  }

  @Test
  void whenInvitationsCrossAndOursIsNeverAnsweredItIsCancelled() {
    FakePeer ours = radioCalls();
    FakePeer theirs = rig.serverInvites();
    p25.say("r", 50);
    assertTrue(ours.hungUp);
    theirs.grants();
    assertHearsAll(theirs, 60);
  }

  @Test
  void onlyTheFocusMayInviteUs() {
    rig.participating();
    assertEquals(Refusal.NOT_FROM_FOCUS, rig.calls(ALICE, PLAIN).refusal);
  }

  @Test
  void aByeInMidTalkDrainsAndUnkeys() {
    p25.grantAfterMillis = 700;
    FakePeer server = rig.participating().serverInvites();
    server.announces(ALICE);
    server.port.say("a", 20);
    server.leaves();
    rig.pass(800);
    assertEquals(words("a", 0, 20), p25.heard);
    assertFalse(p25.keyed);
  }

  @Test
  void affiliationBacksOffIsRenewedAndStartsAfreshWhenTheServerReturns() {
    rig.participating();
    for (int seconds : new int[] {1, 2, 4, 8, 16, 30, 30}) {
      int before = rig.affiliations.size();
      rig.pass(seconds * 750);
      assertEquals(before, rig.affiliations.size());
      rig.pass(seconds * 250);
      assertEquals(before + 1, rig.affiliations.size());
      affiliation().notAffiliated(Refusal.UNREACHABLE);
    }
    assertEquals(1, rig.journal("affiliationFailed").size());
    rig.affiliations.clear();
    rig.group.serverUp("another");
    serverComesUp();
    assertEquals(1, rig.affiliations.size());
    rig.pass(300_000);
    assertEquals(2, rig.affiliations.size());
    rig.group.stop();
    assertEquals(1, rig.deaffiliations);
  }

  @Test
  void anAffiliationThatIsWatchedIsRenewedOnlyHourlyUntilItIsNot() {
    rig.participating();
    serverComesUp();
    affiliation().watched();
    rig.pass(44 * 60_000);
    assertEquals(1, rig.affiliations.size());
    rig.pass(16 * 60_000);
    assertEquals(2, rig.affiliations.size());

    affiliation().affiliated();
    affiliation().watched();
    affiliation().affiliated();
    rig.pass(300_000);
    assertEquals(3, rig.affiliations.size());
  }

  @Test
  void aChatCallIsJoinedCheckedAndJoinedAgain() {
    rig.type = GroupType.CHAT;
    rig.participating();
    serverComesUp();
    FakePeer first = rig.lastInvited().answers(PLAIN);
    assertEquals(GATEWAY, first.invitation.caller());
    assertEquals(GroupType.CHAT, first.invitation.type());
    assertFalse(first.offer.implicitRequest());
    serverComesUp();
    assertEquals(1, first.verifications);

    first.leaves();
    rig.pass(1000);
    rig.lastInvited().refuses(Refusal.UNREACHABLE);
    rig.pass(2000);
    assertEquals(3, rig.invited.size());
  }

  @Test
  void aRadiosBroadcastEndsWithItsTransmission() {
    rig.broadcast = true;
    FakePeer server = radioCalls().answers(GRANTED);
    assertHearsAll(server, 10);
    assertTrue(server.invitation.broadcast() && server.hungUp);
  }

  @Test
  void patchedRadiosStillHearEachOtherWhileTheServerIsDown() {
    rig.radios = List.of(p25, rig.analog);
    rig.participating();
    p25.press(ENGINE_UNIT);
    p25.say("r", 10);
    p25.letGo();
    rig.pass(40);
    assertEquals(words("r", 0, 10), rig.analog.heard);
    assertEquals(
        List.of("radioNotHeard[sip:engine5@lmr.test, p25, NO_CALL]"), rig.journal("radioNotHeard"));
    assertFalse(rig.analog.keyed);
  }

  @Test
  void aCallWithAServerThatHasDiedIsFoundOutAndTheLossCounted() {
    FakePeer server = radioCalls().answers(GRANTED);
    p25.say("r", 10);
    rig.group.serverDown("county");
    assertEquals(1, server.verifications);
    server.events.forgotten();
    rig.lastInvited().refuses(Refusal.UNREACHABLE);
    assertEquals(1, rig.journal("callEnded").size());
    assertEquals(1, rig.journal("radioNotHeard").size());
  }

  @Test
  void aServerThatNeverRevokesDoesNotKeepAStuckMicrophoneOnTheAir() {
    FakePeer server = radioCalls().answers(GRANTED);
    p25.say("r", 1500);
    assertEquals("Release", server.gotKinds());
  }
}
