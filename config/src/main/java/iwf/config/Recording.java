package iwf.config;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Which transmissions are recorded to WAV files, and for how long they are kept.
 *
 * @param groups those that are, unless {@code everyGroup} is
 */
public record Recording(
    boolean everyGroup,
    Set<McpttId> groups,
    boolean privateCalls,
    Path folder,
    Duration keep,
    long maxBytes) {
  private static final long MEGABYTE = 1_000_000;

  public boolean isOn() {
    return everyGroup || privateCalls || !groups.isEmpty();
  }

  static Recording read(Section keys, Path file, Path state, List<GroupProfile> known) {
    boolean everyGroup = false;
    Set<McpttId> groups = new HashSet<>();
    Set<McpttId> ids = known.stream().map(GroupProfile::id).collect(Collectors.toSet());
    for (Value item : keys.get("groups").list()) {
      if (item.lowerCase().equals(Optional.of("all"))) {
        everyGroup = true;
      } else if (!item.isFaulty()) {
        Optional<McpttId> id = item.identity();
        id.ifPresent(groups::add);
        if (id.isPresent() && !ids.contains(id.get())) {
          item.reject("is not a group", "use an id from groups, or all");
        }
      }
    }
    Recording recording =
        new Recording(
            everyGroup,
            Set.copyOf(groups),
            keys.get("private_calls").flag().orElse(false),
            keys.get("folder")
                .pathBeside(file, state.resolve("recordings").toString())
                .orElse(state),
            Duration.ofDays(keys.get("keep_days").number(1, 36_500).orElse(30)),
            MEGABYTE * keys.get("max_megabytes").number(1, Integer.MAX_VALUE).orElse(10_000));
    keys.finish();
    return recording;
  }
}
