package iwf.server.store;

import iwf.server.control.Controls.Patch;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** What operators have ordered that the settings do not say. */
public record SavedOrders(List<Patch> patches, Set<String> outOfService) {
  public SavedOrders {
    patches = List.copyOf(patches);
    outOfService = Set.copyOf(outOfService);
  }

  /** It blocks, so it is not for an event loop. */
  public static SavedOrders load(Database database) throws IOException {
    List<Patch> patches = new ArrayList<>();
    Set<String> systems = new HashSet<>();
    database.blocking(
        connection -> {
          try (Statement sql = connection.createStatement()) {
            try (ResultSet row =
                sql.executeQuery("SELECT group_id, with_id FROM patches ORDER BY rowid")) {
              while (row.next()) {
                patches.add(
                    new Patch(
                        Words.identity(row.getString(1), "a patch"),
                        Words.identity(row.getString(2), "a patch")));
              }
            }
            try (ResultSet row = sql.executeQuery("SELECT system FROM systems_out_of_service")) {
              while (row.next()) {
                systems.add(row.getString(1));
              }
            }
          }
        });
    return new SavedOrders(patches, systems);
  }

  /** Writes only how these differ from those: another node may have added to them. */
  public CompletableFuture<Boolean> save(Database database, SavedOrders before) {
    return database.write(
        connection -> {
          Rows.run(
              connection,
              "DELETE FROM patches WHERE group_id = ? AND with_id = ?",
              before.patchesNotIn(this));
          Rows.run(
              connection, "INSERT OR REPLACE INTO patches VALUES (?, ?)", patchesNotIn(before));
          Rows.run(
              connection,
              "DELETE FROM systems_out_of_service WHERE system = ?",
              before.systemsNotIn(this));
          Rows.run(
              connection,
              "INSERT OR REPLACE INTO systems_out_of_service VALUES (?)",
              systemsNotIn(before));
        });
  }

  private List<List<Object>> patchesNotIn(SavedOrders other) {
    return patches.stream()
        .filter(patch -> !other.patches.contains(patch))
        .map(patch -> List.<Object>of(patch.group().toString(), patch.with().toString()))
        .toList();
  }

  private List<List<Object>> systemsNotIn(SavedOrders other) {
    return outOfService.stream()
        .filter(name -> !other.outOfService.contains(name))
        .map(List::<Object>of)
        .toList();
  }
}
