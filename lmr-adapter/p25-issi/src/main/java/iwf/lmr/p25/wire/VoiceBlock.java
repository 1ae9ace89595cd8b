package iwf.lmr.p25.wire;

import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * One IMBE frame, at its place in the superframe of 18.
 *
 * <pre>
 * | frame type | IMBE (11 bytes) | status (2 bytes) | 0, 3 or 4 bytes that go with the place |
 * </pre>
 *
 * @param position 0 to 17
 * @param superframe counts them, modulo 4
 * @param algorithm as in {@link HeaderWord}; only one place in the superframe states it
 * @param octets the whole block; nobody changes it, or moves its position
 */
public record VoiceBlock(
    int position, int superframe, VoiceFrame frame, int algorithm, ByteBuffer octets) {
  public static final int SUPERFRAME = 18;
  public static final int ALGORITHM_POSITION = 14;

  private static final int IMBE_SIZE = 11;
  private static final int STATUS_AT = 12;
  private static final int BARE_SIZE = 14;
  private static final int MAX_SIZE = 18;
  private static final int MUTE_OR_LOST = 0x03;

  private static final byte[] TYPES = hex("c2c3c4c5c6c7c8c96acbcc6d6e6f70717273");

  /** Low-speed data at 8 and 17; from 11 to 16 the encryption sync of clear speech, with parity. */
  private static final byte[][] EXTRAS = new byte[SUPERFRAME][0];

  static {
    EXTRAS[8] = EXTRAS[17] = hex("000000");
    EXTRAS[11] = EXTRAS[12] = EXTRAS[13] = hex("00000000");
    EXTRAS[ALGORITHM_POSITION] = hex("80000000");
    EXTRAS[15] = hex("acb8a400");
    EXTRAS[16] = hex("9bdc7500");
  }

  private static final byte[] SILENCE = hex("040cfd7bfb7df27b3d9e45");

  /** The given frame of a transmission of clear speech, counted from 0. */
  public static VoiceBlock clear(int index, VoiceFrame frame) {
    int position = index % SUPERFRAME;
    int algorithm = position == ALGORITHM_POSITION ? HeaderWord.CLEAR : HeaderWord.UNSTATED;
    int superframe = index / SUPERFRAME % 4;
    ByteBuffer octets = ByteBuffer.allocate(BARE_SIZE + EXTRAS[position].length);
    // A lost frame goes as silence, which is right whatever the receiver makes of the status.
    octets.put(TYPES[position]).put(frame.isLost() ? SILENCE : frame.data(), 0, IMBE_SIZE);
    octets.putShort((short) (superframe << 2)).put(EXTRAS[position]);
    return new VoiceBlock(position, superframe, frame, algorithm, octets.flip());
  }

  /** Null if malformed. A frame that its sender marks as lost, or to be muted, is a lost one. */
  static @Nullable VoiceBlock read(ByteBuffer block) {
    int position = block.limit() < BARE_SIZE ? -1 : positionOf(block.get(0));
    if (position < 0) {
      return null;
    }
    VoiceFrame frame = VoiceFrame.lost(Codec.IMBE);
    if ((block.get(STATUS_AT) & MUTE_OR_LOST) == 0) {
      byte[] imbe = new byte[IMBE_SIZE];
      block.get(1, imbe);
      frame = VoiceFrame.of(Codec.IMBE, imbe);
    }
    boolean stated = position == ALGORITHM_POSITION && block.limit() > BARE_SIZE;
    int algorithm = stated ? block.get(BARE_SIZE) & 0xFF : HeaderWord.UNSTATED;
    int size = Math.min(block.limit(), MAX_SIZE);
    ByteBuffer octets = ByteBuffer.allocate(size).put(0, block, 0, size);
    return new VoiceBlock(position, (block.get(STATUS_AT + 1) >> 2) & 3, frame, algorithm, octets);
  }

  int size() {
    return octets.limit();
  }

  void write(ByteBuffer out) {
    out.put(octets.duplicate());
  }

  private static int positionOf(byte type) {
    for (int position = 0; position < SUPERFRAME; position++) {
      if (TYPES[position] == type) {
        return position;
      }
    }
    return -1;
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
