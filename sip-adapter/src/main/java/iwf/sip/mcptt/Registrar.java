package iwf.sip.mcptt;

import iwf.core.clients.Binding.Registration;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;

/**
 * REGISTER (TS 24.379 7.3.2): the third-party one of a SIP core, with the client's own inside it;
 * or the client's own, from a host that is trusted as a core.
 */
final class Registrar {
  private static final String EMBEDDED = "message/sip";
  private static final long USUAL_SECONDS = 3600;

  private final Clients clients;
  private final Authoriser authoriser;

  /** By public user identity, for a client that goes on to be authorised by PUBLISH. */
  private final Map<String, Registration> registrations = new Recent<>(Clients.MAX);

  Registrar(Clients clients, Authoriser authoriser) {
    this.clients = clients;
    this.authoriser = authoriser;
  }

  Optional<Registration> registrationOf(String publicId) {
    return Optional.ofNullable(registrations.get(publicId))
        .filter(one -> one.until() > clients.settings.now());
  }

  void receive(Hosts core, ServerTransaction transaction) throws Rejection {
    SipRequest outer = transaction.request();
    String publicId =
        Cores.publicId(outer.to().uri())
            .orElseThrow(() -> new Rejection(400, "malformed", "To is no public user identity"));
    SipRequest own = embeddedIn(outer).orElse(outer);
    long seconds = lifetime(outer);
    String contact = own.address("Contact").map(one -> one.uri().toString()).orElse("");
    boolean forMcptt = own.address("Contact").filter(Headers::hasMcpttTag).isPresent();
    Registration registration =
        new Registration(
            clients.settings.after(seconds), forMcptt ? contact : "", ueOf(outer, own));
    if (seconds == 0) {
      registrations.remove(publicId);
      clients.at(publicId).forEach(client -> clients.end(client, "it has deregistered"));
    } else if (lifetime(own) > 0 && Authoriser.isAskedBy(own)) {
      outer.setParts(Contents.of(own).parts());
      authoriser.authorise(
          core,
          transaction,
          publicId,
          Cores.originOf(own),
          binding -> {
            registrations.put(publicId, registration);
            clients.bind(
                binding.authorisedBy(registration),
                () -> confirm(transaction, authoriser.ok(transaction, binding.user()), seconds));
          });
      return;
    } else {
      registrations.put(publicId, registration);
      refresh(publicId, registration, forMcptt && lifetime(own) > 0 ? "" : contact);
    }
    confirm(transaction, transaction.response(200), seconds);
  }

  /**
   * {@code loggedOff} is a contact that has left, or has dropped its feature tags (7.2.1 note 1).
   */
  private void refresh(String publicId, Registration next, String loggedOff) {
    for (Client client : clients.at(publicId)) {
      Registration last = client.binding.registration();
      if (last != null && !loggedOff.isEmpty() && last.contact().equals(loggedOff)) {
        clients.end(client, "it has logged off");
      } else if (clients.holds(client)) {
        clients.update(
            client, client.binding.with(last == null ? next : last.renewedBy(next)), () -> {});
      }
    }
  }

  /** The body may hold the registrar's response too (TS 24.229 5.4.1.7A). */
  private static Optional<SipRequest> embeddedIn(SipRequest outer) throws Rejection {
    for (BodyPart part : Contents.of(outer).parts()) {
      try {
        if (part.is(EMBEDDED) && SipMessage.parse(part.content()) instanceof SipRequest request) {
          return Optional.of(request);
        }
      } catch (ParseException e) {
        // The parser's words could quote the token.
        throw Rejection.badBody("message/sip: it is not a SIP message");
      }
    }
    return Optional.empty();
  }

  /** RFC 3261 10.2.1.1. */
  private static long lifetime(SipRequest register) {
    String ofContact =
        register.address("Contact").map(one -> one.parameters().get("expires")).orElse("");
    return HeaderValue.number(ofContact).orElse(register.number("Expires").orElse(USUAL_SECONDS));
  }

  /** Step 5. */
  private static String ueOf(SipRequest outer, SipRequest own) {
    return own.value("Resource-Share")
        .filter(value -> value.is("supported"))
        .flatMap(supported -> outer.address("Contact"))
        .map(contact -> contact.parameters().get("+g.3gpp.registration-token"))
        .orElse("");
  }

  private static void confirm(ServerTransaction transaction, SipResponse ok, long seconds) {
    if (seconds > 0) {
      transaction
          .request()
          .address("Contact")
          .ifPresent(contact -> ok.add("Contact", "<" + contact.uri() + ">;expires=" + seconds));
    }
    transaction.send(ok.add("Expires", Long.toString(seconds)));
  }
}
