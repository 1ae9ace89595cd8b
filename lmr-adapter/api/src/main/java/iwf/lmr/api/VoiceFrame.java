package iwf.lmr.api;

import java.time.Duration;
import java.util.HexFormat;

/** 20 ms of speech. Frames are shared between threads and listeners: nobody changes the bytes. */
public final class VoiceFrame {
  public static final Duration DURATION = Duration.ofMillis(20);

  private static final byte[] NOTHING = {};

  private final Codec codec;
  private final byte[] data;

  private VoiceFrame(Codec codec, byte[] data) {
    this.codec = codec;
    this.data = data;
  }

  /** Takes the array over, without a copy. */
  public static VoiceFrame of(Codec codec, byte[] data) {
    return new VoiceFrame(codec, data);
  }

  /** Stands for a frame that did not arrive, so that the decoder can conceal it. */
  public static VoiceFrame lost(Codec codec) {
    return new VoiceFrame(codec, NOTHING);
  }

  public Codec codec() {
    return codec;
  }

  public byte[] data() {
    return data;
  }

  public boolean isLost() {
    return data.length == 0;
  }

  @Override
  public String toString() {
    return codec.name() + (isLost() ? " lost" : " " + HexFormat.of().formatHex(data));
  }
}
