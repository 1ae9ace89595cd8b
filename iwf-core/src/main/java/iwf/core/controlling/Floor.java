package iwf.core.controlling;

import iwf.core.talk.Talk;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Who is heard where in one call: by our decision, or by a temporary group's controlling
 * function's.
 */
interface Floor {
  /**
   * Whoever talks while the one kind of floor gives way to the other.
   *
   * @param leg null for a radio
   */
  record Holder(@Nullable MemberLeg leg, Talk talk, int ssrc) {}

  /** Lets a leg in. One who comes in the middle of a talk is told of it and hears it. */
  void admit(MemberLeg leg, boolean mayTalk);

  /**
   * Tells a leg how the floor stands, or takes the request that its signalling carried.
   *
   * @return the SSRC to send with, if it now has the floor
   */
  OptionalInt welcome(MemberLeg leg, boolean asksForFloor);

  void request(Talk radioTalk, boolean mayTalk);

  void release(Talk radioTalk);

  /** Somebody has come or gone, or the condition has changed. */
  void review();

  /** The talk that has the floor. */
  @Nullable Talk talk();

  /** Takes the floor from whoever has it, if it is ours to take. */
  default void revoke() {}

  void close();
}
