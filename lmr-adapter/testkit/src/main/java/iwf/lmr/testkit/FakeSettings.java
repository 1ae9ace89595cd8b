package iwf.lmr.testkit;

import iwf.lmr.api.AdapterSettings;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Settings from a map. Values must be well formed; faults that the adapter finds are kept. A list
 * is written {@code [a, b]}, and the keys of its entries {@code list.0.key}.
 */
public final class FakeSettings implements AdapterSettings {
  private final Map<String, String> values;
  private final Map<String, String> faults;

  public FakeSettings(Map<String, String> values) {
    this(values, new HashMap<>());
  }

  private FakeSettings(Map<String, String> values, Map<String, String> faults) {
    this.values = Map.copyOf(values);
    this.faults = faults;
  }

  /** The cause of each rejected key's first fault. */
  public Map<String, String> faults() {
    return Map.copyOf(faults);
  }

  @Override
  public boolean has(String key) {
    return values.containsKey(key);
  }

  @Override
  public String text(String key) {
    if (!has(key)) {
      reject(key, "missing", "add it");
    }
    return text(key, "");
  }

  @Override
  public String text(String key, String fallback) {
    return values.getOrDefault(key, fallback);
  }

  @Override
  public String secret(String key) {
    return text(key);
  }

  @Override
  public int number(String key, int min, int max) {
    return text(key).isEmpty() ? min : number(key, min, max, min);
  }

  @Override
  public int number(String key, int min, int max, int fallback) {
    int number = has(key) ? Integer.parseInt(text(key)) : fallback;
    if (number < min || number > max) {
      reject(key, "out of range", "use " + min + " to " + max);
      return fallback;
    }
    return number;
  }

  @Override
  public boolean flag(String key, boolean fallback) {
    return has(key) ? Boolean.parseBoolean(text(key)) : fallback;
  }

  @Override
  public String word(String key, List<String> known, String fallback) {
    return text(key, fallback);
  }

  @Override
  public List<String> words(String key, List<String> known, List<String> fallback) {
    return has(key) ? list(key) : fallback;
  }

  @Override
  public Path path(String key) {
    return Path.of(text(key));
  }

  @Override
  public Duration duration(String key, Duration fallback) {
    if (!has(key)) {
      return fallback;
    }
    String text = text(key);
    return text.endsWith("ms")
        ? Duration.ofMillis(Long.parseLong(text.replace("ms", "")))
        : Duration.parse("PT" + text);
  }

  @Override
  public InetSocketAddress listenAddress(String key) {
    URI uri = URI.create(text(key));
    return new InetSocketAddress(uri.getHost(), uri.getPort());
  }

  @Override
  public InetSocketAddress tcpListenAddress(String key, List<String> schemes) {
    return listenAddress(key);
  }

  @Override
  public InetSocketAddress peerAddress(String key) {
    return unresolved(text(key));
  }

  @Override
  public List<InetSocketAddress> peerAddresses(String key) {
    return list(key).stream().map(FakeSettings::unresolved).toList();
  }

  @Override
  public InetSocketAddress tcpPeerAddress(String key) {
    return peerAddress(key);
  }

  @Override
  public List<AdapterSettings> entries(String key) {
    List<AdapterSettings> entries = new ArrayList<>();
    while (true) {
      String prefix = key + "." + entries.size() + ".";
      Map<String, String> entry =
          values.keySet().stream()
              .filter(name -> name.startsWith(prefix))
              .collect(Collectors.toMap(name -> name.substring(prefix.length()), this::text));
      if (entry.isEmpty()) {
        return entries;
      }
      entries.add(new FakeSettings(entry, faults));
    }
  }

  private List<String> list(String key) {
    return Stream.of(text(key).split("[\\[\\], ]")).filter(item -> !item.isEmpty()).toList();
  }

  private static InetSocketAddress unresolved(String address) {
    URI uri = URI.create(address);
    return InetSocketAddress.createUnresolved(uri.getHost(), uri.getPort());
  }

  @Override
  public void reject(String key, String cause, String remedy) {
    faults.putIfAbsent(key, cause);
  }
}
