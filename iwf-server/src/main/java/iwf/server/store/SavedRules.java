package iwf.server.store;

import iwf.core.directory.Addressee;
import iwf.core.directory.Directory;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.forwarding.RuleStore;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The forwarding rules that users have set. Each remembers the profile's rule that it replaced, and
 * holds only while the profile still has that rule: the later change wins, whoever made it.
 */
public final class SavedRules implements RuleStore {
  private static final Logger log = LoggerFactory.getLogger(SavedRules.class);

  /** Rules of radios that have no profile. The settings file bounds the others. */
  static final int MAX_WITHOUT_PROFILE = 10_000;

  private static final String SAVE =
      """
      INSERT OR REPLACE INTO forwarding_rules (
        user_id, had_profile,
        immediately, on_no_answer, when_unreachable, after_ms, target, target_is_alias,
        replaced_immediately, replaced_on_no_answer, replaced_when_unreachable,
        replaced_after_ms, replaced_target, replaced_target_is_alias)
      VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
      """;

  private record Row(
      McpttId user, boolean hadProfile, ForwardingRule rule, ForwardingRule replaced) {}

  private final Database database;
  private final Directory directory;
  private final Executor replies;
  private final Map<McpttId, ForwardingRule> saved = new ConcurrentHashMap<>();

  private SavedRules(Database database, Directory directory, Executor replies) {
    this.database = database;
    this.directory = directory;
    this.replies = replies;
  }

  /**
   * Reads the rules. It blocks, so it is not for an event loop.
   *
   * @param replies where {@link #save} tells its outcome
   */
  public static SavedRules load(Database database, Directory directory, Executor replies)
      throws IOException {
    SavedRules rules = new SavedRules(database, directory, replies);
    database.blocking(connection -> rules.reconcile(connection, directory));
    return rules;
  }

  @Override
  public Map<McpttId, ForwardingRule> saved() {
    return Map.copyOf(saved);
  }

  @Override
  public void save(McpttId user, ForwardingRule rule, Consumer<Boolean> done) {
    Optional<ForwardingRule> profile = profileRule(directory, user);
    Row row = new Row(user, profile.isPresent(), rule, profile.orElse(ForwardingRule.NONE));
    var unused =
        database
            .write(connection -> insert(connection, row))
            .thenAccept(
                stored -> {
                  if (stored) {
                    saved.put(user, rule);
                  }
                  replies.execute(() -> done.accept(stored));
                });
  }

  /** Holds the rules against a reloaded directory, as a start would. */
  public CompletionStage<Boolean> revise(Directory next) {
    return database.writeHere(connection -> reconcile(connection, next));
  }

  private static Optional<ForwardingRule> profileRule(Directory directory, McpttId id) {
    return directory.user(id).map(user -> user.privateCalls().forwarding());
  }

  private void reconcile(Connection connection, Directory against) throws SQLException {
    List<Row> rows = rows(connection);
    saved.keySet().retainAll(rows.stream().map(Row::user).collect(Collectors.toSet()));
    for (Row row : rows) {
      Optional<ForwardingRule> profile = profileRule(against, row.user());
      if (profile.isEmpty() && row.hadProfile()) {
        saved.remove(row.user());
        log.info(
            "{} is no longer in the settings: its saved forwarding rule is kept, unused",
            row.user());
      } else if (profile.orElse(ForwardingRule.NONE).equals(row.replaced())) {
        saved.put(row.user(), row.rule());
        if (profile.isPresent() && !row.hadProfile()) {
          insert(connection, new Row(row.user(), true, row.rule(), row.replaced()));
        }
      } else {
        log.warn(
            "The forwarding of {} has changed in the settings, which replace its saved rule: {}",
            row.user(),
            row.rule());
        // Or undoing the edit would bring back a rule that everybody has forgotten.
        delete(connection, row.user());
        saved.remove(row.user());
      }
    }
  }

  private static List<Row> rows(Connection connection) throws SQLException {
    List<Row> rows = new ArrayList<>();
    try (PreparedStatement sql = connection.prepareStatement("SELECT * FROM forwarding_rules");
        ResultSet row = sql.executeQuery()) {
      while (row.next()) {
        rows.add(
            new Row(
                identity(row.getString("user_id")),
                row.getBoolean("had_profile"),
                rule(row, ""),
                rule(row, "replaced_")));
      }
    }
    return rows;
  }

  private static ForwardingRule rule(ResultSet row, String prefix) throws SQLException {
    String target = row.getString(prefix + "target");
    return new ForwardingRule(
        row.getBoolean(prefix + "immediately"),
        row.getBoolean(prefix + "on_no_answer"),
        row.getBoolean(prefix + "when_unreachable"),
        Duration.ofMillis(row.getLong(prefix + "after_ms")),
        target == null
            ? null
            : new Addressee(identity(target), row.getBoolean(prefix + "target_is_alias")));
  }

  private static McpttId identity(String text) throws SQLException {
    return McpttId.parse(text)
        .orElseThrow(
            () ->
                new SQLDataException(
                    "a forwarding rule names '" + text + "', which is not an MCPTT identity"));
  }

  private static void insert(Connection connection, Row row) throws SQLException {
    try (PreparedStatement sql = connection.prepareStatement(SAVE)) {
      sql.setString(1, row.user().toString());
      sql.setBoolean(2, row.hadProfile());
      bind(sql, 3, row.rule());
      bind(sql, 9, row.replaced());
      sql.executeUpdate();
    }
    if (!row.hadProfile() && countWithoutProfile(connection) > MAX_WITHOUT_PROFILE) {
      throw new TableFullException(
          MAX_WITHOUT_PROFILE
              + " radios with no profile have a forwarding rule. Add "
              + row.user()
              + " under users");
    }
  }

  private static void bind(PreparedStatement sql, int first, ForwardingRule rule)
      throws SQLException {
    Addressee target = rule.target();
    sql.setBoolean(first, rule.immediately());
    sql.setBoolean(first + 1, rule.onNoAnswer());
    sql.setBoolean(first + 2, rule.whenUnreachable());
    sql.setLong(first + 3, rule.after().toMillis());
    sql.setString(first + 4, target == null ? null : target.id().toString());
    sql.setBoolean(first + 5, target != null && target.isAlias());
  }

  private static int countWithoutProfile(Connection connection) throws SQLException {
    try (PreparedStatement sql =
            connection.prepareStatement(
                "SELECT count(*) FROM forwarding_rules WHERE NOT had_profile");
        ResultSet count = sql.executeQuery()) {
      count.next();
      return count.getInt(1);
    }
  }

  private static void delete(Connection connection, McpttId user) throws SQLException {
    try (PreparedStatement sql =
        connection.prepareStatement("DELETE FROM forwarding_rules WHERE user_id = ?")) {
      sql.setString(1, user.toString());
      sql.executeUpdate();
    }
  }
}
