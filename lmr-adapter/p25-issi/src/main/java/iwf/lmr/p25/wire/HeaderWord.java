package iwf.lmr.p25.wire;

import java.nio.ByteBuffer;

/**
 * The header word, which opens a transmission.
 *
 * <pre>
 * | message indicator (72) | algorithm (8) | key (16) | manufacturer (8) | group (16) |
 * | network id (16) | superframe, bundling, spare (8) |
 * </pre>
 *
 * @param keying the fields before the group; nobody changes it, or moves its position
 */
public record HeaderWord(ByteBuffer keying, int talkgroup) {
  /** The algorithm of speech that is not encrypted. */
  public static final int CLEAR = 0x80;

  /** What a sender that fills in nothing gives as the algorithm. */
  public static final int UNSTATED = 0;

  /** The talkgroup of a unit-to-unit call. */
  public static final int NO_GROUP = 0;

  static final int SIZE = 18;

  private static final int INDICATOR_SIZE = 9;
  private static final int KEYING_SIZE = 13;
  private static final short DEFAULT_NETWORK_ID = (short) 0xF7E0;

  public HeaderWord(int algorithm, int talkgroup) {
    this(ByteBuffer.allocate(KEYING_SIZE).put(INDICATOR_SIZE, (byte) algorithm), talkgroup);
  }

  public int algorithm() {
    return keying.get(INDICATOR_SIZE) & 0xFF;
  }

  static HeaderWord read(ByteBuffer block) {
    ByteBuffer keying = ByteBuffer.allocate(KEYING_SIZE).put(0, block, 0, KEYING_SIZE);
    return new HeaderWord(keying, block.getChar(KEYING_SIZE));
  }

  void write(ByteBuffer out) {
    out.put(keying.duplicate());
    out.putShort((short) talkgroup).putShort(DEFAULT_NETWORK_ID).put((byte) 0);
  }
}
