package iwf.server.history;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that keeps records. The call path hands it notes, which costs no lock and wakes
 * nobody: it comes for them a few times a second, and writes each lot in one transaction.
 */
final class Scribe {
  private static final Logger log = LoggerFactory.getLogger(Scribe.class);

  /** Octets that may wait. Packets get half, so that they are shed before any call is. */
  static final long BUDGET = 32 << 20;

  private static final int NOTE_OCTETS = 128;
  private static final int NOTES_PER_BATCH = 10_000;
  private static final Duration PAUSE = Duration.ofMillis(250);
  private static final Duration CATCH_UP = Duration.ofSeconds(5);

  private record Note(int octets, Runnable work) {}

  private final Queue<Note> notes = new ConcurrentLinkedQueue<>();
  private final Queue<CompletableFuture<Void>> readers = new ConcurrentLinkedQueue<>();
  private final AtomicLong waiting = new AtomicLong();
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final Consumer<String> drops;
  private volatile @Nullable Thread thread;
  private volatile boolean stopping;

  Scribe(Consumer<String> drops) {
    this.drops = drops;
  }

  void start(Runnable afterBatch, Runnable last) {
    Thread started = new Thread(() -> run(afterBatch, last), "history");
    started.setDaemon(true);
    thread = started;
    started.start();
  }

  void note(Runnable work) {
    offer(new Note(NOTE_OCTETS, work), BUDGET, "note_shed");
  }

  void packet(int octets, Runnable work) {
    offer(new Note(NOTE_OCTETS + octets, work), BUDGET / 2, "packet_shed");
  }

  private void offer(Note note, long budget, String shed) {
    if (waiting.addAndGet(note.octets()) > budget) {
      waiting.addAndGet(-note.octets());
      drops.accept(shed);
    } else {
      notes.add(note);
    }
  }

  /** Waits until the notes so far have been written, or for a few seconds. */
  void catchUp() {
    if (stopped.isDone()) {
      return;
    }
    CompletableFuture<Void> written = new CompletableFuture<>();
    note(() -> readers.add(written));
    LockSupport.unpark(thread);
    written.completeOnTimeout(null, CATCH_UP.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  CompletionStage<Void> stop() {
    stopping = true;
    if (thread == null) {
      stopped.complete(null);
    }
    LockSupport.unpark(thread);
    return stopped;
  }

  private void run(Runnable afterBatch, Runnable last) {
    while (true) {
      boolean ending = stopping;
      int taken = 0;
      for (Note note; taken < NOTES_PER_BATCH && (note = notes.poll()) != null; taken++) {
        waiting.addAndGet(-note.octets());
        guard(note.work());
      }
      guard(afterBatch);
      while (!readers.isEmpty()) {
        readers.remove().complete(null);
      }
      if (taken < NOTES_PER_BATCH) {
        if (ending) {
          break;
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
    guard(last);
    stopped.complete(null);
  }

  private void guard(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      drops.accept("internal_error");
      log.error("Internal error in the call records", e);
    }
  }
}
