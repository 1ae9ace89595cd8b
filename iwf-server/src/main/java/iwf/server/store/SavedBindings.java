package iwf.server.store;

import iwf.core.clients.Binding;
import iwf.core.clients.BindingStore;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The bindings, a row each. Changes that come during a write are gathered into the next, so that a
 * whole fleet can register at once without taking the room that alerts need.
 */
public final class SavedBindings implements BindingStore {
  private static final String INSERT =
      "INSERT OR REPLACE INTO bindings (user_id, client_id, public_id, core, origin, behind_gateway,"
          + " registered, groups, csk, registered_until, contact, ue, tag, settings_until, answer,"
          + " profile) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";

  private record Key(McpttId user, String clientId) {}

  private final Database database;
  private final List<Binding> saved = new ArrayList<>();

  /** An empty value removes the row. */
  private final WriteBehind<Key, Optional<Binding>> writes;

  private SavedBindings(Database database) {
    this.database = database;
    this.writes = new WriteBehind<>(database, SavedBindings::write);
  }

  /** Reads the bindings. It blocks, so it is not for an event loop. */
  public static SavedBindings load(Database database) throws IOException {
    SavedBindings bindings = new SavedBindings(database);
    bindings.readAgain();
    return bindings;
  }

  /** For a standby that takes over. It blocks. */
  public void readAgain() throws IOException {
    saved.clear();
    database.blocking(this::read);
  }

  @Override
  public List<Binding> saved() {
    return List.copyOf(saved);
  }

  @Override
  public void save(Binding binding, Runnable done) {
    change(binding, Optional.of(binding), done);
  }

  @Override
  public void remove(Binding binding, Runnable done) {
    change(binding, Optional.empty(), done);
  }

  private void change(Binding binding, Optional<Binding> row, Runnable done) {
    writes.change(new Key(binding.user(), binding.clientId()), row, done);
  }

  private static void write(Connection connection, Map<Key, Optional<Binding>> batch)
      throws SQLException {
    try (PreparedStatement insert = connection.prepareStatement(INSERT);
        PreparedStatement delete =
            connection.prepareStatement(
                "DELETE FROM bindings WHERE user_id = ? AND client_id = ?")) {
      for (var change : batch.entrySet()) {
        PreparedStatement sql = change.getValue().isPresent() ? insert : delete;
        sql.clearParameters();
        sql.setString(1, change.getKey().user().toString());
        sql.setString(2, change.getKey().clientId());
        if (change.getValue().isPresent()) {
          fill(sql, change.getValue().get());
        }
        sql.executeUpdate();
      }
    }
  }

  private static void fill(PreparedStatement sql, Binding binding) throws SQLException {
    Binding.Access access = binding.access();
    sql.setString(3, access.publicId());
    sql.setString(4, access.core());
    sql.setString(5, access.origin());
    sql.setBoolean(6, access.behindGateway());
    sql.setBoolean(7, binding.registered());
    sql.setString(8, Words.join(binding.groups()));
    sql.setString(9, binding.key());
    Binding.Registration registration = binding.registration();
    if (registration != null) {
      sql.setLong(10, registration.until());
      sql.setString(11, registration.contact());
      sql.setString(12, registration.ue());
    }
    Binding.ServiceSettings settings = binding.settings();
    if (settings != null) {
      sql.setString(13, settings.tag());
      sql.setLong(14, settings.until());
      sql.setString(15, Objects.toString(settings.answer(), null));
      sql.setInt(16, settings.profile());
    }
  }

  private void read(Connection connection) throws SQLException {
    try (PreparedStatement sql =
            connection.prepareStatement("SELECT * FROM bindings ORDER BY rowid");
        ResultSet row = sql.executeQuery()) {
      while (row.next()) {
        saved.add(
            new Binding(
                Words.identity(row.getString("user_id"), "a binding"),
                row.getString("client_id"),
                new Binding.Access(
                    row.getString("public_id"),
                    row.getString("core"),
                    row.getString("origin"),
                    row.getBoolean("behind_gateway")),
                row.getBoolean("registered"),
                registration(row),
                settings(row),
                Set.copyOf(Words.identities(row.getString("groups"), "a binding")),
                row.getString("csk")));
      }
    }
  }

  private static Binding.@Nullable Registration registration(ResultSet row) throws SQLException {
    String contact = row.getString("contact");
    return contact == null
        ? null
        : new Binding.Registration(row.getLong("registered_until"), contact, row.getString("ue"));
  }

  private static Binding.@Nullable ServiceSettings settings(ResultSet row) throws SQLException {
    String tag = row.getString("tag");
    String answer = row.getString("answer");
    return tag == null
        ? null
        : new Binding.ServiceSettings(
            tag,
            row.getLong("settings_until"),
            answer == null ? null : AnswerMode.valueOf(answer),
            row.getInt("profile"));
  }
}
