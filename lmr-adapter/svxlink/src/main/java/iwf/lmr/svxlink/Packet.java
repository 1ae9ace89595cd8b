package iwf.lmr.svxlink;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A UDP message. One sequence runs through all the types.
 *
 * <pre>
 * | type (2) | client id (2) | sequence (2) | in audio: length (2), one packet of the codec |
 * </pre>
 */
record Packet(int type, int client, int sequence, ByteBuffer audio) {
  static final int HEARTBEAT = 1;
  static final int AUDIO = 101;

  /** The end of a transmission. */
  static final int FLUSH = 102;

  static final int FLUSHED = 103;

  private static final int HEADER = 6;

  /** Null if it is malformed. The audio is copied. */
  static @Nullable Packet read(ByteBuffer datagram) {
    if (datagram.limit() < HEADER) {
      return null;
    }
    int type = datagram.getChar(0);
    byte[] audio = {};
    if (type == AUDIO) {
      int room = datagram.limit() - HEADER - Short.BYTES;
      if (room < 0 || datagram.getChar(HEADER) > room) {
        return null;
      }
      audio = Control.bytes(datagram.position(HEADER));
    }
    return new Packet(type, datagram.getChar(2), datagram.getChar(4), ByteBuffer.wrap(audio));
  }

  ByteBuffer toBytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER + Short.BYTES + audio.remaining());
    out.putShort((short) type).putShort((short) client).putShort((short) sequence);
    if (type == AUDIO) {
      out.putShort((short) audio.remaining()).put(audio.duplicate());
    }
    return out.flip();
  }
}
