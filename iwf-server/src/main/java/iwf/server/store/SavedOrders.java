package iwf.server.store;

import iwf.server.control.Controls.Patch;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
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
    database.atStartUp(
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

  /** Puts these in place of all others. True once they are on the disk. */
  public CompletableFuture<Boolean> save(Database database) {
    return database.write(this::replaceAll);
  }

  private void replaceAll(Connection connection) throws SQLException {
    try (Statement clear = connection.createStatement();
        PreparedStatement patch = connection.prepareStatement("INSERT INTO patches VALUES (?, ?)");
        PreparedStatement system =
            connection.prepareStatement("INSERT INTO systems_out_of_service VALUES (?)")) {
      clear.executeUpdate("DELETE FROM patches");
      clear.executeUpdate("DELETE FROM systems_out_of_service");
      for (Patch one : patches) {
        patch.setString(1, one.group().toString());
        patch.setString(2, one.with().toString());
        patch.executeUpdate();
      }
      for (String name : outOfService) {
        system.setString(1, name);
        system.executeUpdate();
      }
    }
  }
}
