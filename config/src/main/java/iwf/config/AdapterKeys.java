package iwf.config;

import iwf.lmr.api.AdapterSettings;
import iwf.security.Secret;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A radio system's section, as its adapter sees it. */
final class AdapterKeys implements AdapterSettings {
  /** In place of a bad address. An adapter that was given one is never started. */
  private static final int PLACEHOLDER_PORT = 9;

  private static final Duration MAX_TIME = Duration.ofDays(365);

  private final Section keys;
  private final Ports ports;
  private final Path file;

  /** Required, and absent. {@link Section#finish} will say why, better than the adapter can. */
  private final Set<String> lacking = new HashSet<>();

  private final Map<String, List<AdapterKeys>> entries = new LinkedHashMap<>();

  AdapterKeys(Section keys, Ports ports, Path file) {
    this.keys = keys;
    this.ports = ports;
    this.file = file;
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
  public String secret(String key) {
    if (!Secrets.source(keys, key).isPresent()) {
      lacking.add(key);
    }
    return new Secrets(file).require(keys, key).map(Secret::reveal).orElse("");
  }

  @Override
  public int number(String key, int min, int max) {
    return require(key, Integer.toString(min)).number(min, max).orElse(min);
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
  public String word(String key, List<String> known, String fallback) {
    return keys.get(key).oneOf(known).orElse(fallback);
  }

  @Override
  public List<String> words(String key, List<String> known, List<String> fallback) {
    if (!has(key)) {
      return fallback;
    }
    List<Value> items = keys.get(key).list();
    List<String> words = items.stream().flatMap(item -> item.oneOf(known).stream()).toList();
    return words.size() == items.size() ? words : fallback;
  }

  @Override
  public Path path(String key) {
    return require(key, "").pathBeside(file, "").orElse(file);
  }

  @Override
  public Duration duration(String key, Duration fallback) {
    return keys.get(key).duration(Duration.ofMillis(1), MAX_TIME).orElse(fallback);
  }

  @Override
  public InetSocketAddress listenAddress(String key) {
    return listen(key, Addresses.UDP);
  }

  @Override
  public InetSocketAddress tcpListenAddress(String key, List<String> schemes) {
    return listen(key, schemes);
  }

  private InetSocketAddress listen(String key, List<String> schemes) {
    return ports
        .listen(require(key, schemes.get(0) + "://127.0.0.1:PORT"), schemes)
        .map(Addresses::socket)
        .orElse(new InetSocketAddress(InetAddress.getLoopbackAddress(), PLACEHOLDER_PORT));
  }

  @Override
  public InetSocketAddress peerAddress(String key) {
    return peer(require(key, "udp://HOST:PORT"), Addresses.UDP);
  }

  @Override
  public List<InetSocketAddress> peerAddresses(String key) {
    List<Value> items = require(key, "[udp://HOST:PORT]").nonEmptyList();
    return items.isEmpty()
        ? List.of(peerAddress(key))
        : items.stream().map(item -> peer(item, Addresses.UDP)).toList();
  }

  @Override
  public InetSocketAddress tcpPeerAddress(String key) {
    return peer(require(key, "tcp://HOST:PORT"), List.of("tcp"));
  }

  @Override
  public List<AdapterSettings> entries(String key) {
    return List.copyOf(
        entries.computeIfAbsent(
            key,
            unread ->
                keys.get(key).list().stream()
                    .map(item -> new AdapterKeys(item.entry(), ports, file))
                    .toList()));
  }

  /** Reports the unknown and the missing keys of its entries. */
  void finishEntries() {
    entries.values().stream()
        .flatMap(List::stream)
        .forEach(
            entry -> {
              entry.finishEntries();
              entry.keys.finish();
            });
  }

  /** The same keys, for a restart, when their ports have been checked already. */
  AdapterKeys again() {
    return new AdapterKeys(keys, new Ports(), file);
  }

  private InetSocketAddress peer(Value value, List<String> schemes) {
    return ports
        .peer(value, schemes)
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
    return !lacking.isEmpty()
        || keys.asked().stream().anyMatch(Value::isFaulty)
        || entries.values().stream().flatMap(List::stream).anyMatch(AdapterKeys::hasFaults);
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
