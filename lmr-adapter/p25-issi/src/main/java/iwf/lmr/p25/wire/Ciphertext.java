package iwf.lmr.p25.wire;

import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One encrypted frame on its way to another P25 system, with all that a radio needs to decrypt it.
 * Its voice block holds its place in the superframe, and its share of the encryption sync.
 *
 * <pre>
 * | 1 if a header word follows, or 0 | header word | voice block |
 * </pre>
 */
public record Ciphertext(@Nullable HeaderWord header, VoiceBlock block) {
  /** No vocoder has this name. */
  public static final Codec CODEC = new Codec("P25-ISSI-encrypted", 8000);

  public VoiceFrame toFrame() {
    var out = ByteBuffer.allocate(1 + (header == null ? 0 : HeaderWord.SIZE) + block.size());
    out.put((byte) (header == null ? 0 : 1));
    if (header != null) {
      header.write(out);
    }
    block.write(out);
    return VoiceFrame.of(CODEC, out.array());
  }

  /** Null if it is not what {@link #toFrame} makes. */
  public static @Nullable Ciphertext of(VoiceFrame frame) {
    ByteBuffer in = ByteBuffer.wrap(frame.data());
    int start = frame.isLost() || in.get(0) == 0 ? 1 : 1 + HeaderWord.SIZE;
    VoiceBlock block =
        start < in.limit() ? VoiceBlock.read(in.slice(start, in.limit() - start)) : null;
    if (block == null || !frame.codec().equals(CODEC)) {
      return null;
    }
    return new Ciphertext(start == 1 ? null : HeaderWord.read(in.slice(1, HeaderWord.SIZE)), block);
  }
}
