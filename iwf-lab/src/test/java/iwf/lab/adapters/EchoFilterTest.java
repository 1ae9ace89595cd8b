package iwf.lab.adapters;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.FakeHost;
import iwf.media.codec.Vocoders;
import iwf.media.echo.EchoFilter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real speech, on a fake clock. */
class EchoFilterTest implements ChannelEvents, Transmission, Transmission.Events {
  private static final Vocoders VOCODERS = Vocoders.builtIn();
  private static final Talker PHONE = Talker.of(1000);

  private final FakeHost clock = new FakeHost();
  private final List<Talker> keyUps = new ArrayList<>();
  private final List<VoiceFrame> passed = new ArrayList<>();
  private Codec codec;
  private EchoFilter filter;
  private int echoes;

  private void start(Codec spoken) {
    codec = spoken;
    Abilities abilities = Abilities.speaking(codec).with(Feature.TALKER_ID);
    filter = new EchoFilter(this, abilities, VOCODERS, clock, () -> echoes++);
    filter.watching((talker, events) -> this);
  }

  private List<VoiceFrame> frames(Sound sound) {
    return sound.encode(VOCODERS.require(codec));
  }

  /** We talk, and so many frames after we begin, the system starts to send. */
  private void play(Phrases ours, int delay, Talker talker, List<VoiceFrame> theirs) {
    List<VoiceFrame> sent = frames(ours.sound());
    Transmission transmission = filter.transmit(PHONE, this);
    for (int i = 0; i <= Math.max(sent.size(), delay + theirs.size()); i++) {
      if (i < sent.size()) {
        transmission.send(sent.get(i));
      } else if (i == sent.size()) {
        transmission.end();
      }
      if (i == delay) {
        filter.keyedUp(talker);
      }
      if (i >= delay && i - delay < theirs.size()) {
        filter.voice(theirs.get(i - delay));
      } else if (i - delay == theirs.size()) {
        filter.unkeyed();
      }
      clock.advanceMillis(20);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "7, -12", "40, 6", "90, -6"})
  void samplesThatReturnLateNoisyAndAtAnotherLevelStartNothing(int delay, double gain) {
    start(Codec.PCMU);
    Sound spoken = Phrases.SECOND_ALARM.sound();
    Sound back =
        spoken.slice(Duration.ofMillis(-7), spoken.duration()).withNoise(20, 1).amplified(gain);
    play(Phrases.SECOND_ALARM, delay, Talker.UNKNOWN, frames(back));
    assertEquals(List.of(List.of(), List.of(), 1), List.of(keyUps, passed, echoes));
  }

  @Test
  void framesThatReturnUnderAnotherUnitStartNothing() {
    start(Codec.IMBE);
    play(Phrases.RESPOND, 15, Talker.of(77), frames(Phrases.RESPOND.sound()));
    assertEquals(List.of(List.of(), 1), List.of(passed, echoes));
  }

  @Test
  void aParrotIsKnownByOurUnit() {
    start(Codec.IMBE);
    play(Phrases.RESPOND, 250, PHONE, frames(Phrases.ON_SCENE.sound()));
    assertEquals(List.of(List.of(), 1), List.of(passed, echoes));
  }

  @ParameterizedTest
  @CsvSource({"true, 5", "true, 60", "true, 200", "false, 5", "false, 200"})
  void anotherVoiceLosesNoFrame(boolean samples, int delay) {
    start(samples ? Codec.PCM_8K : Codec.IMBE);
    for (Phrases phrase : List.of(Phrases.DONT_ENTER, Phrases.ON_SCENE, Phrases.SECOND_ALARM)) {
      List<VoiceFrame> reply = frames(phrase.sound());
      passed.clear();
      play(Phrases.RESPOND, delay, Talker.UNKNOWN, reply);
      assertEquals(reply, passed, phrase.text());
      clock.advanceMillis(10_000);
    }
    assertEquals(0, echoes);
  }

  @Test
  void aRadioThatTalksOnBehindAnEchoIsHeardFromItsFirstWord() {
    start(Codec.PCM_8K);
    List<VoiceFrame> reply = frames(Phrases.DONT_ENTER.sound());
    List<VoiceFrame> both = new ArrayList<>(frames(Phrases.RESPOND.sound()));
    both.addAll(reply);
    play(Phrases.RESPOND, 10, Talker.UNKNOWN, both);
    List<VoiceFrame> words = reply.subList(1, reply.size());
    assertEquals(words, passed.subList(passed.size() - words.size(), passed.size()));
  }

  @Test
  void anEmergencyIsNeverDoubted() {
    start(Codec.IMBE);
    Talker urgent = PHONE.withUrgency(Urgency.EMERGENCY);
    List<VoiceFrame> same = frames(Phrases.RESPOND.sound());
    play(Phrases.RESPOND, 5, urgent, same);
    assertEquals(List.of(List.of(urgent), same), List.of(keyUps, passed));
  }

  @Override
  public void keyedUp(Talker talker) {
    keyUps.add(talker);
  }

  @Override
  public void voice(VoiceFrame frame) {
    passed.add(frame);
  }

  @Override
  public void unkeyed() {}

  @Override
  public void send(VoiceFrame frame) {}

  @Override
  public void end() {}

  @Override
  public void granted() {}

  @Override
  public void refused(Transmission.Refusal refusal) {}
}
