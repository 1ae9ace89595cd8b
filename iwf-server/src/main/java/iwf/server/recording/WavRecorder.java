package iwf.server.recording;

import iwf.config.Recording;
import iwf.core.directory.McpttId;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.io.SocketHost;
import iwf.server.calls.Monitors;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes each transmission to a file, on a thread of its own. A slow or full disk costs only
 * recordings.
 */
public final class WavRecorder implements Monitors.Recorder {
  private static final Logger log = LoggerFactory.getLogger(WavRecorder.class);

  /** A second of speech. */
  private static final int CHUNK = 32_000;

  /** 32 MB. */
  private static final int MAX_WAITING = 1_000;

  private static final Duration TIDY_EVERY = Duration.ofMinutes(10);

  private final Consumer<String> drops;
  private final InstantSource clock;
  private final AtomicInteger waiting = new AtomicInteger();
  private final ScheduledExecutorService disk =
      new ScheduledThreadPoolExecutor(
          1, task -> SocketHost.daemon(task, "recorder"), new ThreadPoolExecutor.DiscardPolicy());
  private volatile Recording rules;

  // Only the disk's thread uses these.
  private boolean tidying;
  private boolean failing;
  private long sinceTidy;

  public WavRecorder(Recording rules, InstantSource clock, Consumer<String> drops) {
    this.rules = rules;
    this.clock = clock;
    this.drops = drops;
    follow(rules);
  }

  /** Transmissions that have begun keep the old rules. */
  public void follow(Recording next) {
    rules = next;
    if (next.isOn()) {
      disk.execute(
          () -> {
            if (!tidying) {
              tidying = true;
              var unused =
                  disk.scheduleWithFixedDelay(
                      this::tidy, 0, TIDY_EVERY.toSeconds(), TimeUnit.SECONDS);
            }
          });
    }
  }

  /** Completes once all that waits has been written. */
  public CompletionStage<Void> stop() {
    return CompletableFuture.runAsync(disk::shutdown, disk);
  }

  @Override
  public Optional<Take> begin(McpttId call, boolean isPrivate, @Nullable McpttId talker) {
    Recording now = rules;
    boolean wanted =
        isPrivate ? now.privateCalls() : now.everyGroup() || now.groups().contains(call);
    return wanted ? Optional.of(new Tape(new Shelf(now), call, talker)) : Optional.empty();
  }

  private void tidy() {
    sinceTidy = 0;
    try {
      if (rules.isOn()) {
        new Shelf(rules).tidy(clock.instant());
      }
    } catch (IOException | UncheckedIOException e) {
      log.warn("Old recordings cannot be removed from {}: {}", rules.folder(), e.toString());
    }
  }

  private final class Tape implements Take {
    private final Shelf shelf;
    private final Instant began = clock.instant();
    private final McpttId call;
    private final @Nullable McpttId talker;
    private final ByteArrayOutputStream chunk = new ByteArrayOutputStream(CHUNK);

    /** The rest is lost: a file with a hole in it could mislead. */
    private volatile boolean cut;

    private boolean queued;

    // Only the disk's thread uses these.
    private @Nullable WavFile file;
    private boolean failed;

    Tape(Shelf shelf, McpttId call, @Nullable McpttId talker) {
      this.shelf = shelf;
      this.call = call;
      this.talker = talker;
    }

    @Override
    public void accept(VoiceFrame frame) {
      chunk.writeBytes(frame.data());
      if (chunk.size() >= CHUNK) {
        handOver();
      }
    }

    @Override
    public void end() {
      handOver();
      if (queued) {
        disk.execute(this::close);
      }
    }

    private void handOver() {
      byte[] samples = chunk.toByteArray();
      chunk.reset();
      if (cut || samples.length == 0) {
        return;
      }
      if (waiting.get() >= MAX_WAITING) {
        cut = true;
        drops.accept("disk-too-slow");
      } else {
        queued = true;
        waiting.incrementAndGet();
        disk.execute(() -> write(samples));
      }
    }

    private void write(byte[] samples) {
      waiting.decrementAndGet();
      if (failed) {
        return;
      }
      try {
        if (file == null) {
          Path path = shelf.place(began, call, talker);
          shelf.checkRoom();
          file = new WavFile(path);
        }
        file.append(samples);
        failing = false;
        sinceTidy += samples.length;
      } catch (IOException e) {
        fail(e);
      }
    }

    private void close() {
      try {
        if (file != null) {
          file.close();
        }
      } catch (IOException e) {
        fail(e);
      }
      if (sinceTidy > rules.maxBytes() / 20) {
        tidy();
      }
    }

    private void fail(IOException cause) {
      cut = true;
      failed = true;
      drops.accept("write-failed");
      if (!failing) {
        failing = true;
        log.warn("Cannot record in {}: {}", rules.folder(), cause.getMessage());
      }
    }
  }
}
