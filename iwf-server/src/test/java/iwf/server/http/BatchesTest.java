package iwf.server.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BatchesTest {
  @Test
  void oneWriteWaitsAtATimeAndAFailedOneIsTriedAgainUnderNewerValues() {
    List<Map<String, Integer>> batches = new ArrayList<>();
    List<CompletableFuture<Boolean>> writes = new ArrayList<>();
    var unsaved =
        new Batches<String, Integer>(
            batch -> {
              batches.add(Map.copyOf(batch));
              writes.add(new CompletableFuture<>());
              return writes.get(writes.size() - 1);
            },
            Runnable::run,
            10);

    unsaved.put("a", 1);
    unsaved.put("b", 1);
    var first = unsaved.flush().toCompletableFuture();
    unsaved.put("b", 2);
    var second = unsaved.flush().toCompletableFuture();
    assertEquals(1, batches.size());

    writes.get(0).complete(false);
    assertEquals(List.of(false, false), List.of(first.getNow(true), second.getNow(true)));
    var third = unsaved.flush().toCompletableFuture();
    unsaved.put("c", 1);
    writes.get(1).complete(true);
    assertTrue(third.getNow(false));
    assertEquals(List.of(Map.of("a", 1, "b", 1), Map.of("a", 1, "b", 2), Map.of("c", 1)), batches);
  }
}
