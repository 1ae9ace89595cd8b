package iwf.core.calls;

import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage.Taken;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No word is lost, and no transmitter stays keyed. */
class RadioLegTest {
  private final Rig rig = new Rig();
  private final FakeRadio p25 = rig.p25;
  private final FakeRadio analog = rig.analog;
  private FakePeer alice;
  private FakePeer bob;

  @BeforeEach
  void twoPhonesAndTwoSystems() {
    rig.type = GroupType.CHAT;
    rig.radios = List.of(p25, analog);
    rig.member(ALICE, 1).member(BOB, 1).controlling();
    alice = rig.calls(ALICE, FakePeer.PLAIN);
    bob = rig.calls(BOB, FakePeer.PLAIN);
    bob.got();
  }

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private List<McpttId> talkers() {
    return bob.got().stream()
        .filter(Taken.class::isInstance)
        .map(m -> ((Taken) m).talker())
        .toList();
  }

  @Test
  void aChannelGranted700msLateGetsTheFirstAndLastWordsBeforeTheUnkey() {
    p25.grantAfterMillis = 700;
    alice.requests();
    alice.port.say("a", 50);
    alice.releases();
    rig.pass(600);
    assertTrue(p25.keyed);
    assertFalse(analog.keyed, "a slow system holds up no other");
    rig.pass(120);
    assertFalse(p25.keyed);
    assertEquals(words("a", 0, 50), p25.heard);
  }

  @Test
  void aReplyWaitsItsTurnBehindWhatIsStillDraining() {
    p25.grantAfterMillis = 700;
    alice.requests();
    alice.port.say("a", 10);
    alice.releases();
    bob.requests();
    bob.port.say("b", 10);
    bob.releases();
    rig.pass(2000);
    assertEquals(
        Stream.concat(words("a", 0, 10).stream(), words("b", 0, 10).stream()).toList(), p25.heard);
    assertEquals(2, p25.keyUps.size());
  }

  @Test
  void aRadioThatStopsWithNoTerminatorFreesTheFloorWithinASecond() {
    p25.press(ENGINE_UNIT);
    p25.say("r", 10);
    rig.pass(600);
    assertEquals("Taken Idle", bob.gotKinds());
    assertFalse(analog.keyed);
    p25.letGo(); // The terminator after all.
    assertEquals("", bob.gotKinds());
  }

  @Test
  void aKeyUpWithNoVoiceFreesTheFloorWithinASecond() {
    p25.press(ENGINE_UNIT);
    rig.pass(950);
    assertEquals("Taken Idle", bob.gotKinds());
  }

  @Test
  void voiceThatResumesAfterAFadeKeepsItsTalker() {
    p25.press(ENGINE_UNIT);
    p25.say("r", 5);
    rig.pass(800);
    p25.say("r", 5);
    assertEquals(List.of(ENGINE, ENGINE), talkers());
    assertEquals(words("r", 0, 10), bob.port.heard);
  }

  @Test
  void duplicatedStartsAndEndsMakeOneTransmission() {
    p25.press(ENGINE_UNIT);
    p25.press(ENGINE_UNIT);
    p25.say("r", 5);
    p25.press(ENGINE_UNIT);
    p25.press(Talker.UNKNOWN);
    p25.say("r", 5);
    p25.letGo();
    p25.letGo();
    rig.pass(900);
    p25.letGo();
    assertEquals("Taken Idle", bob.gotKinds());
    assertEquals(1, analog.keyUps.size());
    assertEquals(words("r", 0, 10), analog.heard);
  }

  @Test
  void aTalkerWhoIsNamedSevenFramesLateIsStillTheOneAnnounced() {
    p25.say("r", 7);
    p25.press(4711);
    p25.say("r", 10);
    rig.pass(200);
    assertEquals(List.of(McpttId.of("sip:4711@lmr.test")), talkers());
    assertEquals(words("r", 0, 17), bob.port.heard);
  }

  @Test
  void aTalkerWhoIsNeverNamedGetsTheStandIn() {
    p25.say("r", 30);
    p25.letGo();
    rig.pass(500);
    analog.say("x", 1);
    assertEquals(
        List.of(McpttId.of("sip:p25@lmr.test"), McpttId.of("sip:repeater@lmr.test")), talkers());
    assertEquals(words("r", 0, 30), analog.heard);
  }

  @Test
  void aSecondRadioWithNoUnkeyBetweenIsASecondTransmission() {
    p25.press(ENGINE_UNIT);
    p25.say("r", 5);
    p25.press(52);
    p25.say("r", 5);
    rig.pass(100);
    assertEquals(List.of(ENGINE, McpttId.of("sip:52@lmr.test")), talkers());
    assertEquals(words("r", 0, 10), bob.port.heard);
  }

  @Test
  void aChannelThatIsNeverGrantedIsGivenUp() {
    p25.grantAfterMillis = -1;
    alice.requests();
    alice.port.say("a", 10);
    alice.releases();
    rig.pass(6000);
    assertFalse(p25.keyed);
    assertEquals(
        List.of("radiosNotReached[sip:alice@mcptt.test, p25, NOT_GRANTED]"),
        rig.journal("radiosNotReached"));
  }

  @Test
  void aRefusedChannelIsAskedForAgainWhileThePhoneStillTalks() {
    p25.grantAfterMillis = -1;
    alice.requests();
    Transmission.Events refused = p25.request;
    refused.refused(Transmission.Refusal.BUSY);
    refused.granted(); // Stale.
    assertFalse(p25.keyed);
    p25.grantAfterMillis = 0;
    alice.port.say("a", 75);
    alice.releases();
    rig.pass(1500);
    assertEquals(words("a", 0, 75), p25.heard);
  }

  @ParameterizedTest
  @CsvSource({"35, 200", "224, 1300", "35, 4500"})
  void aChannelThatIsRefusedForLessThanMaxHoldLosesNoWord(int frames, int refusedForMillis) {
    p25.grantAfterMillis = -1;
    alice.requests();
    for (int i = 0; i < 600; i++) {
      if (20 * i >= refusedForMillis) {
        p25.grantAfterMillis = 0;
      }
      if (p25.keyed && p25.heard.isEmpty()) {
        if (p25.grantAfterMillis < 0) {
          p25.request.refused(Transmission.Refusal.BUSY);
        } else {
          p25.request.granted();
        }
      }
      if (i < frames) {
        alice.port.frame("a");
      } else if (i == frames) {
        alice.releases();
      }
      rig.pass(20);
    }
    assertEquals(words("a", 0, frames), p25.heard);
    assertEquals(List.of(), rig.journal("radiosNotReached"));
  }

  @Test
  void aChannelThatIsTakenAwayInMidTalkGoesOnFromTheSameWord() {
    alice.requests();
    alice.port.say("a", 400);
    p25.request.refused(Transmission.Refusal.UNAVAILABLE);
    p25.grantAfterMillis = 700;
    alice.port.say("a", 20);
    alice.releases();
    rig.pass(2000);
    assertEquals(words("a", 0, 420), p25.heard);
    assertFalse(p25.keyed);
  }

  @Test
  void aLinkThatFallsUnkeysAndOneThatReturnsJoinsTheTalk() {
    alice.requests();
    alice.port.say("a", 150);
    p25.link(false);
    assertFalse(p25.keyed);
    alice.port.say("a", 50);
    p25.link(true);
    p25.heard.clear();
    alice.port.say("a", 10);
    assertEquals(words("a", 200, 210), p25.heard);
  }

  @Test
  void aRadioOnTheOtherSystemDoesNotTakeTheFloor() {
    p25.press(ENGINE_UNIT);
    for (int i = 0; i < 10; i++) {
      analog.frame("x");
      p25.say("r", 1);
    }
    assertEquals(words("r", 0, 10), bob.port.heard);
    assertEquals(List.of("clash[analog]"), rig.journal("clash"));
  }

  @Test
  void stoppingInMidTransmissionUnkeysAtOnce() {
    alice.requests();
    alice.port.say("a", 10);
    rig.group.stop();
    assertFalse(p25.keyed || analog.keyed);
    assertTrue(alice.hungUp && bob.hungUp);
  }

  @Test
  void anIdleGroupKeepsNoSpeech() {
    alice.requests();
    alice.port.say("a", 10);
    alice.releases();
    rig.pass(1000);
    assertEquals(words("a", 0, 10), p25.heard);

    p25.forgetRequest();
    analog.forgetRequest();
    System.gc();
    assertTrue(alice.port.lastBurst.refersTo(null));
  }
}
