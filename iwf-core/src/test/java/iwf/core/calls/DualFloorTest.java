package iwf.core.calls;

import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static iwf.core.calls.Rig.REPEATER;
import static iwf.lmr.api.Urgency.EMERGENCY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.floor.FloorMessage.Idle;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.floor.FloorPacket;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Talker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** An emergency over a radio that cannot be silenced (TS 24.380 6.3.6), and the alert tone. */
class DualFloorTest {
  private static final int DUAL_EMERGENCY = FloorPacket.EMERGENCY_CALL | FloorPacket.DUAL_FLOOR;

  private final Rig rig = new Rig().member(ALICE, 1).member(BOB, 1);
  private final FakeRadio analog = rig.analog;
  private final FakeRadio p25 = rig.p25;
  private final List<Boolean> played = new ArrayList<>();
  private FakePeer alice;
  private FakePeer bob;

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private void inCall() {
    rig.radios = List.of(p25, analog);
    alice = rig.controlling().calls(ALICE, PLAIN);
    bob = rig.invited(BOB).answers(PLAIN);
  }

  private void aliceOverridesTheRepeater() {
    inCall();
    analog.press(Talker.UNKNOWN);
    analog.say("r", 150);
    bob.port.heard.clear();
    p25.heard.clear();
    bob.got();
    alice.asks(ALICE, Indicators.declaring(EMERGENCY), true);
    for (int i = 0; i < 10; i++) {
      analog.frame("r");
      alice.port.say("a", 1);
    }
  }

  @Test
  void listenersHearOnlyTheEmergencyAndThenTheRadioAgain() {
    aliceOverridesTheRepeater();
    assertEquals(DUAL_EMERGENCY, alice.indicator());
    assertEquals(DUAL_EMERGENCY, bob.indicator());
    assertEquals(ALICE, bob.got(Taken.class).talker());
    assertEquals(words("a", 0, 10), bob.port.heard);
    assertEquals(words("a", 0, 10), p25.heard);
    alice.releases();
    assertEquals(
        List.of(DUAL_EMERGENCY, FloorPacket.EMERGENCY_CALL),
        bob.port.sent.stream().map(FloorPacket::indicator).toList());
    assertEquals("Idle Taken", bob.gotKinds());
    analog.say("r", 20);
    assertEquals(words("r", 160, 180), bob.port.heard.subList(10, 30));
    assertEquals(0, analog.toldNotHeard);
  }

  @Test
  void theRadiosOwnChannelHearsTheWholeEmergencyOnceItIsFree() {
    aliceOverridesTheRepeater();
    alice.releases();
    analog.say("r", 200);
    assertEquals(List.of(), analog.keyUps);
    analog.letGo();
    rig.pass(300);
    assertEquals(words("a", 0, 10), analog.heard);
  }

  @Test
  void ifTheRadioStopsFirstTheOtherIsTheOnlyTalker() {
    aliceOverridesTheRepeater();
    analog.letGo();
    assertEquals(FloorPacket.EMERGENCY_CALL, bob.indicator());
    bob.got();
    alice.releases();
    assertEquals("Idle", bob.gotKinds());
  }

  @Test
  void theOverriddenRadioKeepsItsLimitOnTalking() {
    rig.floor = rig.floor.withMaxTalk(Duration.ofSeconds(4));
    aliceOverridesTheRepeater();
    analog.say("r", 50);
    assertEquals(
        List.of("radioNotHeard[" + REPEATER + ", analog, TOO_LONG]"), rig.journal("radioNotHeard"));
    assertEquals(FloorPacket.EMERGENCY_CALL, bob.indicator());
  }

  @Test
  void aTrunkedRadioIsPreemptedInstead() {
    inCall();
    p25.press(ENGINE_UNIT);
    p25.say("r", 5);
    alice.asks(ALICE, Indicators.declaring(EMERGENCY), true);
    assertEquals(FloorPacket.EMERGENCY_CALL, bob.indicator());
    assertEquals(EMERGENCY, p25.keyUps.get(0).urgency());
    assertEquals(1, p25.toldNotHeard);
  }

  @Test
  void asAParticipantOurRadioGoesOnWhileTheOthersHearTheOverride() {
    rig.radios = List.of(p25, analog);
    FakePeer server = rig.participating().serverInvites();
    analog.press(Talker.UNKNOWN);
    server.grants();
    analog.say("r", 5);
    server.sends(
        new FloorPacket(
            new Taken(ALICE, true, 1, OptionalInt.empty()), false, DUAL_EMERGENCY, null));
    for (int i = 0; i < 5; i++) {
      analog.frame("r");
      server.port.say("a", 1);
    }
    assertEquals(words("r", 0, 10), server.port.heard);
    assertEquals(words("a", 0, 5), p25.heard.subList(5, 10));
  }

  @Test
  void asAListenerWeFollowTheSecondTalkerAndThenTheFirstAgain() {
    FakePeer server = rig.participating().serverInvites();
    server.announces(BOB);
    server.port.say("b", 5);
    server.sends(
        new FloorPacket(
            new Taken(ALICE, true, 2, OptionalInt.empty()), false, DUAL_EMERGENCY, null));
    assertTrue(server.port.ignoring);
    server.port.say("a", 5);
    server.sends(new FloorPacket(new Idle(3), false, DUAL_EMERGENCY, null));
    assertFalse(server.port.ignoring);
    server.port.say("b", 5);
    assertEquals(
        List.of(Rig.DEFAULT_UNIT, Rig.ALICE_UNIT, Rig.DEFAULT_UNIT),
        p25.keyUps.stream().map(Talker::unit).toList());
    assertEquals(words("b", 10, 14), p25.heard.subList(10, 14));
  }

  @Test
  void aToneInterruptsAnOrdinaryTalkWithoutCostingAWord() {
    inCall();
    bob.requests();
    bob.port.say("b", 5);
    rig.group.radio("p25").sound(ALICE, played::add);
    bob.port.say("b", 5);
    bob.releases();
    rig.pass(600);
    assertEquals(
        Stream.of(words("b", 0, 5), words("ALERT", 0, 10), words("b", 5, 10))
            .flatMap(List::stream)
            .toList(),
        p25.heard);
    assertEquals(Talker.of(Rig.ALICE_UNIT).withUrgency(EMERGENCY), p25.keyUps.get(1));
    assertEquals(List.of(true), played);
  }

  @Test
  void aToneWaitsForAnEmergencyTalkerAndForARadio() {
    inCall();
    alice.asks(ALICE, Indicators.declaring(EMERGENCY), true);
    rig.group.radio("p25").sound(ALICE, played::add);
    alice.port.say("a", 20);
    assertEquals(words("a", 0, 20), p25.heard);
    p25.press(ENGINE_UNIT);
    alice.releases();
    p25.say("r", 100);
    assertEquals(List.of(), played);
    p25.letGo();
    rig.pass(300);
    assertEquals(List.of(true), played);
  }

  @Test
  void aToneThatCannotBePlayedSaysSo() {
    rig.controlling();
    p25.grantAfterMillis = -1;
    rig.group.radio("p25").sound(ALICE, played::add);
    rig.pass(31_000);
    rig.group.radio("p25").sound(ALICE, played::add);
    p25.link(false);
    rig.group.radio("p25").sound(ALICE, played::add);
    assertEquals(List.of(false, false, false), played);
    assertFalse(p25.keyed);
  }

  @Test
  void aToneThatItsVocoderCutsShortIsNotDelivered() {
    rig.controlling();
    p25.failsAt = 3;
    rig.group.radio("p25").sound(ALICE, played::add);
    rig.pass(1000);
    assertEquals(words("ALERT", 0, 3), p25.heard);
    assertEquals(List.of(false), played);
    assertFalse(p25.keyed);
  }
}
