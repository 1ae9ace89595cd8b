package iwf.server.calls;

import iwf.core.directory.McpttId;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The cells that this gateway runs: all of them, unless it is in a cluster.
 *
 * @param held any one key of a cell stands for the whole, since a reload may add to it
 */
public record Share(Cells cells, Set<String> held) {
  public Share {
    held = Set.copyOf(held);
  }

  public boolean has(String key) {
    return !Collections.disjoint(cells.of(key), held);
  }

  /** Whether it has the cell that {@link Cells#keyOf} gives for these. */
  public boolean has(McpttId... ids) {
    return has(cells.keyOf(List.of(ids)));
  }

  /** A template is everybody's. */
  boolean hasGroup(McpttId id) {
    return cells.keyOfGroup(id).map(this::has).orElse(true);
  }

  /** The cells that it has, and had not when it held only these keys. */
  Share beyond(Set<String> earlier) {
    Share before = new Share(cells, earlier);
    return new Share(
        cells, held.stream().filter(key -> !before.has(key)).collect(Collectors.toSet()));
  }
}
