package iwf.sip.mcptt;

import iwf.sip.stack.Hop;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import iwf.sip.stack.SipDialog.Router;
import iwf.sip.stack.SipUri;
import java.net.InetAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An MCPTT system at run time: its hosts, and which of its addresses serves. */
final class Hosts {
  private static final Logger LOG = LoggerFactory.getLogger(Hosts.class);

  private final Endpoint endpoint;
  private final McpttPeer settings;
  private final List<PeerAddress> addresses;
  private final List<String> hosts;
  private @Nullable PeerAddress serving;
  private boolean mentioned;
  private Consumer<Boolean> watcher;

  Hosts(Endpoint endpoint, McpttPeer settings) {
    this.endpoint = endpoint;
    this.settings = settings;
    this.watcher = up -> endpoint.switchboard().serverChanged(settings.name(), up);
    this.hosts =
        Stream.concat(
                settings.addresses().stream().map(SipAddress::host), settings.otherHosts().stream())
            .distinct()
            .toList();
    this.addresses =
        settings.addresses().stream().map(one -> new PeerAddress(endpoint, this, one)).toList();
  }

  McpttPeer settings() {
    return settings;
  }

  List<PeerAddress> addresses() {
    return addresses;
  }

  /** Those that are up come first. One that is thought down may just have come back. */
  List<PeerAddress> addressesToTry() {
    return addresses.stream().sorted(Comparator.comparing(one -> !one.isUp())).toList();
  }

  CompletableFuture<Void> lookUpNames() {
    return CompletableFuture.allOf(
        hosts.stream().map(endpoint.names::refresh).toArray(CompletableFuture[]::new));
  }

  void refreshNames() {
    var unused = lookUpNames();
  }

  boolean owns(InetAddress host) {
    return hosts.stream().anyMatch(name -> endpoint.names.addresses(name).contains(host));
  }

  boolean needsTls() {
    return settings.addresses().get(0).transport() == Transport.TLS;
  }

  /** What the certificate of one of its configured hosts must have. */
  String tlsNameOf(String host) {
    return Objects.requireNonNullElse(settings.policy().tlsName(), host).replaceFirst("\\.$", "");
  }

  Set<String> tlsNames() {
    return hosts.stream().map(this::tlsNameOf).collect(Collectors.toSet());
  }

  /** Whether what came from here may be its own. Another system may share its host. */
  boolean sent(Hop source) {
    return owns(source.host()) && isProvedBy(source);
  }

  private boolean isProvedBy(Hop source) {
    return source.isSecure() ? source.proves(tlsNames()) : !needsTls();
  }

  /** The configured address with a sender's host, and the port of its socket or of its Via. */
  Optional<PeerAddress> addressOf(Hop source, int viaPort) {
    return addresses.stream()
        .filter(one -> one.isAt(source.host()))
        .filter(one -> one.port() == viaPort || one.port() == source.address().getPort())
        .findFirst();
  }

  /** The best guess at the address that stands behind a sender. */
  PeerAddress nearest(Hop source, int viaPort) {
    List<PeerAddress> ordered = addressesToTry();
    return addressOf(source, viaPort)
        .or(() -> ordered.stream().filter(one -> one.isAt(source.host())).findFirst())
        .orElse(ordered.get(0));
  }

  /** Who hears, in place of the core, whether it is up. */
  void reportTo(Consumer<Boolean> watcher) {
    this.watcher = watcher;
  }

  /** One that has never answered has never gone down either, and would go unmentioned. */
  void silent() {
    if (!mentioned) {
      mentioned = true;
      LOG.warn("MCPTT system {} does not answer yet", settings.name());
    }
  }

  void addressChanged() {
    mentioned = true;
    PeerAddress first = addresses.stream().filter(PeerAddress::isUp).findFirst().orElse(null);
    if (Objects.equals(first, serving)) {
      return;
    }
    serving = first;
    if (first == null) {
      LOG.warn("MCPTT system {} is down", settings.name());
    } else {
      LOG.info("MCPTT system {} is up at {}", settings.name(), first);
    }
    watcher.accept(first != null);
  }

  /** It has lost its state, although no probe was missed. */
  void restarted() {
    if (serving != null) {
      LOG.warn("MCPTT system {} has restarted", settings.name());
      watcher.accept(true);
    }
  }

  /** For a dialog that we start at this hop. */
  Router routerTo(Hop hop) {
    return checking(next -> follow(next, hop).orElse(hop));
  }

  /** For a dialog that the peer starts. Its connection is reused while it lasts. */
  Router routerBackTo(ServerTransaction first) {
    Hop source = first.source();
    PeerAddress address = nearest(source, first.request().viaPort());
    Hop configured =
        address.isAt(source.host()) ? address.hopAt(source.host()) : address.hop().orElse(source);
    return checking(
        next -> {
          Hop hop = follow(next, configured).orElse(null);
          boolean elsewhere =
              hop != null
                  && (hop.transport() == Transport.UDP || !hop.host().equals(source.host()));
          if (!elsewhere && endpoint.stack.isConnected(source)) {
            return source;
          }
          return hop != null ? hop : configured;
        });
  }

  private Router checking(Router plain) {
    return new Router() {
      @Override
      public Hop route(SipUri next) {
        return plain.route(next);
      }

      @Override
      public boolean accepts(Hop source) {
        return isProvedBy(source);
      }
    };
  }

  /**
   * A Contact or a route is followed only to the peer's own hosts, never through DNS, and never out
   * of TLS. One that does not name TLS has the port of some other transport.
   */
  private Optional<Hop> follow(SipUri next, Hop usual) {
    return next.literalHop(usual.isSecure() ? Transport.UDP : usual.transport())
        .filter(hop -> hop.isSecure() || !needsTls())
        .filter(hop -> owns(hop.host()) && endpoint.stack.localFor(hop).isPresent())
        .map(hop -> hop.named(tlsNames()));
  }
}
