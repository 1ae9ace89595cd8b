package iwf.bench.load;

import iwf.bench.Figure;
import iwf.bench.Report;
import java.util.ArrayList;
import java.util.List;

/** One cost, measured once in each round. Rounds are compared, since the machine's speed drifts. */
final class Turns {
  private final List<Double> costs = new ArrayList<>();

  void add(double cost) {
    costs.add(cost);
  }

  /** Round by round. */
  Turns over(Turns other) {
    Turns ratios = new Turns();
    for (int round = 0; round < costs.size(); round++) {
      ratios.add(costs.get(round) / other.costs.get(round));
    }
    return ratios;
  }

  /** The median, with the spread. */
  Figure figure(String measure, String unit) {
    List<Double> sorted = costs.stream().sorted().toList();
    int count = sorted.size();
    return Figure.of(measure, (sorted.get((count - 1) / 2) + sorted.get(count / 2)) / 2, unit)
        .noting(
            "%s to %s in %d rounds"
                .formatted(
                    Report.number(sorted.get(0)), Report.number(sorted.get(count - 1)), count));
  }
}
