package iwf.server;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.media.codec.Gain;
import iwf.media.codec.Resampler;
import iwf.media.codec.Vocoders;
import iwf.media.relay.Niceness;
import iwf.schemas.Bodies;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;

/** Does at the start what would otherwise hold the first call up. */
final class WarmUp {
  private static final int FRAMES = 400;

  private WarmUp() {}

  /** What needs no settings, and so can be done while they are read. */
  static void begin() {
    Thread thread =
        new Thread(
            () -> {
              Niceness.compileInBackground();
              Bodies.warmUp();
            },
            "warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  /** Runs the codecs until they are compiled: interpreted, they are slower than speech. */
  static void codecs(Vocoders vocoders, Set<Codec> radioCodecs) {
    Set<Codec> all = new HashSet<>(radioCodecs);
    all.add(Codec.AMR_WB);
    all.stream()
        .filter(codec -> !vocoders.isPlugin(codec))
        .flatMap(codec -> vocoders.find(codec).stream())
        .forEach(WarmUp::exercise);
  }

  private static void exercise(Vocoder vocoder) {
    int rate = vocoder.codec().sampleRate();
    int otherRate = rate == 8000 ? 16000 : 8000;
    Resampler resampler = Resampler.between(rate, otherRate);
    Gain gain = new Gain(0);
    short[] samples = new short[rate / 50];
    short[] resampled = new short[otherRate / 50];
    Random noise = new Random(1);
    try (Vocoder.Encoder encoder = vocoder.newEncoder();
        Vocoder.Decoder decoder = vocoder.newDecoder()) {
      for (int frame = 0; frame < FRAMES; frame++) {
        // A buzz of changing pitch, then hiss: voiced and unvoiced sounds take different paths.
        int period = rate / (90 + frame % 150);
        for (int i = 0; i < samples.length; i++) {
          int buzz = (frame * samples.length + i) % period * 8000 / period - 4000;
          samples[i] = (short) (frame % 20 < 14 ? buzz : noise.nextInt(2000) - 1000);
        }
        gain.apply(samples);
        decoder.decode(encoder.encode(samples), samples);
        resampler.convert(samples, resampled);
      }
    }
  }
}
