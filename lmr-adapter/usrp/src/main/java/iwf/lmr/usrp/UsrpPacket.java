package iwf.lmr.usrp;

import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A voice or release packet, as AllStarLink's chan_usrp defines them. The header is big-endian.
 *
 * <pre>
 * | "USRP" | sequence | memory | key-up | talkgroup | type | spare (8) | 160 samples, or nothing |
 * </pre>
 *
 * @param keyed false in a release, which some senders fill with one more frame
 */
public record UsrpPacket(int sequence, boolean keyed, @Nullable VoiceFrame voice) {
  private static final int TAG = 0x55535250;
  private static final int SEQUENCE_AT = 4;
  private static final int KEY_UP_AT = 12;
  private static final int TYPE_AT = 20;
  private static final int SPARE_AT = 24;
  private static final int HEADER = 32;
  private static final int AUDIO = 320;
  private static final int LAST_TYPE = 6;

  public static UsrpPacket voice(int sequence, VoiceFrame frame) {
    return new UsrpPacket(sequence, true, frame);
  }

  public static UsrpPacket release(int sequence) {
    return new UsrpPacket(sequence, false, null);
  }

  /** Null if the datagram is neither voice nor a release. The audio is copied. */
  public static @Nullable UsrpPacket read(ByteBuffer datagram) {
    if (!hasHeader(datagram) || isOtherType(datagram)) {
      return null;
    }
    int sequence = datagram.getInt(SEQUENCE_AT);
    if (datagram.limit() == HEADER) {
      return release(sequence);
    }
    if (datagram.limit() != HEADER + AUDIO) {
      return null;
    }
    byte[] audio = new byte[AUDIO];
    datagram.get(HEADER, audio);
    boolean keyed = datagram.getInt(KEY_UP_AT) != 0;
    return new UsrpPacket(sequence, keyed, VoiceFrame.of(Codec.PCM_8K, audio));
  }

  /**
   * Whether this is DTMF, text, a ping or the like. Senders differ on the type's byte order.
   * dvmbridge leaves old memory from the talkgroup on, so a type counts only if the spare is zero.
   */
  static boolean isOtherType(ByteBuffer datagram) {
    if (!hasHeader(datagram) || datagram.getLong(SPARE_AT) != 0) {
      return false;
    }
    int type = datagram.getInt(TYPE_AT);
    return isKnownType(type) || isKnownType(Integer.reverseBytes(type));
  }

  /** A lost frame is sent as silence. */
  public ByteBuffer toBytes() {
    ByteBuffer out = ByteBuffer.allocate(voice == null ? HEADER : HEADER + AUDIO);
    out.putInt(0, TAG).putInt(SEQUENCE_AT, sequence).putInt(KEY_UP_AT, keyed ? 1 : 0);
    return voice == null ? out : out.put(HEADER, voice.data());
  }

  private static boolean hasHeader(ByteBuffer datagram) {
    return datagram.limit() >= HEADER && datagram.getInt(0) == TAG;
  }

  private static boolean isKnownType(int type) {
    return type >= 1 && type <= LAST_TYPE;
  }
}
