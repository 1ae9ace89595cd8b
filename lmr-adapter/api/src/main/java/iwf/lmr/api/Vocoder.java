package iwf.lmr.api;

import java.io.IOException;
import java.time.Duration;

/**
 * Turns one codec's frames to and from 16-bit samples at the codec's rate, at the same level.
 *
 * <p>A vocoder is shared between threads. An encoder or decoder serves one transmission, on one
 * thread at a time. A plugin's gets a thread of its own, so it may wait for hardware, but must not
 * wait for ever.
 */
public interface Vocoder {
  /** Thrown for want of a free channel or of an answer. Only that transmission is lost. */
  final class UnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UnavailableException(String cause) {
      super(cause);
    }
  }

  /** Codes one transmission. */
  interface Encoder extends AutoCloseable {
    /** Codes {@link Codec#samplesPerFrame} samples, which it neither keeps nor changes. */
    VoiceFrame encode(short[] samples);

    @Override
    default void close() {}
  }

  /** Decodes one transmission. */
  interface Decoder extends AutoCloseable {
    /** Fills {@link Codec#samplesPerFrame} samples. A lost or malformed frame is concealed. */
    void decode(VoiceFrame frame, short[] samples);

    @Override
    default void close() {}
  }

  Codec codec();

  /** Called once, before any coding. Hardware that is absent is no error: keep trying. */
  default void start() throws IOException {}

  default void stop() {}

  Encoder newEncoder();

  Decoder newDecoder();

  /** How far speech lags after encoding. So much silence must follow to flush the last word. */
  Duration encoderDelay();

  /** How far speech lags after decoding. */
  Duration decoderDelay();

  /** A frame that decodes to silence wherever it stands. */
  VoiceFrame silence();
}
