package iwf.lmr.svxlink;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;

/** The reflector's codec, to and from 16-bit little-endian samples at 16 kHz. */
enum Format {
  S16,
  OPUS;

  /** The first of the reflector's that we have. */
  static Format among(List<String> offered) throws IOException {
    for (String name : offered) {
      if (name.equals("S16")) {
        return S16;
      } else if (name.equals("OPUS")) {
        Opus.load();
        return OPUS;
      }
    }
    throw new IOException(
        "the reflector's codec is "
            + String.join(", ", offered)
            + "; set its CODECS to OPUS or S16");
  }

  /** For one transmission. It takes 20 ms at a time. */
  UnaryOperator<byte[]> newEncoder() {
    return this == OPUS ? Opus.newEncoder() : samples -> samples;
  }

  /** For one transmission. It gives nothing for a malformed packet. */
  UnaryOperator<byte[]> newDecoder() {
    return this == OPUS
        ? Opus.newDecoder()
        : packet -> packet.length % 2 == 0 ? packet : new byte[0];
  }

  /** Whether the end of the last word stays in the encoder until more is put in. */
  boolean lags() {
    return this == OPUS;
  }
}
