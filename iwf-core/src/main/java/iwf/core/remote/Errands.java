package iwf.core.remote;

import iwf.core.directory.Radio;
import iwf.core.time.Agenda;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.RadioControl;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Requests to adapters. Each has exactly one outcome, whatever the adapter does. */
final class Errands {
  /** Time for a trunked system to page a radio and hear from it. */
  static final Duration PATIENCE = Duration.ofSeconds(10);

  static final int MAX_OPEN = 1_000;

  /** What to ask of one radio. */
  interface Errand {
    void run(RadioControl control, Radio radio, Outcome outcome);
  }

  private final RemoteContext context;
  private int open;

  Errands(RemoteContext context) {
    this.context = context;
  }

  boolean haveRoomFor(int more) {
    return open + more <= MAX_OPEN;
  }

  /** Asks each radio in turn until one has done it. {@code done} may be told at once. */
  void run(List<Radio> radios, Errand errand, Consumer<Boolean> done) {
    if (radios.isEmpty()) {
      done.accept(false);
    } else if (!haveRoomFor(1)) {
      context.drops().accept("too-many-requests");
      done.accept(false);
    } else {
      Radio radio = radios.get(0);
      Runnable tryNext = () -> run(radios.subList(1, radios.size()), errand, done);
      errand.run(
          context.controls().apply(radio.system().name()),
          radio,
          new Awaited(() -> done.accept(true), tryNext));
    }
  }

  private final class Awaited implements Outcome {
    private final Runnable onDone;
    private final Runnable onFailed;
    private final Agenda.Timer patience = context.agenda().timer(this::unanswered);
    private boolean over;

    Awaited(Runnable onDone, Runnable onFailed) {
      this.onDone = onDone;
      this.onFailed = onFailed;
      open++;
      patience.start(PATIENCE);
    }

    @Override
    public void done() {
      end(onDone);
    }

    @Override
    public void failed() {
      end(onFailed);
    }

    private void unanswered() {
      context.drops().accept("request-unanswered");
      failed();
    }

    private void end(Runnable then) {
      if (!over) {
        over = true;
        open--;
        patience.stop();
        then.run();
      }
    }
  }
}
