package iwf.lmr.dmr.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A talker's name, in up to four link controls (TS 102 361-2 7.1.1.4, 7.1.1.5). An instance gathers
 * one transmission's.
 *
 * <pre>
 * | format (2 bits) | length (5) | text: from this bit if it has 7 to a character, else the next |
 * </pre>
 */
public final class TalkerAlias {
  /** A block that a repeater has taken out of a radio's voice, and sent in a DMRA packet. */
  public record Block(int source, LinkControl control) {
    /** Null if the packet is malformed. */
    public static @Nullable Block read(ByteBuffer datagram) {
      ByteBuffer body = Message.DMRA.body(datagram);
      if (body.remaining() < Integer.BYTES + BLOCK_OCTETS) {
        return null;
      }
      int sourceAndBlock = body.getInt();
      int block = sourceAndBlock & 0xFF;
      return block < BLOCKS
          ? new Block(sourceAndBlock >>> 8, LinkControl.alias(block, body))
          : null;
    }
  }

  static final int BLOCKS = 4;

  private static final int BLOCK_OCTETS = 7;
  private static final int TEXT_OCTETS = BLOCKS * BLOCK_OCTETS - 1;
  private static final int SEVEN_BIT = 0;
  private static final int EIGHT_BIT = 1;
  private static final int UTF8 = 2;
  private static final int UTF16 = 3;

  private final byte[] octets = new byte[BLOCKS * BLOCK_OCTETS];
  private final BitSet present = new BitSet(BLOCKS);

  /** As much of the name as fits: 27 characters of Latin-1, or else 13. None for an empty one. */
  public static List<LinkControl> encode(String name) {
    boolean latin = ISO_8859_1.newEncoder().canEncode(name);
    int length = Math.min(name.length(), latin ? TEXT_OCTETS : TEXT_OCTETS / 2);
    if (length == 0) {
      return List.of();
    }
    if (Character.isHighSurrogate(name.charAt(length - 1))) {
      length--;
    }
    ByteBuffer all = ByteBuffer.allocate(BLOCKS * BLOCK_OCTETS);
    all.put((byte) (((latin ? EIGHT_BIT : UTF16) << 6) | (length << 1)));
    int used =
        all.put(name.substring(0, length).getBytes(latin ? ISO_8859_1 : UTF_16BE)).position();
    List<LinkControl> blocks = new ArrayList<>();
    for (all.clear(); all.position() < used; ) {
      blocks.add(LinkControl.alias(blocks.size(), all));
    }
    return blocks;
  }

  /**
   * Takes any link control. Gives the name, if this was a part of it and all the parts are here.
   */
  public Optional<String> add(LinkControl control) {
    if (!control.isAlias()) {
      return Optional.empty();
    }
    System.arraycopy(control.body(), 0, octets, control.aliasBlock() * BLOCK_OCTETS, BLOCK_OCTETS);
    present.set(control.aliasBlock());
    int format = Bits.getInt(octets, 0, 2);
    int length = Bits.getInt(octets, 2, 5);
    int bits = format == SEVEN_BIT ? 7 + 7 * length : 8 + (format == UTF16 ? 16 : 8) * length;
    if (8 * BLOCK_OCTETS * present.nextClearBit(0) < Math.min(bits, 8 * octets.length)) {
      return Optional.empty();
    }
    String text = text(format);
    return Optional.of(text.substring(0, Math.min(length, text.length())).trim());
  }

  private String text(int format) {
    if (format != SEVEN_BIT) {
      return new String(
          octets,
          1,
          TEXT_OCTETS - (format == UTF16 ? 1 : 0),
          format == UTF16 ? UTF_16BE : format == UTF8 ? UTF_8 : ISO_8859_1);
    }
    StringBuilder text = new StringBuilder();
    for (int at = 7; at < 8 * octets.length; at += 7) {
      text.append((char) Bits.get(octets, at, 7));
    }
    return text.toString();
  }
}
