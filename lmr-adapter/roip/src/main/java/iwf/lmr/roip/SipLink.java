package iwf.lmr.roip;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import iwf.media.link.Peer;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.Loop;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.SipStack;
import iwf.sip.stack.SipUser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * RTP in one standing SIP call with the box, as bridging systems make them (BSI). Either side may
 * call. A new call from the box replaces the old one, which it has evidently forgotten.
 */
final class SipLink implements Link, SipUser, Peer.Listener {
  /**
   * The keys of a SIP link.
   *
   * @param callee the user that we call at the box; null if we only answer
   * @param keepAlive how long the box may be silent before we ask whether the call still stands
   */
  record Settings(
      InetSocketAddress listen,
      InetAddress advertise,
      InetSocketAddress peer,
      String user,
      @Nullable String callee,
      Duration keepAlive) {}

  private static final String ALLOW = "INVITE, ACK, CANCEL, BYE, OPTIONS";
  private static final Duration GOODBYE = Duration.ofMillis(500);
  private static final Duration ANSWER = Duration.ofSeconds(4);

  private final AdapterHost host;
  private final Audio audio;
  private final Settings settings;
  private final Peer peer;
  private final UdpSocket socket;
  private final SipStack stack;
  private final Alarm redial;
  private final Backoff backoff = new Backoff();
  private @Nullable Call call;

  SipLink(AdapterHost host, Audio audio, Settings settings) throws IOException {
    this.host = host;
    this.audio = audio;
    this.settings = settings;
    this.redial = new Alarm(host);
    this.peer = new Peer(host, settings.peer(), this);
    InetAddress local = settings.listen().getAddress();
    var address =
        new SipAddress(Transport.UDP, NetUtil.toAddressString(local), settings.listen().getPort());
    Loop loop = Loop.of(host, (delay, task) -> host.schedule(delay, task)::cancel);
    this.socket = host.openMediaUdp(local, this::received);
    try {
      this.stack = SipStack.open(host.systemName(), List.of(address), loop, this);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
    stack.start();
    peer.lookUp();
  }

  @Override
  public CompletionStage<Void> close() {
    redial.cancel();
    stack.closeWithin(GOODBYE.plusMillis(200), host::nanoTime);
    peer.close();
    hangUp();
    socket.close();
    return stack.stop(GOODBYE);
  }

  @Override
  public void found(boolean moved) {
    if (!moved) {
      return;
    }
    hangUp();
    if (settings.callee() == null) {
      audio.down("the box has not called");
    } else {
      audio.down("the box has not yet answered");
      dial();
    }
  }

  @Override
  public void notFound(String cause) {
    if (peer.address() == null) {
      audio.down(cause);
    }
  }

  @Override
  public boolean admits(InetAddress sender) {
    return peer.sent(new InetSocketAddress(sender, 0));
  }

  @Override
  public String sentBy(Hop local, Hop remote) {
    return ownHostPort();
  }

  @Override
  public void request(ServerTransaction transaction) {
    if (!transaction.request().method().equals("INVITE")) {
      answerOther(transaction);
      return;
    }
    Call offered = new Call();
    if (offered.isAcceptable(transaction)) {
      hangUp();
      redial.cancel();
      if (transaction.request().bodyText().isBlank()) {
        audio.down("the box's new call has no stream yet");
      }
      call = offered;
      offered.session = InviteSession.answer(transaction, next -> box(), offered);
      offered.accept(transaction);
    }
  }

  @Override
  public void refused(String method, int status, String reason) {
    host.dropped("sip-" + reason.replace('_', '-'));
  }

  @Override
  public void dropped(String reason) {
    host.execute(() -> host.dropped("sip-" + reason.replace('_', '-')));
  }

  private void dial() {
    redial.cancel();
    Call placed = new Call();
    call = placed;
    String callee = "sip:" + settings.callee() + "@" + box().hostPort();
    SipRequest invite = placed.offering(SipRequest.of("INVITE", callee, ownUri(), callee));
    placed.session = InviteSession.call(stack, invite, box(), next -> box(), placed);
  }

  private void hangUp() {
    if (call != null) {
      call.watch.cancel();
      requireNonNull(call.session).hangUp();
      call = null;
    }
  }

  private void received(ByteBuffer datagram, InetSocketAddress sender) {
    if (call == null) {
      host.dropped("no-call");
    } else if (!peer.sent(sender) && !sender.getAddress().equals(call.mediaHost)) {
      host.dropped("stranger");
    } else if (audio.received(datagram)) {
      call.heard = true;
    }
  }

  private static void answerOther(ServerTransaction transaction) {
    if (transaction.request().method().equals("OPTIONS")) {
      transaction.send(transaction.response(200).add("Allow", ALLOW));
    } else {
      transaction.refuse(transaction.response(405).add("Allow", ALLOW), "method");
    }
  }

  private Hop box() {
    return new Hop(Transport.UDP, requireNonNull(peer.address()));
  }

  private String ownHostPort() {
    return NetUtil.toSocketAddressString(
        new InetSocketAddress(settings.advertise(), settings.listen().getPort()));
  }

  private String ownUri() {
    return "sip:" + settings.user() + "@" + ownHostPort();
  }

  private final class Call implements InviteSession.Listener {
    private final Negotiation negotiation =
        new Negotiation(
            new InetSocketAddress(settings.advertise(), socket.localAddress().getPort()),
            audio.settings());
    private final Alarm watch = new Alarm(host);
    private @Nullable InviteSession session;
    private @Nullable InetAddress mediaHost;
    private boolean heard;

    /** The box's INVITE had no offer, so its ACK will hold the answer. */
    private boolean offerless;

    SipRequest offering(SipRequest invite) {
      return invite
          .add("Contact", "<" + ownUri() + ">")
          .add("Allow", ALLOW)
          .body(negotiation.offer());
    }

    /** Refuses an INVITE that is not. */
    boolean isAcceptable(ServerTransaction invite) {
      SipRequest request = invite.request();
      List<String> required = request.list("Require");
      if (!required.isEmpty()) {
        invite.refuse(
            invite.response(420).add("Unsupported", String.join(", ", required)), "extension");
      } else if (!request.bodyText().isBlank() && remote(request).isEmpty()) {
        invite.refuse(
            invite.response(488).warning(ownHostPort(), "the offer has no G.711 in RTP/AVP"),
            "codec");
      }
      return !invite.isAnswered();
    }

    void accept(ServerTransaction invite) {
      Optional<Negotiation.Remote> offer = remote(invite.request());
      offerless = offer.isEmpty();
      SipResponse ok =
          invite.response(200).add("Contact", "<" + ownUri() + ">").add("Allow", ALLOW);
      requireNonNull(session)
          .accept(ok.body(offer.map(negotiation::answer).orElseGet(negotiation::offer)));
      offer.ifPresent(this::use);
    }

    @Override
    public void accepted(SipResponse response) {
      answered(response);
    }

    @Override
    public void acknowledged(SipRequest ack) {
      if (offerless) {
        offerless = false;
        answered(ack);
      }
    }

    @Override
    public void request(ServerTransaction transaction) {
      if (!transaction.request().method().equals("INVITE")) {
        answerOther(transaction);
      } else if (isAcceptable(transaction)) {
        accept(transaction);
      }
    }

    @Override
    public void refused(SipResponse response) {
      over("the box refuses the call with SIP " + response.status());
    }

    @Override
    public void failed(ResponseHandler.Failure failure) {
      over("the box does not answer");
    }

    @Override
    public void ended() {
      over("the box has hung up");
    }

    private Optional<Negotiation.Remote> remote(SipMessage message) {
      return negotiation.read(message, box().host());
    }

    private void answered(SipMessage answer) {
      remote(answer)
          .ifPresentOrElse(this::use, () -> over("the box's answer has no G.711 in RTP/AVP"));
    }

    private void use(Negotiation.Remote remote) {
      mediaHost = remote.address().getAddress();
      backoff.reset();
      watch.set(settings.keepAlive(), this::check);
      if (remote.listens()) {
        audio.up(new Link.Route(socket, remote.address(), remote.law()));
      } else {
        audio.down("the box has put the call on hold");
      }
    }

    /** It asks by re-INVITE, since a box that has restarted may still answer OPTIONS with 200. */
    private void check() {
      InviteSession standing = requireNonNull(session);
      if (heard || standing.isInviting()) {
        heard = false;
        watch.set(settings.keepAlive(), this::check);
        return;
      }
      watch.set(ANSWER, this::unanswered);
      standing.send(
          offering(standing.request("INVITE")),
          new ResponseHandler() {
            @Override
            public void response(SipResponse response, Hop source) {
              // Any other refusal leaves the call as it was (RFC 3261 14.1).
              if (response.status() == 481 || response.status() == 408) {
                over("the box has forgotten the call");
                return;
              }
              watch.set(settings.keepAlive(), Call.this::check);
              if (response.isSuccess()) {
                remote(response).ifPresent(Call.this::use);
              }
            }

            @Override
            public void failed(ResponseHandler.Failure failure) {
              over("the box does not answer");
            }
          });
    }

    private void unanswered() {
      if (heard) {
        check();
      } else {
        over("the box does not answer");
      }
    }

    private void over(String cause) {
      if (call != this) {
        return;
      }
      hangUp();
      audio.down(cause);
      if (settings.callee() != null) {
        redial.set(backoff.next(), SipLink.this::dial);
      }
    }
  }
}
