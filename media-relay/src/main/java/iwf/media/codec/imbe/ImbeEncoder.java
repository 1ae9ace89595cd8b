package iwf.media.codec.imbe;

import static iwf.media.codec.imbe.Imbe.FRAME;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;

/** Speech to frames: track the pitch, fit its harmonics, decide their voicing, quantise. */
final class ImbeEncoder implements Vocoder.Encoder {
  /** How many samples have arrived after the instant that a frame describes. */
  static final int DELAY = FRAME + Periodicity.REACH;

  /** Where that instant is in {@link #line}. */
  private static final int INSTANT = HarmonicFit.REACH;

  /** Takes out DC, and is 3 dB down at 13 Hz. */
  private static final float POLE = 0.99f;

  private final float[] line = new float[INSTANT + DELAY];
  private final Periodicity periodicity = new Periodicity();
  private final PitchTracker tracker = new PitchTracker();
  private final HarmonicFit fit = new HarmonicFit();
  private final VoicingDecision voicing = new VoicingDecision();
  private final AmplitudeQuantiser quantiser = new AmplitudeQuantiser();
  private final Harmonics speech = new Harmonics();
  private final int[] fields = new int[FrameLayout.MAX_FIELDS];
  private float offset;
  private boolean odd;

  @Override
  public VoiceFrame encode(short[] samples) {
    Imbe.requireFrame(samples);
    take(samples);
    int tracked = tracker.advance(periodicity.errors(line, INSTANT + FRAME));
    fit.analyse(line, INSTANT, Pitch.period(tracked));

    speech.reset(fit.pitch());
    speech.setVoicing(voicing.decide(fit, tracker.error()));
    for (int l = 1; l <= speech.count(); l++) {
      speech.amplitude[l] = Math.sqrt(fit.power(l) / speech.unitPower(l)) / Imbe.SCALE;
    }

    fields[FrameLayout.PITCH] = speech.pitch();
    fields[FrameLayout.VOICING] = speech.voicing();
    quantiser.encode(speech, fields);
    byte[] frame = FrameLayout.pack(fields, odd);
    odd = !odd;
    return VoiceFrame.of(Codec.IMBE, frame);
  }

  private void take(short[] samples) {
    int kept = line.length - FRAME;
    System.arraycopy(line, FRAME, line, 0, kept);
    for (int i = 0; i < FRAME; i++) {
      line[kept + i] = samples[i] - offset;
      offset = POLE * offset + (1 - POLE) * samples[i];
    }
    if (Math.abs(offset) < 0.01f) {
      offset = 0; // in digital silence it would decay into denormal numbers, which are slow
    }
  }
}
