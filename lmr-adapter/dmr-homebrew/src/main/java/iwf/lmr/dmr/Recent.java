package iwf.lmr.dmr;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A map that forgets its least recently used entry, so that the network cannot fill the heap. */
final class Recent<K, V> {
  private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final int capacity;

  Recent(int capacity) {
    this.capacity = capacity;
  }

  @Nullable V get(K key) {
    return entries.get(key);
  }

  /** Returns the value that was replaced, or that made room. */
  @Nullable V put(K key, V value) {
    V replaced = entries.put(key, value);
    return entries.size() > capacity
        ? entries.remove(entries.keySet().iterator().next())
        : replaced;
  }

  void remove(K key) {
    entries.remove(key);
  }

  /** A view. */
  Collection<V> values() {
    return entries.values();
  }
}
