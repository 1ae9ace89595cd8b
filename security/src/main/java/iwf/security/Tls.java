package iwf.security;

import iwf.security.TlsHandshake.Fault;
import iwf.security.TlsMaterial.BadFileException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Mutual TLS, from files that are watched for renewals. Any thread may call it. */
public final class Tls implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Tls.class);

  /** How long before our certificate runs out the operator is told. */
  public static final Duration NOTICE = Duration.ofDays(14);

  private static final Duration WATCH_INTERVAL = Duration.ofSeconds(1);

  /** A peer that is refused tries again every second. */
  private static final Duration QUIET = Duration.ofMinutes(1);

  private static final int MAX_LINES_WHILE_QUIET = 100;
  private static final int MAX_EXPLANATION = 400;

  private final InstantSource clock;
  private final Consumer<String> counter;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread watcher = new Thread(task, "tls-files");
            watcher.setDaemon(true);
            return watcher;
          });
  private final Map<String, Instant> logged = new HashMap<>();
  private volatile TlsMaterial material;

  // What the last look at the files found, and what has been said of it. For the watcher alone.
  private @Nullable TlsMaterial lastRead;
  private String lastFault = "";
  private String reportedFault = "";

  /** {@code counter} is given the reason for each refusal. */
  public Tls(TlsMaterial material, InstantSource clock, Consumer<String> counter) {
    this.material = material;
    this.clock = clock;
    this.counter = counter;
  }

  /** Begins to watch the files. */
  @SuppressWarnings("FutureReturnValueIgnored") // They run until closed.
  public void start() {
    long millis = WATCH_INTERVAL.toMillis();
    thread.scheduleWithFixedDelay(this::lookAtFiles, millis, millis, TimeUnit.MILLISECONDS);
    thread.scheduleWithFixedDelay(this::warnOfExpiry, 1, 1, TimeUnit.DAYS);
  }

  /** For a connection that we open. The far end must prove one of the names. */
  public TlsHandshake connecting(Set<String> names) {
    return new TlsHandshake(material, true, names, clock.instant());
  }

  /** The same, for a connection that the far end has opened. */
  public TlsHandshake accepting(Set<String> names) {
    return new TlsHandshake(material, false, names, clock.instant());
  }

  /** Until our certificate runs out; negative once it has. */
  public Duration timeLeft() {
    return Duration.between(clock.instant(), material.expiry());
  }

  /** Counts a refusal, and explains it once a minute for each host and reason. */
  public void refused(String host, Fault fault) {
    counter.accept(fault.reason());
    if (isNews(host + " " + fault.reason())) {
      // A certificate's names are a stranger's text.
      String text = fault.explanation().replaceAll("[^ -~]", "?");
      LOG.warn(
          "No TLS with {}: {}", host, text.substring(0, Math.min(text.length(), MAX_EXPLANATION)));
    }
  }

  private synchronized boolean isNews(String what) {
    Instant now = clock.instant();
    logged.values().removeIf(at -> Duration.between(at, now).abs().compareTo(QUIET) >= 0);
    return logged.size() < MAX_LINES_WHILE_QUIET && logged.putIfAbsent(what, now) == null;
  }

  /**
   * Nothing counts until two looks agree. A renewal is several writes, and a chain that is cut
   * between two certificates reads as if it were whole.
   */
  void lookAtFiles() {
    TlsMaterial before = lastRead;
    lastRead = null;
    try {
      TlsMaterial read = TlsMaterial.read(material.files());
      lastRead = read;
      Optional<String> lapse = read.lapse(clock.instant());
      if (read.isSameAs(material)) {
        noteFault("");
      } else if (lapse.isPresent() && material.lapse(clock.instant()).isEmpty()) {
        noteFault("the certificate in " + material.files().certificate() + " " + lapse.get());
      } else if (before != null && read.isSameAs(before)) {
        material = read;
        noteFault("");
        LOG.info("TLS files reloaded: the certificate lasts until {}", read.expiry());
      }
    } catch (BadFileException e) {
      noteFault(material.files().of(e.part) + " " + e.getMessage());
    } catch (RuntimeException e) {
      // To throw would end the watch, and the next renewal would go unseen.
      noteFault("reading them threw " + e.getClass().getName());
    }
  }

  private void noteFault(String fault) {
    if (fault.isEmpty()) {
      reportedFault = "";
    } else if (fault.equals(lastFault) && !fault.equals(reportedFault)) {
      reportedFault = fault;
      counter.accept("bad_renewal");
      LOG.warn("The TLS files are not reloaded, and the earlier ones stay in use: {}", fault);
    }
    lastFault = fault;
  }

  private void warnOfExpiry() {
    if (timeLeft().compareTo(NOTICE) < 0) {
      LOG.warn("Our TLS certificate is not valid after {}; renew it", material.expiry());
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
