package iwf.core.alert;

import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Keeps alerts, their deliveries and groups' conditions across restarts. */
public interface AlertStore {
  /** What was there at this start. */
  record Saved(List<Alert> alerts, List<Delivery> deliveries, Map<McpttId, Condition> conditions) {}

  /** What is written together or not at all. An empty value removes. */
  record Batch(
      Map<Subject, Optional<Alert>> alerts,
      Map<Delivery.Key, Optional<Delivery>> deliveries,
      Map<McpttId, Optional<Condition>> conditions) {

    public static Batch empty() {
      return new Batch(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
    }

    public int size() {
      return alerts.size() + deliveries.size() + conditions.size();
    }
  }

  /**
   * Writes in the background, in the order of the calls.
   *
   * @param done told later whether it is safely stored
   */
  void write(Batch batch, Consumer<Boolean> done);
}
