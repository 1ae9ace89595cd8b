package iwf.media.codec.imbe;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.HexFormat;

/**
 * The P25 full-rate vocoder (TIA-102.BABA), without its error correction.
 *
 * <p>A frame describes the speech around one instant as harmonics of a pitch, each with an
 * amplitude, and each either a tone (voiced) or noise. The bit order and the quantiser must match
 * other makers' exactly. The analysis need not, and is our own.
 */
public final class Imbe implements Vocoder {
  static final int FRAME = 160;

  /**
   * Our samples are this much larger than those of the synthesis equations. That is the level of
   * jmbe's decoder, and undoes that of the DVM project's encoder.
   */
  static final double SCALE = 2;

  /** The frame with which P25 equipment fills a voice unit. */
  private static final VoiceFrame SILENCE =
      VoiceFrame.of(Codec.IMBE, HexFormat.of().parseHex("040cfd7bfb7df27b3d9e45"));

  public Imbe() {}

  @Override
  public Codec codec() {
    return Codec.IMBE;
  }

  @Override
  public Encoder newEncoder() {
    return new ImbeEncoder();
  }

  @Override
  public Decoder newDecoder() {
    return new ImbeDecoder();
  }

  /** 38.75 ms: half of the pitch window, and one frame of look-ahead. */
  @Override
  public Duration encoderDelay() {
    return Duration.ofSeconds(ImbeEncoder.DELAY).dividedBy(Codec.IMBE.sampleRate());
  }

  /** None: a decoded frame runs right up to the instant that it describes. */
  @Override
  public Duration decoderDelay() {
    return Duration.ZERO;
  }

  @Override
  public VoiceFrame silence() {
    return SILENCE;
  }

  static void requireFrame(short[] samples) {
    if (samples.length != FRAME) {
      throw new IllegalArgumentException("An IMBE frame has 160 samples, not " + samples.length);
    }
  }
}
