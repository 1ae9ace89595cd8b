package iwf.core.media;

import java.util.OptionalInt;

/**
 * What one side of a leg says about floor control (TS 24.380 14).
 *
 * @param queueing {@code mc_queueing}
 * @param priority {@code mc_priority}
 * @param implicitRequest {@code mc_implicit_request}
 * @param granted {@code mc_granted}
 * @param speechSsrc {@code mc_ssrc}, as 32 bits
 * @param floorSsrc {@code mc_floor_ssrc}, as 32 bits
 */
public record FloorOptions(
    boolean queueing,
    OptionalInt priority,
    boolean implicitRequest,
    boolean granted,
    OptionalInt speechSsrc,
    OptionalInt floorSsrc) {

  public static final FloorOptions NONE =
      new FloorOptions(
          false, OptionalInt.empty(), false, false, OptionalInt.empty(), OptionalInt.empty());
}
