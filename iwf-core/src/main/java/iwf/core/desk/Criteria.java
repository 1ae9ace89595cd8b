package iwf.core.desk;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.UserProfile;
import iwf.core.whereabouts.Distances;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Whom an ad hoc alert is for: {@code <call-participants-criterias>}. Commas separate the criteria,
 * and all must hold. One that cannot be judged is left out, which tells more users, never fewer.
 */
final class Criteria {
  private static final Pattern DISTANCE = Pattern.compile("(\\d{1,7}(?:\\.\\d{1,6})?) ?(m|km)");

  private final Directory directory;
  private final Whereabouts whereabouts;
  private final McpttId caller;
  private final List<Predicate<McpttId>> tests = new ArrayList<>();
  private final List<Set<McpttId>> groups = new ArrayList<>();
  private final List<String> unreadable = new ArrayList<>();
  private double radiusMetres = Double.POSITIVE_INFINITY;

  Criteria(String text, McpttId caller, Directory directory, Whereabouts whereabouts) {
    this.directory = directory;
    this.whereabouts = whereabouts;
    this.caller = caller;
    for (String part : text.split(",", -1)) {
      String criterion = part.strip();
      if (!criterion.isEmpty() && !read(criterion)) {
        unreadable.add(criterion);
      }
    }
  }

  /** Those that are left out for now. */
  List<String> ignored() {
    List<String> ignored = new ArrayList<>(unreadable);
    if (hasDistance() && centre().isEmpty()) {
      ignored.add("the distance, since the caller's location is unknown");
    }
    return ignored;
  }

  boolean hasDistance() {
    return Double.isFinite(radiusMetres);
  }

  /** With nothing to judge by, nobody matches. */
  boolean match(McpttId user) {
    boolean measured = centre().isPresent();
    return (measured || !tests.isEmpty())
        && tests.stream().allMatch(test -> test.test(user))
        && (!measured || (whereabouts.locationOf(user).isPresent() && !isTooFar(user)));
  }

  /** Only if both locations are known. */
  boolean isTooFar(McpttId user) {
    return centre()
        .flatMap(from -> whereabouts.locationOf(user).map(to -> Distances.metresBetween(from, to)))
        .filter(metres -> metres > radiusMetres)
        .isPresent();
  }

  /** Whether leaving this group has made the user fail a criterion. */
  boolean isLostBy(McpttId user, McpttId left) {
    return groups.stream().anyMatch(any -> any.contains(left) && !isAffiliated(user, any));
  }

  private Optional<Location> centre() {
    return hasDistance() ? whereabouts.locationOf(caller) : Optional.empty();
  }

  private boolean read(String criterion) {
    int colon = criterion.indexOf(':');
    String value = criterion.substring(colon + 1).strip();
    return switch (lower(criterion.substring(0, colon + 1))) {
      case "group:" -> readGroup(value);
      case "alias:" -> readAlias(value);
      case "within:" -> readDistance(value);
      default -> readTag(lower(criterion));
    };
  }

  private boolean readTag(String tag) {
    Predicate<McpttId> hasIt = user -> directory.standingOf(user).tags().contains(tag);
    // With a colon, it is more likely another vendor's kind of criterion than a tag.
    return (!tag.contains(":") || directory.users().stream().map(UserProfile::id).anyMatch(hasIt))
        && tests.add(hasIt);
  }

  private boolean readGroup(String name) {
    Set<McpttId> any =
        directory.groups().stream()
            .filter(group -> names(name, group.id()) || name.equalsIgnoreCase(group.name()))
            .map(GroupProfile::id)
            .collect(Collectors.toSet());
    return !any.isEmpty() && groups.add(any) && tests.add(user -> isAffiliated(user, any));
  }

  private boolean readAlias(String name) {
    return !name.isEmpty()
        && tests.add(
            user ->
                directory.privateCallsOf(user).aliases().keySet().stream()
                    .anyMatch(alias -> names(name, alias)));
  }

  private boolean readDistance(String value) {
    Matcher distance = DISTANCE.matcher(lower(value));
    if (!distance.matches()) {
      return false;
    }
    int unit = distance.group(2).equals("km") ? 1000 : 1;
    radiusMetres = Math.min(radiusMetres, Double.parseDouble(distance.group(1)) * unit);
    return true;
  }

  private boolean isAffiliated(McpttId user, Set<McpttId> any) {
    return any.stream().anyMatch(group -> whereabouts.isAffiliated(group, user));
  }

  private static boolean names(String name, McpttId id) {
    return name.equalsIgnoreCase(id.user()) || McpttId.parse(name).equals(Optional.of(id));
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
