package iwf.sip.stack;

import static iwf.sip.stack.SipStack.T1;
import static iwf.sip.stack.SipStack.TIMER_C;
import static iwf.sip.stack.SipStack.TRANSACTION_TIMEOUT;
import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.SipAddress.Transport;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import javax.sip.SipException;
import javax.sip.TransactionState;
import org.jspecify.annotations.Nullable;

/**
 * A request of ours, until its outcome. JAIN-SIP runs the transaction (RFC 3261 17.1). This chooses
 * its transport, cancels it at the right moment, and sees that there is an outcome.
 */
public final class ClientTransaction {
  /** RFC 3261 18.1.1, for a path whose MTU is unknown. */
  static final int MAX_UDP_REQUEST = 1300;

  /** JAIN-SIP's own limit makes the caller wait for room. Most linger after their answer. */
  private static final int MAX = 60_000;

  /** How long a request that went by TCP for its size waits before it tries UDP. */
  private static final Duration TCP_PATIENCE = T1.multipliedBy(2);

  /** A proxy and a server may each challenge a request, and then find the nonce stale. */
  private static final int MAX_TRIES = 5;

  private enum Heard {
    NOTHING,
    PROVISIONAL,
    OUTCOME
  }

  private final SipStack stack;
  private final SipRequest request;
  private final Hop hop;
  private final String branch;
  private final boolean invite;
  private ResponseHandler handler;
  private @Nullable SIPClientTransaction jain;
  private Heard heard = Heard.NOTHING;
  private Timer patience = Timer.NONE;
  private boolean cancelled;
  private boolean tcpWasSilent;
  private Set<Credentials.Asker> challengers = Set.of();
  private int tries = 1;

  /** The try that answers a challenge to this one. */
  private @Nullable ClientTransaction next;

  ClientTransaction(
      SipStack stack, SipRequest request, Hop hop, String branch, ResponseHandler handler) {
    this.stack = stack;
    this.request = request;
    this.hop = hop;
    this.branch = branch;
    this.handler = handler;
    this.invite = request.method().equals("INVITE");
  }

  /** Whether a stopping stack should wait for it. */
  boolean isPending() {
    return heard == Heard.PROVISIONAL || (heard == Heard.NOTHING && !cancelled);
  }

  /** Without a link or room it fails, but not before the caller has returned. */
  void start() {
    int held = stack.jain.getClientTransactionTableSize() + stack.outstanding.expecting2xx();
    Link link = held < MAX ? stack.links.to(hop).orElse(null) : null;
    if (link == null) {
      stack.user.dropped("send_failed");
      stack.loop.execute(() -> fail(Failure.TRANSPORT));
      return;
    }
    if (request.credentials != null) {
      request.credentials.sign(request, challengers);
    }
    stack.outstanding.sent(this);
    JainChannel channel = stack.jain.channel(link, link::send);
    SIPRequest message = message(link);
    Link tcp =
        wantsTcp(channel, message)
            ? stack.links.to(new Hop(Transport.TCP, hop.address())).orElse(null)
            : null;
    if (tcp == null) {
      jain = stack.jain.send(message, channel, this);
    } else {
      transmit(tcp);
      waitAtMost(
          TCP_PATIENCE,
          () -> {
            tcpWasSilent = true;
            fallBackToUdp();
          });
    }
  }

  /** A CANCEL follows its INVITE (RFC 3261 9.1). A large body spares us encoding for UDP. */
  private boolean wantsTcp(JainChannel udp, SIPRequest message) {
    return hop.transport() == Transport.UDP
        && !request.method().equals("CANCEL")
        && !stack.links.avoidsTcp(hop.address())
        && (request.content().length > MAX_UDP_REQUEST
            || udp.encode(message).length > MAX_UDP_REQUEST);
  }

  private SIPRequest message(Link link) {
    return request.via(stack.via(link, branch)).jain;
  }

  private void transmit(Link link) {
    jain = stack.jain.send(message(link), stack.jain.channel(link, link::send), this);
  }

  /** The branch stays, so a peer that gets both copies sees one request. */
  private void fallBackToUdp() {
    patience.cancel();
    abandon();
    transmit(stack.links.to(hop).orElseThrow());
  }

  /**
   * Gives the request up: it is no longer repeated. For any but an INVITE, the handler hears no
   * more. An INVITE is cancelled as soon as RFC 3261 9.1 allows, and its outcome still follows.
   */
  public void cancel() {
    if (next != null) {
      next.cancel();
    }
    if (cancelled || heard == Heard.OUTCOME || stack.isClosed()) {
      return;
    }
    cancelled = true;
    patience.cancel();
    if (jain != null) {
      jain.disableRetransmissionTimer();
    }
    if (!invite) {
      // JAIN-SIP still absorbs a late answer, so that is not counted as a stray.
      handler = ResponseHandler.IGNORE;
      finish();
    } else if (heard == Heard.PROVISIONAL) {
      sendCancel();
    }
  }

  private void sendCancel() {
    try {
      SipRequest cancel = new SipRequest((SIPRequest) requireNonNull(jain).createCancel());
      new ClientTransaction(stack, cancel, link().remote(), branch, ResponseHandler.IGNORE).start();
    } catch (SipException e) {
      throw new IllegalStateException("only an INVITE is cancelled", e);
    }
    waitAtMost(TRANSACTION_TIMEOUT, () -> fail(Failure.TIMEOUT));
  }

  void lost(Connection connection) {
    if (heard == Heard.NOTHING && connection.equals(link())) {
      if (hop.transport() != Transport.UDP) {
        fail(Failure.TRANSPORT);
      } else if (!cancelled) {
        fallBackToUdp();
      }
    }
  }

  boolean mayBeAnsweredBy(Link source) {
    return source.remote().standsFor(hop);
  }

  /** A response is about to reach JAIN-SIP. If both transports were tried, it shows which works. */
  void answeredBy(Link source) {
    if (heard != Heard.NOTHING || !tcpWasSilent) {
      return;
    }
    if (source.remote().transport() == Transport.UDP) {
      stack.links.tcpHangs(hop.address());
    } else {
      // The ACK and CANCEL take their way, and their Via, from the transaction.
      requireNonNull(jain).setEncapsulatedChannel(stack.jain.channel(source, source::send));
      jain.setOriginalRequest(message(source));
    }
  }

  /** A response that is not a repeat; or any 2xx to an INVITE, since each needs an ACK. */
  void received(SipResponse response, Hop source) {
    if (response.status() < 200) {
      proceed(response);
      return;
    }
    if (invite && heard != Heard.OUTCOME) {
      stack.outstanding.expect2xx(branch, this);
      stack.timers.schedule(TRANSACTION_TIMEOUT, () -> stack.outstanding.expectNo2xx(branch));
    }
    finish();
    // We may be kept for longer than JAIN-SIP needs its transaction.
    jain = null;
    if (!answersChallenge(response)) {
      handler.response(response, source);
    }
  }

  /** RFC 3261 22.2 and 22.3. */
  private boolean answersChallenge(SipResponse response) {
    boolean challenged = response.status() == 401 || response.status() == 407;
    if (!challenged || request.credentials == null || cancelled || tries == MAX_TRIES) {
      return false;
    }
    Set<Credentials.Asker> answered = new HashSet<>(challengers);
    if (!request.credentials.learn(response, answered)) {
      return false;
    }
    request.set("CSeq", request.nextCseq.getAsLong() + " " + request.method());
    next = new ClientTransaction(stack, request, hop, SipStack.branch(), handler);
    next.challengers = answered;
    next.tries = tries + 1;
    next.start();
    return true;
  }

  private void proceed(SipResponse response) {
    if (cancelled || requireNonNull(jain).isReliable()) {
      // A 1xx makes JAIN-SIP start Timer E, on any transport.
      requireNonNull(jain).disableRetransmissionTimer();
    }
    if (heard == Heard.NOTHING) {
      heard = Heard.PROVISIONAL;
      patience.cancel();
      if (invite && cancelled) {
        sendCancel();
      } else if (invite) {
        waitAtMost(TIMER_C, this::giveUp);
      }
    }
    handler.provisional(response);
  }

  private void giveUp() {
    cancel();
    handler.failed(Failure.TIMEOUT);
  }

  void fail(Failure failure) {
    if (!stack.isClosed()) {
      finish();
      abandon();
      handler.failed(failure);
    }
  }

  private void finish() {
    heard = Heard.OUTCOME;
    patience.cancel();
    stack.outstanding.finished(this);
  }

  /** JAIN-SIP would keep it in its table until the next tick. */
  private void abandon() {
    if (jain != null) {
      jain.setState(TransactionState._TERMINATED);
      stack.jain.removeTransaction(jain);
    }
  }

  private Link link() {
    return ((JainChannel) requireNonNull(jain).getMessageChannel()).link();
  }

  private void waitAtMost(Duration delay, Runnable then) {
    patience.cancel();
    patience = stack.timers.schedule(delay, then);
  }
}
