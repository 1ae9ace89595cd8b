package iwf.config;

import iwf.lmr.api.Abilities;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The talkgroups and unit ids that are in use on each radio system. */
final class RadioIds {
  /** {@code abilities} is null if the adapter could not be made. The maps give a use's place. */
  private record Usage(
      @Nullable Abilities abilities,
      int defaultUnit,
      Map<Integer, Place> talkgroups,
      Map<Integer, Place> units) {}

  private final Map<String, Usage> systems = new LinkedHashMap<>();
  private boolean complete = true;

  void addSystem(String name, @Nullable Abilities abilities, int defaultUnit) {
    systems.put(name, new Usage(abilities, defaultUnit, new HashMap<>(), new HashMap<>()));
  }

  /** After a fault that may have hidden a system, no name is blamed for being unknown. */
  void someSystemIsUnknown() {
    complete = false;
  }

  /** A group's {@code talkgroups}. */
  Map<String, Integer> talkgroups(Value section) {
    return bySystem(section, RadioIds::talkgroup);
  }

  /** A user's {@code units}. */
  Map<String, Integer> units(Value section) {
    return bySystem(section, RadioIds::unit);
  }

  /** The systems that {@code talkgroups} names, even with a bad talkgroup. */
  static Set<String> systemsIn(Value section) {
    return section.section().all().stream().map(Value::key).collect(Collectors.toSet());
  }

  /** If there is no such system, that is a fault of the value, which lies at {@code path}. */
  boolean isSystem(String name, Value value, String path) {
    boolean known = systems.containsKey(name);
    if (!known && complete) {
      value.fault(
          "unknown radio system " + Value.quote(name) + " in " + path,
          systems.isEmpty() ? "add it under radios" : NearMiss.remedy(name, systems.keySet()));
    }
    return known;
  }

  private Map<String, Integer> bySystem(
      Value section, BiFunction<Value, Usage, Optional<Integer>> reading) {
    Map<String, Integer> ids = new LinkedHashMap<>(2);
    for (Value value : section.section().all()) {
      String name = value.key();
      Usage system = systems.get(name);
      if (system == null && name.contains(":")) {
        value.fault("there is no space after the colon of " + Value.quote(name), "add one");
      } else if (isSystem(name, value, section.path()) && system != null) {
        reading.apply(value, system).ifPresent(id -> ids.put(name, id));
      }
    }
    // One entry has no order to keep, and its copy is a tenth of the size.
    return ids.size() > 1 ? Collections.unmodifiableMap(ids) : Map.copyOf(ids);
  }

  private static Optional<Integer> talkgroup(Value value, Usage system) {
    Abilities abilities = system.abilities();
    int max = abilities == null ? Integer.MAX_VALUE : abilities.maxTalkgroup();
    Optional<Integer> id = value.number(1, max, "is too large for a talkgroup of that system");
    if (id.isEmpty()) {
      return id;
    }
    if (abilities != null
        && abilities.has(Abilities.Feature.SINGLE_CHANNEL)
        && !system.talkgroups().isEmpty()) {
      Place first = system.talkgroups().values().iterator().next();
      value.fault(
          "radio system "
              + Value.quote(value.key())
              + " has one channel, which carries the group on "
              + first.seenFrom(value),
          "give each group a radio system of its own");
      return Optional.empty();
    }
    Place first = system.talkgroups().putIfAbsent(id.get(), value.place());
    return first == null
        ? id
        : value.refuse(
            "is already used on " + first.seenFrom(value),
            "give each group a talkgroup of its own");
  }

  private static Optional<Integer> unit(Value value, Usage system) {
    Abilities abilities = system.abilities();
    int max = abilities == null ? Integer.MAX_VALUE : abilities.maxUnit();
    Optional<Integer> id = value.number(1, max, "is too large for a unit id of that system");
    if (id.isEmpty()) {
      return id;
    }
    if (id.get() == system.defaultUnit()) {
      value.warn(
          value
              + " is that system's default_unit, so radios will take every phone with no unit id for this user",
          "change one of the two");
    }
    Place first = system.units().putIfAbsent(id.get(), value.place());
    return first == null
        ? id
        : value.refuse(
            "is already used on " + first.seenFrom(value), "give each user a unit id of its own");
  }
}
