package iwf.core.floor;

import java.util.HexFormat;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The Track Info field, in hexadecimal (TS 24.380 8.2.3.13). Each non-controlling function that a
 * request passes adds a reference, and takes it off the answer.
 */
public final class TrackInfo {
  /** The length and padded text of the participant type "unknown". */
  private static final String UNKNOWN_TYPE = "07756e6b6e6f776e00";

  private static final int REFERENCE_DIGITS = 8;

  private TrackInfo() {}

  public static String push(@Nullable String track, boolean queueing, int reference) {
    String head = track != null ? track : (queueing ? "01" : "00") + UNKNOWN_TYPE;
    return head + HexFormat.of().toHexDigits(reference);
  }

  /** The last reference, if there is one. */
  public static OptionalInt peek(String track) {
    return references(track) < 1
        ? OptionalInt.empty()
        : OptionalInt.of(
            HexFormat.fromHexDigits(track, track.length() - REFERENCE_DIGITS, track.length()));
  }

  /** Without the last reference; null if no other is left. */
  public static @Nullable String pop(String track) {
    return references(track) < 2 ? null : track.substring(0, track.length() - REFERENCE_DIGITS);
  }

  public static boolean canQueue(String track) {
    return track.startsWith("01");
  }

  private static int references(String track) {
    if (track.length() < 4) {
      return 0;
    }
    int typeWords = (HexFormat.fromHexDigits(track, 2, 4) + 3) / 4;
    return (track.length() - 4) / REFERENCE_DIGITS - typeWords;
  }
}
