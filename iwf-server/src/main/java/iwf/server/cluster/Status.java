package iwf.server.cluster;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import iwf.core.directory.McpttId;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What a node tells the others of itself.
 *
 * @param keys of the cells that it is running
 * @param temporaries the ad hoc groups and regroups in those
 * @param inCall the groups whose calls a successor is to set up again
 * @param willing it would take a cell over
 */
record Status(
    String id, Set<String> keys, Set<McpttId> temporaries, Set<McpttId> inCall, boolean willing) {
  static Status of(JsonObject json) {
    return new Status(
        json.getString("id"),
        read(json.getJsonArray("keys"), key -> key),
        read(json.getJsonArray("temporaries"), McpttId::of),
        read(json.getJsonArray("inCall"), McpttId::of),
        json.getBoolean("willing"));
  }

  JsonObject toJson() {
    return JsonObject.of(
        "id",
        id,
        "keys",
        write(keys),
        "temporaries",
        write(temporaries),
        "inCall",
        write(inCall),
        "willing",
        willing);
  }

  private static <T> Set<T> read(JsonArray list, Function<String, T> item) {
    return list.stream().map(Object::toString).map(item).collect(Collectors.toUnmodifiableSet());
  }

  private static JsonArray write(Set<?> items) {
    return new JsonArray(items.stream().map(Object::toString).toList());
  }
}
