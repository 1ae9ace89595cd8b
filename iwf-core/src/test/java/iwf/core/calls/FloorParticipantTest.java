package iwf.core.calls;

import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.floor.FloorMessage.Ack;
import iwf.core.floor.FloorMessage.Deny;
import iwf.core.floor.FloorMessage.Granted;
import iwf.core.floor.FloorMessage.Idle;
import iwf.core.floor.FloorMessage.QueuePositionInfo;
import iwf.core.floor.FloorMessage.Request;
import iwf.core.floor.FloorMessage.Revoke;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.floor.FloorPacket;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.lmr.api.Talker;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** TS 24.380 6.2.4, in a call that an MCPTT server controls. */
class FloorParticipantTest {
  private final Rig rig = new Rig().participating();
  private final FakeRadio p25 = rig.p25;
  private FakePeer server = rig.serverInvites();

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private void queuedBehindAlice() {
    var invitation =
        new Invitation(rig.id, ALICE, Rig.GATEWAY, null, null, false, null, Indicators.NONE, null);
    server = rig.incoming(invitation, FakePeer.QUEUEING);
    p25.press(ENGINE_UNIT);
    server.announces(ALICE);
    server.sends(new QueuePositionInfo(1, 1));
    server.got();
  }

  @Test
  void withTheGrant700msLateTheFirstAndLastWordsAreSentBeforeTheRelease() {
    p25.press(ENGINE_UNIT);
    assertEquals(new Request(OptionalInt.of(1), ENGINE), server.got(Request.class));
    p25.say("r", 35);
    assertEquals(List.of(), server.port.heard);
    server.sends(new Granted(30, 1, OptionalInt.of(0xCAFE)));
    p25.say("r", 15);
    p25.letGo();
    rig.pass(680);
    assertEquals("", server.gotKinds());
    rig.pass(40);

    assertEquals(words("r", 0, 50), server.port.heard);
    assertEquals(0xCAFE, server.port.ssrc);
    assertEquals("Release", server.gotKinds());
  }

  @Test
  void aWordThatIsOverBeforeTheGrantIsStillHeard() {
    p25.press(ENGINE_UNIT);
    p25.say("r", 10);
    p25.letGo();
    rig.pass(500);
    server.grants();
    rig.pass(300);
    assertEquals(words("r", 0, 10), server.port.heard);
    assertEquals("Request Release", server.gotKinds());
  }

  @Test
  void t101RepeatsThenTheDeadLegIsReplacedAndNoWordIsLost() {
    p25.press(ENGINE_UNIT);
    p25.say("r", 150);
    assertEquals("Request Request Request", server.gotKinds());
    assertTrue(server.hungUp);
    FakePeer restarted = rig.lastInvited().answers(FakePeer.GRANTED);
    p25.letGo();
    rig.pass(3000);
    assertEquals(words("r", 0, 150), restarted.port.heard);
  }

  @Test
  void t100RepeatsTheReleaseUpToC100() {
    p25.press(ENGINE_UNIT);
    server.grants();
    p25.say("r", 1);
    p25.letGo();
    rig.pass(10_000);
    assertEquals("Request Release Release Release", server.gotKinds());
  }

  @Test
  void idleAnswersTheRelease() {
    p25.press(ENGINE_UNIT);
    server.grants();
    p25.letGo();
    server.sends(new Idle(2));
    rig.pass(10_000);
    assertEquals("Request Release", server.gotKinds());
  }

  @Test
  void nothingIsSentAfterADenial() {
    p25.press(ENGINE_UNIT);
    p25.say("r", 5);
    server.sends(new Deny(Deny.ANOTHER_HAS_PERMISSION));
    p25.say("r", 100);
    assertEquals("Request", server.gotKinds());
    assertEquals(List.of(), server.port.heard);
    assertEquals(1, p25.toldNotHeard);
  }

  @Test
  void aGrantThatComesAfterADenialIsGivenBack() {
    p25.press(ENGINE_UNIT);
    server.announces(ALICE);
    server.grants();
    p25.say("r", 5);
    assertEquals("Request Release", server.gotKinds());
    assertEquals(List.of(), server.port.heard);
  }

  @Test
  void aRevokeStopsTheSpeechAtOnce() {
    p25.press(ENGINE_UNIT);
    p25.say("r", 20);
    server.grants();
    p25.say("r", 5);
    server.sends(new Revoke(Revoke.PREEMPTED));
    int sent = server.port.heard.size();
    p25.say("r", 20);
    assertEquals(sent, server.port.heard.size());
    assertEquals("Request Release", server.gotKinds());
    assertEquals(
        List.of("radioNotHeard[sip:engine5@lmr.test, p25, PREEMPTED]"),
        rig.journal("radioNotHeard"));
  }

  @Test
  void aQueuedRadioIsHeardFromItsFirstWordWhenItsTurnComes() {
    queuedBehindAlice();
    p25.say("r", 75);
    p25.letGo();
    server.grants();
    rig.pass(3000); // Past T132, which the waiting speech has stopped.
    assertEquals(words("r", 0, 75), server.port.heard);
  }

  @Test
  void t104AsksForThePositionThenGivesUp() {
    queuedBehindAlice();
    p25.say("r", 250);
    assertEquals("QueuePositionRequest ".repeat(3) + "Release", server.gotKinds());
  }

  @Test
  void speechIsHeldInTheQueueNoLongerThanMaxHold() {
    queuedBehindAlice();
    for (int second = 0; second < 6; second++) {
      assertEquals(0, p25.toldNotHeard);
      server.sends(new QueuePositionInfo(1, 1));
      p25.say("r", 50);
    }
    assertEquals("Release", server.gotKinds());
    assertEquals(1, p25.toldNotHeard);
  }

  @Test
  void aPreemptiveRequestOutlivesFloorTaken() {
    p25.press(Talker.of(ENGINE_UNIT).withPreemption(true));
    assertEquals(OptionalInt.of(10), server.got(Request.class).priority());
    server.announces(ALICE);
    server.grants();
    p25.say("r", 5);
    assertEquals(words("r", 0, 5), server.port.heard);
  }

  @Test
  void everyCopyThatAsksIsAcknowledgedAndMakesOneTransmission() {
    var taken = new FloorPacket(new Taken(ALICE, true, 1, OptionalInt.empty()), true, 0, null);
    server.sends(taken);
    server.sends(taken);
    assertEquals(
        Collections.nCopies(2, new Ack(Ack.FROM_PARTICIPANT, Taken.SUBTYPE)), server.got());
    assertEquals(List.of(Talker.of(Rig.ALICE_UNIT)), p25.keyUps);
  }

  @Test
  void speechThatOvertakesFloorTakenKeepsItsFirstFramesAndItsTalker() {
    server.port.say("a", 3);
    server.announces(ALICE);
    server.port.say("a", 3);
    rig.pass(100);
    assertEquals(List.of(Talker.of(Rig.ALICE_UNIT)), p25.keyUps);
    assertEquals(words("a", 0, 6), p25.heard);
  }

  @Test
  void speechThatNothingAnnouncesIsHeardAndKeysOnlyBriefly() {
    server.port.say("a", 10);
    rig.pass(1200);
    assertEquals(List.of(Talker.of(Rig.DEFAULT_UNIT)), p25.keyUps);
    assertEquals(words("a", 0, 10), p25.heard);
    assertFalse(p25.keyed);
  }

  @Test
  void t103UnkeysWhenFloorIdleIsLost() {
    server.announces(ALICE);
    server.port.say("a", 5);
    rig.pass(3900);
    assertTrue(p25.keyed);
    rig.pass(300);
    assertFalse(p25.keyed);
  }

  @Test
  void eachNewTalkerIsANewKeyUp() {
    server.announces(ALICE);
    server.port.say("a", 5);
    server.announces(BOB);
    server.port.say("b", 5);
    rig.pass(40);
    assertEquals(List.of(Talker.of(Rig.ALICE_UNIT), Talker.of(Rig.DEFAULT_UNIT)), p25.keyUps);
    assertEquals(10, p25.heard.size());
  }
}
