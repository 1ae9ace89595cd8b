package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Priority;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.RfssName;
import iwf.lmr.p25.wire.Sdp;
import iwf.media.link.Peer;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Hop;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipAddress.Transport;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;

/** The form that the ISSI gives to SIP messages between us and the RFSS of this name. */
record Sip(IssiSettings settings, RfssName name, Peer peer) {
  static final String ALLOW = "ACK,BYE,CANCEL,INVITE,REGISTER";

  private static final String ACCEPT = "application/sdp;level=1,application/x-tia-p25-issi";

  /** Where every request goes. */
  Hop hop() {
    return new Hop(Transport.UDP, requireNonNull(peer.address(), "the peer has no address yet"));
  }

  String uri(Party party) {
    return party.uri(settings.home());
  }

  /** A REGISTER with no Contact, which only asks where the party is registered. */
  SipRequest query(Party party) {
    return request("REGISTER", "sip:" + name, party, party);
  }

  SipRequest register(Party party, long seconds) {
    return query(party).add("Contact", contact(party)).add("Expires", Long.toString(seconds));
  }

  SipRequest invite(Party from, Party to, boolean emergency, BodyPart body) {
    String service = to.isUnit() ? "TIA-P25-U2UOrig" : "TIA-P25-Groupcall";
    String target = settings.isHome() ? to.uriAt(settings.home(), name) : uri(to);
    SipRequest invite = request("INVITE", target, from, to).add("Contact", contact(from));
    if (!settings.isHome()) {
      invite.add("Route", "<sip:" + service + "@" + name + ";lr>");
    }
    return with(body, Priority.add(invite, settings.priority(), emergency));
  }

  /** Fills in a dialog's next INVITE. */
  SipRequest reinvite(SipRequest invite, Party ours, boolean emergency, BodyPart body) {
    invite.add("Accept", ACCEPT).add("Contact", contact(ours));
    return with(body, Priority.add(invite, settings.priority(), emergency));
  }

  SipResponse response(ServerTransaction transaction, int status, Party ours) {
    return transaction.response(status).add("Contact", contact(ours)).add("Allow", ALLOW);
  }

  void refuse(ServerTransaction transaction, Rejection rejection) {
    transaction.refuse(rejection.response(transaction, settings.rfss()), rejection.label());
  }

  void refuseMedia(ServerTransaction transaction) {
    String warning = "the offer has no " + settings.codec() + " stream";
    transaction.refuse(
        transaction.response(488).warning(settings.rfss().toString(), warning), "codec");
  }

  Optional<Sdp> media(SipMessage message) {
    return Sdp.of(message, settings.codec(), hop().host());
  }

  static void refuseMethod(ServerTransaction transaction) {
    transaction.refuse(transaction.response(405).add("Allow", ALLOW), "method");
  }

  static SipRequest with(BodyPart body, SipRequest request) {
    describe(body, request::add);
    return request.body(body);
  }

  static SipResponse with(BodyPart body, SipResponse response) {
    describe(body, response::add);
    return response.body(body);
  }

  /** For the log. */
  static String reason(SipResponse response) {
    return "SIP " + response.status() + response.header("Warning").map(", "::concat).orElse("");
  }

  private SipRequest request(String method, String uri, Party from, Party to) {
    return SipRequest.of(method, uri, uri(from), uri(to)).add("Allow", ALLOW).add("Accept", ACCEPT);
  }

  private String contact(Party party) {
    return party.contact(settings.home(), settings.rfss());
  }

  private static void describe(BodyPart body, BiConsumer<String, String> header) {
    if (body.is("multipart/mixed")) {
      header.accept("MIME-Version", "1.0");
    }
    if (!body.is("application/sdp")) {
      header.accept("Content-Disposition", "Session;handling=required");
    }
  }

  /** What a REGISTER asks for, or its answer grants, in seconds (RFC 3261 10.2.1.1, 10.2.4). */
  static OptionalLong expiry(SipMessage message) {
    return message
        .address("Contact")
        .map(contact -> contact.parameters().get("expires"))
        .map(HeaderValue::number)
        .orElseGet(() -> message.number("Expires"));
  }
}
