package iwf.media.relay;

import iwf.core.media.Tone;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The gateway's own sounds. Each note is a buzz within the range of a voice, because the vocoders
 * of digital radio turn a pure tone into noise. There are no pauses, which a player would shorten.
 */
final class Tones {
  private static final int LEVEL = 3000;

  /** A two-note siren, three times in 1.2 s. */
  private static final List<VoiceFrame> ALERT = notes(3, 10, 375, 300, 375, 300, 375, 300);

  /** One low note of 0.5 s. */
  private static final List<VoiceFrame> REFUSAL = notes(2, 25, 160);

  private Tones() {}

  static List<VoiceFrame> of(Tone tone) {
    return switch (tone) {
      case ALERT -> ALERT;
      case REFUSAL -> REFUSAL;
    };
  }

  /** Each note lasts a whole number of its periods, so none begins or ends with a click. */
  private static List<VoiceFrame> notes(int loudestHarmonic, int framesEach, int... pitches) {
    int samples = Codec.PCM_8K.samplesPerFrame();
    List<VoiceFrame> frames = new ArrayList<>();
    for (int pitch : pitches) {
      for (int frame = 0; frame < framesEach; frame++) {
        ByteBuffer pcm = ByteBuffer.allocate(2 * samples).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = frame * samples; pcm.hasRemaining(); n++) {
          double phase = 2 * Math.PI * pitch * n / Codec.PCM_8K.sampleRate();
          double sum = 0;
          for (int harmonic = 1; harmonic <= 5; harmonic++) {
            sum += Math.sin(harmonic * phase) * (harmonic == loudestHarmonic ? 2 : 0.5);
          }
          pcm.putShort((short) (LEVEL * sum));
        }
        frames.add(VoiceFrame.of(Codec.PCM_8K, pcm.array()));
      }
    }
    return List.copyOf(frames);
  }
}
