package iwf.server.http;

import iwf.server.store.SavedAudit;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs and stores who did what. A disk that fails stops no action: the log still has it. */
final class AuditTrail {
  private static final Logger log = LoggerFactory.getLogger(AuditTrail.class);
  private static final int MAX_UNSAVED = 10_000;
  private static final int MAX_TEXT = 600;
  static final String DONE = "done";

  private final SavedAudit store;
  private final InstantSource clock;
  private final Batches<Long, SavedAudit.Entry> unsaved;
  private long count;

  AuditTrail(SavedAudit store, InstantSource clock, Executor thread) {
    this.store = store;
    this.clock = clock;
    this.unsaved =
        new Batches<>(batch -> store.add(List.copyOf(batch.values())), thread, MAX_UNSAVED);
  }

  void note(Ask ask, String action, String subject, String outcome) {
    var entry =
        new SavedAudit.Entry(
            0,
            clock.instant(),
            ask.token().name(),
            ask.http().request().remoteAddress().hostAddress(),
            action,
            oneLine(subject),
            oneLine(outcome));
    log.info(
        "Audit: {} at {}: {} {}: {}",
        entry.who(),
        entry.address(),
        action,
        entry.subject(),
        entry.outcome());
    unsaved.put(count++, entry);
    var unused = flush();
  }

  CompletionStage<Boolean> flush() {
    return unsaved.flush();
  }

  CompletionStage<List<SavedAudit.Entry>> before(long id, int limit) {
    return flush().thenCompose(stored -> store.before(id, limit));
  }

  /** A caller's text can neither forge a line of the log nor fill the disk. */
  private static String oneLine(String text) {
    return text.substring(0, Math.min(text.length(), MAX_TEXT))
        .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }
}
