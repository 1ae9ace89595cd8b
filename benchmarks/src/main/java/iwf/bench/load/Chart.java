package iwf.bench.load;

import iwf.bench.Report;
import java.util.List;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Delay against load, as SVG. The delay's axis is logarithmic, from 0.1 ms to a second. */
final class Chart {
  private record Series(String name, double fraction, String colour) {}

  private static final List<Series> SERIES =
      List.of(
          new Series("p99.9", 0.999, "#d55e00"),
          new Series("p99", 0.99, "#0072b2"),
          new Series("median", 0.5, "#007a5a"));

  private static final int LEFT = 70;
  private static final int RIGHT = 560;
  private static final int BOTTOM = 320;
  private static final int DECADE = 70;

  private final NavigableMap<Integer, Delays> byPaths = new TreeMap<>();
  private final StringBuilder svg = new StringBuilder();

  void add(int paths, Delays delays) {
    byPaths.put(paths, delays);
  }

  String svg() {
    svg.setLength(0);
    svg.append(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 660 380' width='660' font-family='sans-serif' font-size='13'>\n");
    svg.append("<rect width='660' height='380' fill='white'/>\n");
    text(LEFT, 22, "start", "black", "Packet in to packet out");
    for (double millis : List.of(0.1, 1.0, 10.0, 100.0, 1000.0)) {
      rule(millis, "stroke='#ddd'");
      text(LEFT - 8, y(millis) + 4, "end", "black", Report.number(millis) + " ms");
    }
    rule(5, "stroke='#0072b2' stroke-dasharray='4'");
    rule(20, "stroke='#d55e00' stroke-dasharray='4'");
    text(RIGHT, 22, "end", "#555", "Dashed: the targets at 50 paths");
    byPaths
        .keySet()
        .forEach(paths -> text(x(paths), BOTTOM + 20, "middle", "black", paths.toString()));
    text(
        (LEFT + RIGHT) / 2,
        BOTTOM + 45,
        "middle",
        "black",
        "P25 talk paths, each with two call set-ups a second");
    for (int i = 0; i < SERIES.size(); i++) {
      plot(SERIES.get(i));
      text(RIGHT + 20, 150 + 20 * i, "start", SERIES.get(i).colour(), SERIES.get(i).name());
    }
    return svg + "</svg>\n";
  }

  private void plot(Series series) {
    StringJoiner points = new StringJoiner(" ");
    byPaths.forEach(
        (paths, delays) -> points.add(x(paths) + "," + y(delays.millis(series.fraction()))));
    svg.append(
        "<polyline fill='none' stroke-width='2' stroke='"
            + series.colour()
            + "' points='"
            + points
            + "'/>\n");
  }

  private void rule(double millis, String style) {
    svg.append("<path d='M" + LEFT + " " + y(millis) + "H" + RIGHT + "' " + style + "/>\n");
  }

  private void text(int x, int y, String anchor, String colour, String text) {
    svg.append(
        "<text x='%s' y='%s' text-anchor='%s' fill='%s'>%s</text>\n"
            .formatted(x, y, anchor, colour, text));
  }

  private int x(int paths) {
    return LEFT + (RIGHT - LEFT) * paths / byPaths.lastKey();
  }

  private static int y(double millis) {
    return BOTTOM - (int) (DECADE * Math.min(4.2, Math.max(0, Math.log10(millis) + 1)));
  }
}
