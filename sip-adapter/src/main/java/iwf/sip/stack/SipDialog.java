package iwf.sip.stack;

import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.To;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The state that two user agents share: tags, sequence numbers, target and route set (RFC 3261 12).
 * Calls use it through {@link InviteSession}; subscriptions use it directly. Its user bounds how
 * many there are, and must {@link #close} each.
 */
public final class SipDialog {
  /** Chooses where a request in the dialog is sent. It must not block. */
  public interface Router {
    /** The hop for a URI: the first of the route set, or else the remote target. */
    Hop route(SipUri next);

    /** Whether a request from here may be the far end's. */
    default boolean accepts(Hop source) {
      return true;
    }

    /** What the dialog's messages pass through. */
    default Envelope envelope() {
      return Envelope.NONE;
    }

    default Router within(Envelope envelope) {
      Router plain = this;
      return new Router() {
        @Override
        public Hop route(SipUri next) {
          return plain.route(next);
        }

        @Override
        public boolean accepts(Hop source) {
          return plain.accepts(source);
        }

        @Override
        public Envelope envelope() {
          return envelope;
        }
      };
    }
  }

  private static final Set<String> TARGET_REFRESH =
      Set.of("INVITE", "UPDATE", "SUBSCRIBE", "NOTIFY");

  private final SipStack stack;
  private final Router router;
  private final Consumer<ServerTransaction> requests;
  private final String callId;
  private final From local;
  private final String key;
  private To remote;
  private SipUri target;
  private List<String> routes = List.of();
  private boolean established;
  private long localCseq;
  private long remoteCseq = -1;

  private SipDialog(
      SipStack stack,
      Router router,
      Consumer<ServerTransaction> requests,
      String callId,
      From local,
      To remote,
      SipUri target) {
    this.stack = stack;
    this.router = router;
    this.requests = requests;
    this.callId = callId;
    this.local = local;
    this.remote = remote;
    this.target = target;
    this.key = key(callId, local.getTag());
  }

  /**
   * The dialog that a request of ours is about to start. {@link #establish} it with the 2xx; a
   * NOTIFY that comes first does so by itself (RFC 6665 4.1.2.4).
   *
   * @param request complete, and to be given to {@link #sendFirst}
   * @param requests gets each request in the dialog, and must answer it
   */
  public static SipDialog calling(
      SipStack stack, SipRequest request, Router router, Consumer<ServerTransaction> requests) {
    router.envelope().seal(request);
    return unlisted(stack, request, router, requests).listed();
  }

  /** One that no request finds: it only clears an answer that nobody wants. */
  static SipDialog unlisted(
      SipStack stack, SipRequest request, Router router, Consumer<ServerTransaction> requests) {
    From from = (From) request.jain.getFrom();
    To to = (To) request.jain.getTo();
    SipDialog dialog =
        new SipDialog(stack, router, requests, request.callId(), from, to, request.uri());
    dialog.localCseq = request.cseq();
    dialog.number(request);
    return dialog;
  }

  /** The dialog that our answer to a request starts. */
  public static SipDialog answering(
      ServerTransaction transaction, Router router, Consumer<ServerTransaction> requests) {
    SipRequest request = transaction.request();
    From local = new From(SipResponse.tagged((To) request.jain.getTo(), transaction.localTag()));
    SipDialog dialog =
        new SipDialog(
            transaction.stack,
            router,
            requests,
            request.callId(),
            local,
            sender(request),
            request.from().uri());
    dialog.establish(request);
    dialog.remoteCseq = request.cseq();
    return dialog.listed();
  }

  private SipDialog listed() {
    stack.dialogs.put(key, this);
    return this;
  }

  static String key(String callId, String localTag) {
    return callId + " " + localTag;
  }

  /** Who sent a message, as the To of a request to them. */
  private static To sender(SipMessage message) {
    return message instanceof SipResponse
        ? (To) message.jain().getTo()
        : new To((From) message.jain().getFrom());
  }

  private String remoteTag() {
    return Objects.requireNonNullElse(remote.getTag(), "");
  }

  /** Takes the peer's tag, route set and target from its first message. Later ones do nothing. */
  public void establish(SipMessage message) {
    if (established) {
      return;
    }
    established = true;
    List<String> recorded = message.list("Record-Route");
    if (message instanceof SipResponse) {
      Collections.reverse(recorded);
    }
    routes = recorded;
    remote = sender(message);
    retarget(message);
  }

  /** Whether the peer has answered, so that requests can be sent. */
  public boolean isEstablished() {
    return established;
  }

  /** Whether a response comes from this dialog's peer, and not from another fork. */
  boolean owns(SipResponse response) {
    return response.toTag().equals(remoteTag());
  }

  boolean isNamedBy(String callId, String localTag, String remoteTag) {
    return key.equals(key(callId, localTag)) && remoteTag.equals(remoteTag());
  }

  void retarget(SipMessage message) {
    message.address("Contact").ifPresent(contact -> target = contact.uri());
  }

  /** The dialog's next request, to fill in and {@link #send}. It has no Contact yet. */
  public SipRequest request(String method) {
    return number(request(method, ++localCseq));
  }

  private SipRequest number(SipRequest request) {
    request.nextCseq = () -> ++localCseq;
    return request;
  }

  /** For the 2xx to an INVITE of ours. */
  SipRequest ack(SipRequest invite) {
    return Credentials.repeat(invite, request("ACK", invite.cseq()));
  }

  /** RFC 3261 12.2.1.1. */
  private SipRequest request(String method, long cseq) {
    List<String> route = new ArrayList<>(routes);
    Optional<SipUri> strict = firstRoute().filter(uri -> uri.parameter("lr").isEmpty());
    if (strict.isPresent()) {
      route.remove(0);
      route.add("<" + target + ">");
    }
    return new SipRequest(method, strict.orElse(target), route, local, remote, callId, cseq);
  }

  private Optional<SipUri> firstRoute() {
    try {
      return routes.isEmpty()
          ? Optional.empty()
          : Optional.of(NameAddress.parse(routes.get(0)).uri());
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  private Hop hop() {
    return router.route(firstRoute().orElse(target));
  }

  /** Sends a request from {@link #request}. This works after {@link #close} too. */
  public ClientTransaction send(SipRequest request, ResponseHandler handler) {
    router.envelope().seal(request);
    return stack.send(request, hop(), router.envelope().opening(handler));
  }

  /** Sends the request that {@link #calling} was given. */
  public ClientTransaction sendFirst(SipRequest request, Hop hop, ResponseHandler handler) {
    return stack.send(request, hop, router.envelope().opening(handler));
  }

  /** The ACK of a 2xx has no transaction. */
  void sendAck(SipRequest ack, String branch) {
    router.envelope().seal(ack);
    stack.links.to(hop()).ifPresent(link -> link.send(ack.via(stack.via(link, branch)).encode()));
  }

  /** RFC 3261 12.2.2. */
  void received(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    if (!router.accepts(transaction.source())) {
      transaction.refuse(403, "needs_tls");
      return;
    }
    if (request.method().equals("NOTIFY")) {
      establish(request);
    }
    if (established && !request.fromTag().equals(remoteTag())) {
      transaction.refuse(481, "unknown_dialog");
    } else if (request.cseq() < remoteCseq) {
      transaction.refuse(500, "out_of_order");
    } else if (transaction.openWith(router.envelope())) {
      remoteCseq = request.cseq();
      if (established && TARGET_REFRESH.contains(request.method())) {
        retarget(request);
      }
      requests.accept(transaction);
    }
  }

  /** Forgets the dialog: the peer's further requests get 481. */
  public void close() {
    stack.dialogs.remove(key, this);
  }
}
