package iwf.server.operate;

import iwf.config.Settings;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.UserProfile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How two readings of the settings differ. */
final class Differences {
  /**
   * Of {@link iwf.config.Digests}' parts. What a change of any other would touch is set up once.
   */
  private static final Pattern RELOADABLE =
      Pattern.compile(
          "(radios|rosters|users|groups|recording)(\\..*)?|admin\\.(tokens?(_file)?|tls)|emergencies\\.adhoc_gmk|cluster\\.together");

  private static final int NAMED = 10;

  private final Settings before;
  private final Settings now;
  private final Set<String> parts;

  Differences(Settings before, Settings now) {
    this.before = before;
    this.now = now;
    this.parts = before.digests().differences(now.digests());
  }

  List<String> needingRestart() {
    return parts.stream().filter(part -> !RELOADABLE.matcher(part).matches()).toList();
  }

  List<McpttId> groupsRemoved() {
    return before.directory().groups().stream()
        .map(GroupProfile::id)
        .filter(id -> now.directory().group(id).isEmpty())
        .toList();
  }

  /** In sentences. */
  List<String> described() {
    List<String> lines = new ArrayList<>();
    describe("Radio systems", systemsOf(before, false), systemsOf(now, true), lines);
    describe(
        "Groups",
        byId(before.directory().groups(), GroupProfile::id),
        byId(now.directory().groups(), GroupProfile::id),
        lines);
    describe(
        "Users",
        byId(before.directory().users(), UserProfile::id),
        byId(now.directory().users(), UserProfile::id),
        lines);
    parts.stream()
        .filter(part -> !part.startsWith("radios."))
        .forEach(part -> lines.add("Changed: " + part + "."));
    return lines;
  }

  /** With whether each is a changed one. */
  private Map<String, Boolean> systemsOf(Settings settings, boolean isNew) {
    Map<String, Boolean> systems = new LinkedHashMap<>();
    for (Settings.Radio radio : settings.radios()) {
      String name = radio.system().name();
      systems.put(name, isNew && parts.contains("radios." + name));
    }
    return systems;
  }

  private static <T> Map<McpttId, T> byId(Collection<T> all, Function<T, McpttId> id) {
    Map<McpttId, T> indexed = new LinkedHashMap<>();
    all.forEach(one -> indexed.put(id.apply(one), one));
    return indexed;
  }

  private static <K, V> void describe(
      String what, Map<K, V> before, Map<K, V> now, List<String> lines) {
    name(what + " added", now.keySet().stream().filter(key -> !before.containsKey(key)), lines);
    name(what + " removed", before.keySet().stream().filter(key -> !now.containsKey(key)), lines);
    name(
        what + " changed",
        now.keySet().stream()
            .filter(
                key -> before.containsKey(key) && !Objects.equals(before.get(key), now.get(key))),
        lines);
  }

  private static void name(String what, Stream<?> which, List<String> lines) {
    List<String> names = which.map(Object::toString).toList();
    if (!names.isEmpty()) {
      String more = names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "";
      lines.add(
          what
              + ": "
              + String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
              + more
              + ".");
    }
  }
}
