package iwf.sip.stack;

import static iwf.sip.stack.SipStack.T1;
import static iwf.sip.stack.SipStack.T2;
import static iwf.sip.stack.SipStack.T4;
import static iwf.sip.stack.SipStack.TIMER_C;
import static iwf.sip.stack.SipStack.TRANSACTION_TIMEOUT;

import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.SipAddress.Transport;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A request of ours, until its outcome (RFC 3261 17.1, RFC 6026 7.2). */
public final class ClientTransaction {
  /** RFC 3261 18.1.1, for a path whose MTU is unknown. */
  static final int MAX_UDP_REQUEST = 1300;

  /** How long a request that went by TCP for its size waits before it tries UDP. */
  private static final Duration TCP_PATIENCE = T1.multipliedBy(2);

  private enum State {
    /** Trying, for a request other than INVITE. */
    CALLING,
    PROCEEDING,
    ACCEPTED,
    COMPLETED,
    TERMINATED
  }

  private final SipStack stack;
  private final SipRequest request;
  private final Hop hop;
  private final String branch;
  private final boolean invite;
  private ResponseHandler handler;
  private State state = State.CALLING;
  private @Nullable Link link;
  private Timer retransmission = Timer.NONE;
  private Timer timeout = Timer.NONE;
  private boolean cancelled;
  private boolean tcpWasSilent;

  ClientTransaction(
      SipStack stack, SipRequest request, Hop hop, String branch, ResponseHandler handler) {
    this.stack = stack;
    this.request = request;
    this.hop = hop;
    this.branch = branch;
    this.handler = handler;
    this.invite = request.method().equals("INVITE");
  }

  static String key(String branch, String method) {
    return branch + " " + method;
  }

  String key() {
    return key(branch, request.method());
  }

  /** Whether a stopping stack should wait for it. */
  boolean isPending() {
    return state == State.PROCEEDING || (state == State.CALLING && !cancelled);
  }

  void start() {
    Link first = stack.links.to(hop).orElse(null);
    if (first != null
        && hop.transport() == Transport.UDP
        && stack.encode(request, first, branch).length > MAX_UDP_REQUEST
        && !stack.links.avoidsTcp(hop.address())) {
      first = stack.links.to(new Hop(Transport.TCP, hop.address())).orElse(first);
    }
    start(first);
  }

  /** Without a link it fails, but not before the caller has returned. */
  void start(@Nullable Link first) {
    if (first == null || !stack.transactions.add(this)) {
      stack.user.dropped("send_failed");
      stack.loop.execute(() -> fail(Failure.TRANSPORT));
      return;
    }
    timeoutIn(TRANSACTION_TIMEOUT, () -> fail(Failure.TIMEOUT));
    transmit(first, T1);
  }

  private void transmit(Link by, Duration interval) {
    link = by;
    by.send(stack.encode(request, by, branch));
    retransmission.cancel();
    if (by.remote().transport() == Transport.UDP) {
      // Timers A and E.
      Duration doubled = interval.multipliedBy(2);
      Duration next = invite || doubled.compareTo(T2) < 0 ? doubled : T2;
      retransmission = stack.loop.schedule(interval, () -> transmit(by, next));
    } else if (hop.transport() == Transport.UDP) {
      retransmission =
          stack.loop.schedule(
              TCP_PATIENCE,
              () -> {
                tcpWasSilent = true;
                fallBackToUdp();
              });
    }
  }

  /** The branch stays, so a peer that gets both copies sees one request. */
  private void fallBackToUdp() {
    transmit(stack.links.to(hop).orElseThrow(), T1);
  }

  /**
   * Gives the request up: it is no longer repeated. For any but an INVITE, the handler hears no
   * more. An INVITE is cancelled as soon as RFC 3261 9.1 allows, and its outcome still follows.
   */
  public void cancel() {
    if (cancelled || (state != State.CALLING && state != State.PROCEEDING)) {
      return;
    }
    cancelled = true;
    retransmission.cancel();
    if (!invite) {
      // A late answer is still absorbed, and not counted as a stray.
      handler = ResponseHandler.IGNORE;
      state = State.COMPLETED;
      timeoutIn(T4, this::terminate);
    } else if (state == State.PROCEEDING) {
      sendCancel();
    }
  }

  private void sendCancel() {
    Link used = link;
    Hop same = used == null ? hop : used.remote();
    new ClientTransaction(
            stack, request.companion("CANCEL", request), same, branch, ResponseHandler.IGNORE)
        .start(stack.links.to(same).orElse(null));
    timeoutIn(TRANSACTION_TIMEOUT, () -> fail(Failure.TIMEOUT));
  }

  void lost(Connection connection) {
    if (state == State.CALLING && connection.equals(link)) {
      if (hop.transport() == Transport.TCP) {
        fail(Failure.TRANSPORT);
      } else if (!cancelled) {
        fallBackToUdp();
      }
    }
  }

  void received(SipResponse response, Link source) {
    if (state == State.CALLING && tcpWasSilent) {
      if (source.remote().transport() == Transport.UDP) {
        stack.links.tcpHangs(hop.address());
      } else {
        link = source;
      }
    }
    boolean open = state == State.CALLING || state == State.PROCEEDING;
    if (response.status() < 200) {
      if (open) {
        proceed(response);
      }
    } else if (invite && response.isSuccess()) {
      // Every 2xx goes up, repeats and forks too: each needs an ACK from its dialog.
      if (open) {
        finish(State.ACCEPTED, TRANSACTION_TIMEOUT);
      }
      handler.response(response, source.remote());
    } else {
      Link used = link;
      if (invite && used != null && state != State.ACCEPTED) {
        stack
            .links
            .to(used.remote())
            .ifPresent(by -> by.send(stack.encode(request.companion("ACK", response), by, branch)));
      }
      if (open) {
        // Timers D and K.
        finish(State.COMPLETED, invite ? TRANSACTION_TIMEOUT : T4);
        handler.response(response, source.remote());
      }
    }
  }

  private void proceed(SipResponse response) {
    boolean first = state == State.CALLING;
    state = State.PROCEEDING;
    if (invite || !(link == null || link.remote().transport() == Transport.UDP)) {
      retransmission.cancel();
    }
    if (invite && first && cancelled) {
      sendCancel();
    } else if (invite && first) {
      timeoutIn(TIMER_C, this::giveUp);
    }
    handler.provisional(response);
  }

  private void giveUp() {
    cancel();
    handler.failed(Failure.TIMEOUT);
  }

  private void finish(State last, Duration linger) {
    state = last;
    retransmission.cancel();
    timeoutIn(linger, this::terminate);
  }

  private void fail(Failure failure) {
    terminate();
    handler.failed(failure);
  }

  private void timeoutIn(Duration delay, Runnable task) {
    timeout.cancel();
    timeout = stack.loop.schedule(delay, task);
  }

  void terminate() {
    state = State.TERMINATED;
    retransmission.cancel();
    timeout.cancel();
    stack.transactions.remove(this);
  }
}
