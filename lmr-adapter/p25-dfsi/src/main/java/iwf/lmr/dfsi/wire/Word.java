package iwf.lmr.dfsi.wire;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What a transmission says of itself. Each is spread over several blocks, under its own parity. */
public sealed interface Word {
  /** The algorithm of speech that is not encrypted. */
  int CLEAR = 0x80;

  /** In place of an algorithm, a talkgroup or a unit. */
  int UNSTATED = 0;

  /** The word and its parity. */
  byte[] encode();

  /**
   * Sent once, first: message indicator (9), manufacturer, algorithm, key id (2), talkgroup (2).
   */
  record Header(int algorithm, int talkgroup) implements Word {
    static @Nullable Header decode(byte[] word) {
      ByteBuffer in = ReedSolomon.HEADER.decode(word);
      return in == null ? null : new Header(in.get(10) & 0xFF, in.getChar(13));
    }

    @Override
    public byte[] encode() {
      ByteBuffer out = ByteBuffer.allocate(15);
      out.put(10, (byte) algorithm).putChar(13, (char) talkgroup);
      return ReedSolomon.HEADER.encode(out.array());
    }
  }

  /**
   * In the first half of each superframe: opcode, manufacturer, service options, destination (3),
   * source (3).
   *
   * @param toUnit whether the destination is a unit, and not a talkgroup
   */
  record LinkControl(
      boolean toUnit, int destination, int source, boolean emergency, boolean encrypted)
      implements Word {
    private static final int GROUP_VOICE = 0;
    private static final int UNIT_VOICE = 3;
    private static final int PROTECTED = 0x80;
    private static final int LAST_STANDARD_MANUFACTURER = 1;
    private static final int EMERGENCY = 0x80;
    private static final int ENCRYPTED = 0x40;
    private static final int USUAL_PRIORITY = 4;

    /** Null too for a word that names no call, such as a manufacturer's own. */
    static @Nullable LinkControl decode(byte[] word) {
      ByteBuffer in = ReedSolomon.LINK_CONTROL.decode(word);
      if (in == null) {
        return null;
      }
      if ((in.get(0) & PROTECTED) != 0) {
        return new LinkControl(false, UNSTATED, UNSTATED, false, true);
      }
      boolean toUnit = in.get(0) == UNIT_VOICE;
      if ((!toUnit && in.get(0) != GROUP_VOICE)
          || (in.get(1) & 0xFF) > LAST_STANDARD_MANUFACTURER) {
        return null;
      }
      return new LinkControl(
          toUnit,
          toUnit ? in.getInt(2) & 0xFFFFFF : in.getChar(4),
          in.getInt(5) & 0xFFFFFF,
          (in.get(2) & EMERGENCY) != 0,
          (in.get(2) & ENCRYPTED) != 0);
    }

    @Override
    public byte[] encode() {
      int options = (emergency ? EMERGENCY : 0) | (encrypted ? ENCRYPTED : 0) | USUAL_PRIORITY;
      ByteBuffer out = ByteBuffer.allocate(9).put((byte) (toUnit ? UNIT_VOICE : GROUP_VOICE));
      out.putInt(5, source).putInt(2, (options << 24) | destination);
      return ReedSolomon.LINK_CONTROL.encode(out.array());
    }
  }

  /** In the second half: message indicator (9), algorithm, key id (2). */
  record EncryptionSync(int algorithm) implements Word {
    static @Nullable EncryptionSync decode(byte[] word) {
      ByteBuffer in = ReedSolomon.ENCRYPTION_SYNC.decode(word);
      return in == null ? null : new EncryptionSync(in.get(9) & 0xFF);
    }

    @Override
    public byte[] encode() {
      ByteBuffer out = ByteBuffer.allocate(12).put(9, (byte) algorithm);
      return ReedSolomon.ENCRYPTION_SYNC.encode(out.array());
    }
  }
}
