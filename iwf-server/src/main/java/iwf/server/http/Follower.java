package iwf.server.http;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import iwf.server.live.Board;
import iwf.server.live.Topic;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One client of the event stream. It is owed things, not events: while it cannot keep up, only
 * their keys gather, and it then gets each as it stands by that time.
 */
final class Follower {
  private static final int MAX_UNSENT = 64 << 10;

  private final Board board;
  private final Function<Buffer, Future<Void>> out;
  private final Set<Topic.Item> owed = new LinkedHashSet<>();

  /** In octets. Vert.x's own measure counts messages, however large they are. */
  private long unsent;

  /** Sends the whole board. */
  Follower(Board board, Function<Buffer, Future<Void>> out) {
    this.board = board;
    this.out = out;
    Map<Topic, Map<String, @Nullable Record>> all = new EnumMap<>(Topic.class);
    EnumSet.allOf(Topic.class).forEach(topic -> all.put(topic, new LinkedHashMap<>()));
    board.items().filter(item -> board.view(item).isPresent()).forEach(item -> add(all, item));
    write("snapshot", all);
  }

  boolean isBehind() {
    return unsent > MAX_UNSENT;
  }

  void tell(Set<Topic.Item> changes) {
    owed.addAll(changes);
    if (!owed.isEmpty() && !isBehind()) {
      Map<Topic, Map<String, @Nullable Record>> change = new EnumMap<>(Topic.class);
      owed.forEach(item -> add(change, item));
      owed.clear();
      write("change", change);
    }
  }

  /** For what the next one makes up for. */
  void offer(String event, Object data) {
    if (!isBehind()) {
      write(event, data);
    }
  }

  private void add(Map<Topic, Map<String, @Nullable Record>> event, Topic.Item item) {
    event
        .computeIfAbsent(item.topic(), none -> new LinkedHashMap<>())
        .put(item.key(), board.view(item).orElse(null));
  }

  private void write(String event, Object data) {
    Buffer text = Buffer.buffer("event: " + event + "\ndata: " + Json.encode(data) + "\n\n");
    int length = text.length();
    unsent += length;
    out.apply(text).onSuccess(sent -> unsent -= length);
  }
}
