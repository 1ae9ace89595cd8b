package iwf.lmr.p25.wire;

import java.nio.ByteBuffer;

/**
 * The header word, which opens a transmission.
 *
 * <pre>
 * | message indicator (72) | algorithm (8) | key (16) | manufacturer (8) | group (16) |
 * | network id (16) | superframe, bundling, spare (8) |
 * </pre>
 */
public record HeaderWord(int algorithm, int talkgroup) {
  /** The algorithm of speech that is not encrypted. */
  public static final int CLEAR = 0x80;

  /** What a sender that fills in nothing gives as the algorithm. */
  public static final int UNSTATED = 0;

  /** The talkgroup of a unit-to-unit call. */
  public static final int NO_GROUP = 0;

  static final int SIZE = 18;

  private static final int INDICATOR_SIZE = 9;
  private static final short DEFAULT_NETWORK_ID = (short) 0xF7E0;

  static HeaderWord read(ByteBuffer block) {
    return new HeaderWord(block.get(INDICATOR_SIZE) & 0xFF, block.getChar(13));
  }

  void write(ByteBuffer out) {
    out.put(new byte[INDICATOR_SIZE]).put((byte) algorithm).putShort((short) 0).put((byte) 0);
    out.putShort((short) talkgroup).putShort(DEFAULT_NETWORK_ID).put((byte) 0);
  }
}
