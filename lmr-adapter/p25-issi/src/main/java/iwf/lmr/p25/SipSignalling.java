package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.p25.wire.Sdp;
import iwf.media.link.Peer;
import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.Loop;
import iwf.sip.stack.Multipart;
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
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The ISSI's SIP. Its Via, Contact and Route hold RFSS names with no port, which no DNS knows, so
 * every message goes to the configured peer.
 */
final class SipSignalling implements Signalling, SipUser {
  private static final String ALLOW = "ACK,BYE,CANCEL,INVITE,REGISTER";
  private static final String ACCEPT = "application/sdp;level=1,application/x-tia-p25-issi";
  private static final String UNSUPPORTED = "TIA-P25-ISSI-1C:Feature not supported";

  /** A talkgroup's last REGISTER. The next continues its Call-ID (RFC 3261 10.2.4). */
  private record Binding(SipRequest request, ClientTransaction transaction) {}

  private final AdapterHost host;
  private final IssiSettings settings;
  private final Peer peer;
  private final Listener listener;
  private final SipStack stack;
  private final Map<Integer, Binding> bindings = new HashMap<>();

  SipSignalling(AdapterHost host, IssiSettings settings, Peer peer, Listener listener)
      throws IOException {
    this.host = host;
    this.settings = settings;
    this.peer = peer;
    this.listener = listener;
    InetSocketAddress listen = settings.listen();
    var address =
        new SipAddress(
            Transport.UDP, NetUtil.toAddressString(listen.getAddress()), listen.getPort());
    this.stack = SipStack.open(host.systemName(), List.of(address), new HostLoop(host), this);
    stack.start();
    warmUp();
  }

  /**
   * A radio talks on while we answer its INVITE, so the first must not wait for classes to load.
   */
  private void warmUp() {
    var offer = new Sdp(settings.listen(), Sdp.USUAL_PAYLOAD_TYPE, settings.codec());
    SipRequest invite =
        request("INVITE", settings.home().groupUri(1), 1)
            .body(Multipart.join(List.of(offer.toBody())));
    var unused = Sdp.of(invite, settings.codec(), settings.advertise());
  }

  @Override
  public void register(int talkgroup, Duration expires, Consumer<Answer> answered) {
    SipRequest request =
        request("REGISTER", "sip:" + settings.home(), talkgroup)
            .add("Expires", Long.toString(expires.toSeconds()));
    Binding last = bindings.get(talkgroup);
    if (last != null) {
      last.transaction().cancel();
      request.set("Call-ID", last.request().callId());
      request.set("CSeq", (last.request().cseq() + 1) + " REGISTER");
    }
    ResponseHandler handler =
        new ResponseHandler() {
          @Override
          public void response(SipResponse response, Hop source) {
            Duration granted = Duration.ofSeconds(expiry(response).orElse(expires.toSeconds()));
            answered.accept(new Answer(response.status(), reason(response), granted));
          }

          @Override
          public void failed(Failure failure) {}
        };
    bindings.put(talkgroup, new Binding(request, stack.send(request, home(), handler)));
  }

  @Override
  public Dialog invite(int talkgroup, Sdp local, DialogEvents events) {
    SipRequest invite =
        request("INVITE", settings.home().groupUri(talkgroup), talkgroup)
            .add("Route", "<sip:TIA-P25-Groupcall@" + settings.home() + ";lr>")
            .add("Priority", settings.priority() + ";a")
            .body(local.toBody());
    var call = new Call(talkgroup, local, events);
    call.session = InviteSession.call(stack, invite, home(), next -> home(), call);
    return call;
  }

  @Override
  public CompletionStage<Void> close() {
    return stack.stop(Duration.ZERO);
  }

  @Override
  public void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    OptionalInt talkgroup = settings.home().talkgroupOf(request.to().uri().user());
    switch (request.method()) {
      case "INVITE" -> {
        if (talkgroup.isPresent()) {
          invited(transaction, talkgroup.getAsInt());
        } else if (request.to().uri().parameter("user").orElse("").equalsIgnoreCase("TIA-P25-SU")) {
          refuse(transaction, 403, UNSUPPORTED, "private-call");
        } else {
          refuse(transaction, Rejection.UNKNOWN_GROUP);
        }
      }
      case "REGISTER" -> {
        if (talkgroup.isPresent() && listener.queried(talkgroup.getAsInt())) {
          transaction.send(ok(transaction, talkgroup.getAsInt()));
        } else {
          refuse(transaction, Rejection.UNKNOWN_GROUP);
        }
      }
      default -> refuseMethod(transaction);
    }
  }

  @Override
  public boolean admits(InetAddress sender) {
    return peer.sent(new InetSocketAddress(sender, 0));
  }

  @Override
  public String sentBy(Hop local) {
    return settings.rfss().toString();
  }

  @Override
  public InetSocketAddress responseAddress(InetSocketAddress source, InetSocketAddress standard) {
    return standard.equals(source) ? source : home().address();
  }

  @Override
  public void refused(String method, int status, String reason) {
    host.dropped(sipLabel(reason));
  }

  @Override
  public void dropped(String reason) {
    host.execute(() -> host.dropped(sipLabel(reason)));
  }

  private void invited(ServerTransaction transaction, int talkgroup) {
    Optional<Sdp> offer = media(transaction.request());
    if (offer.isEmpty()) {
      refuseMedia(transaction);
      return;
    }
    listener.invited(
        new Invitation() {
          @Override
          public int talkgroup() {
            return talkgroup;
          }

          @Override
          public Sdp media() {
            return offer.get();
          }

          @Override
          public boolean isEmergency() {
            return marksEmergency(transaction.request());
          }

          @Override
          public Dialog accept(Sdp local, DialogEvents events) {
            var call = new Call(talkgroup, local, events);
            call.session = InviteSession.answer(transaction, next -> home(), call);
            call.accept(transaction);
            return call;
          }

          @Override
          public void refuse(Rejection rejection) {
            SipSignalling.this.refuse(transaction, rejection);
          }
        });
  }

  private SipRequest request(String method, String uri, int talkgroup) {
    String group = settings.home().groupUri(talkgroup);
    return SipRequest.of(method, uri, group, group)
        .add("Contact", contact(talkgroup))
        .add("Allow", ALLOW)
        .add("Accept", ACCEPT);
  }

  private SipResponse ok(ServerTransaction transaction, int talkgroup) {
    return transaction.response(200).add("Contact", contact(talkgroup)).add("Allow", ALLOW);
  }

  private String contact(int talkgroup) {
    return "<" + settings.home().groupUri(talkgroup, settings.rfss()) + ">";
  }

  private void refuse(ServerTransaction transaction, Rejection rejection) {
    refuse(transaction, rejection.status, rejection.warning, rejection.label);
  }

  private void refuseMedia(ServerTransaction transaction) {
    refuse(transaction, 488, "the offer has no " + settings.codec() + " stream", "codec");
  }

  private void refuse(ServerTransaction transaction, int status, String warning, String label) {
    transaction.refuse(
        transaction.response(status).warning(settings.rfss().toString(), warning), label);
  }

  private static void refuseMethod(ServerTransaction transaction) {
    transaction.refuse(transaction.response(405).add("Allow", ALLOW), "method");
  }

  private Optional<Sdp> media(SipMessage message) {
    return Sdp.of(message, settings.codec(), home().host());
  }

  private Hop home() {
    return new Hop(Transport.UDP, requireNonNull(peer.address(), "the home has no address yet"));
  }

  /** {@code Priority: 4;e} is an emergency, and {@code 4;a} is not. */
  private static boolean marksEmergency(SipRequest invite) {
    return invite.value("Priority").flatMap(priority -> priority.parameter("e")).isPresent();
  }

  /** RFC 3261 10.2.4. */
  private static OptionalLong expiry(SipResponse response) {
    return response
        .address("Contact")
        .map(contact -> contact.parameters().get("expires"))
        .map(HeaderValue::number)
        .orElseGet(() -> response.number("Expires"));
  }

  private static String reason(SipResponse response) {
    return "SIP " + response.status() + response.header("Warning").map(", "::concat).orElse("");
  }

  private static String sipLabel(String reason) {
    return "sip-" + reason.replace('_', '-');
  }

  private final class Call implements Dialog, InviteSession.Listener {
    private final int talkgroup;
    private final Sdp local;
    private final DialogEvents events;
    private @Nullable InviteSession session;

    /** A re-INVITE with no offer, whose ACK will describe the home's side. */
    private @Nullable SipRequest offerless;

    Call(int talkgroup, Sdp local, DialogEvents events) {
      this.talkgroup = talkgroup;
      this.local = local;
      this.events = events;
    }

    void accept(ServerTransaction invite) {
      requireNonNull(session).accept(ok(invite, talkgroup).body(local.toBody()));
    }

    @Override
    public void hangUp() {
      requireNonNull(session).hangUp();
    }

    @Override
    public void accepted(SipResponse response) {
      Optional<Sdp> answer = media(response);
      if (answer.isPresent()) {
        events.answered(answer.get());
      } else {
        hangUp();
        String reason = "the answer has no " + settings.codec() + " stream";
        events.refused(new Answer(488, reason, Duration.ZERO));
      }
    }

    @Override
    public void refused(SipResponse response) {
      events.refused(new Answer(response.status(), reason(response), Duration.ZERO));
    }

    @Override
    public void failed(ResponseHandler.Failure failure) {
      events.refused(new Answer(408, "no answer", Duration.ZERO));
    }

    @Override
    public void request(ServerTransaction transaction) {
      SipRequest request = transaction.request();
      if (!request.method().equals("INVITE")) {
        refuseMethod(transaction);
        return;
      }
      Optional<Sdp> offer = media(request);
      if (offer.isEmpty() && Sdp.isIn(request)) {
        refuseMedia(transaction);
        return;
      }
      accept(transaction);
      offerless = offer.isEmpty() ? request : null;
      offer.ifPresent(remote -> events.changed(remote, marksEmergency(request)));
    }

    @Override
    public void acknowledged(SipRequest ack) {
      SipRequest invite = offerless;
      offerless = null;
      if (invite != null) {
        media(ack).ifPresent(remote -> events.changed(remote, marksEmergency(invite)));
      }
    }

    @Override
    public void ended() {
      events.ended();
    }

    /** Homes expect the group's URI here, where RFC 3261 has their Contact. */
    @Override
    public SipRequest sending(SipRequest request) {
      return request.uri(settings.home().groupUri(talkgroup)).add("Allow", ALLOW);
    }
  }

  private record HostLoop(AdapterHost host) implements Loop {
    @Override
    public void execute(Runnable task) {
      host.execute(task);
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
      return host.schedule(delay, task)::cancel;
    }
  }
}
