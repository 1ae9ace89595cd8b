package iwf.core.sim;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertStore;
import iwf.core.alert.Delivery;
import iwf.core.alert.Subject;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.forwarding.RuleStore;
import iwf.core.regroup.RegroupStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The database. A write takes time and may fail, and a crash loses those that are under way. */
final class Disk {
  final Map<Subject, Alert> alerts = new LinkedHashMap<>();
  final Map<Delivery.Key, Delivery> deliveries = new LinkedHashMap<>();
  final Map<McpttId, Condition> conditions = new LinkedHashMap<>();
  final Map<McpttId, RegroupStore.Row> regroups = new LinkedHashMap<>();
  private final Map<McpttId, ForwardingRule> rules = new LinkedHashMap<>();
  private final World world;
  private final Weather weather;
  private final Pipe writes;
  private long lastFailure;

  Disk(World world, Weather weather) {
    this.world = world;
    this.weather = weather;
    this.writes = new Pipe(world);
  }

  AlertStore.Saved saved() {
    return new AlertStore.Saved(
        List.copyOf(alerts.values()),
        List.copyOf(deliveries.values()),
        new LinkedHashMap<>(conditions));
  }

  /** Whether all that the desk knew at that time has had its chance to be written. */
  boolean hasCaughtUpWith(long time) {
    return world.now() - Math.max(time, lastFailure) > 35 * World.SECOND;
  }

  boolean isEmpty() {
    return alerts.isEmpty() && deliveries.isEmpty() && conditions.isEmpty() && regroups.isEmpty();
  }

  AlertStore alertsOn(Loop desk) {
    return (batch, done) ->
        write(
            desk,
            done,
            () -> {
              apply(batch.alerts(), alerts);
              apply(batch.deliveries(), deliveries);
              apply(batch.conditions(), conditions);
            });
  }

  RegroupStore regroupsOn(Loop desk) {
    return new RegroupStore() {
      @Override
      public List<Row> saved() {
        return List.copyOf(regroups.values());
      }

      @Override
      public void save(Row row, Consumer<Boolean> done) {
        boolean kept = row.inForce() || !row.owed().isEmpty();
        write(
            desk, done, () -> regroups.compute(row.regroup().id(), (id, old) -> kept ? row : null));
      }
    };
  }

  RuleStore rulesOn(Loop loop) {
    return new RuleStore() {
      @Override
      public Map<McpttId, ForwardingRule> saved() {
        return new LinkedHashMap<>(rules);
      }

      @Override
      public void save(McpttId user, ForwardingRule rule, Consumer<Boolean> done) {
        write(loop, done, () -> rules.put(user, rule));
      }
    };
  }

  private void write(Loop from, Consumer<Boolean> done, Runnable change) {
    writes.send(
        weather.delay(),
        () -> {
          boolean stored = !from.isDead() && !weather.mishap("fault: write failed");
          if (stored) {
            change.run();
          } else {
            lastFailure = world.now();
          }
          from.post(() -> done.accept(stored));
        });
  }

  private static <K, V> void apply(Map<K, Optional<V>> changes, Map<K, V> table) {
    changes.forEach((key, value) -> table.compute(key, (same, old) -> value.orElse(null)));
  }

  @Override
  public String toString() {
    return List.of(alerts.keySet(), deliveries.keySet(), conditions, regroups.values()).toString();
  }
}
