package iwf.sip.mcptt;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.Answer;
import iwf.core.alert.Answer.Verdict;
import iwf.core.directory.McpttId;
import iwf.schemas.BodyException;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.SipRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The systems that know us as a gateway UE, and which client of ours says each thing to them. */
final class GatewayUes {
  private final Endpoint endpoint;
  private final Map<String, GatewayUe> byDomain = new HashMap<>();

  GatewayUes(Endpoint endpoint, List<Peer> systems) {
    this.endpoint = endpoint;
    for (Peer system : systems) {
      UeSettings settings = system.settings().gatewayUe();
      if (settings != null) {
        byDomain.put(
            key(system.settings().domain()), new GatewayUe(endpoint, system.hosts, settings));
      }
    }
  }

  private static String key(String domain) {
    return domain.toLowerCase(Locale.ROOT);
  }

  void start() {
    byDomain.values().forEach(GatewayUe::start);
  }

  void close() {
    byDomain.values().forEach(GatewayUe::close);
  }

  /** Any thread may ask. */
  Optional<GatewayUe> at(String domain) {
    return Optional.ofNullable(byDomain.get(key(domain)));
  }

  /**
   * The client that a system's request is for; or the system itself, if it knows us as a server.
   */
  Peer receiving(Peer system, SipRequest request) {
    return at(system.settings().domain()).map(ue -> ue.recipientOf(request).peer).orElse(system);
  }

  /** For a call, which the gateway places for whoever of ours cannot. Any thread may ask. */
  Optional<Peer> calling(McpttId destination, McpttId caller) {
    return at(destination.domain())
        .filter(ue -> endpoint.isOurs(caller))
        .flatMap(ue -> ue.carrierOf(caller))
        .map(client -> client.peer);
  }

  /** For a MESSAGE, which means nothing in any name but its sender's. */
  Optional<Peer> sending(String domain, List<BodyPart> parts) {
    return at(domain)
        .flatMap(ue -> senderIn(parts).flatMap(ue::client))
        .filter(UeClient::isAuthorised)
        .map(client -> client.peer);
  }

  private static Optional<McpttId> senderIn(List<BodyPart> parts) {
    try {
      return McpttInfo.read(parts.get(0).content())
          .get(InfoKey.CALLING_USER_ID)
          .flatMap(McpttId::parse);
    } catch (BodyException e) {
      throw new IllegalStateException("each MESSAGE of ours starts with mcptt-info", e);
    }
  }

  /** Those of the client that affiliates to this group. The settings see that there is one. */
  Optional<UeAffiliations> affiliations(Membership membership) {
    return at(membership.group().domain())
        .flatMap(ue -> ue.client(membership.user()))
        .map(client -> client.affiliations);
  }

  /**
   * Why an alert's MESSAGE cannot go to such a system now. After {@code STRANGER} the core tries
   * the next identity that may stand for the sender, and after {@code FAILED} the same again.
   */
  Optional<Answer> obstacleTo(AlertMessage message) {
    McpttId addressee = message.addressee();
    GatewayUe ue = addressee == null ? null : at(addressee.domain()).orElse(null);
    if (ue == null) {
      return Optional.empty();
    }
    if (!(message instanceof AlertMessage.Request request)) {
      return Optional.of(new Answer(Verdict.REFUSED, "a gateway UE cannot notify its users"));
    }
    McpttId sender = request.news().sender();
    UeClient client = ue.client(sender).orElse(null);
    if (client == null) {
      return Optional.of(new Answer(Verdict.STRANGER, sender + " has no account there"));
    }
    boolean pressing = client.isFronted() && request.news().indicators().raisesAlert();
    Verdict verdict = pressing && client.isRefused() ? Verdict.STRANGER : Verdict.FAILED;
    return client.isAuthorised()
        ? Optional.empty()
        : Optional.of(new Answer(verdict, sender + " is not authorised"));
  }
}
