package iwf.server.calls;

import iwf.core.alert.AlarmPort;
import iwf.core.alert.Answer;
import iwf.core.desk.AlertDesk;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Outcome;
import iwf.server.radio.RadioHost;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries alarms between the desk's loop and the adapters' threads. An adapter that throws has
 * failed, one that never answers is timed out by the desk, and one that is stuck is sent no more.
 */
final class AlarmBridge implements AlarmPort {
  /** Commands waiting for one adapter, and its alarms waiting for the desk. */
  private static final int MAX_WAITING = 20_000;

  private final CallLoop loop;
  private final Map<String, Line> lines = new ConcurrentHashMap<>();

  AlarmBridge(CallLoop loop) {
    this.loop = loop;
  }

  /** Before the radio system starts. */
  void serve(RadioHost host, AlertDesk desk) {
    String system = host.systemName();
    host.onLink(up -> loop.execute(() -> desk.linkChanged(system, up)));
    if (host.settings().system().abilities().has(Abilities.Feature.ALARMS)) {
      Line line = new Line(host, desk);
      lines.put(system, line);
      host.onStart(adapter -> line.alarms = adapter.alarms(line));
    }
  }

  @Override
  public void changed(String system, Alarm alarm, Alarms.State state) {
    command(system, answer -> {}, (alarms, outcome) -> alarms.changed(alarm, state));
  }

  @Override
  public void announce(String system, Alarm alarm, int recipient, Consumer<Answer> answer) {
    command(system, answer, (alarms, outcome) -> alarms.announce(alarm, recipient, outcome));
  }

  @Override
  public void withdraw(String system, Alarm alarm, int recipient, Consumer<Answer> answer) {
    command(system, answer, (alarms, outcome) -> alarms.withdraw(alarm, recipient, outcome));
  }

  private void command(String system, Consumer<Answer> answer, BiConsumer<Alarms, Outcome> step) {
    Line line = Objects.requireNonNull(lines.get(system));
    Outcome outcome =
        once(
            done ->
                loop.execute(
                    () -> answer.accept(done ? Answer.DELIVERED : Answer.failed("not shown"))));
    if (line.commands.get() >= MAX_WAITING) {
      line.host.dropped("alarms-backed-up");
      outcome.failed();
      return;
    }
    line.commands.incrementAndGet();
    line.host.execute(
        () -> {
          line.commands.decrementAndGet();
          boolean returned = false;
          try {
            // A command from before the adapter has started is repeated when its link comes up.
            if (line.alarms != null) {
              step.accept(line.alarms, outcome);
              returned = true;
            }
          } finally {
            if (!returned) {
              outcome.failed();
            }
          }
        });
  }

  private static Outcome once(Consumer<Boolean> result) {
    AtomicBoolean given = new AtomicBoolean();
    return new Outcome() {
      @Override
      public void done() {
        give(true);
      }

      @Override
      public void failed() {
        give(false);
      }

      private void give(boolean done) {
        if (!given.getAndSet(true)) {
          result.accept(done);
        }
      }
    };
  }

  private final class Line implements Alarms.Listener {
    final RadioHost host;
    final AlertDesk desk;
    final AtomicInteger commands = new AtomicInteger();
    final AtomicInteger unanswered = new AtomicInteger();

    /** Set and used on the adapter's thread. */
    @Nullable Alarms alarms;

    Line(RadioHost host, AlertDesk desk) {
      this.host = host;
      this.desk = desk;
    }

    @Override
    public void raised(Alarm alarm, Outcome outcome) {
      ask(outcome, back -> desk.raised(host.systemName(), alarm, back));
    }

    @Override
    public void cancelled(Alarm alarm, int by, Outcome outcome) {
      ask(outcome, back -> desk.cancelled(host.systemName(), alarm, by, back));
    }

    private void ask(Outcome outcome, Consumer<Outcome> request) {
      Outcome back =
          once(
              done -> {
                unanswered.decrementAndGet();
                host.execute(done ? outcome::done : outcome::failed);
              });
      if (unanswered.incrementAndGet() > MAX_WAITING) {
        host.dropped("alarms-backed-up");
        back.failed();
        return;
      }
      loop.execute(
          () -> {
            try {
              request.accept(back);
            } catch (RuntimeException e) {
              back.failed();
              throw e;
            }
          });
    }
  }
}
