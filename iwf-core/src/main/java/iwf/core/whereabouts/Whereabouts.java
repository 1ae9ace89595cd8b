package iwf.core.whereabouts;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.lmr.api.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Who is on which group, and where users were last seen. The groups decide affiliations, each on
 * its own loop; this is the view across all of them that alerts and regroups need.
 *
 * <p>A radio whose system reports no affiliations counts as affiliated where it was last heard.
 */
public final class Whereabouts {
  /** Told after a change, from within the call that made it. It must not make another. */
  public interface Listener {
    default void affiliationChanged(McpttId group, McpttId user, boolean affiliated) {}

    default void moved(McpttId user, Location location) {}
  }

  /** For each of the three tables. The entry that is oldest makes room. */
  static final int MAX_ENTRIES = 100_000;

  private record Seat(McpttId group, McpttId user) {}

  private final Directory directory;
  private final Consumer<String> drops;
  private final List<Listener> listeners = new ArrayList<>();
  private final Set<Seat> reported = new LinkedHashSet<>();
  private final Map<McpttId, McpttId> lastHeard = new LinkedHashMap<>();
  private final Map<McpttId, Location> locations = new LinkedHashMap<>();
  private final Map<McpttId, Set<McpttId>> usersByGroup = new HashMap<>();
  private final Map<McpttId, Set<McpttId>> groupsByUser = new HashMap<>();

  /** Starts with the members that the settings affiliate. */
  public Whereabouts(Directory directory, Consumer<String> drops) {
    this.directory = directory;
    this.drops = drops;
    revise();
  }

  /** Follows the directory, after a reload. */
  public void revise() {
    List<Seat> seats = new ArrayList<>();
    usersByGroup.forEach((group, users) -> users.forEach(user -> seats.add(new Seat(group, user))));
    for (GroupProfile group : directory.groups()) {
      group.members().keySet().forEach(member -> seats.add(new Seat(group.id(), member)));
    }
    seats.forEach(this::review);
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  public void affiliation(McpttId group, McpttId user, boolean affiliated) {
    Seat seat = new Seat(group, user);
    reported.remove(seat);
    if (affiliated) {
      reported.add(seat);
    } else {
      lastHeard.remove(user, group);
    }
    review(seat);
    if (reported.size() > MAX_ENTRIES) {
      drops.accept("too-many-affiliations");
      Seat oldest = reported.iterator().next();
      reported.remove(oldest);
      review(oldest);
    }
  }

  public void heard(McpttId group, McpttId user) {
    McpttId before = lastHeard.remove(user);
    lastHeard.put(user, group);
    // Joining before leaving, so that the user is never nowhere.
    review(new Seat(group, user));
    if (before != null) {
      review(new Seat(before, user));
    }
    if (lastHeard.size() > MAX_ENTRIES) {
      drops.accept("too-many-radios-heard");
      McpttId oldest = lastHeard.keySet().iterator().next();
      review(new Seat(Objects.requireNonNull(lastHeard.remove(oldest)), oldest));
    }
  }

  public void located(McpttId user, Location location) {
    Location before = locations.remove(user);
    locations.put(user, location);
    if (locations.size() > MAX_ENTRIES) {
      drops.accept("too-many-locations");
      locations.remove(locations.keySet().iterator().next());
    }
    if (!location.equals(before)) {
      listeners.forEach(listener -> listener.moved(user, location));
    }
  }

  public boolean isAffiliated(McpttId group, McpttId user) {
    return usersByGroup.getOrDefault(group, Set.of()).contains(user);
  }

  /** Phones and radios' users, in the order in which they came. */
  public List<McpttId> affiliatedTo(McpttId group) {
    return List.copyOf(usersByGroup.getOrDefault(group, Set.of()));
  }

  public List<McpttId> groupsOf(McpttId user) {
    return List.copyOf(groupsByUser.getOrDefault(user, Set.of()));
  }

  public Optional<Location> locationOf(McpttId user) {
    return Optional.ofNullable(locations.get(user));
  }

  /** Everybody who has a profile, an affiliation or a location. */
  public Set<McpttId> everybody() {
    Set<McpttId> all = new LinkedHashSet<>();
    directory.users().forEach(user -> all.add(user.id()));
    all.addAll(groupsByUser.keySet());
    all.addAll(locations.keySet());
    return all;
  }

  private void review(Seat seat) {
    McpttId group = seat.group();
    McpttId user = seat.user();
    boolean affiliated =
        reported.contains(seat) || group.equals(lastHeard.get(user)) || isAlways(group, user);
    if (affiliated != isAffiliated(group, user)) {
      index(usersByGroup, group, user, affiliated);
      index(groupsByUser, user, group, affiliated);
      listeners.forEach(listener -> listener.affiliationChanged(group, user, affiliated));
    }
  }

  private boolean isAlways(McpttId group, McpttId user) {
    return directory
        .group(group)
        .map(profile -> profile.members().get(user))
        .filter(Member::alwaysAffiliated)
        .isPresent();
  }

  private static void index(
      Map<McpttId, Set<McpttId>> index, McpttId key, McpttId value, boolean present) {
    Set<McpttId> values = index.computeIfAbsent(key, none -> new LinkedHashSet<>());
    if (present) {
      values.add(value);
    } else {
      values.remove(value);
    }
    if (values.isEmpty()) {
      index.remove(key);
    }
  }
}
