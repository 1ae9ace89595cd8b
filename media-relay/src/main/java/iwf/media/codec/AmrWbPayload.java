package iwf.media.codec;

import io.netty.buffer.ByteBuf;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.util.List;

/**
 * The RTP payload of RFC 4867, for one channel without interleaving or CRCs, to and from frames in
 * its storage format (5.3).
 *
 * <pre>
 * bandwidth-efficient (4.3)   CMR:4       { F:1 FT:4 Q:1 }...       { speech }...        padding
 * octet-aligned (4.4)         CMR:4 0:4   { F:1 FT:4 Q:1 0:2 }...   { speech padding }...
 * a stored frame                            0:1 FT:4 Q:1 0:2          speech padding
 * </pre>
 */
public final class AmrWbPayload {
  /** The frame type of comfort noise. Lower types are speech, and equal to its mode. */
  public static final int SID = 9;

  public static final int SPEECH_LOST = 14;
  public static final int NO_DATA = 15;

  /** The CMR that asks for no mode. */
  public static final int NO_REQUEST = 15;

  /** What {@link #unpack} returns for a payload that must be discarded. */
  public static final int MALFORMED = -1;

  /** The most frames in one payload: twice a maxptime of 240 ms. */
  public static final int MAX_FRAMES = 24;

  public static final VoiceFrame NO_DATA_FRAME =
      VoiceFrame.of(Codec.AMR_WB, new byte[] {header(NO_DATA)});

  private static final VoiceFrame LOST_FRAME = VoiceFrame.lost(Codec.AMR_WB);

  private static final int RESERVED = -1;

  /** By frame type (TS 26.201). */
  private static final int[] SPEECH_BITS = {
    132, 177, 253, 285, 317, 365, 397, 461, 477, 40, RESERVED, RESERVED, RESERVED, RESERVED, 0, 0
  };

  private static final int F = 0x80;
  private static final int FT = 0x78;
  private static final int Q = 0x04;

  private AmrWbPayload() {}

  /** The frame's type; {@link #SPEECH_LOST} if it is lost, reserved or of the wrong length. */
  public static int frameType(VoiceFrame frame) {
    return isWellFormed(frame) ? type(frame.data()[0]) : SPEECH_LOST;
  }

  /** Appends a payload of 1 to {@link #MAX_FRAMES} frames, each of its {@link #frameType}. */
  public static void pack(boolean octetAligned, int cmr, List<VoiceFrame> frames, ByteBuf out) {
    int count = frames.size();
    if (count < 1 || count > MAX_FRAMES) {
      throw new IllegalArgumentException(
          "A payload holds 1 to " + MAX_FRAMES + " frames, not " + count);
    }
    if (cmr < 0 || cmr > NO_REQUEST) {
      throw new IllegalArgumentException("A CMR is 0 to 15, not " + cmr);
    }
    int used = append(out, 0, cmr << 4, width(octetAligned, 4));
    for (int i = 0; i < count; i++) {
      VoiceFrame frame = frames.get(i);
      int entry = isWellFormed(frame) ? frame.data()[0] & (FT | Q) : header(SPEECH_LOST);
      used = append(out, used, i < count - 1 ? entry | F : entry, width(octetAligned, 6));
    }
    for (int i = 0; i < count; i++) {
      VoiceFrame frame = frames.get(i);
      for (int at = 1, left = SPEECH_BITS[frameType(frame)]; left > 0; at++, left -= 8) {
        int bits = Math.min(left, 8);
        used = append(out, used, top(frame.data()[at], bits), width(octetAligned, bits));
      }
    }
  }

  /**
   * Adds the frames in the payload's readable bytes to {@code out}, and leaves its indexes alone. A
   * frame of type 14 comes out as {@link VoiceFrame#lost}.
   *
   * @return the mode asked for, or {@link #NO_REQUEST} if the CMR names none (4.3.1); or {@link
   *     #MALFORMED}, with nothing added, for a reserved frame type (4.3.2), a length that differs
   *     from the table of contents (4.5.1), or more than {@link #MAX_FRAMES}
   */
  public static int unpack(boolean octetAligned, ByteBuf payload, List<VoiceFrame> out) {
    long available = 8L * payload.readableBytes();
    int contents = width(octetAligned, 4);
    int entryBits = width(octetAligned, 6);

    int count = 0;
    int speechBits = 0;
    int entry;
    do {
      int at = contents + count * entryBits;
      if (count == MAX_FRAMES || at + entryBits > available) {
        return MALFORMED;
      }
      entry = read(payload, at, 6);
      if (SPEECH_BITS[type(entry)] == RESERVED) {
        return MALFORMED;
      }
      speechBits += width(octetAligned, SPEECH_BITS[type(entry)]);
      count++;
    } while ((entry & F) != 0);

    int speech = contents + count * entryBits;
    if (octets(speech + speechBits) != payload.readableBytes()) {
      return MALFORMED;
    }
    for (int i = 0; i < count; i++) {
      entry = read(payload, contents + i * entryBits, 6);
      out.add(readFrame(entry, payload, speech));
      speech += width(octetAligned, SPEECH_BITS[type(entry)]);
    }
    int cmr = read(payload, 0, 4) >> 4;
    return cmr < SID ? cmr : NO_REQUEST;
  }

  /** The first byte of an undamaged stored frame. */
  static byte header(int type) {
    return (byte) (type << 3 | Q);
  }

  /** Whether the frame is well formed and not marked as damaged. */
  static boolean isIntact(VoiceFrame frame) {
    return isWellFormed(frame) && (frame.data()[0] & Q) != 0;
  }

  private static boolean isWellFormed(VoiceFrame frame) {
    if (frame.isLost()) {
      return false;
    }
    int bits = SPEECH_BITS[type(frame.data()[0])];
    return bits != RESERVED && frame.data().length == 1 + octets(bits);
  }

  private static VoiceFrame readFrame(int entry, ByteBuf payload, int start) {
    int bits = SPEECH_BITS[type(entry)];
    if (bits == 0) {
      return type(entry) == NO_DATA ? NO_DATA_FRAME : LOST_FRAME;
    }
    byte[] data = new byte[1 + octets(bits)];
    data[0] = (byte) (entry & (FT | Q));
    for (int done = 0; done < bits; done += 8) {
      data[1 + done / 8] = (byte) read(payload, start + done, Math.min(bits - done, 8));
    }
    return VoiceFrame.of(Codec.AMR_WB, data);
  }

  /** Up to 8 bits from a bit offset, at the top of an octet. */
  private static int read(ByteBuf payload, int offset, int bits) {
    int index = payload.readerIndex() + offset / 8;
    int skip = offset % 8;
    int octet = payload.getByte(index) << skip;
    if (skip + bits > 8) {
      octet |= payload.getUnsignedByte(index + 1) >> (8 - skip);
    }
    return top(octet, bits);
  }

  /**
   * Appends the top bits of an octet whose other bits are zero. Takes and returns how many bits of
   * the buffer's last byte are used, 0 meaning all.
   */
  private static int append(ByteBuf out, int used, int octet, int bits) {
    if (used > 0) {
      int last = out.writerIndex() - 1;
      out.setByte(last, out.getByte(last) | (octet >> used));
    }
    if (used == 0 || used + bits > 8) {
      out.writeByte(octet << ((8 - used) % 8));
    }
    return (used + bits) % 8;
  }

  private static int top(int octet, int bits) {
    return octet & (0xff00 >> bits) & 0xff;
  }

  private static int type(int entry) {
    return (entry & FT) >> 3;
  }

  private static int width(boolean octetAligned, int bits) {
    return octetAligned ? 8 * octets(bits) : bits;
  }

  private static int octets(int bits) {
    return (bits + 7) / 8;
  }
}
