package iwf.bench.load;

import iwf.bench.Figure;
import iwf.bench.Run;
import iwf.lab.audio.Sound;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much later speech leaves than it came, found from the sound alone. The listener is an ideal
 * one: it starts as early as it can without ever running out of frames.
 */
public final class AddedDelay {
  private static final int SEARCH_MILLIS = 300;
  private static final int WINDOW_MILLIS = 10;

  private AddedDelay() {}

  public static List<Figure> measure(Run run) throws Exception {
    Group group = Group.chat(1, 1, true);
    try (Rig rig = new Rig(run, List.of(group))) {
      Phones.Phone phone = rig.join(group, Codec.AMR_WB).get(0);
      Rfss.Talkgroup radio = rig.connect(group);
      List<Figure> figures = new ArrayList<>();
      figures.addAll(oneWay(run, rig, "P25 to MCPTT", radio, Codec.IMBE, phone.ear, Codec.AMR_WB));
      figures.addAll(oneWay(run, rig, "MCPTT to P25", phone, Codec.AMR_WB, radio.ear, Codec.IMBE));
      return figures;
    }
  }

  private static List<Figure> oneWay(
      Run run, Rig rig, String way, Mouth mouth, Codec from, Ear ear, Codec to) throws Exception {
    run.progress(way);
    Speech speech = Speech.of(run.either(150, 50), from, to);
    Sound entering = Sound.decode(Speech.VOCODERS.require(from), speech.frames());
    Vocoder leaving = Speech.VOCODERS.require(to);
    // Its resampling has no delay, so the gateway's is counted against it.
    int codecs = lag(entering, Sound.decode(leaving, entering.encode(leaving)));
    Turns added = new Turns();
    Turns total = new Turns();
    for (int round = 0; round <= run.either(3, 1); round++) {
      List<Ear.Arrival> tape = rig.reactor.call(ear::record);
      Talk talk =
          rig.reactor.call(
              () ->
                  new Talk(rig.reactor, mouth, List.of(ear), speech, new Tally())
                      .at(System.nanoTime()));
      rig.reactor.await(talk.over);
      Thread.sleep(Talk.PAUSE.toMillis());
      List<Ear.Arrival> heard = rig.reactor.call(() -> List.copyOf(tape));
      if (round > 0) {
        Sound sound = Speech.decode(to, heard.stream().map(arrival -> arrival.payload).toList());
        double delay = playOut(talk, heard) + lag(entering, sound);
        total.add(delay);
        added.add(delay - codecs);
      }
    }
    return List.of(
        added.figure("Delay added to speech, " + way, "ms").atMost(20),
        total.figure("The same, with the codec's own " + codecs + " ms", "ms"));
  }

  /** Milliseconds from the first frame's going in until the listener can start. */
  private static double playOut(Talk talk, List<Ear.Arrival> heard) {
    return IntStream.range(0, Math.min(heard.size(), talk.speech.length()))
            .mapToLong(index -> heard.get(index).time - talk.due(index))
            .max()
            .orElseThrow(() -> new IllegalStateException("no speech arrived"))
        / 1e6;
  }

  /** In milliseconds. IMBE does not keep the waveform, so this correlates the envelopes. */
  static int lag(Sound early, Sound late) {
    double[] one = envelope(early);
    double[] other = envelope(late);
    int best = 0;
    double most = 0;
    for (int lag = 0; lag <= SEARCH_MILLIS; lag++) {
      double sum = 0;
      for (int i = 0; i < Math.min(one.length, other.length - lag); i++) {
        sum += one[i] * other[i + lag];
      }
      if (sum > most) {
        most = sum;
        best = lag;
      }
    }
    return best;
  }

  /** For each millisecond, less its mean. */
  private static double[] envelope(Sound sound) {
    short[] samples = sound.resample(8000).samples();
    double[] levels = new double[Math.max(0, samples.length / 8 - WINDOW_MILLIS)];
    Arrays.setAll(
        levels,
        at ->
            IntStream.range(8 * at, 8 * (at + WINDOW_MILLIS)).map(i -> Math.abs(samples[i])).sum());
    double mean = Arrays.stream(levels).average().orElse(0);
    return Arrays.stream(levels).map(level -> level - mean).toArray();
  }
}
