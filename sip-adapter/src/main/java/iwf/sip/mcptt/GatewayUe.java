package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.schemas.InfoKey;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.NameAddress;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipUri;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Our attachment to one MCPTT system as a gateway UE: a client for the gateway, and behind it one
 * for each identity that it fronts (TS 24.379 5.6.1).
 */
final class GatewayUe {
  /** Between the fronted clients' first requests, so that the SIP core gets no burst. */
  private static final Duration PACE = Duration.ofMillis(20);

  /** Half of what a stopping stack waits, so that the gateway's own log-off has the rest. */
  private static final Duration LOG_OFF_PATIENCE = Duration.ofMillis(500);

  final UeSettings settings;
  final UeClient gateway;
  private final Endpoint endpoint;
  private final List<UeClient> fronted;
  private final Map<McpttId, UeClient> byOurName = new HashMap<>();
  private final Map<McpttId, UeClient> byTheirName = new HashMap<>();
  private final Map<McpttId, UeClient> byPublicIdentity = new HashMap<>();
  private final Map<String, UeClient> byContact = new HashMap<>();
  private boolean started;
  private boolean reachable;
  private boolean loggingOff;

  GatewayUe(Endpoint endpoint, Hosts hosts, UeSettings settings) {
    this.endpoint = endpoint;
    this.settings = settings;
    this.gateway = add(new UeClient(endpoint, this, hosts, settings.gateway()));
    this.fronted =
        settings.fronted().stream()
            .map(account -> add(new UeClient(endpoint, this, hosts, account)))
            .toList();
    hosts.reportTo(this::coreChanged);
  }

  private UeClient add(UeClient client) {
    byOurName.put(client.account.ours(), client);
    byTheirName.put(client.account.mcpttId(), client);
    byPublicIdentity.put(client.account.publicIdentity(), client);
    byContact.put(client.contactUser, client);
    return client;
  }

  void start() {
    started = true;
    gateway.startIn(Duration.ZERO);
  }

  /** Any thread may ask. */
  Optional<UeClient> client(McpttId ours) {
    return Optional.ofNullable(byOurName.get(ours));
  }

  /** A user's own client if that is authorised, or else the gateway's. Any thread may ask. */
  Optional<UeClient> carrierOf(McpttId ours) {
    return client(ours)
        .filter(UeClient::isAuthorised)
        .or(() -> Optional.of(gateway).filter(UeClient::isAuthorised));
  }

  /** The client that a request's Request-URI or headers name. */
  Optional<UeClient> addressee(SipRequest request) {
    Stream<SipUri> uris =
        Stream.of(
                Optional.of(request.uri()),
                request.address("P-Called-Party-ID").map(NameAddress::uri),
                Optional.of(request.to().uri()))
            .flatMap(Optional::stream);
    return Optional.ofNullable(byContact.get(request.uri().user()))
        .or(
            () ->
                uris.flatMap(uri -> McpttId.parse(uri.toString()).stream())
                    .flatMap(id -> Stream.ofNullable(byPublicIdentity.get(id)))
                    .findFirst());
  }

  /** Failing the headers, a body in clear may tell. The gateway's client refuses the rest. */
  UeClient recipientOf(SipRequest request) {
    return addressee(request).or(() -> namedInBody(request)).orElse(gateway);
  }

  private Optional<UeClient> namedInBody(SipRequest request) {
    try {
      return Contents.identity(Contents.of(request).info(), InfoKey.REQUEST_URI)
          .map(byTheirName::get);
    } catch (Rejection unreadable) {
      return Optional.empty();
    }
  }

  /** Text that names no account stays as it is. */
  String theirName(String text) {
    return McpttId.parse(text)
        .map(byOurName::get)
        .map(client -> client.account.mcpttId().toString())
        .orElse(text);
  }

  String ourName(String text) {
    return McpttId.parse(text)
        .map(byTheirName::get)
        .map(client -> client.account.ours().toString())
        .orElse(text);
  }

  /**
   * An alert affiliates its sender, who is then invited to the group's calls too. All the radios
   * share one leg, which a second would displace.
   */
  boolean isHeardByAnother(McpttId group, UeClient invited) {
    return !invited.affiliations.has(group)
        && byOurName.values().stream().anyMatch(client -> client.affiliations.has(group));
  }

  /** The SIP core has gone; or it is back, perhaps at another address, and may not know us. */
  private void coreChanged(boolean up) {
    reachable = up;
    // A cluster's standby must not take the owner's registration from it.
    if (up && started) {
      start();
    } else if (!up) {
      tellCore(false);
    }
  }

  /** For the first time, or after the server may have forgotten it. */
  void authorised(UeClient client) {
    if (client.equals(gateway)) {
      for (int i = 0; i < fronted.size(); i++) {
        fronted.get(i).startIn(PACE.multipliedBy(i));
      }
      tellCore(reachable);
    }
  }

  /** A client that was authorised no longer is. */
  void fell(UeClient client) {
    if (client.equals(gateway)) {
      fronted.forEach(UeClient::suspend);
      tellCore(false);
    } else {
      // The cause may be that the server has forgotten the gateway (7.3.3 step 3c).
      gateway.doubt();
    }
  }

  private void tellCore(boolean up) {
    endpoint.switchboard().serverChanged(gateway.peer.settings().name(), up);
  }

  /** Each step follows from a response, so the stack stays open for it. */
  void close() {
    byOurName.values().forEach(client -> client.affiliations.close());
    Timer patience = endpoint.loop.schedule(LOG_OFF_PATIENCE, this::logOffGateway);
    AtomicInteger left = new AtomicInteger(fronted.size() + 1);
    Runnable oneDone =
        () -> {
          if (left.decrementAndGet() == 0) {
            patience.cancel();
            logOffGateway();
          }
        };
    gateway.stopTrying();
    fronted.forEach(client -> client.logOff(oneDone));
    oneDone.run();
  }

  private void logOffGateway() {
    if (!loggingOff) {
      loggingOff = true;
      gateway.logOff(() -> {});
    }
  }
}
