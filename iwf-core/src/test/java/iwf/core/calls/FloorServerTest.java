package iwf.core.calls;

import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.CAROL;
import static iwf.core.calls.Rig.DISPATCH;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage.Ack;
import iwf.core.floor.FloorMessage.Deny;
import iwf.core.floor.FloorMessage.Granted;
import iwf.core.floor.FloorMessage.QueuePositionInfo;
import iwf.core.floor.FloorMessage.QueuePositionRequest;
import iwf.core.floor.FloorMessage.Release;
import iwf.core.floor.FloorMessage.Request;
import iwf.core.floor.FloorMessage.Revoke;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.floor.FloorPacket;
import iwf.lmr.api.Talker;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** TS 24.380 6.3, in a chat call with four phones and a P25 talkgroup. */
class FloorServerTest {
  private final Rig rig = new Rig();
  private FakePeer alice;
  private FakePeer bob;
  private FakePeer carol;
  private FakePeer dispatch;

  @BeforeEach
  void everyoneJoins() {
    rig.type = GroupType.CHAT;
    FloorRules usual = FloorRules.DEFAULT;
    rig.floor = new FloorRules(usual.hangTime(), usual.maxTalk(), usual.maxHold(), 2, 1, 10);
    rig.member(ALICE, 3).member(BOB, 3).member(CAROL, 5).member(DISPATCH, 10).controlling();
    alice = rig.calls(ALICE, FakePeer.PLAIN);
    bob = rig.calls(BOB, FakePeer.QUEUEING);
    carol = rig.calls(CAROL, FakePeer.QUEUEING);
    dispatch = rig.calls(DISPATCH, FakePeer.QUEUEING);
    Stream.of(alice, bob, carol, dispatch).forEach(peer -> assertEquals("Idle", peer.gotKinds()));
  }

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private void aliceHasTheFloor() {
    alice.requests();
    forget();
  }

  private void forget() {
    Stream.of(alice, bob, carol, dispatch).forEach(FakePeer::got);
  }

  @Test
  void theOthersAreToldWhoTalksAndHearHerUnderTheGrantedSsrc() {
    alice.requests();
    Granted granted = alice.got(Granted.class);
    Taken taken = bob.got(Taken.class);
    alice.port.say("a", 10);

    assertEquals(30, granted.seconds());
    assertEquals(ALICE, taken.talker());
    assertEquals(granted.ssrc(), taken.ssrc());
    assertEquals(granted.ssrc().orElseThrow(), bob.port.ssrc);
    assertEquals(words("a", 0, 10), bob.port.heard);
    assertEquals(List.of(), alice.port.heard);
    assertEquals(List.of(Talker.of(Rig.ALICE_UNIT)), rig.p25.keyUps);
  }

  @Test
  void aRequestGetsNoMorePriorityThanTheMemberHas() {
    alice.sends(new Request(OptionalInt.of(200), null));
    assertEquals(3, alice.got(Granted.class).priority());
  }

  @Test
  void anotherIwfMayNameOnlyATalkerOfItsOwnDomain() {
    McpttId radio = McpttId.of("sip:4711@mcptt.test");
    alice.sends(new Request(OptionalInt.empty(), radio));
    assertEquals(radio, bob.got(Taken.class).talker());
    alice.releases();
    forget();
    alice.sends(new Request(OptionalInt.empty(), Rig.ENGINE));
    assertEquals(ALICE, bob.got(Taken.class).talker());
  }

  @Test
  void aBusyFloorIsDeniedToAPhoneThatCannotQueue() {
    bob.requests();
    forget();
    alice.requests();
    assertEquals(new Deny(Deny.ANOTHER_HAS_PERMISSION), alice.got(Deny.class));
  }

  @Test
  void theQueueGoesByPriorityThenArrivalAndIsBounded() {
    aliceHasTheFloor();
    bob.requests();
    assertEquals(new QueuePositionInfo(1, 3), bob.got(QueuePositionInfo.class));
    carol.requests();
    assertEquals(new QueuePositionInfo(1, 5), carol.got(QueuePositionInfo.class));
    bob.requests();
    bob.sends(new QueuePositionRequest(null));
    assertEquals(List.of(new QueuePositionInfo(2, 3), new QueuePositionInfo(2, 3)), bob.got());
    dispatch.sends(new Request(OptionalInt.of(1), null));
    assertEquals(new Deny(Deny.QUEUE_FULL), dispatch.got(Deny.class));

    alice.releases();
    assertEquals("Granted", carol.gotKinds());
    assertEquals(CAROL, alice.got(Taken.class).talker());
    carol.releases();
    assertEquals("Taken Granted", bob.gotKinds());
  }

  @Test
  void aReleaseLeavesTheQueue() {
    aliceHasTheFloor();
    bob.requests();
    bob.releases();
    bob.sends(new QueuePositionRequest(null));
    assertEquals(new QueuePositionInfo(QueuePositionInfo.NOT_QUEUED, 3), bob.got().get(2));
    alice.releases();
    assertEquals("Idle", bob.gotKinds());
  }

  @Test
  void t20RepeatsAGrantFromTheQueueUntilC20ThenT1FreesTheFloor() {
    aliceHasTheFloor();
    bob.requests();
    forget();
    alice.releases();
    rig.pass(3999);
    assertEquals("Granted Granted Granted", bob.gotKinds());
    rig.pass(1);
    assertEquals("Idle", bob.gotKinds());
  }

  @Test
  void t1FreesTheFloorOfAPhoneThatVanishedAndTheRadiosAreUnkeyed() {
    aliceHasTheFloor();
    alice.port.say("a", 5);
    rig.pass(3979);
    assertEquals("", bob.gotKinds());
    rig.pass(1);
    assertEquals("Idle", bob.gotKinds());
    assertEquals("Idle", alice.gotKinds());
    rig.pass(201);
    assertFalse(rig.p25.keyed);
  }

  @Test
  void t7RepeatsIdleUpToC7() {
    aliceHasTheFloor();
    alice.releases();
    rig.pass(20_000);
    assertEquals("Idle ".repeat(10).strip(), bob.gotKinds());
  }

  @Test
  void t2RevokesT8RepeatsT3EndsAndT9HoldsOff() {
    aliceHasTheFloor();
    rig.pass(2000); // T2 starts with the first packet, not the grant.
    alice.port.say("a", 1499);
    assertEquals("", alice.gotKinds());
    alice.port.say("a", 1);
    assertEquals(new Revoke(Revoke.TOO_LONG), alice.got(Revoke.class));
    alice.port.say("a", 150);
    assertEquals("Revoke Revoke Idle", alice.gotKinds());
    assertEquals(1650, bob.port.heard.size());

    rig.pass(4999);
    forget();
    alice.requests();
    assertEquals(new Deny(Deny.RETRY_AFTER), alice.got(Deny.class));
    rig.pass(1);
    forget();
    alice.requests();
    assertEquals("Granted", alice.gotKinds());
  }

  @Test
  void aRepeatedRequestIsGrantedWhatIsLeftOfT2() {
    aliceHasTheFloor();
    alice.port.say("a", 500);
    alice.requests();
    assertEquals(20, alice.got(Granted.class).seconds());
    assertEquals("", bob.gotKinds());
  }

  @Test
  void aDispatcherPreemptsAndGoesAheadOfAFullQueue() {
    aliceHasTheFloor();
    bob.requests();
    carol.requests();
    alice.port.say("a", 5);
    dispatch.requests();
    assertEquals(new Revoke(Revoke.PREEMPTED), alice.got(Revoke.class));
    assertEquals(new QueuePositionInfo(1, 10), dispatch.got(QueuePositionInfo.class));

    alice.releases();
    assertEquals("Granted", dispatch.gotKinds());
    alice.port.say("late", 2);
    dispatch.port.say("d", 5);
    assertEquals(
        Stream.concat(words("a", 0, 5).stream(), words("d", 0, 5).stream()).toList(),
        rig.p25.heard);
    assertTrue(rig.p25.keyUps.get(1).isPreemptive());
  }

  @Test
  void packetsThatTrailTheReleaseAreStillHeard() {
    aliceHasTheFloor();
    alice.port.say("a", 5);
    alice.releases();
    alice.port.say("a", 3);
    rig.pass(300);
    assertEquals(words("a", 0, 8), rig.p25.heard);
    assertEquals("Idle", alice.gotKinds());
    assertFalse(rig.p25.keyed);
  }

  @Test
  void speechWithoutTheFloorIsRevokedAndHeardByNobody() {
    alice.port.say("a", 51);
    assertEquals(Collections.nCopies(2, new Revoke(Revoke.NO_PERMISSION)), alice.got());
    alice.releases();
    rig.pass(5000);
    assertEquals("Idle", alice.gotKinds());
    assertEquals(List.of(), bob.port.heard);
    assertEquals(List.of(), rig.p25.keyUps);
  }

  @Test
  void everyCopyThatAsksIsAcknowledged() {
    aliceHasTheFloor();
    var release = new FloorPacket(new Release(null), true, 0, null);
    alice.sends(release);
    alice.sends(release);
    var ack = new Ack(Ack.FROM_CONTROLLING_FUNCTION, Release.SUBTYPE);
    assertEquals(2, Collections.frequency(alice.got(), ack));
  }

  @Test
  void trackInfoComesBackInTheAnswerOnly() {
    alice.sends(new FloorPacket(new Request(OptionalInt.empty(), null), false, 0, "0100a1b2c3d4"));
    assertEquals("0100a1b2c3d4", alice.port.sent.get(0).trackInfo());
    assertNull(bob.port.sent.get(0).trackInfo());
    assertEquals(0x8400, bob.port.sent.get(0).indicator());
  }

  @Test
  void aTalkerWhoHangsUpFreesTheFloorAndTheTransmitter() {
    aliceHasTheFloor();
    alice.port.say("a", 5);
    alice.leaves();
    rig.pass(20);
    assertEquals("Idle", bob.gotKinds());
    assertFalse(rig.p25.keyed);
  }

  @Test
  void aRadioThatClashesWithAPhoneIsNeverMixedInAndTheNextTransmissionWorks() {
    aliceHasTheFloor();
    rig.p25.press(ENGINE_UNIT);
    for (int i = 0; i < 60; i++) {
      rig.p25.frame("r");
      alice.port.say("a", 1);
    }
    alice.releases();
    rig.p25.say("r", 20); // The rest of a refused transmission stays refused.
    rig.p25.letGo();
    assertEquals(words("a", 0, 60), bob.port.heard);
    assertEquals(List.of("clash[p25]"), rig.journal("clash"));
    assertEquals(1, rig.p25.toldNotHeard);

    bob.port.heard.clear();
    rig.p25.press(ENGINE_UNIT);
    rig.p25.say("r", 5);
    assertEquals(words("r", 80, 85), bob.port.heard);
  }

  @Test
  void aRadioThatAnswersJustBeforeThePhoneLetsGoIsHeardWhole() {
    aliceHasTheFloor();
    rig.p25.press(ENGINE_UNIT);
    rig.p25.say("r", 40);
    alice.releases();
    rig.p25.say("r", 20);
    rig.p25.letGo();
    rig.pass(1000);
    assertEquals(words("r", 0, 60), bob.port.heard);
    assertEquals(List.of(), rig.journal("radioNotHeard"));
  }

  @Test
  void aPreemptiveRadioInterruptsAPhoneAndLosesNoWordWhileThePhoneLetsGo() {
    aliceHasTheFloor();
    rig.p25.press(Talker.of(ENGINE_UNIT).withPreemption(true));
    rig.p25.say("r", 20);
    assertEquals(new Revoke(Revoke.PREEMPTED), alice.got(Revoke.class));
    alice.releases();
    rig.p25.letGo();
    rig.pass(500);
    assertEquals(words("r", 0, 20), alice.port.heard);
    assertEquals("Taken Idle", alice.gotKinds());
  }

  @Test
  void aDispatcherInterruptsATrunkedRadioAtOnce() {
    rig.p25.press(ENGINE_UNIT);
    rig.p25.say("r", 10);
    forget();
    dispatch.requests();
    assertEquals("QueuePositionInfo Granted", dispatch.gotKinds());
    assertTrue(rig.p25.keyed);
    rig.p25.say("r", 10);
    assertEquals(words("r", 0, 10), bob.port.heard);
  }

  @Test
  void aStuckMicrophoneIsCutOffUntilItUnkeys() {
    rig.p25.press(ENGINE_UNIT);
    rig.p25.say("r", 2000);
    assertEquals(1500, bob.port.heard.size(), 1);
    assertEquals(
        List.of("radioNotHeard[sip:engine5@lmr.test, p25, TOO_LONG]"),
        rig.journal("radioNotHeard"));
    rig.p25.letGo();
    forget();
    rig.p25.press(ENGINE_UNIT);
    assertEquals(Rig.ENGINE, bob.got(Taken.class).talker());
  }
}
