package iwf.media.codec;

import com.sun.jna.Pointer;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbLibraries.Decoding;
import iwf.media.codec.AmrWbLibraries.Encoding;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** AMR-WB (TS 26.190). Its encoders and decoders hold native memory until they are closed. */
public final class AmrWb implements Vocoder {
  /** 12.65 kbit/s. */
  private static final int DEFAULT_MODE = 2;

  /** Holds the longest frame, whatever a header claims. */
  private static final int BUFFER_BYTES = 64;

  /** Zeros as mode 0 codes them. What was sounding before it dies away within the frame. */
  private static final VoiceFrame SILENCE =
      VoiceFrame.of(Codec.AMR_WB, HexFormat.of().parseHex("04102100391d37d491747cc278e8e088e2e0"));

  private AmrWb() {}

  /**
   * Loads the system's libraries, or those that the system properties {@code iwf.amrwb.encoder} and
   * {@code iwf.amrwb.decoder} name.
   *
   * @throws MissingCodecException if either cannot be loaded
   */
  public static AmrWb load() {
    AmrWbLibraries.load();
    return new AmrWb();
  }

  @Override
  public Codec codec() {
    return Codec.AMR_WB;
  }

  @Override
  public Encoder newEncoder() {
    return newEncoder(DEFAULT_MODE);
  }

  /** An encoder without DTX, from mode 0 (6.60 kbit/s) to mode 8 (23.85 kbit/s). */
  public Encoder newEncoder(int mode) {
    if (mode < 0 || mode >= AmrWbPayload.SID) {
      throw new IllegalArgumentException("AMR-WB has modes 0 to 8, not " + mode);
    }
    return new NativeEncoder(mode);
  }

  @Override
  public Decoder newDecoder() {
    return new NativeDecoder();
  }

  @Override
  public Duration encoderDelay() {
    return Duration.ofMillis(5);
  }

  /** The 15 samples of the filter from 12.8 to 16 kHz. */
  @Override
  public Duration decoderDelay() {
    return Duration.ofNanos(937_500);
  }

  @Override
  public VoiceFrame silence() {
    return SILENCE;
  }

  /** The C code trusts its caller, so a mistake here would corrupt the process. */
  private static Pointer usable(@Nullable Pointer state, short[] samples) {
    if (state == null) {
      throw new IllegalStateException("This AMR-WB coder is closed");
    }
    if (samples.length != Codec.AMR_WB.samplesPerFrame()) {
      throw new IllegalArgumentException("An AMR-WB frame has 320 samples, not " + samples.length);
    }
    return state;
  }

  private static final class NativeEncoder implements Encoder {
    private final int mode;
    private final short[] input = new short[Codec.AMR_WB.samplesPerFrame()];
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private @Nullable Pointer state = Encoding.E_IF_init();

    NativeEncoder(int mode) {
      this.mode = mode;
    }

    @Override
    public VoiceFrame encode(short[] samples) {
      Pointer open = usable(state, samples);
      // The library masks the low bits of its input in place.
      System.arraycopy(samples, 0, input, 0, input.length);
      int length = Encoding.E_IF_encode(open, mode, input, buffer, 0);
      return VoiceFrame.of(Codec.AMR_WB, Arrays.copyOf(buffer, length));
    }

    @Override
    public void close() {
      if (state != null) {
        Encoding.E_IF_exit(state);
        state = null;
      }
    }
  }

  private static final class NativeDecoder implements Decoder {
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private @Nullable Pointer state = Decoding.D_IF_init();

    @Override
    public void decode(VoiceFrame frame, short[] samples) {
      Pointer open = usable(state, samples);
      // The library ignores the Q bit, so a damaged frame is presented as a lost one.
      if (AmrWbPayload.isIntact(frame)) {
        System.arraycopy(frame.data(), 0, buffer, 0, frame.data().length);
      } else {
        buffer[0] = AmrWbPayload.header(AmrWbPayload.SPEECH_LOST);
      }
      Decoding.D_IF_decode(open, buffer, samples, 0);
    }

    @Override
    public void close() {
      if (state != null) {
        Decoding.D_IF_exit(state);
        state = null;
      }
    }
  }
}
