package iwf.config;

import iwf.lmr.api.AdapterSettings;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/** A radio system's section, as its adapter sees it. */
final class AdapterKeys implements AdapterSettings {
  /** In place of a bad address. An adapter that was given one is never started. */
  private static final int PLACEHOLDER_PORT = 9;

  private static final Duration MAX_TIME = Duration.ofDays(365);

  private final Section keys;
  private final Ports ports;

  /** Required, and absent. {@link Section#finish} will say why, better than the adapter can. */
  private final Set<String> lacking = new HashSet<>();

  AdapterKeys(Section keys, Ports ports) {
    this.keys = keys;
    this.ports = ports;
  }

  @Override
  public boolean has(String key) {
    return keys.get(key).isPresent();
  }

  @Override
  public String text(String key) {
    return require(key, "").exactText().orElse("");
  }

  @Override
  public String text(String key, String fallback) {
    return keys.get(key).exactText().orElse(fallback);
  }

  @Override
  public int number(String key, int min, int max, int fallback) {
    return keys.get(key).number(min, max).orElse(fallback);
  }

  @Override
  public boolean flag(String key, boolean fallback) {
    return keys.get(key).flag().orElse(fallback);
  }

  @Override
  public Duration duration(String key, Duration fallback) {
    return keys.get(key).duration(Duration.ofMillis(1), MAX_TIME).orElse(fallback);
  }

  @Override
  public InetSocketAddress listenAddress(String key) {
    return ports
        .listen(require(key, "udp://127.0.0.1:PORT"), Addresses.UDP)
        .map(Addresses::socket)
        .orElse(new InetSocketAddress(InetAddress.getLoopbackAddress(), PLACEHOLDER_PORT));
  }

  @Override
  public InetSocketAddress peerAddress(String key) {
    return ports
        .peer(require(key, "udp://HOST:PORT"), Addresses.UDP)
        .map(peer -> InetSocketAddress.createUnresolved(peer.host(), peer.port()))
        .orElse(InetSocketAddress.createUnresolved("peer.invalid", PLACEHOLDER_PORT));
  }

  @Override
  public void reject(String key, String cause, String remedy) {
    if (!lacking.contains(key)) {
      Value value = keys.get(key);
      value.fault(value.path() + ": " + redact(cause), redact(remedy));
    }
  }

  /** Whether the adapter was given a placeholder, or found a fault itself. */
  boolean hasFaults() {
    return !lacking.isEmpty() || keys.asked().stream().anyMatch(Value::isFaulty);
  }

  /** An adapter's message, without what its keys took from the environment. */
  String redact(String message) {
    String clean = message;
    for (Value value : keys.asked()) {
      clean = value.redact(clean);
    }
    return clean;
  }

  private Value require(String key, String example) {
    if (!has(key)) {
      lacking.add(key);
    }
    return keys.require(key, example);
  }
}
