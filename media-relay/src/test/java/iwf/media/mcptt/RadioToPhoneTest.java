package iwf.media.mcptt;

import static iwf.media.mcptt.Bench.levels;
import static iwf.media.mcptt.Bench.pcm;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.FloorRules;
import iwf.core.media.Burst;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.rtp.RtpHeader;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holding, transcoding, pacing and packing. */
class RadioToPhoneTest {
  private final Bench bench = new Bench();
  private final Bench.Radio radio = bench.new Radio(Codec.PCM_8K, 0, 0);
  private final Bench.Phone phone = bench.new Phone().connect(Bench.EFFICIENT, 1);
  private final Burst burst = radio.line.capture();

  private void finish() {
    burst.end();
    bench.pass(20_000);
    assertTrue(bench.agenda.isEmpty());
  }

  private static Set<Integer> modes(List<VoiceFrame> frames) {
    return frames.stream().map(AmrWbPayload::frameType).collect(Collectors.toSet());
  }

  private static int loud(List<VoiceFrame> frames) {
    return (int) levels(frames).stream().filter(level -> level > -10).count();
  }

  @Test
  void withNoBacklogEachFrameLeavesAsItComesAtItsOwnLevel() {
    bench.play(burst, phone.line);
    phone.line.sendAs(42);
    radio.say(pcm(50, 8000));
    finish();

    assertEquals(51, phone.sent.size(), "and one that flushes the encoder");
    RtpHeader first = phone.sent.get(0).header();
    for (int i = 0; i < 50; i++) {
      assertEquals(20L * i, phone.sent.get(i).millis());
      assertEquals(
          new RtpHeader(i == 0, 96, first.sequence() + i, first.timestamp() + 320 * i, 42),
          phone.sent.get(i).header());
    }
    assertEquals(0, levels(phone.heard()).get(25), 3);
    assertEquals(1, bench.drained);
  }

  @Test
  void heldSpeechIsPlayedWholeAtThePaceOfSpeechAndDrainsOnlyOnceHeard() {
    radio.say(pcm(35, 8000));
    burst.end();
    bench.play(burst, phone.line);
    bench.pass(719);
    assertEquals(0, bench.drained);
    bench.pass(1);
    assertEquals(1, bench.drained);
    assertEquals(35, loud(phone.heard()), 1);
    for (int i = 0; i < phone.sent.size(); i++) {
      long lead = 700 + 20L * i - phone.sent.get(i).millis();
      assertTrue(lead >= 0 && lead <= 80, "frame " + i + " is " + lead + " ms early");
    }
  }

  @Test
  void theDelayIsWonBackInPausesAndNoWordIsShortened() {
    radio.say(pcm(35, 8000));
    bench.play(burst, phone.line);
    radio.say(pcm(8, 0)); // A breath.
    radio.say(pcm(20, 300)); // A whisper.
    assertEquals(List.of(), bench.dropped);
    radio.say(pcm(60, 0));
    radio.say(pcm(30, 8000));
    assertEquals(65, loud(phone.heard()), 7, "of 35 frames of delay, only the slack is left");
    finish();
    assertEquals(66, loud(phone.heard()), 1, "65, smeared over frame boundaries");
    assertEquals(Set.of("pause-shortened"), Set.copyOf(bench.dropped));
  }

  @Test
  void framesThatComeInThreesLeaveSpreadOut() {
    bench.play(burst, phone.line);
    for (int packet = 0; packet < 2; packet++) {
      pcm(3, 8000).forEach(radio.line::received);
      bench.pass(60);
    }
    assertEquals(
        List.of(0L, 16L, 32L, 60L, 76L, 92L), phone.sent.stream().map(Bench.Sent::millis).toList());
  }

  @Test
  void aLateFrameDelaysNoneOfThoseThatFollow() {
    bench.play(burst, phone.line);
    for (int gap : new int[] {35, 5, 20, 20}) {
      pcm(1, 8000).forEach(radio.line::received);
      bench.pass(gap);
    }
    assertEquals(List.of(0L, 35L, 40L, 60L), phone.sent.stream().map(Bench.Sent::millis).toList());
  }

  @Test
  void listenersWithOneTargetShareOneEncoding() {
    var first = bench.new Radio(Codec.IMBE, 0, 0);
    var late = bench.new Radio(Codec.IMBE, 0, 0);
    bench.play(burst, first.line);
    radio.say(pcm(10, 8000));
    bench.play(burst, late.line);
    finish();
    assertEquals(12, late.heard.size(), "two frames flush IMBE's look-ahead");
    IntStream.range(0, 12).forEach(i -> assertSame(first.heard.get(i), late.heard.get(i)));
  }

  @Test
  void likePassesToLikeUntouchedAndGainIsSetEachWay() {
    var same = bench.new Radio(Codec.PCM_8K, 0, 0);
    var louder = bench.new Radio(Codec.PCM_8K, 0, 6);
    bench.play(burst, same.line);
    bench.play(burst, louder.line);
    List<VoiceFrame> speech = pcm(10, 8000);
    radio.say(speech);
    finish();
    assertEquals(speech, same.heard);
    assertEquals(6, levels(louder.heard).get(5), 0.1);

    var hot = bench.new Radio(Codec.PCM_8K, -12, 0);
    bench.play(hot.line.capture(), phone.line);
    hot.say(pcm(20, 8000));
    assertEquals(-12, levels(phone.heard()).get(15), 2);
  }

  @Test
  void severalFramesShareAPacketAndTheLastFewAreNotLeftBehind() {
    phone.connect(Bench.ALIGNED, 4);
    bench.play(burst, phone.line);
    radio.say(pcm(9, 8000));
    finish();
    assertEquals(List.of(4, 4, 2), phone.sent.stream().map(sent -> sent.frames().size()).toList());
    assertEquals(
        4 * 320, phone.sent.get(1).header().timestamp() - phone.sent.get(0).header().timestamp());
  }

  @ParameterizedTest
  @CsvSource({"511, 15, 2", "3, 15, 1", "384, 15, 7", "511, 0, 0", "511, 8, 8", "6, 8, 2"})
  void theModeKeepsToTheModeSetAndFollowsTheCmr(int modeSet, int request, int expected) {
    phone.connect(Bench.amrWb(96, false, modeSet), 1);
    bench.play(burst, phone.line);
    radio.say(pcm(5, 8000));
    phone.modeRequest = request;
    phone.sends(1, 0, List.of(AmrWbPayload.NO_DATA_FRAME));
    radio.say(pcm(5, 8000));
    assertEquals(Set.of(expected), modes(phone.heard().subList(5, 10)));
  }

  @Test
  void aNewCodecInMidCallTakesOverAtTheNextFrame() {
    bench.play(burst, phone.line);
    radio.say(pcm(5, 8000));
    phone.connect(Bench.PCMU, 1);
    radio.say(pcm(5, 8000));
    assertEquals(
        List.of(96, 96, 96, 96, 96, 0, 0, 0, 0, 0),
        phone.sent.stream().map(sent -> sent.header().payloadType()).toList());
    assertEquals(0, levels(phone.heard().subList(5, 10)).get(2), 0.5);
  }

  @Test
  void theNextBurstGoesOnWithTheSequenceAndTheClock() {
    bench.play(burst, phone.line);
    radio.say(pcm(1, 8000));
    finish();
    bench.play(radio.line.capture(), phone.line);
    radio.say(pcm(1, 8000));
    Bench.Sent first = phone.sent.get(0);
    Bench.Sent next = phone.sent.get(2);
    assertTrue(next.header().marker());
    assertEquals(first.header().sequence() + 2, next.header().sequence());
    assertEquals(16 * next.millis(), next.header().timestamp() - first.header().timestamp());
  }

  @Test
  void whatOutgrowsTheBufferIsCountedAndTheRestStillPlays() {
    radio.say(pcm(700, 8000));
    bench.play(burst, phone.line);
    finish();
    int lost = Collections.frequency(bench.dropped, "backlog-overflow");
    assertEquals(700, loud(phone.heard()) + lost, 1);
    assertTrue(20L * (700 - lost) > FloorRules.HOLD_LIMIT.toMillis());
  }

  @Test
  void aCodecThatFailsStillLetsTheListenerDrain() {
    bench.play(burst, phone.line);
    radio.say(List.of(VoiceFrame.of(new Codec("unheard of", 8000), new byte[9])));
    assertEquals(1, bench.drained);
    assertEquals(List.of("no-vocoder"), bench.dropped);
  }
}
