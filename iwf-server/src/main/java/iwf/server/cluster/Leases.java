package iwf.server.cluster;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.IMap;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Who holds each key. It is one entry of a map that Hazelcast protects against a split brain, so a
 * cell is claimed whole or not at all. Every method blocks, and may throw while members change.
 */
final class Leases {
  private static final String ENTRY = "table";

  private final IMap<String, String> map;

  Leases(HazelcastInstance grid) {
    this.map = grid.getMap(Grid.LEASES);
  }

  Map<String, String> read() {
    Map<String, String> table = new TreeMap<>();
    String text = map.get(ENTRY);
    if (text != null) {
      new JsonObject(text).forEach(entry -> table.put(entry.getKey(), entry.getValue().toString()));
    }
    return table;
  }

  /** False if the table is no longer as it was read. */
  boolean assign(Map<String, String> read, Set<String> keys, String holder) {
    Map<String, String> next = new TreeMap<>(read);
    keys.forEach(key -> next.put(key, holder));
    return read.isEmpty()
        ? map.putIfAbsent(ENTRY, text(next)) == null
        : map.replace(ENTRY, text(read), text(next));
  }

  private static String text(Map<String, String> table) {
    return new JsonObject(new TreeMap<String, Object>(table)).encode();
  }
}
