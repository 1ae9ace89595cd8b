package iwf.lmr.testkit;

import iwf.lmr.api.AdapterSettings;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Settings from a map. Values must be well formed; faults that the adapter finds are kept. */
public final class FakeSettings implements AdapterSettings {
  private final Map<String, String> values;
  private final Map<String, String> faults = new HashMap<>();

  public FakeSettings(Map<String, String> values) {
    this.values = Map.copyOf(values);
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

  /** Spaces separate them. */
  @Override
  public List<String> words(String key, List<String> known, List<String> fallback) {
    return has(key)
        ? Stream.of(text(key).split(" ")).filter(word -> !word.isEmpty()).toList()
        : fallback;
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
    URI uri = URI.create(text(key));
    return InetSocketAddress.createUnresolved(uri.getHost(), uri.getPort());
  }

  @Override
  public void reject(String key, String cause, String remedy) {
    faults.putIfAbsent(key, cause);
  }
}
