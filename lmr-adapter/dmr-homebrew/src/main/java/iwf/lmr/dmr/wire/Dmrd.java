package iwf.lmr.dmr.wire;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The packet that carries a burst.
 *
 * <pre>
 * | "DMRD" | sequence | source (3) | destination (3) | repeater (4) | slot, private, type |
 * | stream (4) | burst (33) | bit errors | signal strength |
 * </pre>
 *
 * @param type 0x10 for voice burst A, 1 to 5 for B to F, or else 0x20 and the data type
 */
public record Dmrd(int sequence, Route route, int type, int stream, Burst burst) {
  public static final int PRIVACY_HEADER = 0x20;
  public static final int HEADER = 0x21;
  public static final int TERMINATOR = 0x22;

  static final int VOICE_SYNC = 0x10;

  private static final int SLOT_2 = 0x80;
  private static final int INDIVIDUAL = 0x40;
  private static final int SHORTEST = 53;
  private static final int LENGTH = 55;

  /** Null if the datagram is not one. The burst is copied. */
  public static @Nullable Dmrd read(ByteBuffer datagram) {
    if (!Message.DMRD.begins(datagram) || datagram.limit() < SHORTEST) {
      return null;
    }
    int flags = datagram.get(15);
    Route route =
        new Route(
            (flags & SLOT_2) == 0 ? 1 : 2,
            (flags & INDIVIDUAL) != 0,
            datagram.getInt(4) & 0xFFFFFF,
            datagram.getInt(7) & 0xFFFFFF);
    byte[] burst = new byte[Burst.OCTETS];
    datagram.get(20, burst);
    return new Dmrd(
        datagram.get(4) & 0xFF, route, flags & 0x3F, datagram.getInt(16), new Burst(burst));
  }

  public ByteBuffer toBytes(int repeater) {
    ByteBuffer out = ByteBuffer.allocate(LENGTH).put(Message.DMRD.tag());
    out.putInt((sequence << 24) | route.source());
    out.put((byte) (route.destination() >> 16)).putShort((short) route.destination());
    out.putInt(repeater);
    out.put(
        (byte) ((route.slot() == 2 ? SLOT_2 : 0) | (route.individual() ? INDIVIDUAL : 0) | type));
    burst.writeTo(out.putInt(stream));
    return out.clear();
  }

  public Dmrd on(Route other) {
    return new Dmrd(sequence, other, type, stream, burst);
  }

  public boolean isVoice() {
    return type < PRIVACY_HEADER && position() < Burst.SUPERFRAME;
  }

  /** Whether it belongs to a voice call, and not to a text message or the like. */
  public boolean isOfCall() {
    return isVoice() || (type >= PRIVACY_HEADER && type <= TERMINATOR);
  }

  /** Of a voice burst: 0 to 5, for A to F. */
  public int position() {
    return type >= VOICE_SYNC ? 0 : type;
  }

  /** That of a header or a terminator. */
  public Optional<LinkControl> linkControl() {
    return type == HEADER || type == TERMINATOR ? burst.linkControl(type) : Optional.empty();
  }

  /** In burst F the EMB's bit is left alone: later editions use it for the reverse channel. */
  public boolean indicatesPrivacy() {
    return type == PRIVACY_HEADER
        || (type >= 1 && type <= EmbeddedLc.FRAGMENTS && burst.indicatesPrivacy());
  }
}
