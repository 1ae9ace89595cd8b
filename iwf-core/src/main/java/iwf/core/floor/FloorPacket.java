package iwf.core.floor;

import org.jspecify.annotations.Nullable;

/**
 * A floor control message with what any of them may carry.
 *
 * @param indicator the Floor Indicator's bits (TS 24.380 8.2.3.15), or 0 if there is none
 * @param trackInfo the Track Info field's value in hexadecimal: a server only echoes it
 */
public record FloorPacket(
    FloorMessage message, boolean ackWanted, int indicator, @Nullable String trackInfo) {
  public static final int NORMAL_CALL = 0x8000;
  public static final int BROADCAST_CALL = 0x4000;
  public static final int QUEUEING_SUPPORTED = 0x0400;
  public static final int DUAL_FLOOR = 0x0200;

  /** The message alone. */
  public static FloorPacket of(FloorMessage message) {
    return new FloorPacket(message, false, 0, null);
  }

  /** The Floor Indicator of a call. */
  public static int indicator(boolean broadcast, boolean queueing) {
    return (broadcast ? BROADCAST_CALL : NORMAL_CALL) | (queueing ? QUEUEING_SUPPORTED : 0);
  }
}
