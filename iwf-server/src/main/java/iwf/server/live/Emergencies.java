package iwf.server.live;

import iwf.core.alert.Alert;
import iwf.core.directory.McpttId;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Urgency;
import iwf.server.store.Emergency;
import iwf.server.store.Emergency.Kind;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each emergency until it is both over and acknowledged, so that one which comes and goes
 * while nobody looks is still seen.
 */
public final class Emergencies {
  /** Of those that are over, and that nobody has acknowledged. The oldest makes room. */
  static final int MAX_OVER = 1000;

  /** An empty value deletes. */
  public interface Store {
    void save(String id, Optional<Emergency> emergency);
  }

  private record Subject(Kind kind, @Nullable McpttId user) {}

  private final InstantSource clock;
  private final Store store;
  private final Consumer<Topic.Item> changed;
  private final Map<String, Emergency> byId = new LinkedHashMap<>();
  private final Map<McpttId, Map<Subject, String>> byTarget = new HashMap<>();

  /** Ids. What was saved counts as over until the gateway says that it stands. */
  private final Set<String> over = new LinkedHashSet<>();

  Emergencies(
      List<Emergency> saved, InstantSource clock, Store store, Consumer<Topic.Item> changed) {
    this.clock = clock;
    this.store = store;
    this.changed = changed;
    for (Emergency one : saved) {
      index(one);
      over.add(one.id());
    }
  }

  /** Once the gateway has had time to restore whatever still stands. */
  public void forgetSettled() {
    List.copyOf(over).forEach(id -> find(id).ifPresent(this::settle));
  }

  public Optional<Emergency> find(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  public boolean isActive(Emergency one) {
    return !over.contains(one.id());
  }

  /** The first acknowledgement is the one that is kept. */
  public void acknowledge(Emergency one, String by) {
    if (one.acknowledged() == null) {
      Emergency seen = one.with(new Emergency.Acknowledgement(by, clock.instant()));
      put(seen);
      settle(seen);
    }
  }

  Stream<String> keys() {
    return byId.keySet().stream();
  }

  Views.@Nullable Emergency view(String id, Setup setup) {
    Emergency one = byId.get(id);
    if (one == null || isSettled(one)) {
      return null;
    }
    return new Views.Emergency(
        id,
        one.kind(),
        setup.party(one.target()),
        one.user() == null ? null : setup.party(one.user()),
        one.since(),
        isActive(one),
        one.system(),
        one.text(),
        one.location(),
        one.acknowledged());
  }

  void stands(Alert alert, boolean isNew) {
    Emergency known = isNew ? null : find(alert.target(), Kind.ALERT, alert.user()).orElse(null);
    if (alert.state() == Alarms.State.CANCEL_PENDING) {
      ended(alert);
      return;
    }
    String system = alert.origin() == null ? null : alert.origin().system();
    Emergency one = known == null ? fresh(Kind.ALERT, alert.target(), alert.user(), system) : known;
    activate(one.saying(alert.particulars().text(), alert.location()));
  }

  void ended(Alert alert) {
    find(alert.target(), Kind.ALERT, alert.user()).ifPresent(this::end);
  }

  void condition(McpttId target, Urgency urgency, @Nullable McpttId by) {
    Kind kind =
        switch (urgency) {
          case NORMAL -> null;
          case IMMINENT_PERIL -> Kind.IMMINENT_PERIL;
          case EMERGENCY -> Kind.EMERGENCY;
        };
    List<Emergency> declared = on(target).filter(one -> one.kind() != Kind.ALERT).toList();
    declared.stream().filter(one -> one.kind() != kind).forEach(this::end);
    if (kind == null) {
      return;
    }
    List<Emergency> alike = declared.stream().filter(one -> one.kind() == kind).toList();
    List<Emergency> active = alike.stream().filter(this::isActive).toList();
    Optional<Emergency> own =
        active.stream().filter(one -> Objects.equals(one.user(), by)).findAny();
    if (by == null && !alike.isEmpty()) {
      // It is back after a restart.
      alike.forEach(this::activate);
    } else if (own.isEmpty()) {
      activate(fresh(kind, target, by, null));
    } else if (active.size() > 1) {
      // The state has changed and the urgency has not: one of several has taken their part back.
      end(own.get());
    }
  }

  /** It takes the place of an earlier one by the same user. */
  private Emergency fresh(
      Kind kind, McpttId target, @Nullable McpttId user, @Nullable String system) {
    find(target, kind, user).ifPresent(this::remove);
    String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return new Emergency(id, kind, target, user, clock.instant(), system, "", null, null);
  }

  private void activate(Emergency one) {
    if (over.remove(one.id()) || !one.equals(byId.get(one.id()))) {
      put(one);
    }
  }

  private void end(Emergency one) {
    if (over.add(one.id())) {
      changed.accept(Topic.EMERGENCIES.item(one.id()));
      settle(one);
      if (over.size() > MAX_OVER) {
        find(over.iterator().next()).ifPresent(this::remove);
      }
    }
  }

  private boolean isSettled(Emergency one) {
    return !isActive(one) && one.acknowledged() != null;
  }

  private void settle(Emergency one) {
    if (isSettled(one)) {
      remove(one);
    }
  }

  private void put(Emergency one) {
    index(one);
    store.save(one.id(), Optional.of(one));
    changed.accept(Topic.EMERGENCIES.item(one.id()));
  }

  private void index(Emergency one) {
    byId.put(one.id(), one);
    byTarget
        .computeIfAbsent(one.target(), none -> new HashMap<>())
        .put(new Subject(one.kind(), one.user()), one.id());
  }

  private void remove(Emergency one) {
    byId.remove(one.id());
    over.remove(one.id());
    byTarget.computeIfPresent(
        one.target(),
        (target, ids) -> {
          ids.remove(new Subject(one.kind(), one.user()), one.id());
          return ids.isEmpty() ? null : ids;
        });
    store.save(one.id(), Optional.empty());
    changed.accept(Topic.EMERGENCIES.item(one.id()));
  }

  private Optional<Emergency> find(McpttId target, Kind kind, @Nullable McpttId user) {
    return Optional.ofNullable(byTarget.getOrDefault(target, Map.of()).get(new Subject(kind, user)))
        .flatMap(this::find);
  }

  private Stream<Emergency> on(McpttId target) {
    return byTarget.getOrDefault(target, Map.of()).values().stream()
        .flatMap(id -> find(id).stream());
  }
}
