package iwf.server.calls;

import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Change;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Carries a dialog's events to its call's loop. They are never shed: a dialog has only a few. */
class LoopDialogEvents implements DialogEvents {
  private final Executor loop;

  /** Only the loop uses it. */
  private DialogEvents leg = IGNORED;

  LoopDialogEvents(Executor loop) {
    this.loop = loop;
  }

  /** On the loop, before any event runs there. */
  void deliverTo(DialogEvents leg) {
    this.leg = leg;
  }

  @Override
  public void accepted(RemoteMedia answer) {
    loop.execute(() -> leg.accepted(answer));
  }

  @Override
  public void refused(Refusal refusal) {
    loop.execute(() -> leg.refused(refusal));
  }

  @Override
  public void mediaChanged(RemoteMedia media) {
    loop.execute(() -> leg.mediaChanged(media));
  }

  @Override
  public void awaitsRequired() {
    loop.execute(() -> leg.awaitsRequired());
  }

  @Override
  public void changeRequested(Change change, Change.Reply reply) {
    loop.execute(() -> leg.changeRequested(change, reply));
  }

  @Override
  public void changeAnswered(@Nullable Refusal refusal) {
    loop.execute(() -> leg.changeAnswered(refusal));
  }

  @Override
  public void reported(Report report) {
    loop.execute(() -> leg.reported(report));
  }

  @Override
  public void forgotten() {
    loop.execute(() -> leg.forgotten());
  }

  @Override
  public void ended() {
    loop.execute(() -> leg.ended());
  }
}
