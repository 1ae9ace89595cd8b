package iwf.core.time;

import java.time.Duration;

/** A timer and its counter, such as T101 and C101: sends now, then again until it is stopped. */
public final class Repeater {
  private final Agenda.Timer timer;
  private final Duration interval;
  private final int limit;
  private final Runnable send;
  private final Runnable exhausted;
  private int count;

  /**
   * Makes one that is stopped.
   *
   * @param limit sends in all, the first included
   * @param exhausted runs one interval after the last send
   */
  public Repeater(Agenda agenda, Duration interval, int limit, Runnable send, Runnable exhausted) {
    this.interval = interval;
    this.limit = limit;
    this.send = send;
    this.exhausted = exhausted;
    this.timer = agenda.timer(this::expired);
  }

  public void start() {
    startAfterFirstSend();
    send.run();
  }

  /** For when the first send has gone by another way. */
  public void startAfterFirstSend() {
    count = 1;
    timer.start(interval);
  }

  public void stop() {
    timer.stop();
  }

  public boolean isRunning() {
    return timer.isRunning();
  }

  private void expired() {
    if (count++ < limit) {
      timer.start(interval);
      send.run();
    } else {
      exhausted.run();
    }
  }
}
