package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.mcptt.Reception;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.Talk;
import iwf.lab.radio.Heard;
import iwf.lmr.api.Codec;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Slow grants, and radios that end badly. The timers' lengths are tested on the core. */
class NoWordLostTest extends GatewayFixture {
  private static final Duration SLOW = Duration.ofMillis(700);

  @Test
  void theJudgeNoticesAClippedWord() {
    Sound spoken = Phrases.DONT_ENTER.sound();
    Duration end = spoken.duration();
    assertWhole(spoken, spoken);
    assertThrows(
        AssertionError.class, () -> assertWhole(spoken, spoken.slice(Duration.ofMillis(100), end)));
    assertThrows(
        AssertionError.class,
        () -> assertWhole(spoken, spoken.slice(Duration.ZERO, end.minusMillis(300))));
  }

  @Test
  void phonesHearEveryWordWhenTheFloorIsSlow() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    fire.delayGrants(SLOW);

    // The first asks by its INVITE, and the second by a Floor Request.
    for (int i = 0; i < 2; i++) {
      List<Long> sentAt = await(p25.talk(radio(51, Phrases.DONT_ENTER)));
      Reception heard = fire.awaitHeard(PATIENCE);
      assertHeard(ENGINE_5, Phrases.DONT_ENTER, heard);
      assertTrue(
          heard.arrivals().get(0) - sentAt.get(0) > SLOW.toNanos() / 2, "no grant was awaited");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void radiosHearEveryWordWhenTheChannelIsSlow(boolean withWait) throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    p25.delayGrants(SLOW, withWait);

    List<Long> sentAt = await(fire.talk(DISPATCH, frames(Phrases.DONT_ENTER, Codec.AMR_WB)));
    Heard heard = p25.awaitHeard(PATIENCE);
    assertHeard(1000, Phrases.DONT_ENTER, heard);
    assertTrue(
        heard.arrivals().get(0) - sentAt.get(0) > SLOW.toNanos() / 2, "no grant was awaited");
  }

  @Test
  void aRadioThatStopsWithNoTerminatorFreesTheFloor() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    await(p25.talk(radio(51, Phrases.RESPONDING).withoutTerminator()));
    Reception heard = fire.awaitHeard(PATIENCE);
    assertTrue(BandMeasure.of(Phrases.RESPONDING.sound(), sound(heard.frames())).passes());
    assertEquals(1, gateway.metric("iwf_terminators_lost_total"));

    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(1000, Phrases.RESPOND, p25.awaitHeard(PATIENCE));
  }

  @Test
  void duplicatedStartsAndEndsMakeOneTransmission() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    await(p25.talk(radio(51, Phrases.ON_SCENE).inPacketsOf(3).withRepeatedStartsAndEnds()));
    assertHeard(ENGINE_5, Phrases.ON_SCENE, fire.awaitHeard(PATIENCE));

    await(p25.talk(radio(52, Phrases.RESPONDING)));
    assertHeard(
        McpttId.of("sip:52@lmr.example.org"), Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
    assertEquals(2, gateway.metric("iwf_transmissions_total"));
  }

  @Test
  void aRadioThatAnswersAtOnceFollowsTheOneThatIsStillBeingPlayed() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    fire.delayGrants(SLOW);
    Talk second = radio(52, Phrases.RESPONDING);
    await(p25.talk(radio(51, Phrases.DONT_ENTER)));
    await(p25.talk(second));

    assertHeard(ENGINE_5, Phrases.DONT_ENTER, fire.awaitHeard(PATIENCE));
    assertHeard(
        McpttId.of("sip:52@lmr.example.org"), Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
  }
}
