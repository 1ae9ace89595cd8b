package iwf.server.calls;

import iwf.core.emergency.Desk;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Holds back a group's yes to a declaration or a cancellation until the desk has stored it, so that
 * a crash forgets nothing that was acknowledged. A disk that stalls must not stop an emergency, so
 * the wait has a limit.
 */
record StoredFirst(CallLoop loop, Desk desk) {
  private static final Duration LIMIT = Duration.ofMillis(250);

  /** A dialog's events, which may come on any thread. */
  LoopDialogEvents events() {
    return new LoopDialogEvents(loop) {
      @Override
      public void changeRequested(Change change, Change.Reply reply) {
        super.changeRequested(change, change.indicators().isEmpty() ? reply : hold(reply));
      }
    };
  }

  Dialog.Incoming hold(Dialog.Incoming dialog) {
    return new HeldDialog(dialog);
  }

  private Change.Reply hold(Change.Reply reply) {
    return new Change.Reply() {
      @Override
      public void accept(Report report, boolean floorRequested) {
        whenStored(() -> reply.accept(report, floorRequested));
      }

      @Override
      public void refuse(Refusal refusal, Indicators standing) {
        reply.refuse(refusal, standing);
      }
    };
  }

  private void whenStored(Runnable answer) {
    Agenda.Timer limit = loop.agenda().timer(answer);
    limit.start(LIMIT);
    Runnable stored =
        () -> {
          if (limit.isRunning()) {
            limit.start(Duration.ZERO);
          }
        };
    // Later, since the group tells the desk at the end of the present event.
    loop.execute(() -> desk.whenStored(() -> loop.execute(stored)));
  }

  /** Commands that follow the answer wait behind it. */
  private final class HeldDialog implements Dialog.Incoming {
    private final Dialog.Incoming dialog;
    private final Queue<Runnable> waiting = new ArrayDeque<>();

    HeldDialog(Dialog.Incoming dialog) {
      this.dialog = dialog;
    }

    @Override
    public void accept(Acceptance acceptance) {
      waiting.add(() -> dialog.accept(acceptance));
      whenStored(this::release);
    }

    private void release() {
      while (!waiting.isEmpty()) {
        waiting.remove().run();
      }
    }

    private void inTurn(Runnable command) {
      if (waiting.isEmpty()) {
        command.run();
      } else {
        waiting.add(command);
      }
    }

    @Override
    public void hangUp() {
      inTurn(dialog::hangUp);
    }

    @Override
    public void verify() {
      inTurn(dialog::verify);
    }

    @Override
    public void change(Change change) {
      inTurn(() -> dialog.change(change));
    }

    @Override
    public void refuse(Refusal refusal) {
      dialog.refuse(refusal);
    }

    @Override
    public void refuse(Refusal refusal, Indicators standing) {
      dialog.refuse(refusal, standing);
    }

    @Override
    public void refuseLike(Dialog refused) {
      dialog.refuseLike(refused);
    }

    @Override
    public void awaitRequired() {
      dialog.awaitRequired();
    }

    @Override
    public boolean isServedByPeer() {
      return dialog.isServedByPeer();
    }
  }
}
