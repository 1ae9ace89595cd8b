package iwf.server.http;

import iwf.core.directory.McpttId;
import iwf.server.live.Board;
import iwf.server.live.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The board as server-sent events. */
final class EventStreams {
  static final Duration TICK = Duration.ofMillis(100);
  private static final int MAX_STREAMS = 64;
  private static final int TICKS_TO_BEAT = 10;

  /** 30 s. They are counted, so a pause of the whole process is not blamed on a client. */
  private static final int MAX_TICKS_BEHIND = 300;

  record Beat(Instant time) {}

  private static final class Client {
    final Ask ask;
    final Follower follower;
    final boolean wantsLevels;
    int ticksBehind;

    Client(Ask ask, Follower follower, boolean wantsLevels) {
      this.ask = ask;
      this.follower = follower;
      this.wantsLevels = wantsLevels;
    }
  }

  private final Api api;
  private final Board board;
  private final Levels levels;
  private final InstantSource clock;
  private final Consumer<String> drops;
  private final Set<Client> clients = new LinkedHashSet<>();
  private long ticks;

  EventStreams(Api api, Board board, Levels levels, InstantSource clock, Consumer<String> drops) {
    this.api = api;
    this.board = board;
    this.levels = levels;
    this.clock = clock;
    this.drops = drops;
  }

  void open(Ask ask) {
    ask.allow(List.of("levels"));
    boolean wantsLevels = ask.flag("levels");
    if (clients.size() >= MAX_STREAMS) {
      drops.accept("too_many_streams");
      throw new Problem(503, MAX_STREAMS + " event streams are open already.");
    }
    var response =
        ask.http()
            .response()
            .setChunked(true)
            .putHeader("Content-Type", "text/event-stream")
            .putHeader("X-Accel-Buffering", "no");
    Client client = new Client(ask, new Follower(board, response::write), wantsLevels);
    client.follower.offer("beat", new Beat(clock.instant()));
    clients.add(client);
    ask.http().addEndHandler(ended -> clients.remove(client));
  }

  void tick() {
    Set<Topic.Item> changes = board.takeChanges();
    boolean metered = clients.stream().anyMatch(client -> client.wantsLevels);
    Map<McpttId, Integer> heard = levels.read(metered ? board.talking() : Stream.empty());
    boolean beats = ++ticks % TICKS_TO_BEAT == 0;
    for (Client client : List.copyOf(clients)) {
      client.ticksBehind = client.follower.isBehind() ? client.ticksBehind + 1 : 0;
      if (client.ticksBehind > MAX_TICKS_BEHIND) {
        drops.accept("slow_stream");
        cut(client);
      } else if (!api.stillAdmits(client.ask)) {
        cut(client);
      } else {
        client.follower.tell(changes);
        if (client.wantsLevels && !heard.isEmpty()) {
          client.follower.offer("levels", heard);
        }
        if (beats) {
          client.follower.offer("beat", new Beat(clock.instant()));
        }
      }
    }
  }

  private void cut(Client client) {
    clients.remove(client);
    client.ask.http().response().reset();
  }
}
