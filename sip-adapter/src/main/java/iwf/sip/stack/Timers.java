package iwf.sip.stack;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import iwf.sip.stack.Loop.Timer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A stack's timers, ours and JAIN-SIP's. They run on the loop's clock, and stop together. */
final class Timers {
  private final Loop loop;
  private final Set<Running> running = new HashSet<>();
  private boolean stopped;

  Timers(Loop loop) {
    this.loop = loop;
  }

  Timer schedule(Duration delay, Runnable task) {
    if (stopped) {
      return Timer.NONE;
    }
    Running timer = new Running(delay, task);
    running.add(timer);
    return timer;
  }

  void stop() {
    stopped = true;
    List.copyOf(running).forEach(Timer::cancel);
  }

  private final class Running implements Timer {
    private final Timer onLoop;

    Running(Duration delay, Runnable task) {
      onLoop =
          loop.schedule(
              delay,
              () -> {
                running.remove(this);
                task.run();
              });
    }

    @Override
    public void cancel() {
      if (running.remove(this)) {
        onLoop.cancel();
      }
    }
  }

  /** It is public because JAIN-SIP makes it by name. */
  public static final class ForJain implements SipTimer {
    private @Nullable JainStack stack;

    /** The stack is still being constructed, and has no timers yet. */
    @Override
    public void start(SipStackImpl stack, Properties settings) {
      this.stack = (JainStack) stack;
    }

    @Override
    public boolean schedule(SIPStackTimerTask task, long delay) {
      task.setSipTimerTask(timers().schedule(Duration.ofMillis(delay), task::runTask));
      return true;
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delay, long period) {
      Runnable tick =
          () -> {
            // First, so that the task can cancel itself.
            scheduleWithFixedDelay(task, period, period);
            task.runTask();
          };
      task.setSipTimerTask(timers().schedule(Duration.ofMillis(delay), tick));
      return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
      task.cleanUpBeforeCancel();
      ((Timer) task.getSipTimerTask()).cancel();
      return true;
    }

    @Override
    public boolean isStarted() {
      return !timers().stopped;
    }

    @Override
    public void stop() {
      timers().stop();
    }

    private Timers timers() {
      return requireNonNull(stack).timers;
    }
  }
}
