package iwf.security;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** MIKEY-SAKKE on a thread of its own, which also watches the files of key material. */
public final class SakkeKeyring implements Keyring, AutoCloseable {
  /** From this long before an identity's keys run out, the operator is told. */
  public static final Duration NOTICE = Duration.ofDays(14);

  static final int MAX_WAITING = 32;
  private static final int MAX_REMEMBERED = 20_000;
  private static final Duration WATCH_INTERVAL = Duration.ofSeconds(10);
  private static final int WARM_UP_ROUNDS = 2;
  private static final Logger log = LoggerFactory.getLogger(SakkeKeyring.class);

  private interface Work<T> {
    T run() throws KeyException;
  }

  private final Clock clock;
  private final Instant started;
  private final Consumer<String> dropped;
  private final Semaphore room = new Semaphore(MAX_WAITING);
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            var made = new Thread(task, "keyring");
            made.setDaemon(true);
            return made;
          });

  /** Accepted messages, by their signed octets' hash, until their timestamps would refuse them. */
  private final Map<ByteBuffer, Instant> accepted = new HashMap<>();

  private volatile KeyMaterial material;
  private String lastSeen;

  /** {@code dropped} counts what is refused, by its reason. */
  public SakkeKeyring(KeyMaterial material, Clock clock, Consumer<String> dropped) {
    this.material = material;
    this.lastSeen = material.stamp();
    this.clock = clock;
    this.started = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    this.dropped = dropped;
  }

  /** Has the arithmetic compiled, and starts to watch the files. */
  @SuppressWarnings("FutureReturnValueIgnored") // The tasks run until close, and throw nothing.
  public void start() {
    long seconds = WATCH_INTERVAL.toSeconds();
    thread.scheduleWithFixedDelay(this::reload, seconds, seconds, TimeUnit.SECONDS);
    thread.scheduleWithFixedDelay(this::warnOfExpiry, 1, 1, TimeUnit.DAYS);
    thread.execute(this::warmUp);
  }

  @Override
  public boolean holds(String identity) {
    return material.holds(identity);
  }

  /** Until the first of our identities has no keys. */
  public Duration timeLeft() {
    KeyMaterial held = material;
    Instant now = clock.instant();
    return held.identities().stream()
        .map(identity -> Duration.between(now, held.lastsUntil(identity, now)))
        .min(Comparator.naturalOrder())
        .orElse(Duration.ZERO);
  }

  @Override
  public CompletionStage<byte[]> send(SharedKey key, String from, String to) {
    return submit("not-sent", () -> new Mikey(material).seal(key, from, to, clock.instant()));
  }

  @Override
  public CompletionStage<Received> receive(byte[] message, @Nullable String from, String to) {
    byte[] octets = message.clone();
    return submit("refused", () -> open(IMessage.parse(octets), from, to));
  }

  /** A message that fits none is refused, and counted, for what was wrong with the first. */
  @Override
  public CompletionStage<Received> receivePck(byte[] message, List<String> from, List<String> to) {
    byte[] octets = message.clone();
    return submit(
        "refused",
        () -> {
          IMessage parsed = IMessage.parse(octets);
          if (parsed.time.isBefore(started)) {
            throw new KeyException(
                "stale", "the MIKEY message's time is before this gateway started");
          }
          List<KeyException> faults = new ArrayList<>();
          for (String receiver : to) {
            for (String sender : from) {
              try {
                return open(parsed, sender, receiver);
              } catch (KeyException e) {
                faults.add(e);
              }
            }
          }
          throw faults.get(0);
        });
  }

  private Received open(IMessage message, @Nullable String from, String to) throws KeyException {
    Instant now = clock.instant();
    Duration age = Duration.between(message.time, now).abs();
    if (age.compareTo(Mikey.SKEW) > 0) {
      throw new KeyException(
          "stale", "the MIKEY message's time is " + age.toSeconds() + " s from ours");
    }
    accepted.values().removeIf(now::isAfter);
    // The signature is left out, because anyone can turn it into a second valid one.
    ByteBuffer hash = ByteBuffer.wrap(Kdf.sha256(message.signed));
    if (accepted.containsKey(hash)) {
      throw new KeyException("replayed", "the MIKEY message has been received before");
    }
    if (accepted.size() >= MAX_REMEMBERED) {
      throw busy();
    }
    Received received = new Mikey(material).open(message, from, to);
    accepted.put(hash, message.time.plus(Mikey.SKEW));
    return received;
  }

  private <T> CompletionStage<T> submit(String failure, Work<T> work) {
    var result = new CompletableFuture<T>();
    if (!room.tryAcquire()) {
      fail(result, busy(), failure);
      return result;
    }
    try {
      thread.execute(() -> run(work, result, failure));
    } catch (RejectedExecutionException e) {
      fail(result, new KeyException("the gateway is stopping"), failure);
    }
    return result;
  }

  private <T> void run(Work<T> work, CompletableFuture<T> result, String failure) {
    room.release();
    try {
      result.complete(work.run());
    } catch (KeyException e) {
      fail(result, e, failure);
    } catch (RuntimeException e) {
      log.error("MIKEY-SAKKE failed", e);
      fail(result, new KeyException("MIKEY-SAKKE failed inside the gateway"), failure);
    }
  }

  private void fail(CompletableFuture<?> result, KeyException why, String usualReason) {
    dropped.accept("mikey-" + Objects.requireNonNullElse(why.reason(), usualReason));
    result.completeExceptionally(why);
  }

  private static KeyException busy() {
    return new KeyException("overload", "too many MIKEY messages are arriving");
  }

  /** A faulty file, perhaps one still being copied, changes nothing, and is reported once. */
  void reload() {
    String before = lastSeen;
    try {
      lastSeen = "unlisted";
      lastSeen = KeyMaterial.stamp(material.sources());
      if (!lastSeen.equals(before)) {
        material = KeyMaterial.read(material.sources());
        log.info("Read the key material again. Identities: {}", material.identities().size());
        warnOfExpiry();
      }
    } catch (KeyException e) {
      if (!lastSeen.equals(before)) {
        dropped.accept("faulty-key-file");
        log.warn("Keeping the key material that we had, because {}", e.getMessage());
      }
    }
  }

  private void warnOfExpiry() {
    Instant now = clock.instant();
    for (String identity : material.identities()) {
      Instant end = material.lastsUntil(identity, now);
      if (end.isBefore(now.plus(NOTICE))) {
        log.warn("{} has no key set from {}. Add one to the key material", identity, end);
      }
    }
  }

  private void warmUp() {
    Instant now = clock.instant();
    var mikey = new Mikey(material);
    Optional<String> anyone =
        material.all().filter(one -> one.covers(now)).map(one -> one.set().user).findFirst();
    try {
      for (int i = 0; anyone.isPresent() && i < WARM_UP_ROUNDS; i++) {
        String self = anyone.get();
        byte[] message = mikey.seal(SharedKey.random(SharedKey.Purpose.PCK), self, self, now);
        mikey.open(IMessage.parse(message), self, self);
      }
    } catch (KeyException e) {
      log.warn("A key that we sent to ourselves did not arrive: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    thread.shutdown();
  }
}
