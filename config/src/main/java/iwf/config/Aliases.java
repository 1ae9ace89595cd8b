package iwf.config;

import iwf.core.directory.McpttId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The functional aliases that the file names, and who holds each. */
final class Aliases {
  private final Identities identities;
  private final Map<McpttId, Set<McpttId>> holders = new HashMap<>();
  private final List<Value> mentions = new ArrayList<>();

  Aliases(Identities identities) {
    this.identities = identities;
  }

  /** One user's aliases, each with the aliases that may call it. */
  Map<McpttId, Set<McpttId>> read(Value list, Optional<McpttId> user) {
    if (list.list().isEmpty()) {
      return Map.of();
    }
    Map<McpttId, Set<McpttId>> held = new LinkedHashMap<>();
    Map<McpttId, Integer> lines = new HashMap<>();
    for (Value item : list.list()) {
      Value name = item;
      List<Value> callers = List.of();
      if (item.isSection()) {
        Section keys = item.section();
        name = keys.require("id", "sip:name@domain");
        callers = keys.get("from").nonEmptyList();
        keys.finish();
      }
      mentions.add(name);
      mentions.addAll(callers);
      Set<McpttId> from = identities.routable(callers);
      McpttId alias = identities.routable(name).orElse(null);
      if (alias == null) {
        continue;
      }
      Integer first = lines.putIfAbsent(alias, item.line());
      if (first != null) {
        name.reject("is already listed on line " + first, "keep one of the entries");
      }
      held.put(alias, from);
      user.ifPresent(holders.computeIfAbsent(alias, absent -> new HashSet<>())::add);
    }
    return held.isEmpty() ? Map.of() : Collections.unmodifiableMap(held);
  }

  /** Once every group and user is defined. */
  void check() {
    mentions.forEach(this::checkIsNobodysId);
  }

  void checkIsNobodysId(Value alias) {
    alias
        .identity()
        .flatMap(identities::definition)
        .ifPresent(
            id ->
                alias.reject(
                    "cannot be an alias, since it is "
                        + id.path()
                        + " on "
                        + id.place().seenFrom(alias),
                    "give the alias an identity of its own"));
  }

  Set<McpttId> holdersOf(McpttId alias) {
    return holders.getOrDefault(alias, Set.of());
  }
}
