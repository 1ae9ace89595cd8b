package iwf.core.floor;

import java.time.Duration;

/** The timers and counters of TS 24.380 11, at their usual values. T2 and T4 are the group's. */
public final class FloorTimers {
  /** End of RTP media. */
  public static final Duration T1 = Duration.ofSeconds(4);

  /** Stop talking grace. */
  public static final Duration T3 = Duration.ofSeconds(3);

  /** Floor Idle. */
  public static final Duration T7 = Duration.ofSeconds(1);

  public static final int C7 = 10;

  /** Floor Revoke. */
  public static final Duration T8 = Duration.ofSeconds(1);

  /** Retry-after. */
  public static final Duration T9 = Duration.ofSeconds(5);

  /** Floor Granted. */
  public static final Duration T20 = Duration.ofSeconds(1);

  public static final int C20 = 3;

  /** Floor Release. */
  public static final Duration T100 = Duration.ofSeconds(1);

  public static final int C100 = 3;

  /** Floor Request. */
  public static final Duration T101 = Duration.ofSeconds(1);

  public static final int C101 = 3;

  /** End of RTP media, at a participant. */
  public static final Duration T103 = T1;

  /** Floor Queue Position Request. */
  public static final Duration T104 = Duration.ofSeconds(1);

  public static final int C104 = 3;

  /** Queued granted user action. */
  public static final Duration T132 = Duration.ofSeconds(2);

  /** Ours: speech has another socket, so its last packets may trail the release by this much. */
  public static final Duration TAIL = Duration.ofMillis(200);

  private FloorTimers() {}
}
