package iwf.lmr.p25.wire;

import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ISSI's RTP payload, which carries both floor control and voice.
 *
 * <pre>
 * | signal, compact, block count (6) | every block's header | every block |
 * block header:  | 1 | type (7) | time offset (14) | length (10) |
 * first block:   | mute, packet type (7) | service options | TSN (7), losing audio | interval |
 * </pre>
 *
 * @param tsn numbers a transmission: even from a serving RFSS, odd from the home, 0 for the link
 * @param interval the period of heartbeats that the sender wants, in seconds; 0 says nothing
 */
public record PttPacket(
    PacketType type,
    boolean muted,
    int serviceOptions,
    int tsn,
    boolean losingAudio,
    int interval,
    @Nullable ControlWord talker,
    @Nullable HeaderWord header,
    List<VoiceBlock> voice) {

  public static final int MAX_TSN = 127;

  private static final int SIGNAL = 0x80;
  private static final int COMPACT = 0x40;
  private static final int BLOCK_COUNT = 0x3F;
  private static final int BLOCK_HEADER = 4;
  private static final int BLOCK_LENGTH = 0x3FF;
  private static final int MUTED = 0x80;
  private static final int EMERGENCY = 0x80;
  private static final int ENCRYPTED = 0x40;
  private static final int NORMAL_SERVICE = 0x04;

  private static final int VOICE_BLOCK = 0;
  private static final int TYPE_BLOCK = 1;
  private static final int HEADER_BLOCK = 5;
  private static final int CONTROL_BLOCK = 11;
  private static final int CONSOLE_BLOCK = 15;
  private static final int TYPE_SIZE = 4;

  /** A packet of one block, about an ordinary, clear transmission. */
  public static PttPacket of(PacketType type, int tsn) {
    return new PttPacket(type, false, NORMAL_SERVICE, tsn, false, 0, null, null, List.of());
  }

  public PttPacket withTalker(ControlWord talker) {
    return new PttPacket(
        type, muted, serviceOptions, tsn, losingAudio, interval, talker, header, voice);
  }

  public PttPacket withVoice(@Nullable HeaderWord header, List<VoiceBlock> voice) {
    return new PttPacket(
        type, muted, serviceOptions, tsn, losingAudio, interval, talker, header, voice);
  }

  /** The same words, in a packet of this type and transmission. */
  public PttPacket as(PacketType type, int tsn) {
    return new PttPacket(type, false, serviceOptions, tsn, false, 0, talker, header, voice);
  }

  public PttPacket withInterval(int interval) {
    return new PttPacket(
        type, muted, serviceOptions, tsn, losingAudio, interval, talker, header, voice);
  }

  public PttPacket withMuted(boolean muted) {
    return new PttPacket(
        type, muted, serviceOptions, tsn, losingAudio, interval, talker, header, voice);
  }

  public PttPacket withEmergency(boolean emergency) {
    return withOption(EMERGENCY, emergency);
  }

  public PttPacket withEncryption(boolean encrypted) {
    return withOption(ENCRYPTED, encrypted);
  }

  private PttPacket withOption(int option, boolean set) {
    int options = set ? serviceOptions | option : serviceOptions & ~option;
    return new PttPacket(type, muted, options, tsn, losingAudio, interval, talker, header, voice);
  }

  public boolean isEmergency() {
    return (serviceOptions & EMERGENCY) != 0;
  }

  public boolean isEncrypted() {
    return (serviceOptions & ENCRYPTED) != 0;
  }

  /**
   * Reads the buffer's remaining bytes, and keeps none of them. Unknown blocks are skipped.
   *
   * @return null if the payload is malformed, or has compact headers
   */
  public static @Nullable PttPacket read(ByteBuffer payload) {
    ByteBuffer in = payload.slice();
    if (!in.hasRemaining() || (in.get(0) & COMPACT) != 0) {
      return null;
    }
    int count = in.get(0) & BLOCK_COUNT;
    int at = 1 + count * BLOCK_HEADER;
    if (at > in.limit()) {
      return null;
    }
    ByteBuffer first = null;
    ControlWord talker = null;
    HeaderWord header = null;
    List<VoiceBlock> voice = new ArrayList<>(3);
    for (int i = 0; i < count; i++) {
      int blockHeader = in.getInt(1 + i * BLOCK_HEADER);
      int blockType = (blockHeader >> 24) & 0x7F; // some peers leave the top bit clear
      int length = blockHeader & BLOCK_LENGTH;
      if (at + length > in.limit() || length < leastLength(blockType)) {
        return null;
      }
      ByteBuffer block = in.slice(at, length);
      at += length;
      switch (blockType) {
        case TYPE_BLOCK -> first = block;
        case CONTROL_BLOCK, CONSOLE_BLOCK -> talker = ControlWord.read(block);
        case HEADER_BLOCK -> header = HeaderWord.read(block);
        case VOICE_BLOCK -> {
          VoiceBlock frame = VoiceBlock.read(block);
          if (frame == null) {
            return null;
          }
          voice.add(frame);
        }
        default -> {}
      }
    }
    PacketType type = first == null ? null : PacketType.of(first.get(0) & 0x7F);
    if (first == null || type == null) {
      return null;
    }
    return new PttPacket(
        type,
        (first.get(0) & MUTED) != 0,
        first.get(1) & 0xFF,
        (first.get(2) & 0xFF) >> 1,
        (first.get(2) & 1) != 0,
        first.get(3) & 0xFF,
        talker,
        header,
        voice);
  }

  /** The whole datagram, ready to send. */
  public ByteBuffer toBytes(RtpHeader rtp) {
    int count = 1 + (talker == null ? 0 : 1) + (header == null ? 0 : 1) + voice.size();
    // No block that we write is larger than the header word.
    var out = ByteBuffer.allocate(RtpHeader.SIZE + 1 + count * (BLOCK_HEADER + HeaderWord.SIZE));
    rtp.write(out);
    boolean signal =
        switch (type) {
          case PROGRESS, GRANT, START, MUTE, UNMUTE -> true;
          default -> false;
        };
    out.put((byte) ((signal ? SIGNAL : 0) | count));

    int headerAt = out.position();
    ByteBuffer headers = out.slice(headerAt, count * BLOCK_HEADER);
    out.position(headerAt + headers.limit());

    headers.putInt(blockHeader(TYPE_BLOCK, TYPE_SIZE));
    out.put((byte) ((muted ? MUTED : 0) | type.code)).put((byte) serviceOptions);
    out.put((byte) ((tsn << 1) | (losingAudio ? 1 : 0))).put((byte) interval);
    if (talker != null) {
      headers.putInt(blockHeader(CONTROL_BLOCK, ControlWord.SIZE));
      talker.write(out);
    }
    if (header != null) {
      headers.putInt(blockHeader(HEADER_BLOCK, HeaderWord.SIZE));
      header.write(out);
    }
    for (VoiceBlock block : voice) {
      headers.putInt(blockHeader(VOICE_BLOCK, block.size()));
      block.write(out);
    }
    return out.flip();
  }

  private static int blockHeader(int blockType, int length) {
    return ((0x80 | blockType) << 24) | length;
  }

  private static int leastLength(int blockType) {
    return switch (blockType) {
      case TYPE_BLOCK -> TYPE_SIZE;
      case CONTROL_BLOCK, CONSOLE_BLOCK -> ControlWord.SIZE;
      case HEADER_BLOCK -> HeaderWord.SIZE;
      default -> 0;
    };
  }
}
