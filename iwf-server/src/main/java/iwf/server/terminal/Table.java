package iwf.server.terminal;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The API's objects as columns. */
final class Table {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT);

  private final Map<String, Function<JsonObject, @Nullable Object>> columns = new LinkedHashMap<>();

  Table column(String heading, Function<JsonObject, @Nullable Object> cell) {
    columns.put(heading, cell);
    return this;
  }

  Table text(String heading, String field) {
    return column(heading, row -> row.getValue(field));
  }

  Table party(String heading, String field) {
    return column(heading, row -> name(row.getJsonObject(field)));
  }

  Table time(String heading, String field) {
    return column(heading, row -> time(row.getString(field)));
  }

  static String time(String instant) {
    return TIME.format(Instant.parse(instant).atZone(ZoneId.systemDefault()));
  }

  static @Nullable String name(@Nullable JsonObject party) {
    return party == null ? null : Objects.toString(party.getString("name"), party.getString("id"));
  }

  /** A user's text cannot steer the terminal. */
  static String plain(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ");
  }

  void print(JsonArray objects, String ifEmpty, PrintWriter out) {
    if (objects.isEmpty()) {
      out.println(ifEmpty);
      return;
    }
    List<List<String>> rows = new ArrayList<>(List.of(List.copyOf(columns.keySet())));
    for (int i = 0; i < objects.size(); i++) {
      JsonObject object = objects.getJsonObject(i);
      rows.add(
          columns.values().stream()
              .map(cell -> plain(Objects.toString(cell.apply(object), "-")))
              .toList());
    }
    String format =
        IntStream.range(0, columns.size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(1))
            .mapToObj(width -> "%-" + width + "s")
            .collect(Collectors.joining("  "));
    rows.forEach(row -> out.println(String.format(format, row.toArray()).stripTrailing()));
  }
}
