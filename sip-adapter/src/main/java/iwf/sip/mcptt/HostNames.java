package iwf.sip.mcptt;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The addresses of the configured hosts. Reading never waits: look-ups run on other threads. */
final class HostNames {
  private static final Logger LOG = LoggerFactory.getLogger(HostNames.class);

  /** May block. */
  interface Resolver {
    InetAddress[] resolve(String name) throws UnknownHostException;
  }

  private final Resolver resolver;
  private final Map<String, List<InetAddress>> known = new ConcurrentHashMap<>();
  private final Set<String> asking = ConcurrentHashMap.newKeySet();

  HostNames(Resolver resolver) {
    this.resolver = resolver;
  }

  /** An IP address as it is, a configured name as last seen, and nothing for any other. */
  List<InetAddress> addresses(String host) {
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
    return literal != null
        ? List.of(literal)
        : known.getOrDefault(host.toLowerCase(Locale.ROOT), List.of());
  }

  /** Looks a name up afresh, one query at a time. While DNS fails, the last answer stands. */
  CompletableFuture<Void> refresh(String host) {
    String name = host.toLowerCase(Locale.ROOT);
    if (NetUtil.createInetAddressFromIpAddressString(name) != null || !asking.add(name)) {
      return CompletableFuture.completedFuture(null);
    }
    return CompletableFuture.runAsync(
        () -> lookUp(name), task -> SignallingThread.daemon("mcptt-dns", task).start());
  }

  private void lookUp(String name) {
    try {
      known.put(name, List.of(resolver.resolve(name)));
    } catch (UnknownHostException e) {
      if (known.putIfAbsent(name, List.of()) == null) {
        LOG.warn("Cannot find the address of {}; will keep asking", name);
      }
    } finally {
      asking.remove(name);
    }
  }
}
