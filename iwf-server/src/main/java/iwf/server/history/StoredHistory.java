package iwf.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.lmr.api.Urgency;
import iwf.server.history.CallRecord.Event;
import iwf.server.history.CallRecord.Layer;
import iwf.server.history.CallRecord.Party;
import iwf.server.history.CallRecord.Summary;
import iwf.server.history.CallRecord.Transmission;
import java.io.IOException;
import java.io.Writer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code history.db}, on a connection of the caller's own, so the writer never waits. */
final class StoredHistory implements History {
  private interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private interface Reading<T> {
    T from(Connection connection) throws SQLException, IOException;
  }

  private static final int MAX_WORDS = 16;

  private final HistoryFile file;
  private final Runnable catchUp;

  /** {@code catchUp} waits, briefly, until what has happened so far is in the file. */
  StoredHistory(HistoryFile file, Runnable catchUp) {
    this.file = file;
    this.catchUp = catchUp;
  }

  @Override
  public Page search(Search search, @Nullable String before, int limit) throws IOException {
    return read(connection -> page(connection, search, before, limit));
  }

  @Override
  public Optional<CallRecord> call(String id) throws IOException {
    long call = CallIds.parse(id).orElse(-1);
    return read(
        connection -> {
          connection.setAutoCommit(false);
          List<Transmission> transmissions = transmissions(connection, call);
          List<Event> ladder =
              query(
                  connection,
                  "SELECT * FROM events WHERE call = ? AND layer IS NOT NULL ORDER BY time, rowid",
                  List.of(call),
                  StoredHistory::event);
          return summary(connection, call).map(one -> new CallRecord(one, transmissions, ladder));
        });
  }

  @Override
  public void csv(Search search, Writer out) throws IOException {
    read(
        connection -> {
          // A page at a time: a slow download must not hold a snapshot open.
          Page page = page(connection, search, null, MAX_PAGE);
          Csv csv = new Csv(out);
          while (true) {
            for (Summary call : page.calls()) {
              csv.write(call, transmissions(connection, CallIds.parse(call.id()).orElseThrow()));
            }
            if (page.next() == null) {
              return csv;
            }
            page = page(connection, search, page.next(), MAX_PAGE);
          }
        });
    out.flush();
  }

  @Override
  public Optional<byte[]> pcap(String id) throws IOException {
    long call = CallIds.parse(id).orElse(-1);
    return read(
        connection -> {
          Pcap pcap = new Pcap();
          query(
                  connection,
                  "SELECT time, packet FROM events WHERE call = ? AND packet IS NOT NULL ORDER BY time, rowid",
                  List.of(call),
                  row -> Map.entry(row.getLong(1), row.getBytes(2)))
              .forEach(packet -> pcap.add(packet.getKey(), packet.getValue()));
          return summary(connection, call).map(found -> pcap.bytes());
        });
  }

  private <T> T read(Reading<T> reading) throws IOException {
    catchUp.run();
    try (Connection connection = file.openToRead()) {
      return reading.from(connection);
    } catch (SQLException e) {
      throw new IOException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  private static Page page(Connection connection, Search search, @Nullable String before, int limit)
      throws SQLException {
    long end = search.to() == null ? Long.MAX_VALUE : CallIds.micros(search.to());
    if (before != null) {
      end =
          Math.min(
              end,
              CallIds.parse(before)
                  .orElseThrow(() -> new IllegalArgumentException("before is not a call's id")));
    }
    StringBuilder sql = new StringBuilder("SELECT * FROM calls WHERE id >= ? AND id < ?");
    List<Object> values =
        new ArrayList<>(List.of(search.from() == null ? 0L : CallIds.micros(search.from()), end));
    if (search.group() != null) {
      sql.append(" AND target = ?");
      values.add(search.group());
    }
    if (search.troubled()) {
      sql.append(" AND (losses > 0 OR outcome IN ('FAILED', 'INTERRUPTED'))");
    }
    Stream<String> words =
        search.text() == null
            ? Stream.of()
            : Stream.of(search.text().split("\\s+", -1)).limit(MAX_WORDS);
    Stream<String> user = Stream.ofNullable(search.user()).map(id -> '\n' + id + '\n');
    for (String word : Stream.concat(words, user).toList()) {
      sql.append(" AND instr(words, ?)");
      values.add(word.toLowerCase(Locale.ROOT));
    }
    int size = Math.max(1, Math.min(limit, MAX_PAGE));
    values.add(size + 1);
    List<Summary> calls =
        query(connection, sql + " ORDER BY id DESC LIMIT ?", values, StoredHistory::summary);
    return calls.size() > size
        ? new Page(calls.subList(0, size), calls.get(size - 1).id())
        : new Page(calls, null);
  }

  private static Optional<Summary> summary(Connection connection, long call) throws SQLException {
    return query(
            connection, "SELECT * FROM calls WHERE id = ?", List.of(call), StoredHistory::summary)
        .stream()
        .findAny();
  }

  private static Summary summary(ResultSet row) throws SQLException {
    return new Summary(
        CallIds.text(row.getLong("id")),
        CallRecord.Kind.valueOf(row.getString("kind")),
        party(row, "caller"),
        party(row, "target"),
        CallIds.time(row.getLong("started")),
        row.getObject("ended") == null ? null : CallIds.time(row.getLong("ended")),
        CallRecord.Outcome.valueOf(row.getString("outcome")),
        row.getString("reason"),
        Urgency.valueOf(row.getString("urgency")),
        row.getInt("transmissions"),
        row.getInt("losses"));
  }

  private static List<Transmission> transmissions(Connection connection, long call)
      throws SQLException {
    return query(
        connection,
        "SELECT * FROM transmissions WHERE call = ? ORDER BY started, number",
        List.of(call),
        row ->
            new Transmission(
                CallIds.time(row.getLong("started")),
                party(row, "talker"),
                row.getString("side"),
                millis(row, "waited_ms"),
                millis(row, "length_ms"),
                row.getString("losses").lines().toList()));
  }

  private static Event event(ResultSet row) throws SQLException {
    Layer layer = Layer.valueOf(row.getString("layer"));
    byte[] packet = layer == Layer.SIP ? row.getBytes("packet") : null;
    return new Event(
        CallIds.time(row.getLong("time")),
        layer,
        row.getString("from_lane"),
        row.getString("to_lane"),
        row.getString("label"),
        row.getString("reason"),
        packet == null ? null : new String(Pcap.payload(packet), UTF_8));
  }

  private static @Nullable Party party(ResultSet row, String column) throws SQLException {
    String id = row.getString(column);
    return id == null ? null : new Party(id, row.getString(column + "_name"));
  }

  private static @Nullable Duration millis(ResultSet row, String column) throws SQLException {
    return row.getObject(column) == null ? null : Duration.ofMillis(row.getLong(column));
  }

  private static <T> List<T> query(Connection connection, String sql, List<?> values, Row<T> reader)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.size(); i++) {
        statement.setObject(i + 1, values.get(i));
      }
      List<T> found = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          found.add(reader.read(rows));
        }
      }
      return found;
    }
  }
}
