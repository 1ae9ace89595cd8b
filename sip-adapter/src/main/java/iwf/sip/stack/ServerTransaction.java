package iwf.sip.stack;

import static iwf.sip.stack.SipStack.T1;
import static iwf.sip.stack.SipStack.T2;
import static iwf.sip.stack.SipStack.TIMER_C;
import static iwf.sip.stack.SipStack.TRANSACTION_TIMEOUT;

import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.SipAddress.Transport;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A request from a peer, until it is answered (RFC 3261 17.2, RFC 6026 7.1). The first final
 * response counts, and any later one is ignored. One that is left unanswered gets 500 after 32 s,
 * or three minutes for an INVITE.
 */
public final class ServerTransaction {
  /** What becomes of an INVITE. */
  interface InviteEvents {
    /** It has been answered for the user: cancelled, or left too long. */
    void withdrawn();

    /** Our 2xx was acknowledged, or, given null, never was. */
    void acknowledged(@Nullable SipRequest ack);
  }

  final SipStack stack;
  private final SipRequest request;
  private final Link arrival;
  private final Consumer<byte[]> reply;
  private final String localTag;
  private final boolean invite;
  private @Nullable InviteEvents events;
  private byte @Nullable [] lastResponse;
  private int status;
  private boolean acknowledged;
  private Timer retransmission = Timer.NONE;
  private Timer timeout = Timer.NONE;

  ServerTransaction(SipStack stack, SipRequest request, Link arrival, Consumer<byte[]> reply) {
    this.stack = stack;
    this.request = request;
    this.arrival = arrival;
    this.reply = reply;
    this.invite = request.method().equals("INVITE");
    String tag = request.tag("To");
    this.localTag = tag.isEmpty() ? Tokens.next() : tag;
  }

  public SipRequest request() {
    return request;
  }

  /** Where the request really came from, whatever its Via says. */
  public Hop source() {
    return arrival.remote();
  }

  /** The listening address that it came to. */
  public Hop local() {
    return arrival.local();
  }

  /** Whether a final response has been sent. */
  public boolean isAnswered() {
    return status >= 200;
  }

  /** A response to fill in and {@link #send}: it has Via, From, To and its tag, Call-ID, CSeq. */
  public SipResponse response(int status) {
    return SipResponse.to(request, status, localTag);
  }

  /** Sends a response. A 2xx to an INVITE goes through {@link InviteSession} instead. */
  public void send(SipResponse response) {
    if (isAnswered()) {
      return;
    }
    status = response.status();
    lastResponse = response.encode("");
    repeat();
    if (isAnswered()) {
      // Timers H, J and L.
      timeout.cancel();
      timeout = stack.loop.schedule(TRANSACTION_TIMEOUT, this::expire);
      // A 2xx is repeated on any transport: a later hop may be UDP (RFC 3261 13.3.1.4).
      if (invite && (response.isSuccess() || source().transport() == Transport.UDP)) {
        repeatIn(T1);
      }
    }
  }

  /** Sends a refusal, and counts it through {@link SipUser#refused} under a fixed reason. */
  public void refuse(SipResponse response, String reason) {
    if (!isAnswered()) {
      send(response);
      stack.countRefusal(request, response.status(), reason);
    }
  }

  /** Sends and counts a refusal that needs no more headers. */
  public void refuse(int status, String reason) {
    refuse(response(status), reason);
  }

  String localTag() {
    return localTag;
  }

  void watch(InviteEvents events) {
    this.events = events;
  }

  void start() {
    timeout =
        stack.loop.schedule(
            invite ? TIMER_C : TRANSACTION_TIMEOUT,
            () -> {
              refuse(500, "unanswered");
              withdrawn();
            });
  }

  /** Whether a stopping stack should wait for it: a BYE may follow the ACK. */
  boolean awaitsAck() {
    return invite && status / 100 == 2 && !acknowledged;
  }

  /** Sends 100 Trying, unless the user has said something already. */
  void trying() {
    if (invite && status == 0) {
      send(response(100));
    }
  }

  void repeat() {
    if (lastResponse != null && !acknowledged) {
      reply.accept(lastResponse);
    }
  }

  private void repeatIn(Duration interval) {
    Duration doubled = interval.multipliedBy(2);
    retransmission =
        stack.loop.schedule(
            interval,
            () -> {
              repeat();
              repeatIn(doubled.compareTo(T2) < 0 ? doubled : T2);
            });
  }

  void cancelled() {
    if (!isAnswered()) {
      send(response(487));
      withdrawn();
    }
  }

  private void withdrawn() {
    if (events != null) {
      events.withdrawn();
    }
  }

  /** Stops repeating a 2xx that the peer has shown it has. */
  void settle() {
    acknowledged = true;
    retransmission.cancel();
  }

  void ack(SipRequest ack) {
    boolean awaited = awaitsAck();
    if (isAnswered()) {
      settle();
    }
    if (awaited && events != null) {
      events.acknowledged(ack);
    }
  }

  private void expire() {
    terminate();
    if (awaitsAck() && events != null) {
      events.acknowledged(null);
    }
  }

  void terminate() {
    retransmission.cancel();
    timeout.cancel();
    stack.transactions.remove(this);
  }
}
