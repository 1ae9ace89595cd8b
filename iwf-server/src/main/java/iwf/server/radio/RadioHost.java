package iwf.server.radio;

import iwf.config.Settings;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.AdapterThread;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.io.SocketHost;
import iwf.media.link.Backoff;
import iwf.media.net.PortRange;
import iwf.server.meters.Meters;
import iwf.server.meters.Sighting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one radio system's adapter running, on a thread where it can hold up no other system. One
 * that throws, blocks or floods is unkeyed, and replaced by a new one on a new thread.
 *
 * <p>"The adapter's thread" is that of the current run. Commands outlast a run, and are never run
 * by two threads at once.
 */
public final class RadioHost implements AdapterThread {
  private static final Logger log = LoggerFactory.getLogger(RadioHost.class);
  private static final Duration PING = Duration.ofMillis(250);

  /**
   * 3 s, which is less than speech is held for. They are counted, so a pause of the whole process
   * is not blamed on it.
   */
  private static final int PINGS_TO_BLOCK = 12;

  /** 20 s, since a start loads classes and libraries. */
  private static final int PINGS_TO_START = 80;

  /** After so long without a failure, the next is a first one again. */
  private static final long RECOVERED = Duration.ofMinutes(1).toNanos();

  /** A thread that hangs for good cannot be ended, so their number is bounded. */
  private static final int MAX_HUNG = 4;

  private final Settings.Radio settings;
  private final PortRange ports;
  private final BooleanSupplier leased;
  private final Meters meters;
  private final Consumer<String> drops;
  private final AtomicInteger link;
  private final AtomicInteger keyed;
  private final List<Consumer<RadioAdapter>> startSteps = new ArrayList<>();
  private final List<Consumer<Boolean>> linkListeners = new ArrayList<>();
  private final Queue<Runnable> commands = new ConcurrentLinkedQueue<>();
  private final Runnable runCommands = this::runCommands;
  private final CompletableFuture<Void> firstStart = new CompletableFuture<>();
  private final ScheduledThreadPoolExecutor keeper;
  private volatile AdapterRun run;
  private volatile boolean starting;
  private volatile boolean stopped;

  // Only the keeper's thread uses these.
  private final Backoff backoff = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(30));
  private final List<AdapterRun> retired = new ArrayList<>();
  private long failedAt = System.nanoTime();

  /** Why it is not to run; null if it is. */
  private @Nullable String suspended;

  private @Nullable AdapterRun launched;

  /** Only the adapter's thread uses it. */
  private @Nullable String downBecause;

  /** {@code leased} says whether this gateway may still key the system. Any thread may ask it. */
  public RadioHost(
      Settings.Radio settings, PortRange ports, BooleanSupplier leased, Meters meters) {
    this.leased = leased;
    String name = settings.system().name();
    this.settings = settings;
    this.ports = ports;
    this.meters = meters;
    this.drops = meters.drops("radio-" + name);
    this.link = meters.radioLink(name);
    this.keyed = meters.keyedChannels(name);
    this.keeper =
        new ScheduledThreadPoolExecutor(1, task -> SocketHost.daemon(task, "keeper-" + name));
    keeper.setRemoveOnCancelPolicy(true);
    keeper.setKeepAliveTime(1, TimeUnit.SECONDS);
    keeper.allowCoreThreadTimeOut(true);
    this.run = new AdapterRun(this, ports);
  }

  public Settings.Radio settings() {
    return settings;
  }

  public boolean isLeased() {
    return leased.getAsBoolean();
  }

  public String systemName() {
    return settings.system().name();
  }

  /** How many channels are keyed, for the metrics. */
  public AtomicInteger keyed() {
    return keyed;
  }

  /** Adds a step to run on the adapter's thread after each start. Call it before {@link #start}. */
  public void onStart(Consumer<RadioAdapter> step) {
    startSteps.add(step);
  }

  /** Adds a listener, which runs on the adapter's thread. Call it before {@link #start}. */
  public void onLink(Consumer<Boolean> listener) {
    linkListeners.add(listener);
  }

  /** An address that cannot be used is the operator's to mend. Any other failure is retried. */
  public void start() throws IOException {
    keeper.execute(
        () -> {
          restart(run);
          watch();
        });
    try {
      firstStart.join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException("radio system " + systemName() + ": " + cause.getMessage(), cause);
    }
  }

  /** For a system that a reload brings, whose address may yet come free. */
  public void keepTrying(IOException cause) {
    run.failed(cause);
  }

  /**
   * Stops its adapter, and shows its link as down for this cause; or with null, resumes. It may
   * precede {@link #start}.
   */
  public CompletionStage<Void> suspend(@Nullable String cause) {
    return CompletableFuture.supplyAsync(() -> turn(cause), keeper).thenCompose(done -> done);
  }

  private CompletionStage<Void> turn(@Nullable String cause) {
    AdapterRun current = run;
    if (!Objects.equals(suspended, cause)) {
      suspended = cause;
      if (cause != null) {
        firstStart.complete(null);
        return current.retire().thenRunAsync(() -> replace(current), keeper);
      }
      restart(current);
    }
    return CompletableFuture.completedFuture(null);
  }

  /** Runs a step on the adapter's thread, unless no adapter is running then. */
  public void withAdapter(Consumer<RadioAdapter> step) {
    execute(() -> run.started().ifPresent(step));
  }

  private void launch(AdapterRun fresh) {
    launched = fresh;
    starting = true;
    fresh.post(
        () -> {
          try {
            RadioAdapter adapter = fresh.start(settings.adapters());
            startSteps.forEach(step -> step.accept(adapter));
            fresh.post(() -> starting = false);
            firstStart.complete(null);
          } catch (IOException e) {
            if (!firstStart.completeExceptionally(e)) {
              fresh.failed(e);
            }
          }
        });
  }

  /** It follows the unkeys that the groups have already sent. */
  public CompletionStage<Void> stop() {
    return CompletableFuture.supplyAsync(
            () -> {
              stopped = true;
              return run.retire();
            },
            keeper)
        .thenCompose(retiring -> retiring);
  }

  @Override
  public void execute(Runnable command) {
    if (!stopped) {
      commands.add(command);
      run.post(runCommands);
    }
  }

  private void runCommands() {
    AdapterRun current = run;
    while (current.isOnItsThread() && !current.isOver()) {
      Runnable command = commands.poll();
      if (command == null) {
        return;
      }
      command.run();
    }
  }

  /** Unlike the adapter's own timers, it outlasts a restart. */
  @Override
  public AdapterHost.Scheduled schedule(Duration delay, Runnable command) {
    AtomicBoolean wanted = new AtomicBoolean(true);
    Runnable unlessCancelled =
        () -> {
          if (wanted.get()) {
            command.run();
          }
        };
    Future<?> timer = later(delay, () -> execute(unlessCancelled));
    return () -> {
      wanted.set(false);
      timer.cancel(false);
    };
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  public void dropped(String reason) {
    drops.accept(reason);
  }

  /** On the adapter's thread. {@code cause} is null if the link is up. */
  void linkChanged(@Nullable String cause) {
    boolean up = cause == null;
    if (cause != null && !cause.equals(downBecause)) {
      log.warn("Radio system {} is down: {}", systemName(), cause);
    }
    if (cause == null || !cause.equals(downBecause)) {
      meters.show(new Sighting.RadioLink(systemName(), cause));
    }
    downBecause = cause;
    if (link.getAndSet(up ? 1 : 0) == (up ? 0 : 1)) {
      if (up) {
        log.info("Radio system {} is up", systemName());
      }
      linkListeners.forEach(listener -> listener.accept(up));
    }
  }

  private void watch() {
    AdapterRun current = run;
    if (current.ping() >= (starting ? PINGS_TO_START : PINGS_TO_BLOCK) && !current.isOver()) {
      current.fail(Failure.BLOCKED, current.whereItIs());
    }
    if (!stopped) {
      var unused = later(PING, this::watch);
    }
  }

  /** Once for each run, from any thread. */
  void failed(AdapterRun failed, Failure failure, Throwable cause) {
    meters.adapterRestarted(systemName(), failure.label());
    log.error(
        "The adapter of radio system {} {}; unkeying and restarting it",
        systemName(),
        failure.label(),
        cause);
    firstStart.complete(null);
    var unused = failed.retire().thenRunAsync(() -> replace(failed), keeper);
  }

  private void replace(AdapterRun failed) {
    if (stopped || run != failed) {
      return;
    }
    AdapterRun fresh;
    try {
      fresh = new AdapterRun(this, ports);
    } catch (UncheckedIOException outOfDescriptors) {
      var unused = later(backoff.next(), () -> replace(failed));
      return;
    }
    retired.add(failed);
    String cause = Objects.requireNonNullElse(suspended, "its adapter is being restarted");
    fresh.post(() -> linkChanged(cause));
    starting = false;
    run = fresh;
    fresh.post(runCommands);
    if (System.nanoTime() - failedAt > RECOVERED) {
      backoff.reset();
    }
    failedAt = System.nanoTime();
    var unused = later(backoff.next(), () -> restart(fresh));
  }

  private void restart(AdapterRun fresh) {
    retired.removeIf(old -> !old.isAlive());
    if (stopped || suspended != null || fresh.isOver() || fresh == launched) {
      return;
    }
    if (retired.size() < MAX_HUNG) {
      launch(fresh);
    } else {
      fresh.linkDown("its adapter has hung " + MAX_HUNG + " threads. Restart the gateway");
      var unused = later(backoff.next(), () -> restart(fresh));
    }
  }

  private Future<?> later(Duration delay, Runnable task) {
    return keeper.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
  }
}
