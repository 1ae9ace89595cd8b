package iwf.server.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupStore.Row;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SavedRegroupsTest extends StateFolder {
  private static final McpttId ID = McpttId.of("sip:a'b;c@lmr.example.org");
  private static final McpttId OTHER = McpttId.of("sip:x,y@mcptt.example.com");

  private List<Row> afterSaving(Row row) throws IOException {
    try (Database database = open()) {
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      SavedRegroups.load(database, Runnable::run).save(row, done::complete);
      assertTrue(done.join());
    }
    try (Database database = open()) {
      return SavedRegroups.load(database, Runnable::run).saved();
    }
  }

  @Test
  void keepsARowWhileItIsInForceOrOwed() throws IOException {
    Row users = new Row(new Regroup(ID, OTHER, List.of(), List.of(OTHER, ID)), true, Set.of());
    assertEquals(List.of(users), afterSaving(users));
    Regroup groups = new Regroup(ID, null, List.of(OTHER), List.of());
    Row owed = new Row(groups, false, Set.of("a.example", "b.example"));
    assertEquals(List.of(owed), afterSaving(owed));
    assertEquals(List.of(), afterSaving(new Row(groups, false, Set.of())));
  }

  @Test
  void namesARowThatCannotBeRead() throws Exception {
    open().close();
    edit("INSERT INTO regroups VALUES ('storm', NULL, '', '', 1, '')");
    try (Database database = open()) {
      String message =
          assertThrows(IOException.class, () -> SavedRegroups.load(database, Runnable::run))
              .getMessage();
      assertTrue(message.contains("a regroup names 'storm'"), message);
    }
  }
}
