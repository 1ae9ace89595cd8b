package iwf.server.http;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import io.vertx.core.streams.WriteStream;
import iwf.core.directory.McpttId;
import iwf.server.live.Board;
import iwf.server.live.Sites;
import iwf.server.meters.Sighting;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FollowerTest {
  private static final int GROUPS = 5000;

  private static final class Client implements WriteStream<Buffer> {
    final List<JsonObject> groups = new ArrayList<>();
    boolean full;

    @Override
    public Future<Void> write(Buffer event) {
      groups.add(new JsonObject(event.toString().split("data: ", 2)[1]).getJsonObject("groups"));
      return Future.succeededFuture();
    }

    @Override
    public boolean writeQueueFull() {
      return full;
    }

    @Override
    public Future<Void> end() {
      throw new AssertionError();
    }

    @Override
    public WriteStream<Buffer> exceptionHandler(Handler<Throwable> handler) {
      return this;
    }

    @Override
    public WriteStream<Buffer> setWriteQueueMaxSize(int size) {
      return this;
    }

    @Override
    public WriteStream<Buffer> drainHandler(Handler<Void> handler) {
      return this;
    }
  }

  @Test
  void aSlowClientIsSentNothingAndThenOnlyHowThingsStand() {
    Board board =
        new Board(
            Sites.withGroups(GROUPS),
            List.of(),
            (id, saved) -> {},
            InstantSource.fixed(Instant.EPOCH));
    Client client = new Client();
    Follower follower = new Follower(board, client);
    assertEquals(GROUPS, client.groups.get(0).size());

    client.full = true;
    for (int i = 0; i < 10_000; i++) {
      board.see(
          new Sighting.TalkStarted(
              Sites.group(i % 10), McpttId.of("sip:" + i + "@lmr.example.org"), "p25"));
      follower.tell(board.takeChanges());
      follower.offer("beat", Map.of());
    }
    assertEquals(1, client.groups.size());

    client.full = false;
    follower.tell(Set.of());
    follower.tell(Set.of());
    assertEquals(2, client.groups.size());
    JsonObject changed = client.groups.get(1);
    assertEquals(10, changed.size());
    assertEquals(
        "9999",
        changed
            .getJsonObject(Sites.group(9).toString())
            .getJsonObject("talker")
            .getJsonObject("user")
            .getString("name"));
  }
}
