package iwf.sip.mcptt;

import iwf.core.media.SpeechFormat;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.schemas.McpttInfo;
import iwf.security.MediaPolicy;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.Sdp;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A leg that we ask for, up to its answer. */
abstract sealed class OutgoingLeg extends Leg implements Failover.Request
    permits OutgoingGroupLeg, OutgoingPrivateLeg {
  private static final Logger LOG = LoggerFactory.getLogger(OutgoingLeg.class);

  /** Each proxy on the path may ask for a longer session interval. */
  private static final int MAX_422 = 3;

  /** One INVITE. Each address, and each 422, takes another. */
  private record Attempt(Hop hop, SipRequest invite, String contact, InviteSession session) {}

  private final Indicators indicators;
  private final List<SpeechFormat> formats;
  private final Negotiation negotiation;
  private final SessionTimer timer;
  private final Failover failover;
  private Timer answerTimer = Timer.NONE;
  private @Nullable Attempt attempt;
  private @Nullable Sdp earlyAnswer;
  private int lengthened;
  private int finalStatus;

  OutgoingLeg(
      Endpoint endpoint,
      Legs legs,
      Peer peer,
      boolean asFocus,
      McpttInfo naming,
      Indicators indicators,
      Negotiation negotiation,
      DialogEvents events) {
    super(endpoint, legs, peer, naming);
    this.events = events;
    this.indicators = indicators;
    this.formats = peer.settings().codecs().stream().distinct().map(SpeechFormats::named).toList();
    this.negotiation = negotiation;
    this.timer = newTimer(!asFocus);
    this.failover = new Failover(endpoint.loop, peer, this);
  }

  /** How long to wait for a server that says 100 Trying and then dies. */
  abstract Duration patience();

  abstract String contact(Hop local);

  /** The function of the peer's that is called. */
  abstract String psi();

  /** Finds the key of speech, and ends in {@link #proceed} or {@link #unkeyed}. */
  abstract void findKey() throws Rejection;

  /** Adds any headers that this kind of call needs, and gives its wording. */
  abstract Wording describe(SipRequest invite);

  /** Ends the leg, and tells the core of the peer's last word. */
  abstract void turnedDown(SipResponse refusal);

  void start() {
    if (!legs.haveRoom(indicators)) {
      endpoint.meters.dropped("too_many_legs");
      fail(Refusal.NO_RESOURCES);
      return;
    }
    legs.add(this);
    answerTimer = endpoint.loop.schedule(patience(), this::unreachable);
    try {
      MediaPolicies.checkFloorKey(peer, indicators);
      findKey();
    } catch (Rejection why) {
      unkeyed(why);
    }
  }

  /** The line carries the key in our offer, if the far end lacks it. */
  final void proceed(MediaPolicy.@Nullable Speech key, @Nullable String line) {
    if (!isOver()) {
      speechKey = key;
      negotiation.offerKey(line);
      failover.start();
    }
  }

  public final void unkeyed(Rejection why) {
    endpoint.meters.dropped(why.reason());
    fail(Refusal.UNUSABLE_MEDIA);
  }

  @Override
  public void send(Hop hop) {
    send(hop, invite());
  }

  private SipRequest invite() {

    return Headers.acceptContact(endpoint.serviceRequest("INVITE", psi()))
        .add("Allow", Headers.ALLOW)
        .add("Recv-Info", Reports.PACKAGES)
        .add("Supported", "timer");
  }

  private void send(Hop hop, SipRequest invite) {
    String contact = contact(endpoint.localFor(hop));
    timer.propose(invite.add("Contact", contact));
    describe(invite).invite(invite, negotiation.firstOffer(formats), null, indicators);
    earlyAnswer = null;
    endpoint.meters.tap().leg(this, invite.callId(), peer.settings().name());
    InviteSession session =
        InviteSession.call(endpoint.stack, invite, hop, peer.routerTo(hop), this);
    attempt = new Attempt(hop, invite, contact, session);
  }

  @Override
  public void provisional(SipResponse response) {
    failover.accepts(response);
    try {
      earlyAnswer = Contents.of(response).sdp().orElse(earlyAnswer);
    } catch (Rejection e) {
      LOG.debug("Ignoring the body of {}: {}", response, e.getMessage());
    }
  }

  @Override
  public void accepted(SipResponse ok) {
    Attempt last = Objects.requireNonNull(attempt);
    failover.accepts(ok);
    failover.stop();
    answerTimer.cancel();
    try {
      Sdp sdp = Contents.of(ok).sdp().orElse(earlyAnswer);
      if (sdp == null) {
        throw Rejection.unusableMedia("no SDP answer");
      }
      PeerDescription answer =
          PeerDescription.answer(
              sdp,
              new PeerDescription.Context(
                  endpoint.names, formats, last.hop().host(), MediaPolicies.protectsSpeech(peer)));
      MediaPolicy policy = MediaPolicies.of(endpoint, peer, speechKey, last.hop().host());
      Call.Setup setup =
          new Call.Setup(
              peer, wording, last.session(), last.contact(), timer, negotiation, formats, policy);
      call = new Call(endpoint, this, setup, ok, answer);
      timer.answered(ok);
      events.accepted(Negotiation.under(policy, answer.media()));
      freed();
    } catch (Rejection e) {
      LOG.warn("Cannot use the answer of {}: {}", peer.settings().name(), e.getMessage());
      endpoint.meters.dropped("unusable_answer");
      fail(Refusal.UNUSABLE_MEDIA);
    }
  }

  @Override
  public void refused(SipResponse response) {
    Attempt last = Objects.requireNonNull(attempt);
    if (!failover.accepts(response)) {
      return;
    }
    if (response.status() == 422 && lengthened++ < MAX_422 && timer.lengthen(response)) {
      failover.resent();
      send(last.hop(), invite().following(last.invite()));
    } else {
      LOG.debug(
          "{} refused a call: {} {}", peer.settings().name(), response, response.list("Warning"));
      finalStatus = response.status();
      if (Indications.areDenied(indicators, response)) {
        fail(Refusal.URGENCY_NOT_ALLOWED);
      } else {
        turnedDown(response);
      }
    }
  }

  /** That of the peer's refusal; 0 if there was none. */
  final int finalStatus() {
    return finalStatus;
  }

  @Override
  public void failed(Failure failure) {
    failover.failed(failure);
  }

  @Override
  public void abandon() {
    if (attempt != null) {
      attempt.session().hangUp();
    }
  }

  @Override
  public void unreachable() {
    fail(Refusal.UNREACHABLE);
  }

  /** Until the answer, the core is owed an outcome rather than an end. */
  @Override
  public void abort() {
    if (call == null) {
      fail(Refusal.OTHER);
    } else {
      super.abort();
    }
  }

  final void fail(Refusal refusal) {
    if (finish()) {
      events.refused(refusal);
    }
  }

  @Override
  void release() {
    failover.stop();
    answerTimer.cancel();
    timer.stop();
    abandon();
  }
}
