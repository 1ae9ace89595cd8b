package iwf.sip.stack;

import iwf.security.Tls;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One SIP endpoint. Stacks share nothing, so a JVM may have any number. See the package's page. */
public final class SipStack {
  private static final Logger LOG = LoggerFactory.getLogger(SipStack.class);

  // RFC 3261 table 4.
  static final Duration T1 = Duration.ofMillis(500);
  static final Duration T2 = Duration.ofSeconds(4);
  static final Duration TIMER_C = Duration.ofMinutes(3);
  static final Duration TRANSACTION_TIMEOUT = T1.multipliedBy(64);

  private static final Set<String> METHODS =
      Set.of(
          "BYE",
          "CANCEL",
          "INFO",
          "INVITE",
          "MESSAGE",
          "NOTIFY",
          "OPTIONS",
          "PRACK",
          "PUBLISH",
          "REFER",
          "REGISTER",
          "SUBSCRIBE",
          "UPDATE");

  final Loop loop;
  final SipUser user;
  final Sockets sockets;
  final Links links;
  final Timers timers;
  final JainStack jain;
  final Finished finished;
  final Outstanding outstanding = new Outstanding();
  final Map<String, SipDialog> dialogs = new HashMap<>();
  @Nullable Handoff handoff;
  private final Inbox inbox;

  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private boolean stopping;
  private volatile boolean closed;

  private SipStack(String name, @Nullable Tls tls, Loop loop, SipUser user) {
    this.loop = loop;
    this.user = user;
    this.timers = new Timers(loop);
    this.finished = new Finished(timers);
    this.jain = JainStack.create(name, timers, new Dispatcher(this));
    this.inbox = new Inbox(loop, user, new Gate(this));
    this.sockets = new Sockets(name, user.dscp(), inbox, tls, user::tlsNames);
    this.links = new Links(sockets, timers);
  }

  /**
   * Binds. This blocks for a moment, or for a name look-up, and may be called on any thread.
   *
   * @param name names the stack's thread
   * @throws IOException naming the address that could not be bound; nothing is left open
   */
  public static SipStack open(String name, List<SipAddress> listen, Loop loop, SipUser user)
      throws IOException {
    return open(name, listen, null, loop, user);
  }

  /** The same, with what {@code tls://} addresses need. */
  public static SipStack open(
      String name, List<SipAddress> listen, @Nullable Tls tls, Loop loop, SipUser user)
      throws IOException {
    if (listen.isEmpty()) {
      throw new IOException("no SIP address to listen on");
    }
    MessageParser.warmUp();
    SipStack stack = new SipStack(name, tls, loop, user);
    try {
      for (SipAddress address : listen) {
        stack.sockets.listen(address);
      }
    } catch (IOException | RuntimeException e) {
      stack.sockets.close().join();
      throw e;
    }
    return stack;
  }

  /** On the loop, before {@link #start}. */
  public void shareWith(Siblings siblings) {
    handoff = new Handoff(this, siblings);
  }

  /** Serves a request that a sibling has received from {@code source}. Any thread may call it. */
  public void relayed(Hop source, byte[] request, Consumer<byte[]> answers) {
    inbox.datagram(
        request, new Handoff.Relayed(localFor(source).orElse(bound().get(0)), source, answers));
  }

  /** A sibling's answer to a request that we passed to it. Any thread may call it. */
  public void answered(String ticket, byte[] response) {
    loop.execute(() -> Objects.requireNonNull(handoff).answered(ticket, response));
  }

  /** Begins to read. Any thread may call it. */
  public void start() {
    sockets.start();
  }

  /** The listening addresses in the order given, with their real ports. Any thread may ask. */
  public List<Hop> bound() {
    return sockets.bound();
  }

  /** The listening address that a request to this hop leaves from, for a Contact. */
  public Optional<Hop> localFor(Hop remote) {
    return sockets.localFor(remote);
  }

  /** Whether a connection with this far end is open, whoever opened it. */
  public boolean isConnected(Hop remote) {
    return links.isConnected(remote);
  }

  /** Closes the connection to a hop, if there is one. The next request opens another. */
  public void disconnect(Hop remote) {
    links.disconnect(remote);
  }

  /**
   * Sends a request outside any dialog; {@link InviteSession#call} sends an INVITE. It goes to the
   * hop, whatever its Request-URI and Route say.
   *
   * <p>A request of over 1300 octets for a UDP hop goes to the same port by TCP (RFC 3261 18.1.1),
   * and by UDP after all if TCP is refused or silent for a second. A peer whose TCP is silent is
   * not tried that way again for five minutes.
   */
  public ClientTransaction send(SipRequest request, Hop hop, ResponseHandler handler) {
    ClientTransaction transaction = new ClientTransaction(this, request, hop, branch(), handler);
    if (!closed) {
      LOG.trace("{} is sent {}", hop, request);
      transaction.start();
    }
    return transaction;
  }

  /**
   * Refuses new requests with 503, waits for the answers to ours, such as the last BYEs, and then
   * closes. No callback follows. The result completes, on another thread, once the ports are free.
   *
   * @param patience the longest wait; zero sends what is queued and closes at once
   */
  public CompletionStage<Void> stop(Duration patience) {
    if (!stopping) {
      stopping = true;
      if (patience.isZero() || !outstanding.anyPending()) {
        close();
      } else {
        timers.schedule(patience, this::close);
      }
    }
    return stopped;
  }

  /**
   * Frees the ports after this long, even if the loop never runs again. Any thread may call it.
   *
   * @param clock the loop's, in nanoseconds
   */
  public void closeWithin(Duration limit, LongSupplier clock) {
    long deadline = clock.getAsLong() + limit.toNanos();
    CompletableFuture.delayedExecutor(limit.toNanos(), TimeUnit.NANOSECONDS, Runnable::run)
        .execute(
            () -> {
              if (clock.getAsLong() - deadline >= 0) {
                var unused = sockets.close();
              }
            });
  }

  void closeIfDrained() {
    if (stopping && !closed && !outstanding.anyPending()) {
      close();
    }
  }

  private void close() {
    closed = true;
    timers.stop();
    jain.stopStack();
    outstanding.clear();
    dialogs.clear();
    var unused = sockets.close().thenRun(() -> stopped.complete(null));
  }

  boolean isStopping() {
    return stopping;
  }

  boolean isClosed() {
    return closed;
  }

  static String branch() {
    return "z9hG4bK" + Tokens.next();
  }

  String via(Link link, String branch) {
    String sentBy = user.sentBy(link.local(), link.remote());
    return "SIP/2.0/" + link.remote().transport() + " " + sentBy + ";branch=" + branch;
  }

  void countRefusal(SipRequest request, int status, String reason) {
    LOG.debug("Refused {} with {}: {}", request, status, reason);
    user.refused(METHODS.contains(request.method()) ? request.method() : "OTHER", status, reason);
  }
}
