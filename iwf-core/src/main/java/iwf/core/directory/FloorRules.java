package iwf.core.directory;

import java.time.Duration;

/**
 * How a group's floor is shared.
 *
 * @param hangTime T4: how long an idle call lasts
 * @param maxTalk T2: how long one transmission may last
 * @param maxHold how long speech is held while the far side has not granted
 * @param queueSize how many requests may wait; 0 turns queueing off
 * @param radioPriority the floor priority of a radio that has none of its own
 * @param preemptPriority from this priority up, a request interrupts a talker of a lower one
 */
public record FloorRules(
    Duration hangTime,
    Duration maxTalk,
    Duration maxHold,
    int queueSize,
    int radioPriority,
    int preemptPriority) {

  /** The longest {@code maxHold}: the media relay keeps a little more than this. */
  public static final Duration HOLD_LIMIT = Duration.ofSeconds(10);

  public static final FloorRules DEFAULT =
      new FloorRules(
          Duration.ofSeconds(30),
          Duration.ofSeconds(30),
          Duration.ofSeconds(6),
          10,
          Member.DEFAULT_PRIORITY,
          10);

  public FloorRules withMaxTalk(Duration longest) {
    return new FloorRules(hangTime, longest, maxHold, queueSize, radioPriority, preemptPriority);
  }

  public boolean preempts(int priority, int talkerPriority) {
    return priority >= preemptPriority && priority > talkerPriority;
  }
}
