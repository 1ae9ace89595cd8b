package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Priority;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.media.link.Peer;
import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The ISSI's SIP. Its Via, Contact and Route hold RFSS names with no port, which no DNS knows, so
 * every message goes to the configured peer.
 */
final class SipSignalling extends SipEndpoint implements Signalling {
  private static final Logger log = LoggerFactory.getLogger(SipSignalling.class);

  /** A party's last REGISTER. The next continues its Call-ID (RFC 3261 10.2.4). */
  private record Binding(String callId, long cseq) {}

  private final Peer peer;
  private final Listener listener;

  private final Sip sip;
  private final Map<Party, Binding> bindings = new HashMap<>();
  private final Map<Party, ClientTransaction> unanswered = new HashMap<>();

  /** By whether it is about a unit. */
  private final Map<Boolean, ClientTransaction> lastQueries = new HashMap<>();

  SipSignalling(AdapterHost host, IssiSettings settings, Peer peer, Listener listener)
      throws IOException {
    super(host, settings);
    this.peer = peer;
    this.listener = listener;
    this.sip = new Sip(settings, settings.home(), peer);
    start(sip);
  }

  @Override
  public void register(Party party, Duration expires, Consumer<Answer> answered) {
    SipRequest request = sip.register(party, expires.toSeconds());
    if (party.isUnit() && !expires.isZero()) {
      Sip.with(Parameters.present(), request);
    }
    Binding last = bindings.get(party);
    if (last != null) {
      request.set("Call-ID", last.callId());
      request.set("CSeq", (last.cseq() + 1) + " REGISTER");
    }
    bindings.put(party, new Binding(request.callId(), request.cseq()));
    Optional.ofNullable(unanswered.get(party)).ifPresent(ClientTransaction::cancel);
    Consumer<SipResponse> handler =
        response -> {
          unanswered.remove(party);
          Duration granted = Duration.ofSeconds(Sip.expiry(response).orElse(expires.toSeconds()));
          answered.accept(new Answer(response.status(), Sip.reason(response), granted));
        };
    unanswered.put(party, send(sip, request, handler));
  }

  @Override
  public void query(Party party, Consumer<Boolean> answered) {
    ClientTransaction last =
        lastQueries.put(
            party.isUnit(),
            send(sip, sip.query(party), response -> answered.accept(showsBinding(response))));
    if (last != null) {
      last.cancel();
    }
  }

  @Override
  public Dialog invite(int talkgroup, boolean emergency, Sdp local, GroupCallEvents events) {
    var call = new SipGroupCall(sip, talkgroup, events);
    call.invite(stack, Party.talkgroup(talkgroup), emergency, local.toBody());
    return call;
  }

  @Override
  public Dialog invite(int caller, int callee, CallTerms terms, Sdp local, UnitCallEvents events) {
    var call = new SipUnitCall(sip, caller, terms, events);
    call.invite(
        stack,
        Party.unit(callee),
        terms.urgency() == Urgency.EMERGENCY,
        Parameters.unitCall(local, terms));
    return call;
  }

  @Override
  public void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    Optional<Party> party = Party.of(request.to(), settings.home());
    boolean toUnit = Party.isUnit(request.to());
    switch (request.method()) {
      case "INVITE" -> {
        if (party.isPresent()) {
          invited(transaction, party.get());
        } else {
          sip.refuse(transaction, toUnit ? Rejection.UNKNOWN_CALLEE : Rejection.UNKNOWN_GROUP);
        }
      }
      case "REGISTER" -> {
        if (party.isPresent() && listener.queried(party.get())) {
          transaction.send(sip.response(transaction, 200, party.get()));
        } else {
          sip.refuse(transaction, toUnit ? Rejection.UNKNOWN_UNIT : Rejection.UNKNOWN_GROUP);
        }
      }
      default -> Sip.refuseMethod(transaction);
    }
  }

  @Override
  public boolean admits(InetAddress sender) {
    return peer.sent(new InetSocketAddress(sender, 0));
  }

  @Override
  public InetSocketAddress responseAddress(InetSocketAddress source, InetSocketAddress standard) {
    return standard.equals(source) ? source : sip.hop().address();
  }

  private void invited(ServerTransaction invite, Party callee) {
    Optional<Sdp> offer = sip.media(invite.request());
    if (offer.isEmpty()) {
      sip.refuseMedia(invite);
    } else if (callee.isUnit()) {
      unitInvited(invite, callee.id(), offer.get());
    } else {
      listener.invited(new SipGroupCall.Offer(sip, invite, callee.id(), offer.get()));
    }
  }

  private void unitInvited(ServerTransaction invite, int callee, Sdp offer) {
    Optional<Integer> caller = Party.unitOf(invite.request().from(), settings.home());
    Parameters parameters = Parameters.of(invite.request());
    if (caller.isEmpty()) {
      sip.refuse(invite, Rejection.UNKNOWN_CALLER);
    } else if (parameters.isEncrypted() && !Priority.isEmergency(invite.request(), false)) {
      // An emergency is put through even so: its callee learns who is in trouble.
      log.warn(
          "{}: the call from unit {} to {} is refused: it is encrypted, and the gateway has no radio keys",
          host.systemName(),
          caller.get(),
          callee);
      sip.refuse(invite, Rejection.ENCRYPTED);
    } else {
      CallTerms terms =
          parameters.terms(Parameters.UNSTATED).withUrgency(Priority.of(invite.request()));
      listener.invited(new SipUnitCall.Offer(sip, invite, caller.get(), callee, terms, offer));
    }
  }

  /** RFC 3261 10.2.3. The Contact proves nothing more: a home may put its own name there. */
  private static boolean showsBinding(SipResponse response) {
    return response.isSuccess() && response.address("Contact").isPresent();
  }
}
