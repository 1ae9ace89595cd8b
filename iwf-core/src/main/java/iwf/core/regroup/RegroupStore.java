package iwf.core.regroup;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Keeps regroups across restarts. */
public interface RegroupStore {
  /**
   * What is kept of one temporary group. One that is neither in force nor owed is not kept.
   *
   * @param owed the domains of systems that may hold their groups for it in vain, and must be told
   */
  record Row(Regroup regroup, boolean inForce, Set<String> owed) {}

  /** As they were before this start. */
  List<Row> saved();

  /**
   * Replaces the row in the background, in the order of the calls.
   *
   * @param done told later whether it is safely stored
   */
  void save(Row row, Consumer<Boolean> done);
}
