package iwf.media.srtp;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives no number twice, even across a crash: it gives only those below a mark that is on disk, and
 * starts from that mark. The mark is moved well ahead of need, on another thread.
 */
final class Counter {
  static final long NONE = -1;

  /**
   * Set aside at each start. It is small, so that a gateway which keeps restarting spends little.
   */
  static final long FIRST_BLOCK = 1 << 12;

  static final long BLOCK = 1 << 16;

  /** A new counter starts at random below this, in case its file was lost or its key is shared. */
  static final long SPREAD = 1 << 29;

  private static final Logger log = LoggerFactory.getLogger(Counter.class);

  private final Path file;
  private final long limit;
  private final Executor disk;
  private final AtomicLong next;
  private final AtomicBoolean writing = new AtomicBoolean();
  private volatile long mark;
  private volatile boolean failing;

  /** Blocks. It gives numbers below the limit. */
  Counter(Path file, long limit, Executor disk) throws IOException {
    this.file = file;
    this.limit = limit;
    this.disk = disk;
    this.next =
        new AtomicLong(Files.exists(file) ? read(file) : new SecureRandom().nextLong(SPREAD));
    advance(FIRST_BLOCK);
  }

  private static long read(Path file) throws IOException {
    String text = Files.readString(file, StandardCharsets.ISO_8859_1).strip();
    if (!text.matches("[0-9]{1,18}")) {
      throw new IOException(
          file + " is damaged. Change the keys of speech and floor control, then delete it");
    }
    return Long.parseLong(text);
  }

  /** Any thread may call it. Gives {@link #NONE} at the limit, or if the disk has fallen behind. */
  long next() {
    for (long number = next.get(); ; number = next.get()) {
      if (mark - number < BLOCK / 2 && mark < limit && writing.compareAndSet(false, true)) {
        disk.execute(this::refill);
      }
      if (number >= mark) {
        return NONE;
      }
      if (next.compareAndSet(number, number + 1)) {
        return number;
      }
    }
  }

  private void refill() {
    try {
      advance(BLOCK);
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        log.error("{}. Protected media will stop unless it can be written", e.getMessage());
      }
      failing = true;
    } finally {
      writing.set(false);
    }
  }

  private void advance(long block) throws IOException {
    long wanted = Math.min(Math.max(mark, next.get()) + block, limit);
    Path fresh = file.resolveSibling(file.getFileName() + ".new");
    try {
      Files.writeString(fresh, wanted + "\n");
      sync(fresh);
      Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
      sync(file.resolveSibling("."));
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + e, e);
    }
    mark = wanted;
    if (wanted > limit - limit / 4) {
      log.warn(
          "The key that {} counts for has {} packets left. Change it, and its id",
          file,
          limit - next.get());
    }
  }

  private static void sync(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }
}
