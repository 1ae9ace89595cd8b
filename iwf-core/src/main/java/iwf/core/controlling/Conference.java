package iwf.core.controlling;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Tells subscribers who is in one call (TS 24.379 6.3.3.4, 10.1.3). */
final class Conference {
  static final int MAX_OBSERVERS = 256;

  private final Supplier<List<McpttId>> participants;
  private final Set<Switchboard.Observer> observers = new LinkedHashSet<>();
  private final Agenda.Timer changed;
  private List<McpttId> told = List.of();

  Conference(Agenda agenda, Supplier<List<McpttId>> participants) {
    this.participants = participants;
    this.changed = agenda.timer(this::tell);
  }

  void add(Switchboard.Observer observer, Switchboard.Reply reply) {
    if (observers.size() >= MAX_OBSERVERS) {
      reply.refuse(Refusal.NO_RESOURCES);
      return;
    }
    tell();
    observers.add(observer);
    reply.accept();
    observer.participants(told);
  }

  void remove(Switchboard.Observer observer) {
    observers.remove(observer);
  }

  /** Somebody may have come or gone. One event makes one notification at most. */
  void review() {
    if (!observers.isEmpty()) {
      changed.start(Duration.ZERO);
    }
  }

  void close() {
    changed.stop();
    observers.forEach(Switchboard.Observer::callEnded);
    observers.clear();
  }

  private void tell() {
    List<McpttId> now = participants.get();
    if (!now.equals(told)) {
      told = now;
      observers.forEach(observer -> observer.participants(now));
    }
  }
}
