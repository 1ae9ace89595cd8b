package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.Tokens;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** PUBLISH as the owner of a group (TS 29.379 9.2.1.3.3, RFC 3903 6). */
final class Publications {
  /** A peer whose tag has been forgotten gets 412, and publishes afresh. */
  private static final int MAX_TAGS = 20_000;

  private static final int MAX_CLIENTS = 32;
  private static final int MAX_ID_LENGTH = 255;

  private final Endpoint endpoint;
  private final Map<String, Membership> byTag = new Recent<>(MAX_TAGS);

  Publications(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  void receive(ServerTransaction transaction) throws Rejection {
    SipRequest publish = transaction.request();
    Headers.checkEvent(publish);
    String tag = publish.header("SIP-If-Match").orElse(null);
    Membership known = tag == null ? null : byTag.get(tag);
    if (tag != null && known == null) {
      throw new Rejection(412, "unknown_entity_tag", "");
    }
    boolean leaving = Headers.expiresNow(publish);
    Contents contents = Contents.of(publish);
    Membership membership = known != null ? known : Membership.read(contents.info());
    AffiliationDocument document = contents.affiliations().orElse(null);
    if (document == null && known == null && !leaving) {
      throw Rejection.badBody("no PIDF body");
    }
    Set<String> clients =
        document != null ? clients(membership, document, leaving) : leaving ? Set.of() : null;
    String id = document == null ? null : document.pId().orElse(null);
    Switchboard.Reply reply =
        new Switchboard.Reply() {
          @Override
          public void accept() {
            endpoint.loop.execute(() -> confirm(transaction, membership, tag, leaving));
          }

          @Override
          public void refuse(Refusal refusal) {
            endpoint.loop.execute(
                () -> endpoint.reject(transaction, Refusals.ofAffiliation(refusal)));
          }
        };
    endpoint.switchboard().publish(membership.group(), membership.user(), clients, id, reply);
  }

  /** Null if the document is about another group or user, and so changes nothing. */
  private static @Nullable Set<String> clients(
      Membership membership, AffiliationDocument document, boolean leaving) throws Rejection {
    List<Affiliation> tuple = membership.tupleIn(document).orElse(null);
    if (!membership.isSubjectOf(document) || (tuple == null && !document.tuples().isEmpty())) {
      return null;
    }
    Set<String> clients = new LinkedHashSet<>();
    for (Affiliation one : leaving || tuple == null ? List.<Affiliation>of() : tuple) {
      String client = one.client();
      if (client == null || client.length() > MAX_ID_LENGTH) {
        throw Rejection.badBody("PIDF: an <affiliation> has no client, or too long a one");
      }
      clients.add(client);
    }
    if (clients.size() > MAX_CLIENTS) {
      throw Rejection.badBody("PIDF: more than " + MAX_CLIENTS + " clients for one user");
    }
    return clients;
  }

  private void confirm(
      ServerTransaction transaction, Membership membership, @Nullable String old, boolean leaving) {
    String tag = Tokens.next();
    byTag.remove(old);
    if (!leaving) {
      byTag.put(tag, membership);
    }
    transaction.send(ok(endpoint, transaction, tag, leaving));
  }

  static SipResponse ok(
      Endpoint endpoint, ServerTransaction transaction, String tag, boolean leaving) {
    return transaction
        .response(200)
        .add("Expires", leaving ? "0" : Headers.FOREVER)
        .add("SIP-ETag", tag)
        .add("P-Asserted-Identity", endpoint.assertedIdentity());
  }
}
