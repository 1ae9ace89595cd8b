package iwf.server.http;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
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

  private final List<JsonObject> groups = new ArrayList<>();
  private final Promise<Void> read = Promise.promise();

  private Future<Void> write(Buffer event) {
    groups.add(new JsonObject(event.toString().split("data: ", 2)[1]).getJsonObject("groups"));
    return read.future();
  }

  @Test
  void aSlowClientIsSentNothingAndThenOnlyHowThingsStand() {
    Board board =
        new Board(
            Sites.withGroups(GROUPS),
            List.of(),
            (id, saved) -> {},
            InstantSource.fixed(Instant.EPOCH));
    Follower follower = new Follower(board, this::write);
    assertEquals(GROUPS, groups.get(0).size());

    for (int i = 0; i < 10_000; i++) {
      board.see(
          new Sighting.TalkStarted(
              Sites.group(i % 10), McpttId.of("sip:" + i + "@lmr.example.org"), "p25"));
      follower.tell(board.takeChanges());
      follower.offer("beat", Map.of());
    }
    assertEquals(1, groups.size());

    read.complete();
    follower.tell(Set.of());
    follower.tell(Set.of());
    assertEquals(2, groups.size());
    JsonObject changed = groups.get(1);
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
