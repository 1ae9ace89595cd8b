package iwf.server.cluster;

import iwf.config.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** Decides when this node may claim a cell. It reads no clock. */
final class Claims {
  /** In the table, before the id of a holder that has unkeyed its cells and given them up. */
  static final String RELEASED = "released by ";

  /** For the holder to notice that its lease has run out, and to unkey. */
  static final Duration MARGIN = Duration.ofMillis(250);

  /**
   * Each next choice waits half a timeout longer; but so long when the whole cluster starts, and
   * the first choice may still be booting.
   */
  static final Duration FIRST_TURN = Duration.ofSeconds(10);

  /**
   * How things stand.
   *
   * @param table each key's holder, by its id
   * @param members the name of each node that is there, by its id
   * @param unwilling the names of those that drain or stop
   * @param gone how long ago a holder that is no member was last one, or released
   * @param calm since this node gained its majority, or a member was last lost without a word
   */
  record View(
      Map<String, String> table,
      Map<String, String> members,
      Set<String> unwilling,
      Function<String, Duration> gone,
      Duration calm) {}

  private final Cluster cluster;
  private final String id;

  /** The holder's lease has run out by so long after it left. */
  final Duration expiry;

  Claims(Cluster cluster, String id) {
    this.cluster = cluster;
    this.id = id;
    this.expiry = cluster.timeout().plus(MARGIN);
  }

  /** The keys that are this node's, or may be made so now. */
  Set<String> due(List<Set<String>> cells, View view) {
    Set<String> keys = new HashSet<>();
    for (int i = 0; i < cells.size(); i++) {
      if (isDue(cells.get(i), choices(cells.get(i), i), view)) {
        keys.addAll(cells.get(i));
      }
    }
    return keys;
  }

  private boolean isDue(Set<String> cell, List<String> choices, View view) {
    List<String> holders =
        cell.stream().map(view.table()::get).filter(Objects::nonNull).distinct().toList();
    if (holders.stream()
        .anyMatch(holder -> !holder.equals(id) && view.members().containsKey(holder))) {
      return false;
    }
    if (holders.equals(List.of(id))) {
      return true;
    }
    List<String> willing =
        choices.stream()
            .filter(name -> !view.unwilling().contains(name))
            .filter(name -> holders.isEmpty() || view.members().containsValue(name))
            .toList();
    int rank = willing.indexOf(cluster.self());
    Duration turn =
        (holders.isEmpty() ? FIRST_TURN : cluster.timeout().dividedBy(2)).multipliedBy(rank);
    // A node that has just been lost may have made a claim that never reached us.
    Duration waited = view.calm().minus(expiry);
    for (String holder : holders) {
      Duration over =
          holder.startsWith(RELEASED)
              ? view.gone().apply(holder)
              : view.gone().apply(holder).minus(expiry);
      waited = holder.equals(id) || over.compareTo(waited) > 0 ? waited : over;
    }
    return rank >= 0 && waited.compareTo(turn) >= 0;
  }

  /** Those that prefer it, and then the rest, from a different one for each cell. */
  private List<String> choices(Set<String> cell, int index) {
    List<Cluster.Peer> nodes =
        new ArrayList<>(cluster.nodes().stream().filter(node -> !node.witness()).toList());
    Collections.rotate(nodes, -index);
    nodes.sort(Comparator.comparing(node -> Collections.disjoint(node.prefers(), cell)));
    return nodes.stream().map(Cluster.Peer::name).toList();
  }
}
