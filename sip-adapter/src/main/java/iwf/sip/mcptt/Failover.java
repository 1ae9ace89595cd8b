package iwf.sip.mcptt;

import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes one initial request round a peer's addresses until one of them deals with it (RFC 3263
 * 4.3), far sooner than SIP's 32 s: somebody is waiting to talk.
 */
final class Failover {
  private static final Duration SILENCE = Duration.ofSeconds(2);

  /** How long to go on once every address has been tried. */
  private static final Duration OVERTIME = Duration.ofSeconds(4);

  private static final Duration PAUSE_BETWEEN_ROUNDS = Duration.ofSeconds(1);

  /** The request. Its owner reports each outcome back. */
  interface Request {
    /** Sends it afresh. */
    void send(Hop hop);

    /** Gives up on the last one sent, if that is still open. */
    void abandon();

    void unreachable();
  }

  private final Loop loop;
  private final Hosts peer;
  private final Request request;
  private final Deque<PeerAddress> untried = new ArrayDeque<>();
  private final Set<PeerAddress> askedToWait = new HashSet<>();
  private @Nullable PeerAddress current;
  private Timer step = Timer.NONE;
  private Timer overtime = Timer.NONE;
  private boolean inOvertime;
  private boolean outOfTime;
  private boolean proceeding;

  Failover(Loop loop, Peer peer, Request request) {
    this.loop = loop;
    this.peer = peer.hosts;
    this.request = request;
  }

  void start() {
    peer.addressesToTry().stream().filter(one -> !askedToWait.contains(one)).forEach(untried::add);
    next();
  }

  void stop() {
    step.cancel();
    overtime.cancel();
  }

  /** Takes any response. True if it is the owner's to deal with; after a 503 we move on. */
  boolean accepts(SipResponse response) {
    step.cancel();
    if (response.status() == 503) {
      if (current != null && response.header("Retry-After").isPresent()) {
        askedToWait.add(current);
      }
      moveOn();
      return false;
    }
    proceeding = true;
    if (current != null) {
      current.heard();
    }
    return true;
  }

  /** The owner is sending the request again, put right, to the same address. */
  void resent() {
    proceeding = false;
    step = loop.schedule(SILENCE, outOfTime ? this::overtimeEnded : this::silent);
  }

  void failed(Failure failure) {
    outOfTime |= failure == Failure.TIMEOUT;
    moveOn();
  }

  private void moveOn() {
    step.cancel();
    proceeding = false;
    if (current != null) {
      current.doubt();
    }
    next();
  }

  private void next() {
    if (outOfTime || askedToWait.size() == peer.addresses().size()) {
      giveUp();
      return;
    }
    for (current = untried.poll(); current != null; current = untried.poll()) {
      Hop hop = current.hop().orElse(null);
      if (hop != null) {
        step = loop.schedule(SILENCE, this::silent);
        request.send(hop);
        return;
      }
    }
    beginOvertime();
    step = loop.schedule(PAUSE_BETWEEN_ROUNDS, this::start);
  }

  private void silent() {
    if (untried.stream().anyMatch(address -> address.hop().isPresent())) {
      request.abandon();
      moveOn();
    } else {
      // The last address keeps its request, which goes on being repeated.
      beginOvertime();
    }
  }

  private void beginOvertime() {
    if (!inOvertime) {
      inOvertime = true;
      overtime = loop.schedule(OVERTIME, this::overtimeEnded);
    }
  }

  private void overtimeEnded() {
    outOfTime = true;
    if (!proceeding) {
      request.abandon();
      moveOn();
    }
  }

  private void giveUp() {
    stop();
    request.unreachable();
  }
}
