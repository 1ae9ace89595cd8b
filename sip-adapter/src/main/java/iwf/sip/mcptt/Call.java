package iwf.sip.mcptt;

import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A leg once it is answered: re-INVITE, UPDATE and refreshes (RFC 3261 14, RFC 3311, RFC 4028). */
final class Call {
  private static final Logger LOG = LoggerFactory.getLogger(Call.class);
  private static final Duration WHILE_INVITING = Duration.ofSeconds(1);

  /** The leg that the call belongs to. */
  interface Owner {
    void mediaChanged(RemoteMedia media);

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
      InviteSession session,
      String contact,
      SessionTimer timer,
      Negotiation negotiation,
      List<SpeechFormat> offered) {}

  private final Endpoint endpoint;
  private final Owner owner;
  private final InviteSession session;
  private final String contact;
  private final SessionTimer timer;
  private final Negotiation negotiation;
  private final List<SpeechFormat> offered;
  private final boolean weCalled;
  private PeerDescription remote;
  private boolean refreshByUpdate;

  /** An offer of ours is out, in a re-INVITE or in a 2xx. */
  private boolean offering;

  private boolean answerDueInAck;

  /** The first message is the peer's INVITE, or its 2xx to ours. */
  Call(Endpoint endpoint, Owner owner, Setup setup, SipMessage first, PeerDescription remote) {
    this.endpoint = endpoint;
    this.owner = owner;
    this.session = setup.session();
    this.contact = setup.contact();
    this.timer = setup.timer();
    this.negotiation = setup.negotiation();
    this.offered = setup.offered();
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
            .add("Supported", Headers.SUPPORTED);
    timer.answer(transaction.request(), ok);
    return ok;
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
        case "OPTIONS" -> transaction.send(Headers.capabilities(transaction));
        // A 481 would make some peers drop the call with the subscription (RFC 5057 5.1).
        case "SUBSCRIBE", "NOTIFY", "PUBLISH" -> throw new Rejection(489, "unknown_event", "");
        default -> throw Headers.notAllowed();
      }
    } catch (Rejection rejection) {
      endpoint.reject(transaction, rejection);
    }
  }

  /** A refusal leaves the session as it was (RFC 3261 14.2). */
  private void modify(ServerTransaction transaction) throws Rejection {
    SipRequest request = transaction.request();
    boolean invite = request.method().equals("INVITE");
    timer.check(request);
    Optional<Sdp> sdp = Contents.of(request).sdp();
    if (offering && (invite || sdp.isPresent())) {
      throw new Rejection(491, "glare", "");
    }
    PeerDescription offer = sdp.isEmpty() ? null : PeerDescription.offer(sdp.get(), context());
    SipResponse ok = ok(transaction);
    if (offer != null) {
      ok.body(negotiation.answer(offer));
    } else if (invite) {
      ok.body(negotiation.laterOffer(remote));
      offering = true;
      answerDueInAck = true;
    }
    if (invite) {
      session.accept(ok);
    } else {
      transaction.send(ok);
    }
    if (offer != null) {
      adopt(offer);
    }
  }

  void acknowledged(SipRequest ack) {
    if (answerDueInAck) {
      answerDueInAck = false;
      offering = false;
      takeAnswer(ack);
    }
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
    return new PeerDescription.Context(endpoint.names, ours, remote.media().speech().getAddress());
  }

  private void adopt(PeerDescription next) {
    RemoteMedia before = Negotiation.lasting(remote.media());
    RemoteMedia after = Negotiation.lasting(next.media());
    remote = next;
    if (Negotiation.differs(before, after)) {
      owner.mediaChanged(after);
    }
  }

  /** A request in the dialog that changes nothing. */
  ClientTransaction probe(ResponseHandler handler) {
    return session.send(session.request("OPTIONS"), handler);
  }

  void refresh() {
    if (!refreshByUpdate && session.isInviting()) {
      timer.retryIn(WHILE_INVITING);
      return;
    }
    boolean invite = !refreshByUpdate;
    SipRequest request =
        session
            .request(invite ? "INVITE" : "UPDATE")
            .add("Contact", contact)
            .add("Allow", Headers.ALLOW)
            .add("Supported", "timer");
    timer.propose(request);
    if (invite) {
      request.body(negotiation.laterOffer(remote));
      offering = true;
    }
    session.send(request, new Refresh(invite));
  }

  private final class Refresh implements ResponseHandler {
    private final boolean invite;

    Refresh(boolean invite) {
      this.invite = invite;
    }

    @Override
    public void response(SipResponse response, Hop source) {
      offering &= !invite;
      int status = response.status();
      if (response.isSuccess()) {
        timer.answered(response);
        if (invite) {
          takeAnswer(response);
        }
      } else if (status == 408 || status == 481) {
        owner.abort();
      } else if (status == 491) {
        // RFC 3261 14.1: whoever chose the Call-ID waits the longer.
        ThreadLocalRandom random = ThreadLocalRandom.current();
        int millis = 10 * (weCalled ? random.nextInt(210, 401) : random.nextInt(0, 201));
        timer.retryIn(Duration.ofMillis(millis));
      } else if (status == 422 && timer.lengthen(response)) {
        timer.retryIn(WHILE_INVITING);
      } else if (!invite && (status == 405 || status == 501)) {
        refreshByUpdate = false;
        refresh();
      } else {
        timer.refreshRefused();
      }
    }

    @Override
    public void failed(Failure failure) {
      offering &= !invite;
      if (failure == Failure.TIMEOUT) {
        owner.abort();
      } else {
        timer.retryLater();
      }
    }
  }
}
