package iwf.server.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.core.directory.McpttId;
import iwf.server.store.SavedAffiliations.Seat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplicaTest {
  private static final Seat ALICE =
      new Seat(McpttId.of("sip:ems@lmr.test"), McpttId.of("sip:o'hara@mcptt.test"));
  private static final Set<String> CLIENTS = Set.of("urn:\"é\" \\1", "007");

  @TempDir Path folder;
  private final List<Database> opened = new ArrayList<>();

  private final class Node {
    final Database database;
    final SavedAffiliations affiliations;
    Replica replica;

    Node(String name, boolean clustered) throws IOException {
      database = Database.open(folder.resolve(name), reason -> {});
      opened.add(database);
      affiliations = new SavedAffiliations(database);
      replica = clustered ? Replica.open(database) : null;
    }

    void save(Set<String> clients) {
      affiliations.save(ALICE, clients);
      database.flush().join();
      database.flush().join();
    }

    List<Replica.Change> changes() throws IOException {
      return replica.after(0).changes();
    }

    Set<String> take(List<Replica.Change> changes) {
      return replica.merge(changes).join().orElseThrow();
    }
  }

  @AfterEach
  void close() {
    opened.forEach(Database::close);
  }

  @Test
  void rowsArriveWholeAndAnEchoChangesNothing() throws IOException {
    Node a = new Node("a", true);
    Node b = new Node("b", true);
    a.save(CLIENTS);
    assertEquals(Set.of("affiliations"), b.take(a.changes()));
    assertEquals(Map.of(ALICE, CLIENTS), b.affiliations.load());
    assertEquals(Set.of(), a.take(b.changes()));
  }

  @Test
  void aDeletionOutlivesAnOlderCopyThatArrivesAfterIt() throws IOException {
    Node a = new Node("a", true);
    Node b = new Node("b", true);
    a.save(CLIENTS);
    List<Replica.Change> old = a.changes();
    a.save(Set.of());
    b.take(a.changes());
    b.take(old);
    assertEquals(Map.of(), b.affiliations.load());
  }

  @Test
  void aSuccessorsChangeWinsEvenIfThePredecessorsClockRanAhead() throws IOException {
    Node a = new Node("a", true);
    Node b = new Node("b", true);
    a.save(CLIENTS);
    var ahead =
        a.changes().stream()
            .map(
                one -> new Replica.Change(one.table(), one.key(), one.content(), 2 * one.version()))
            .toList();
    a.take(ahead);
    b.take(ahead);
    b.save(Set.of());
    a.take(b.changes());
    assertEquals(Map.of(), a.affiliations.load());
  }

  @Test
  void whatAGatewayStoredAloneIsSharedOnceItJoinsACluster() throws IOException {
    Node a = new Node("a", false);
    Node b = new Node("b", true);
    a.save(CLIENTS);
    a.replica = Replica.open(a.database);
    b.take(a.changes());
    assertEquals(Map.of(ALICE, CLIENTS), b.affiliations.load());
  }

  @Test
  void aWriteThatNoMajorityHasIsNotSafe() throws IOException {
    Node a = new Node("a", true);
    a.replica.confirmWith(sequence -> CompletableFuture.completedFuture(false));
    assertFalse(a.database.flush().join());
  }
}
