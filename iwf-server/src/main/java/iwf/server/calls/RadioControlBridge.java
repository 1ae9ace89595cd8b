package iwf.server.calls;

import iwf.lmr.api.Outcome;
import iwf.lmr.api.RadioControl;
import iwf.server.radio.RadioHost;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;

/** One adapter's radio control as the desk sees it: asked on its thread, answered on the loop. */
final class RadioControlBridge implements RadioControl {
  private final RadioHost host;
  private final CallLoop loop;

  /** Requests that the adapter's thread has yet to take. One that blocks must not fill memory. */
  private final Semaphore room = new Semaphore(1_000);

  /** Only the adapter's thread uses it. */
  private RadioControl adapter = new RadioControl() {};

  /** Before the radio system starts. */
  RadioControlBridge(RadioHost host, CallLoop loop, RadioControl.Listener listener) {
    this.host = host;
    this.loop = loop;
    host.onStart(
        started ->
            adapter =
                started.radioControl(
                    (unit, location) -> {
                      Objects.requireNonNull(location, "location");
                      if (loop.isOverloaded()) {
                        host.dropped("loop-overloaded");
                      } else {
                        loop.execute(() -> listener.located(unit, location));
                      }
                    }));
  }

  @Override
  public void locate(int unit, Outcome outcome) {
    ask(outcome, (control, told) -> control.locate(unit, told));
  }

  @Override
  public void select(int unit, int talkgroup, Outcome outcome) {
    ask(outcome, (control, told) -> control.select(unit, talkgroup, told));
  }

  @Override
  public void callGroup(int unit, int talkgroup, boolean tellUser, Outcome outcome) {
    ask(outcome, (control, told) -> control.callGroup(unit, talkgroup, tellUser, told));
  }

  @Override
  public void callUnit(int unit, int callee, boolean tellUser, Outcome outcome) {
    ask(outcome, (control, told) -> control.callUnit(unit, callee, tellUser, told));
  }

  @Override
  public void bindAlias(int unit, String alias, int talkgroup, boolean bound, Outcome outcome) {
    ask(outcome, (control, told) -> control.bindAlias(unit, alias, talkgroup, bound, told));
  }

  private void ask(Outcome outcome, BiConsumer<RadioControl, Outcome> request) {
    Outcome told =
        new Outcome() {
          @Override
          public void done() {
            loop.execute(outcome::done);
          }

          @Override
          public void failed() {
            loop.execute(outcome::failed);
          }
        };
    if (!room.tryAcquire()) {
      host.dropped("adapter-backlog");
      told.failed();
      return;
    }
    host.execute(
        () -> {
          room.release();
          boolean returned = false;
          try {
            request.accept(adapter, told);
            returned = true;
          } finally {
            if (!returned) {
              told.failed();
            }
          }
        });
  }
}
