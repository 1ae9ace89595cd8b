package iwf.media.codec.imbe;

import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.signal.Limiter;
import java.util.Arrays;

/** Frames to speech. In place of a bad frame it repeats the last, ever softer, and then mutes. */
final class ImbeDecoder implements Vocoder.Decoder {
  private static final int MAX_REPEATS = 3;
  private static final double REPEAT_GAIN = 0.7;

  /** A full-scale square wave. No encoder meant a frame that is louder. */
  private static final double IMPOSSIBLE_POWER = 32768.0 * 32768.0;

  /** That of a tone at the limiter's ceiling. More would hold the limiter down over later words. */
  private static final double MAX_POWER = 0.5 * Limiter.CEILING * Limiter.CEILING;

  private final int[] fields = new int[FrameLayout.MAX_FIELDS];
  private final AmplitudeQuantiser quantiser = new AmplitudeQuantiser();
  private final VoicedSynthesiser tones = new VoicedSynthesiser();
  private final NoiseSynthesiser noise = new NoiseSynthesiser();
  private final Limiter limiter = new Limiter();
  private final Harmonics previous = new Harmonics();
  private final Harmonics current = new Harmonics();
  private final double[] cosines = new double[Pitch.MAX_HARMONICS + 1];
  private final float[] speech = new float[Imbe.FRAME];
  private int repeats;

  @Override
  public void decode(VoiceFrame frame, short[] samples) {
    Imbe.requireFrame(samples);
    if (read(frame.data())) {
      repeats = 0;
      enhance();
      current.scale(Math.min(Imbe.SCALE, Math.sqrt(MAX_POWER / current.power())));
    } else if (repeats < MAX_REPEATS) {
      repeats++;
      current.copy(previous);
      current.scale(REPEAT_GAIN);
    } else {
      current.reset(previous.pitch());
    }
    Arrays.fill(speech, 0);
    tones.add(previous, current, speech);
    noise.add(current, speech);
    limiter.limit(speech, samples);
    previous.copy(current);
  }

  private boolean read(byte[] frame) {
    if (!FrameLayout.unpack(frame, fields)) {
      return false;
    }
    current.reset(fields[FrameLayout.PITCH]);
    current.setVoicing(fields[FrameLayout.VOICING]);
    quantiser.decode(fields, current);
    return current.power() < IMPOSSIBLE_POWER;
  }

  /** The standard's spectral amplitude enhancement: sharper formants at the same energy. */
  private void enhance() {
    double[] m = current.amplitude;
    int count = current.count();
    double w = current.fundamental();
    cosines[0] = 1;
    cosines[1] = Math.cos(w);
    for (int l = 2; l <= count; l++) {
      cosines[l] = 2 * cosines[1] * cosines[l - 1] - cosines[l - 2];
    }
    double r0 = 0;
    double r1 = 0;
    for (int l = 1; l <= count; l++) {
      r0 += m[l] * m[l];
      r1 += m[l] * m[l] * cosines[l];
    }
    double common = 0.96 * Math.PI / (w * r0 * (r0 * r0 - r1 * r1));
    double enhanced = 0;
    for (int l = 1; l <= count; l++) {
      if (8 * l > count) {
        double tilt = r0 * r0 + r1 * r1 - 2 * r0 * r1 * cosines[l];
        double weight = Math.sqrt(m[l] * Math.sqrt(common * tilt));
        m[l] *= Math.max(0.5, Math.min(1.2, weight));
      }
      enhanced += m[l] * m[l];
    }
    current.scale(Math.sqrt(r0 / enhanced));
  }
}
