package iwf.sip.mcptt;

import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.core.signalling.Change;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.Urgency;
import iwf.security.MediaPolicy;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.Sdp;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An answered leg: re-INVITE, UPDATE, INFO and refreshes (RFC 3261 14, RFC 3311, RFC 4028). */
final class Call {
  private static final Logger LOG = LoggerFactory.getLogger(Call.class);
  private static final Duration WHILE_INVITING = Duration.ofSeconds(1);

  /** The leg that the call belongs to. */
  interface Owner {
    DialogEvents events();

    /** An INVITE has run its course, so another may be sent. */
    void freed();

    /** The call cannot go on. */
    void abort();
  }

  /**
   * What the first INVITE settled.
   *
   * @param contact ours
   * @param offered the formats of our offer; none if the peer called
   */
  record Setup(
      Peer peer,
      Wording wording,
      InviteSession session,
      String contact,
      SessionTimer timer,
      Negotiation negotiation,
      List<SpeechFormat> offered,
      @Nullable MediaPolicy policy) {}

  private final Endpoint endpoint;
  private final Owner owner;
  private final Peer peer;
  private final Wording wording;
  private final Reports reports;
  private final Repeats repeats = new Repeats();
  private final InviteSession session;
  private final String contact;
  private final SessionTimer timer;
  private final Negotiation negotiation;
  private final List<SpeechFormat> offered;
  private final @Nullable MediaPolicy policy;
  private final boolean weCalled;
  private PeerDescription remote;
  private boolean refreshByUpdate;

  /** An offer of ours is out, in a re-INVITE or in a 2xx. */
  private boolean offering;

  private boolean answerDueInAck;

  /** The latest re-INVITE that was put to the core. */
  private @Nullable ServerTransaction considered;

  /** The first message is the peer's INVITE, or its 2xx to ours. */
  Call(Endpoint endpoint, Owner owner, Setup setup, SipMessage first, PeerDescription remote) {
    this.endpoint = endpoint;
    this.owner = owner;
    this.peer = setup.peer();
    this.wording = setup.wording();
    this.reports = new Reports(endpoint, setup.session(), wording);
    this.session = setup.session();
    this.contact = setup.contact();
    this.timer = setup.timer();
    this.negotiation = setup.negotiation();
    this.offered = setup.offered();
    this.policy = setup.policy();
    this.weCalled = first instanceof SipResponse;
    this.refreshByUpdate = first.lists("Allow", "UPDATE");
    this.remote = remote;
  }

  /** Our 2xx to an INVITE or UPDATE, less its body. It starts a new session interval. */
  SipResponse ok(ServerTransaction transaction) {
    SipResponse ok =
        transaction
            .response(200)
            .add("Contact", contact)
            .add("Allow", Headers.ALLOW)
            .add("Recv-Info", Reports.PACKAGES)
            .add("Supported", Headers.SUPPORTED);
    timer.answer(transaction.request(), ok);
    return ok;
  }

  /** Sends our 2xx to the first INVITE. */
  void accept(SipResponse ok, BodyPart body, Change asked, Report report) {
    repeats.accepted(asked, remote);
    repeats.told(report.indicators());
    reports.promise(report, ok, body);
    session.accept(ok);
  }

  /** Each end of a dialog has its own idea of which tag is From, so either order will do. */
  boolean isNamedBy(Replaces name) {
    return session.isNamedBy(name.callId(), name.toTag(), name.fromTag())
        || session.isNamedBy(name.callId(), name.fromTag(), name.toTag());
  }

  void request(ServerTransaction transaction) {
    try {
      Headers.checkRequire(transaction.request());
      switch (transaction.request().method()) {
        case "INVITE", "UPDATE" -> modify(transaction);
        case "INFO" -> inform(transaction);
        case "OPTIONS" -> transaction.send(Headers.capabilities(transaction));
        // A 481 would make some peers drop the call with the subscription (RFC 5057 5.1).
        case "SUBSCRIBE", "NOTIFY", "PUBLISH" -> throw new Rejection(489, "unknown_event", "");
        default -> throw Headers.notAllowed();
      }
    } catch (Rejection rejection) {
      endpoint.reject(transaction, rejection);
      owner.freed();
    }
  }

  private void inform(ServerTransaction transaction) throws Rejection {
    Report report = Reports.read(transaction.request());
    transaction.send(transaction.response(200));
    if (!report.equals(Report.NONE)) {
      owner.events().reported(report);
    }
  }

  /** A refusal leaves the session as it was (RFC 3261 14.2). */
  private void modify(ServerTransaction transaction) throws Rejection {
    SipRequest request = transaction.request();
    boolean invite = request.method().equals("INVITE");
    if (invite) {
      // It may have overtaken the ACK, which then never reaches us.
      reports.keepPromise();
      offering &= !answerDueInAck;
      answerDueInAck = false;
    }
    timer.check(request);
    Contents contents = Contents.of(request);
    Optional<Sdp> sdp = contents.sdp();
    if (offering && (invite || sdp.isPresent())) {
      throw new Rejection(491, "glare", "");
    }
    if (!invite && sdp.isPresent() && considered != null && !considered.isAnswered()) {
      // RFC 3311 5.2.
      throw new Rejection(500, "invite_pending", "").with("Retry-After", "1");
    }
    PeerDescription offer = sdp.isEmpty() ? null : PeerDescription.offer(sdp.get(), context());
    PrivateKeys.checkUnchanged(offer, policy);
    Change change = invite ? Indications.change(request, contents, offer, peer) : null;
    Modification modification = new Modification(transaction, offer, change);
    if (change == null) {
      modification.answer(Report.NONE, false);
    } else if (timer.isPeersRefreshDue()
        && repeats.isRepeat(change, Objects.requireNonNullElse(offer, remote), remote)) {
      endpoint.meters.dropped("repeated_indicators");
      modification.answer(repeats.correction(change), false);
    } else {
      considered = transaction;
      owner.events().changeRequested(change, modification);
    }
  }

  /** A peer's re-INVITE or UPDATE, until it is answered. */
  private final class Modification implements Change.Reply {
    private final ServerTransaction transaction;
    private final @Nullable PeerDescription offer;
    private final @Nullable Change change;

    Modification(
        ServerTransaction transaction, @Nullable PeerDescription offer, @Nullable Change change) {
      this.transaction = transaction;
      this.offer = offer;
      this.change = change;
    }

    @Override
    public void accept(Report report, boolean floorRequested) {
      reply(
          () -> {
            repeats.overtaken();
            answer(report, floorRequested);
          });
    }

    @Override
    public void refuse(Refusal refusal, Indicators standing) {
      reply(() -> endpoint.reject(transaction, wording.refusal(refusal, standing)));
    }

    private void reply(Runnable command) {
      endpoint.loop.execute(
          () -> {
            if (!transaction.isAnswered()) {
              command.run();
            }
            owner.freed();
          });
    }

    void answer(Report report, boolean floorRequested) {
      SipResponse ok = ok(transaction);
      repeats.accepted(change, Objects.requireNonNullElse(offer, remote));
      repeats.told(report.indicators());
      if (transaction.request().method().equals("UPDATE")) {
        transaction.send(offer == null ? ok : ok.body(negotiation.answer(offer)));
      } else {
        offering = offer == null;
        answerDueInAck = offering;
        reports.promise(
            report,
            ok,
            offer == null
                ? negotiation.laterOffer(remote)
                : negotiation.answer(offer, floorRequested));
        session.accept(ok);
      }
      if (offer != null) {
        adopt(offer);
      }
    }
  }

  void acknowledged(SipRequest ack) {
    reports.keepPromise();
    if (answerDueInAck) {
      answerDueInAck = false;
      offering = false;
      takeAnswer(ack);
    }
    owner.freed();
  }

  /** Without an answer nothing changes. One that we cannot use ends the call. */
  private void takeAnswer(SipMessage message) {
    try {
      Optional<Sdp> sdp = Contents.of(message).sdp();
      if (sdp.isPresent()) {
        adopt(PeerDescription.answer(sdp.get(), context()));
      }
    } catch (Rejection e) {
      LOG.warn("Ending a call for the answer in {}: {}", message, e.getMessage());
      endpoint.meters.dropped("unusable_answer");
      owner.abort();
    }
  }

  private PeerDescription.Context context() {
    List<SpeechFormat> ours = new ArrayList<>(List.of(remote.media().sendFormat()));
    ours.addAll(offered);
    return new PeerDescription.Context(
        endpoint.names,
        ours,
        remote.media().speech().getAddress(),
        MediaPolicies.protectsSpeech(peer));
  }

  private void adopt(PeerDescription next) {
    RemoteMedia before = Negotiation.lasting(remote.media());
    RemoteMedia after = Negotiation.lasting(next.media());
    remote = next;
    if (Negotiation.differs(before, after)) {
      owner.events().mediaChanged(Negotiation.under(policy, after));
    }
  }

  /** A request in the dialog that changes nothing. */
  ClientTransaction probe(ResponseHandler handler) {
    return session.send(session.request("OPTIONS"), handler);
  }

  boolean mayInvite() {
    return !session.isInviting() && !offering;
  }

  /** Sends a re-INVITE, when it {@link #mayInvite}. */
  void change(Change change, ResponseHandler handler) {
    SipRequest invite =
        refreshing("INVITE").add("P-Asserted-Identity", endpoint.assertedIdentity());
    wording.invite(invite, negotiation.laterOffer(remote), change.user(), change.indicators());
    repeats.told(change.indicators());
    session.send(invite, new Renewal(true, handler));
  }

  /** Has no offer, so it holds up no re-INVITE of either side. */
  void correctPriority(Urgency urgency) {
    SipRequest update =
        refreshing("UPDATE").add(ResourcePriorities.HEADER, wording.priorities().of(urgency));
    session.send(update, new Renewal(false, ResponseHandler.IGNORE));
  }

  void refresh() {
    if (refreshByUpdate) {
      session.send(refreshing("UPDATE"), new Renewal(false, new Refresh(this, timer, owner)));
    } else if (session.isInviting()) {
      timer.retryIn(WHILE_INVITING);
    } else {
      session.send(
          refreshing("INVITE").body(negotiation.laterOffer(remote)),
          new Renewal(true, new Refresh(this, timer, owner)));
    }
  }

  /** Refreshes by re-INVITE from now on. False if it did already. */
  boolean doWithoutUpdate() {
    boolean before = refreshByUpdate;
    refreshByUpdate = false;
    return before;
  }

  /** Every re-INVITE and UPDATE refreshes the session (RFC 4028 7.4). */
  private SipRequest refreshing(String method) {
    SipRequest request =
        session
            .request(method)
            .add("Contact", contact)
            .add("Allow", Headers.ALLOW)
            .add("Supported", "timer");
    timer.propose(request);
    offering |= method.equals("INVITE");
    return request;
  }

  /** The shortest wait after a 491 (RFC 3261 14.1): whoever chose the Call-ID waits the longer. */
  Duration leastWaitAfterGlare() {
    return Duration.ofMillis(weCalled ? 2100 : 0);
  }

  /** When to send a request again, if its refusal only asks for that. */
  Optional<Duration> retryDelay(SipResponse response) {
    if (response.status() == 491) {
      int steps = ThreadLocalRandom.current().nextInt(weCalled ? 191 : 201);
      return Optional.of(leastWaitAfterGlare().plusMillis(10L * steps));
    }
    return response.status() == 422 && timer.lengthen(response)
        ? Optional.of(WHILE_INVITING)
        : Optional.empty();
  }

  /** What the outcome of our re-INVITE or UPDATE does to the session, whatever it was sent for. */
  private final class Renewal implements ResponseHandler {
    private final boolean invite;
    private final ResponseHandler purpose;

    Renewal(boolean invite, ResponseHandler purpose) {
      this.invite = invite;
      this.purpose = purpose;
    }

    @Override
    public void response(SipResponse response, Hop source) {
      offering &= !invite;
      if (response.isSuccess()) {
        timer.answered(response);
        if (invite) {
          takeAnswer(response);
        }
      }
      purpose.response(response, source);
      owner.freed();
    }

    @Override
    public void failed(Failure failure) {
      offering &= !invite;
      purpose.failed(failure);
      owner.freed();
    }
  }
}
