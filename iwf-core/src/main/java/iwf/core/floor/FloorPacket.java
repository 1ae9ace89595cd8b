package iwf.core.floor;

import iwf.lmr.api.Urgency;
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
  public static final int EMERGENCY_CALL = 0x1000;
  public static final int IMMINENT_PERIL_CALL = 0x0800;
  public static final int QUEUEING_SUPPORTED = 0x0400;
  public static final int DUAL_FLOOR = 0x0200;
  public static final int TEMPORARY_GROUP = 0x0100;

  /** The message alone. */
  public static FloorPacket of(FloorMessage message) {
    return new FloorPacket(message, false, 0, null);
  }

  /** The Floor Indicator of a call. */
  public static int indicator(boolean broadcast, boolean queueing, Urgency urgency) {
    int kind =
        switch (urgency) {
          case NORMAL -> broadcast ? 0 : NORMAL_CALL;
          case IMMINENT_PERIL -> IMMINENT_PERIL_CALL;
          case EMERGENCY -> EMERGENCY_CALL;
        };
    return kind | (broadcast ? BROADCAST_CALL : 0) | (queueing ? QUEUEING_SUPPORTED : 0);
  }

  public boolean has(int bit) {
    return (indicator & bit) != 0;
  }

  public Urgency urgency() {
    if (has(EMERGENCY_CALL)) {
      return Urgency.EMERGENCY;
    }
    return has(IMMINENT_PERIL_CALL) ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
  }
}
