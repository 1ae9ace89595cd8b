package iwf.core.controlling;

import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import org.jspecify.annotations.Nullable;

/** Keeps the opening words of a call for those who are about to answer. */
final class Latecomers {
  private final Agenda.Timer limit;
  private @Nullable Talk held;

  Latecomers(Agenda agenda) {
    this.limit = agenda.timer(this::stopWaiting);
  }

  void keep(@Nullable Talk talk) {
    if (talk != null) {
      held = talk;
      talk.hold();
      limit.start(Talk.CATCH_UP);
    }
  }

  void stopWaiting() {
    limit.stop();
    if (held != null) {
      held.letGo();
      held = null;
    }
  }
}
