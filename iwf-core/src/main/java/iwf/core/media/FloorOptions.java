package iwf.core.media;

import iwf.core.floor.Seat;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;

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

  /** An offer of ours, which always names the SSRC that we want on floor messages. */
  public static FloorOptions offer(
      boolean queueing,
      int priority,
      boolean implicitRequest,
      boolean granted,
      RandomGenerator random) {
    return new FloorOptions(
        queueing,
        OptionalInt.of(priority),
        implicitRequest,
        granted,
        OptionalInt.empty(),
        OptionalInt.of(random.nextInt()));
  }

  /** The answer of an invited participant, who repeats this offer (TS 24.380 14.3). */
  public FloorOptions echoed(RandomGenerator random) {
    return new FloorOptions(
        queueing, priority, false, false, OptionalInt.empty(), ourFloorSsrc(random));
  }

  /**
   * The floor control server's answer, which adds no option that this offer lacks (14.3).
   *
   * @param grantedSsrc present if the participant has the floor
   */
  public FloorOptions answeredFor(
      Seat.Terms terms, boolean requested, OptionalInt grantedSsrc, RandomGenerator random) {
    return new FloorOptions(
        terms.queueing(),
        priority.isPresent() ? OptionalInt.of(terms.priority()) : OptionalInt.empty(),
        requested,
        granted && grantedSsrc.isPresent(),
        grantedSsrc,
        ourFloorSsrc(random));
  }

  private OptionalInt ourFloorSsrc(RandomGenerator random) {
    return floorSsrc.isPresent() ? OptionalInt.of(random.nextInt()) : OptionalInt.empty();
  }
}
