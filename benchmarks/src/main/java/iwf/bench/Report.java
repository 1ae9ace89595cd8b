package iwf.bench;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The figures of one run, as a table and as JSON. */
public final class Report {
  private final Map<String, List<Figure>> figures = new LinkedHashMap<>();
  private final Map<String, String> failures = new LinkedHashMap<>();

  /** Three significant digits, or the whole number if that has more. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    return Math.abs(value) >= 1000
        ? Long.toString(Math.round(value))
        : new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  void add(String benchmark, List<Figure> measured) {
    figures.put(benchmark, measured);
  }

  void fail(String benchmark, Exception failure) {
    failures.put(benchmark, failure.toString());
  }

  boolean failed() {
    return !failures.isEmpty();
  }

  /** In Markdown. A brief run's figures are not worth judging. */
  String table(boolean judged) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Measure", "Value", "At most", "Verdict", "Note"));
    rows.add(List.of("---", "---", "---", "---", "---"));
    figures.values().forEach(some -> some.forEach(figure -> rows.add(row(figure, judged))));
    failures.forEach((name, cause) -> rows.add(List.of(name, "", "", "FAILED", cause)));
    StringBuilder table = new StringBuilder();
    for (List<String> row : rows) {
      for (int i = 0; i < row.size() - 1; i++) {
        String cell = row.get(i);
        table.append("| ").append(cell).append(" ".repeat(width(rows, i) - cell.length() + 1));
      }
      table.append("| ").append(row.get(row.size() - 1)).append(" |\n");
    }
    return table.toString();
  }

  private static int width(List<List<String>> rows, int column) {
    return rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
  }

  private static List<String> row(Figure figure, boolean judged) {
    String verdict = figure.missed() ? "MISSED" : "met";
    return List.of(
        figure.measure(),
        (number(figure.value()) + " " + figure.unit()).strip(),
        figure.hasTarget() ? number(figure.limit()) : "",
        judged && figure.hasTarget() ? verdict : "",
        figure.note());
  }

  void save(Path file, boolean brief) throws IOException {
    JsonArray rows = new JsonArray();
    figures.forEach((name, some) -> some.forEach(figure -> rows.add(json(name, figure))));
    JsonObject whole =
        new JsonObject()
            .put("time", Instant.now().toString())
            .put("brief", brief)
            .put("cores", Runtime.getRuntime().availableProcessors())
            .put("java", Runtime.version().toString())
            .put("figures", rows)
            .put("failures", failures);
    Files.writeString(file, whole.encodePrettily() + "\n");
  }

  private static JsonObject json(String benchmark, Figure figure) {
    JsonObject row =
        new JsonObject()
            .put("benchmark", benchmark)
            .put("measure", figure.measure())
            .put("value", Double.isFinite(figure.value()) ? figure.value() : null)
            .put("unit", figure.unit())
            .put("note", figure.note());
    return figure.hasTarget()
        ? row.put("atMost", figure.limit()).put("met", !figure.missed())
        : row;
  }
}
