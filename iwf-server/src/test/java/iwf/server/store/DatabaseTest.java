package iwf.server.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;

@Timeout(60)
class DatabaseTest extends StateFolder {
  private static final String NUMBERS = "CREATE TABLE numbers (n INTEGER)";

  private Database openWith(String... migrations) throws IOException {
    return Database.open(folder, drops::add, List.of(migrations));
  }

  private static CompletableFuture<Boolean> add(Database database, int n) {
    return database.write(connection -> run(connection, "INSERT INTO numbers VALUES (" + n + ")"));
  }

  private static List<Integer> ask(Database database, String query) throws IOException {
    List<Integer> column = new ArrayList<>();
    database.blocking(
        connection -> {
          try (Statement sql = connection.createStatement();
              ResultSet row = sql.executeQuery(query)) {
            while (row.next()) {
              column.add(row.getInt(1));
            }
          }
        });
    return column;
  }

  private void assertRefusedAndUntouched(String problem, Executable opening) throws IOException {
    byte[] before = Files.readAllBytes(file());
    String message = assertThrows(IOException.class, opening).getMessage();
    assertTrue(message.startsWith(file() + " " + problem), message);
    assertArrayEquals(before, Files.readAllBytes(file()));
  }

  @Test
  void makesTheFolderWhateverItsNameAndSyncsEveryCommit() throws Exception {
    Path odd = folder.resolve("a b/50%25?mode=memory#'");
    try (Database database = Database.open(odd, drops::add)) {
      assertEquals(List.of(3), ask(database, "PRAGMA synchronous"));
    }
    assertTrue(Files.size(odd.resolve("gateway.db")) > 0);
  }

  @Test
  void runsOnlyTheMigrationsThatAreNew() throws Exception {
    openWith(NUMBERS, "INSERT INTO numbers VALUES (1)").close();
    try (Database database =
        openWith(
            NUMBERS,
            "INSERT INTO numbers VALUES (1)",
            "INSERT INTO numbers VALUES (2); UPDATE numbers SET n = n * 10")) {
      assertEquals(List.of(10, 20), ask(database, "SELECT n FROM numbers"));
      assertEquals(List.of(3), ask(database, "PRAGMA user_version"));
    }
  }

  @Test
  void undoesAnUpgradeThatFails() throws Exception {
    openWith(NUMBERS).close();
    assertRefusedAndUntouched(
        "is damaged", () -> openWith(NUMBERS, "DROP TABLE numbers", "DROP TABLE absent"));
  }

  @Test
  void refusesANewerVersion() throws Exception {
    openWith(NUMBERS, "DROP TABLE numbers").close();
    assertRefusedAndUntouched(
        "has schema version 2, and this gateway reads up to version 1. Upgrade",
        () -> openWith(NUMBERS));
  }

  @Test
  void refusesAnotherProgramsDatabase() throws Exception {
    edit(NUMBERS);
    assertRefusedAndUntouched("is another program's database", this::open);
  }

  @Test
  void refusesADamagedFile() throws Exception {
    open().close();
    byte[] good = Files.readAllBytes(file());
    byte[] overwritten = good.clone();
    Arrays.fill(overwritten, good.length - 4096, good.length, (byte) 0x55);
    for (byte[] bad :
        List.of(overwritten, Arrays.copyOf(good, 5000), Arrays.copyOfRange(good, 1, 200))) {
      Files.write(file(), bad);
      assertRefusedAndUntouched("is damaged", this::open);
    }
  }

  @Test
  void refusesAFolderThatCannotBeWritten() throws Exception {
    Path blocked = Files.createFile(folder.resolve("plain")).resolve("state");
    String message =
        assertThrows(IOException.class, () -> Database.open(blocked, drops::add)).getMessage();
    assertTrue(message.startsWith("the state folder " + blocked + " cannot be made"), message);

    Files.createDirectory(file());
    message = assertThrows(IOException.class, this::open).getMessage();
    assertTrue(message.startsWith(file() + " cannot be written"), message);
  }

  @Test
  void refusesASecondGatewayUntilTheFirstHasStopped() throws Exception {
    try (Database first = openWith(NUMBERS)) {
      String message = assertThrows(IOException.class, () -> openWith(NUMBERS)).getMessage();
      assertTrue(message.startsWith(file() + " is in use by another gateway"), message);
      assertTrue(add(first, 1).join());
    }
    try (Database second = openWith(NUMBERS)) {
      assertEquals(List.of(1), ask(second, "SELECT n FROM numbers"));
    }
  }

  @Test
  void undoesAWriteThatFailsAndGoesOn() throws Exception {
    try (Database database = openWith(NUMBERS)) {
      assertFalse(
          database
              .write(
                  connection ->
                      run(connection, "INSERT INTO numbers VALUES (1); DROP TABLE absent"))
              .join());
      assertTrue(add(database, 2).join());
      assertEquals(List.of(2), ask(database, "SELECT n FROM numbers"));
    }
    assertEquals(List.of("write_failed"), drops);
  }

  @Test
  void boundsItsQueueAndFinishesItInOrderWhenStopped() throws Exception {
    CompletableFuture<Void> disk = new CompletableFuture<>();
    Database database = openWith(NUMBERS);
    CompletableFuture<Boolean> slow = database.write(connection -> disk.join());
    List<Integer> numbers = IntStream.range(0, Database.MAX_WAITING).boxed().toList();
    List<CompletableFuture<Boolean>> waiting = numbers.stream().map(n -> add(database, n)).toList();
    assertFalse(add(database, -1).join());
    CompletableFuture<Void> stopped = database.stop();
    assertFalse(add(database, -2).join());
    assertFalse(slow.isDone() || stopped.isDone());

    disk.complete(null);
    stopped.join();
    assertTrue(waiting.stream().allMatch(write -> write.getNow(false)));
    assertEquals(List.of("queue_full", "closed"), drops);
    try (Database again = openWith(NUMBERS)) {
      assertEquals(numbers, ask(again, "SELECT n FROM numbers ORDER BY rowid"));
    }
  }
}
