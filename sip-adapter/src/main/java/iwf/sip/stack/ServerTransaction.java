package iwf.sip.stack;

import static iwf.sip.stack.SipStack.T1;
import static iwf.sip.stack.SipStack.T2;
import static iwf.sip.stack.SipStack.TIMER_C;
import static iwf.sip.stack.SipStack.TRANSACTION_TIMEOUT;

import iwf.sip.stack.Loop.Timer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A request from a peer, until it is answered. JAIN-SIP runs the transaction (RFC 3261 17.2); this
 * repeats an INVITE's 2xx, which is no transaction's job (13.3.1.4). The first final response
 * counts, and any later one is ignored. One that is left unanswered gets 500 after 32 s, or three
 * minutes for an INVITE.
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
  private final JainServerTransaction jain;
  private final String localTag;
  private final boolean invite;
  private @Nullable InviteEvents events;
  private Envelope envelope = Envelope.NONE;
  private int status;
  private boolean acknowledged;
  private Timer retransmission = Timer.NONE;
  private Timer timeout = Timer.NONE;

  ServerTransaction(SipStack stack, SipRequest request, JainServerTransaction jain) {
    this.stack = stack;
    this.request = request;
    this.arrival = JainChannel.arrival(request.jain);
    this.jain = jain;
    this.invite = request.method().equals("INVITE");
    String tag = request.toTag();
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

  /** Opens the request, and will seal the responses. False if the envelope has refused it. */
  public boolean openWith(Envelope envelope) {
    this.envelope = envelope;
    return envelope.admits(this);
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
    envelope.seal(response);
    jain.respond(response);
    if (isAnswered()) {
      timeout.cancel();
    }
    if (isAnswered() && !invite) {
      jain.retire(request, stack.finished);
    }
    if (awaitsAck()) {
      // On any transport, since a later hop may be UDP.
      repeatIn(T1);
      timeout = stack.timers.schedule(TRANSACTION_TIMEOUT, this::expire);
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
    jain.holds(((ReceivedRequest) request.jain).footprint);
    if (invite) {
      jain.setApplicationData(this);
      stack.outstanding.expectAck(this);
    }
    timeout =
        stack.timers.schedule(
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

  private void repeatIn(Duration interval) {
    Duration doubled = interval.multipliedBy(2);
    retransmission =
        stack.timers.schedule(
            interval,
            () -> {
              jain.resendLastResponseAsBytes();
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

  /** Stops repeating a response that the peer has shown it has. */
  void settle() {
    acknowledged = true;
    jain.setAckSeen();
    retransmission.cancel();
  }

  void ack(SipRequest ack) {
    boolean awaited = awaitsAck();
    if (isAnswered()) {
      settle();
    }
    if (status / 100 == 2) {
      stack.finished.settled(request);
      stack.finished.settled(ack);
      timeout.cancel();
      expire();
    }
    if (awaited && events != null) {
      envelope.open(ack);
      events.acknowledged(ack);
    }
  }

  /** Timer L (RFC 6026 7.1), or the ACK that leaves the rest of it to {@link Finished}. */
  private void expire() {
    retransmission.cancel();
    jain.terminate();
    terminated();
    if (awaitsAck() && events != null) {
      events.acknowledged(null);
    }
  }

  /** JAIN-SIP has forgotten this INVITE. */
  void terminated() {
    stack.outstanding.expectNoAck(this);
  }
}
