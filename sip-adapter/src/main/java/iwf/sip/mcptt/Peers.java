package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.ServedClients;
import iwf.security.LinkPolicy;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipRequest;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The MCPTT systems: which serves an identity, and which sent a request. */
final class Peers {
  private static final int FIRST_LOOK_UP_SECONDS = 2;

  final GatewayUes ues;
  private final List<Peer> all;
  private volatile @Nullable ClientRequests served;

  Peers(Endpoint endpoint) {
    this.all =
        endpoint.settings.peers().stream()
            .map(one -> Peer.server(endpoint, new Hosts(endpoint, one)))
            .toList();
    this.ues = new GatewayUes(endpoint, all);
  }

  /** Before the first request. */
  void serve(Endpoint endpoint, ClientSettings settings) {
    served =
        new ClientRequests(
            endpoint, settings, domain -> all.stream().anyMatch(peer -> hasDomain(peer, domain)));
  }

  /** Empty unless we serve clients. */
  Optional<ClientRequests> served() {
    return Optional.ofNullable(served);
  }

  ServedClients clients() {
    ClientRequests requests = served;
    return requests == null ? ServedClients.NONE : requests.clients;
  }

  /** The clients of a user who has any here; they come before the system of the user's domain. */
  List<Peer> clientsOf(McpttId user, @Nullable McpttId group) {
    return served().map(requests -> requests.clients.peersOf(user, group)).orElse(List.of());
  }

  /** Blocks, but not for long: a name that is slow or unknown is asked for again at each probe. */
  void lookUpNames() {
    CompletableFuture.allOf(
            all.stream().map(peer -> peer.hosts.lookUpNames()).toArray(CompletableFuture[]::new))
        .completeOnTimeout(null, FIRST_LOOK_UP_SECONDS, TimeUnit.SECONDS)
        .join();
  }

  void startProbing() {
    all.forEach(peer -> peer.hosts.addresses().forEach(PeerAddress::start));
  }

  void stopProbing() {
    all.forEach(peer -> peer.hosts.addresses().forEach(PeerAddress::stop));
  }

  Optional<Peer> serving(McpttId id) {
    return serving(id.domain());
  }

  /** A system that knows us as a gateway UE is reached only through {@link #ues}. */
  Optional<Peer> serving(String domain) {
    return all.stream()
        .filter(peer -> hasDomain(peer, domain) && peer.settings().gatewayUe() == null)
        .findFirst();
  }

  /** For an ad hoc alert that names no group. */
  @Nullable Peer first() {
    return all.isEmpty() ? null : all.get(0);
  }

  /** That of whoever is at this hop. Of two systems on one host, the port tells which. */
  LinkPolicy policyAt(Hop remote) {
    return at(remote.host()).stream()
        .min(
            Comparator.comparing(
                hosts -> hosts.addressOf(remote, remote.address().getPort()).isEmpty()))
        .map(hosts -> hosts.settings().policy())
        .orElse(LinkPolicy.PLAIN);
  }

  boolean admit(InetAddress host) {
    return !at(host).isEmpty();
  }

  boolean needTls(InetAddress host) {
    List<Hosts> there = at(host);
    for (Hosts hosts : there) {
      if (!hosts.needsTls()) {
        return false;
      }
    }
    return !there.isEmpty();
  }

  /** Any thread may ask. */
  Set<String> tlsNames(InetAddress host) {
    return at(host).stream()
        .flatMap(hosts -> hosts.tlsNames().stream())
        .collect(Collectors.toSet());
  }

  /** The systems and SIP cores that have this host. It is asked several times for each message. */
  private List<Hosts> at(InetAddress host) {
    List<Hosts> there = new ArrayList<>(all.size());
    for (Peer peer : all) {
      there.add(peer.hosts);
    }
    served().ifPresent(one -> there.addAll(one.cores.all()));
    there.removeIf(hosts -> !hosts.owns(host));
    return there;
  }

  /** Systems may share a host. Then the port tells them apart, or else the domain of From. */
  Optional<Peer> sender(SipRequest request, Hop source) {
    List<Peer> there = all.stream().filter(peer -> peer.hosts.sent(source)).toList();
    if (there.size() < 2) {
      return there.stream().findFirst();
    }
    String domain = request.from().uri().host();
    return there.stream()
        .filter(peer -> peer.hosts.addressOf(source, request.viaPort()).isPresent())
        .findFirst()
        .or(() -> there.stream().filter(peer -> hasDomain(peer, domain)).findFirst())
        .or(() -> Optional.of(there.get(0)));
  }

  private static boolean hasDomain(Peer peer, String domain) {
    return peer.settings().domain().equalsIgnoreCase(domain);
  }
}
