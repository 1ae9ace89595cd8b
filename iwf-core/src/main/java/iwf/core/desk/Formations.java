package iwf.core.desk;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Condition;
import iwf.core.group.Formation;
import iwf.core.group.Groups;
import iwf.core.signalling.Indicators;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes commands on to the groups, and remembers what the temporary ones are made of. */
public final class Formations implements Groups {
  private final Groups groups;
  private final Consumer<Runnable> loop;
  private final Map<McpttId, Formation> formations = new HashMap<>();
  private final Map<McpttId, McpttId> regroupedInto = new LinkedHashMap<>();
  private final List<Consumer<McpttId>> dissolutionListeners = new ArrayList<>();

  /** The second argument runs a task on the desk's loop. */
  public Formations(Groups groups, Consumer<Runnable> loop) {
    this.groups = groups;
    this.loop = loop;
  }

  void onDissolution(Consumer<McpttId> listener) {
    dissolutionListeners.add(listener);
  }

  public boolean isKnown(McpttId temporary) {
    return formations.containsKey(temporary) || regroupedInto.containsValue(temporary);
  }

  boolean isPartOf(McpttId constituent, McpttId temporary) {
    Formation formation = formations.get(temporary);
    return temporary.equals(regroupedInto.get(constituent))
        || (formation != null && formation.constituents().contains(constituent));
  }

  /** Empty unless we control it. */
  List<McpttId> membersOf(McpttId temporary) {
    Formation formation = formations.get(temporary);
    return formation == null ? List.of() : formation.members().stream().map(Member::id).toList();
  }

  Set<McpttId> constituentsOf(McpttId temporary) {
    Formation formation = formations.get(temporary);
    Set<McpttId> all =
        new LinkedHashSet<>(formation == null ? List.of() : formation.constituents());
    regroupedInto.forEach(
        (constituent, into) -> {
          if (into.equals(temporary)) {
            all.add(constituent);
          }
        });
    return all;
  }

  @Override
  public void affiliate(McpttId group, McpttId user, @Nullable String clientId) {
    groups.affiliate(group, user, clientId);
  }

  @Override
  public void indicated(McpttId group, McpttId by, Indicators indicators) {
    groups.indicated(group, by, indicators);
  }

  @Override
  public void restore(McpttId group, Condition condition) {
    groups.restore(group, condition);
  }

  /** The outcome comes on the desk's loop. */
  @Override
  public void sound(McpttId group, String system, McpttId user, Consumer<Boolean> played) {
    groups.sound(group, system, user, whole -> loop.accept(() -> played.accept(whole)));
  }

  @Override
  public void form(Formation formation) {
    formations.put(formation.id(), formation);
    groups.form(formation);
  }

  @Override
  public void dissolve(McpttId temporary) {
    formations.remove(temporary);
    groups.dissolve(temporary);
    dissolutionListeners.forEach(listener -> listener.accept(temporary));
  }

  @Override
  public void regroup(McpttId constituent, @Nullable McpttId temporary) {
    regroupedInto.compute(constituent, (unused, before) -> temporary);
    groups.regroup(constituent, temporary);
  }
}
