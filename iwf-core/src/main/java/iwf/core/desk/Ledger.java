package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertJournal;
import iwf.core.alert.AlertStore.Batch;
import iwf.core.alert.Delivery;
import iwf.core.alert.Subject;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.time.Agenda;
import iwf.core.time.Retry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers changes for the store. One write is under way at a time, and the next takes all that came
 * meanwhile, so a storm of alarms costs a few writes. What fails is written again.
 */
final class Ledger {
  /**
   * While the disk fails, removals beyond so many changes are forgotten. The tables bound the rest.
   */
  static final int MAX_UNWRITTEN = 500_000;

  private final DeskContext context;
  private final Agenda.Timer soon;
  private final Retry retry;
  private Batch next = Batch.empty();
  private List<Consumer<Boolean>> waitingForNext = new ArrayList<>();
  private List<Consumer<Boolean>> waitingForCurrent = new ArrayList<>();
  private @Nullable Batch current;
  private boolean failing;

  Ledger(DeskContext context) {
    this.context = context;
    this.soon = context.agenda().timer(this::write);
    this.retry = new Retry(context.agenda(), context.random(), this::write);
  }

  void note(Subject subject, @Nullable Alert alert) {
    next.alerts().put(subject, Optional.ofNullable(alert));
    changed();
  }

  void note(Delivery.Key key, @Nullable Delivery delivery) {
    next.deliveries().put(key, Optional.ofNullable(delivery));
    changed();
  }

  void note(McpttId group, Condition condition) {
    next.conditions().put(group, Optional.of(condition).filter(one -> !one.isNormal()));
    changed();
  }

  /** Tells, in the order of asking, whether everything noted so far is safe. */
  void whenStored(Consumer<Boolean> stored) {
    if (current != null && next.size() == 0 && waitingForNext.isEmpty()) {
      waitingForCurrent.add(stored);
    } else {
      waitingForNext.add(stored);
      soon.start(Duration.ZERO);
    }
  }

  /** Hands over what is left, without waiting for the write that is under way. */
  void stop() {
    if (next.size() > 0) {
      context.store().write(next, stored -> {});
    }
  }

  private void changed() {
    if (!failing && !soon.isRunning()) {
      soon.start(Duration.ZERO);
    }
  }

  private void write() {
    if (current != null) {
      return;
    }
    Batch batch = next;
    current = batch;
    next = Batch.empty();
    waitingForCurrent = waitingForNext;
    waitingForNext = new ArrayList<>();
    if (batch.size() == 0) {
      written(batch, true);
    } else {
      context.store().write(batch, stored -> written(batch, stored));
    }
  }

  private void written(Batch batch, boolean stored) {
    current = null;
    failing = !stored;
    if (stored) {
      retry.reset();
    } else {
      context.journal().trouble(AlertJournal.Trouble.NOT_STORED, batch.size() + " changes");
      boolean full = batch.size() + next.size() > MAX_UNWRITTEN;
      putBack(batch.alerts(), next.alerts(), full);
      putBack(batch.deliveries(), next.deliveries(), full);
      putBack(batch.conditions(), next.conditions(), full);
      retry.later();
    }
    if (!waitingForNext.isEmpty() || (stored && next.size() > 0)) {
      soon.start(Duration.ZERO);
    }
    waitingForCurrent.forEach(waiter -> waiter.accept(stored));
    waitingForCurrent.clear();
  }

  private static <K, V> void putBack(
      Map<K, Optional<V>> failed, Map<K, Optional<V>> newer, boolean full) {
    failed.forEach(
        (key, value) -> {
          if (value.isPresent() || !full) {
            newer.putIfAbsent(key, value);
          }
        });
  }
}
