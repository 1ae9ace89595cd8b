package iwf.core.time;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Timers without a clock. The owner says what time it is, and asks when to say so next; a test
 * simply jumps. Times are monotonic nanoseconds. Starting and stopping a timer allocates nothing.
 */
public final class Agenda {
  /** A task that can be set to run once, and set again. */
  public final class Timer {
    private final Runnable task;
    private long deadline;
    private long order;
    private int slot = -1;

    private Timer(Runnable task) {
      this.task = task;
    }

    /** Starts the timer, or restarts it. */
    public void start(Duration delay) {
      startAt(now + delay.toNanos());
    }

    /** A time in the past means as soon as the current event is over. */
    public void startAt(long time) {
      stop();
      deadline = time - now < 0 ? now : time;
      order = started++;
      slot = heap.size();
      heap.add(this);
      settle(this);
    }

    public void stop() {
      if (slot < 0) {
        return;
      }
      Timer last = heap.remove(heap.size() - 1);
      if (last != this) {
        place(last, slot);
        settle(last);
      }
      slot = -1;
    }

    public boolean isRunning() {
      return slot >= 0;
    }

    /** Only while it runs. */
    public Duration remaining() {
      return Duration.ofNanos(deadline - now);
    }

    private boolean precedes(Timer other) {
      return deadline != other.deadline ? deadline - other.deadline < 0 : order < other.order;
    }
  }

  private final List<Timer> heap = new ArrayList<>();
  private long now;
  private long started;

  public Agenda(long now) {
    this.now = now;
  }

  public long now() {
    return now;
  }

  public Duration since(long time) {
    return Duration.ofNanos(now - time);
  }

  public Timer timer(Runnable task) {
    return new Timer(task);
  }

  /** Runs a task once the current event is over, so that it re-enters nothing. */
  public void soon(Runnable task) {
    new Timer(task).startAt(now);
  }

  public boolean isEmpty() {
    return heap.isEmpty();
  }

  /** Only if not empty. */
  public long nextDeadline() {
    return heap.get(0).deadline;
  }

  /** Runs what is due, in order. A task sees its own deadline as the time, so nothing drifts. */
  public void advanceTo(long time) {
    while (!heap.isEmpty() && nextDeadline() - time <= 0) {
      Timer due = heap.get(0);
      due.stop();
      now = due.deadline;
      due.task.run();
    }
    if (time - now > 0) {
      now = time;
    }
  }

  /** Moves a timer up or down the binary heap to where it belongs. */
  private void settle(Timer timer) {
    int slot = timer.slot;
    while (slot > 0 && timer.precedes(heap.get((slot - 1) / 2))) {
      place(heap.get((slot - 1) / 2), slot);
      slot = (slot - 1) / 2;
    }
    for (int child = 2 * slot + 1; child < heap.size(); child = 2 * slot + 1) {
      if (child + 1 < heap.size() && heap.get(child + 1).precedes(heap.get(child))) {
        child++;
      }
      if (!heap.get(child).precedes(timer)) {
        break;
      }
      place(heap.get(child), slot);
      slot = child;
    }
    place(timer, slot);
  }

  private void place(Timer timer, int slot) {
    heap.set(slot, timer);
    timer.slot = slot;
  }
}
