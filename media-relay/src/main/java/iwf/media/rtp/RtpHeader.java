package iwf.media.rtp;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The fixed header of RFC 3550 5.1. Buffers are big-endian.
 *
 * <pre>
 * | V V P X C C C C | M, payload type | sequence (16) | timestamp (32) | SSRC (32) |
 * </pre>
 */
public record RtpHeader(boolean marker, int payloadType, int sequence, int timestamp, int ssrc) {
  public static final int SIZE = 12;

  private static final int VERSION_MASK = 0xC0;
  private static final int VERSION_2 = 0x80;
  private static final int PADDING = 0x20;
  private static final int EXTENSION = 0x10;
  private static final int CSRC_COUNT = 0x0F;
  private static final int MARKER = 0x80;

  /**
   * Reads a header, and leaves the buffer's position and limit around the payload.
   *
   * @return null, with the buffer untouched, if the packet is malformed or is RTCP
   */
  public static @Nullable RtpHeader read(ByteBuffer packet) {
    int at = packet.position();
    return skip(packet) ? at(packet, at) : null;
  }

  /** The header at an index, where {@link #skip} has found one. */
  public static RtpHeader at(ByteBuffer packet, int at) {
    int type = packet.get(at + 1) & 0xFF;
    return new RtpHeader(
        (type & MARKER) != 0,
        type & ~MARKER,
        packet.getChar(at + 2),
        packet.getInt(at + 4),
        packet.getInt(at + 8));
  }

  /** As {@link #read}, without making the header. */
  public static boolean skip(ByteBuffer packet) {
    int at = packet.position();
    int end = packet.limit();
    if (end - at < SIZE) {
      return false;
    }
    int flags = packet.get(at) & 0xFF;
    int type = packet.get(at + 1) & 0xFF;
    boolean rtcp = type >= 192 && type <= 223; // RFC 5761 4
    if ((flags & VERSION_MASK) != VERSION_2 || rtcp) {
      return false;
    }
    int payload = at + SIZE + 4 * (flags & CSRC_COUNT);
    if ((flags & EXTENSION) != 0) {
      if (payload + 4 > end) {
        return false;
      }
      payload += 4 + 4 * packet.getChar(payload + 2);
    }
    if ((flags & PADDING) != 0) {
      int padding = packet.get(end - 1) & 0xFF;
      if (padding == 0) {
        return false;
      }
      end -= padding;
    }
    if (payload > end) {
      return false;
    }
    packet.position(payload).limit(end);
    return true;
  }

  /** Writes {@link #SIZE} bytes. Only the low 16 bits of the sequence are used. */
  public void write(ByteBuffer out) {
    out.put((byte) VERSION_2)
        .put((byte) ((marker ? MARKER : 0) | (payloadType & 0x7F)))
        .putShort((short) sequence)
        .putInt(timestamp)
        .putInt(ssrc);
  }
}
