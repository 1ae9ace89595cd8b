package iwf.server.live;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.lmr.api.Urgency;
import iwf.server.history.Reasons;
import iwf.server.meters.Sighting;
import iwf.server.store.Emergency;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns sightings into the present state of things, and says which of them have changed. */
public final class Board {
  /** What goes on in one group or private call. */
  private static final class Activity {
    final Set<McpttId> affiliated = new LinkedHashSet<>();
    @Nullable McpttId caller;
    Instant callSince = Instant.EPOCH;
    Urgency urgency = Urgency.NORMAL;
    Views.@Nullable Talker talker;
    Views.@Nullable Talker lastTalker;
    Views.@Nullable Trouble trouble;

    boolean isIdle() {
      return caller == null && talker == null && urgency == Urgency.NORMAL;
    }
  }

  private static final Activity QUIET = new Activity();

  private final InstantSource clock;
  private final Instant started;
  private final Links links;
  private final Emergencies emergencies;
  private final Map<McpttId, Activity> activities = new LinkedHashMap<>();
  private final Set<McpttId> talking = new LinkedHashSet<>();
  private Set<Topic.Item> changes = new LinkedHashSet<>();
  private Setup setup;

  public Board(Setup setup, List<Emergency> saved, Emergencies.Store store, InstantSource clock) {
    this.setup = setup;
    this.clock = clock;
    this.started = clock.instant();
    this.links = new Links(clock);
    this.emergencies = new Emergencies(saved, clock, store, item -> changes.add(item));
  }

  public Emergencies emergencies() {
    return emergencies;
  }

  /** The groups that have a talker, the earliest first. */
  public Stream<McpttId> talking() {
    return talking.stream().filter(this::isGroup);
  }

  /** What has changed, come or gone since it was last asked. */
  public Set<Topic.Item> takeChanges() {
    Set<Topic.Item> taken = changes;
    changes = new LinkedHashSet<>();
    return taken;
  }

  public void arrange(Setup next) {
    Map<Topic.Item, Record> before = new HashMap<>();
    items().forEach(item -> view(item).ifPresent(view -> before.put(item, view)));
    setup = next;
    links.keepOnly(next);
    activities.keySet().removeIf(this::isForgettable);
    items()
        .filter(item -> !view(item).equals(Optional.ofNullable(before.remove(item))))
        .forEach(changes::add);
    changes.addAll(before.keySet());
  }

  public void see(Sighting sighting) {
    if (sighting instanceof Sighting.CallStarted call) {
      change(
          call.target(),
          activity -> {
            activity.caller = call.caller();
            activity.callSince = clock.instant();
          });
    } else if (sighting instanceof Sighting.CallEnded call) {
      callEnded(call.target());
    } else if (sighting instanceof Sighting.TalkStarted talk) {
      change(talk.target(), activity -> activity.talker = talker(talk.talker(), talk.system()));
    } else if (sighting instanceof Sighting.TalkEnded talk) {
      change(talk.target(), activity -> talkEnded(activity, talk));
    } else if (sighting instanceof Sighting.NotHeard loss) {
      trouble(loss.target(), describe(loss));
    } else if (sighting instanceof Sighting.ConditionChanged now) {
      change(now.target(), activity -> activity.urgency = now.urgency());
      emergencies.condition(now.target(), now.urgency(), now.by());
    } else if (sighting instanceof Sighting.Affiliation news) {
      affiliation(news);
    } else if (sighting instanceof Sighting.AffiliationFailed failure) {
      trouble(failure.group(), "The gateway cannot affiliate. " + Reasons.of(failure.why()));
    } else if (sighting instanceof Sighting.AlertStands news) {
      emergencies.stands(news.alert(), news.isNew());
    } else if (sighting instanceof Sighting.AlertEnded news) {
      emergencies.ended(news.alert());
    } else if (sighting instanceof Sighting.RadioLink link) {
      changes.add(links.radio(link.system(), link.cause()));
    } else if (sighting instanceof Sighting.ServerLink link) {
      changes.add(links.server(link.server(), link.up()));
    }
  }

  /** A group's emergency outlives its call, and its radios may still hear each other. */
  private void callEnded(McpttId target) {
    change(target, activity -> activity.caller = null);
    if (!isGroup(target)) {
      change(target, activity -> activity.talker = null);
      see(new Sighting.ConditionChanged(target, Urgency.NORMAL, null));
    }
  }

  /** One who is cut off may be reported after their successor has begun. */
  private static void talkEnded(Activity activity, Sighting.TalkEnded talk) {
    Views.Talker talker = activity.talker;
    if (talker != null
        && Objects.equals(talker.system(), talk.system())
        && Objects.equals(talker.user() == null ? null : talker.user().id(), talk.talker())) {
      activity.lastTalker = talker;
      activity.talker = null;
    }
  }

  private void affiliation(Sighting.Affiliation news) {
    change(
        news.group(),
        activity -> {
          if (news.affiliated()) {
            activity.affiliated.add(news.user());
          } else {
            activity.affiliated.remove(news.user());
          }
        });
    changes.add(Topic.AFFILIATIONS.item(news.group()));
  }

  private void trouble(McpttId target, String text) {
    change(target, activity -> activity.trouble = new Views.Trouble(clock.instant(), text));
  }

  private String describe(Sighting.NotHeard loss) {
    String who = loss.talker() == null ? "an unnamed user" : setup.party(loss.talker()).name();
    String what =
        loss.fromRadio()
            ? who + " on " + loss.system() + " was not heard"
            : "Radios on " + loss.system() + " did not hear " + who;
    return what + ". " + Reasons.of(loss.why());
  }

  private Views.Talker talker(@Nullable McpttId user, @Nullable String system) {
    return new Views.Talker(user == null ? null : setup.party(user), system, clock.instant());
  }

  private void change(McpttId target, Consumer<Activity> change) {
    Activity activity = activities.computeIfAbsent(target, none -> new Activity());
    change.accept(activity);
    if (activity.talker == null) {
      talking.remove(target);
    } else {
      talking.add(target);
    }
    if (isForgettable(target)) {
      activities.remove(target);
      changes.add(Topic.AFFILIATIONS.item(target));
    }
    changes.add(Topic.GROUPS.item(target));
    changes.add(Topic.CALLS.item(target));
  }

  private boolean isForgettable(McpttId target) {
    return setup.directory().group(target).isEmpty()
        && activities.getOrDefault(target, QUIET).isIdle();
  }

  private boolean isGroup(McpttId target) {
    return setup.directory().group(target).isPresent() || !setup.isUser(target);
  }

  /** Everything that may be on the board. {@link #view} has the last word. */
  public Stream<Topic.Item> items() {
    return Stream.of(Topic.values()).flatMap(this::items);
  }

  public Stream<Topic.Item> items(Topic topic) {
    Stream<?> keys =
        switch (topic) {
          case GATEWAY -> Stream.of("");
          case LINKS -> Links.keys(setup);
          case GROUPS ->
              Stream.concat(
                      setup.directory().groups().stream().map(GroupProfile::id),
                      activities.keySet().stream())
                  .distinct();
          case CALLS, AFFILIATIONS -> activities.keySet().stream();
          case EMERGENCIES -> emergencies.keys();
        };
    return keys.map(topic::item);
  }

  public List<Record> views(Topic topic) {
    return items(topic).flatMap(item -> view(item).stream()).toList();
  }

  /** One of {@link Views}, or empty if there is no such thing now. */
  public Optional<Record> view(Topic.Item item) {
    String key = item.key();
    return Optional.ofNullable(
        switch (item.topic()) {
          case GATEWAY -> new Views.Gateway(setup.directory().domain(), started, setup.draining());
          case LINKS -> links.view(key, setup);
          case GROUPS -> group(McpttId.of(key));
          case CALLS -> call(McpttId.of(key));
          case AFFILIATIONS -> affiliations(McpttId.of(key));
          case EMERGENCIES -> emergencies.view(key, setup);
        });
  }

  private Views.@Nullable Group group(McpttId id) {
    GroupProfile profile = setup.directory().group(id).orElse(null);
    Activity now = activities.getOrDefault(id, QUIET);
    if (profile == null && (now.isIdle() || setup.isUser(id))) {
      return null;
    }
    return new Views.Group(
        id,
        setup.party(id).name(),
        profile == null,
        profile == null ? null : profile.server(),
        profile == null || profile.enabled(),
        profile == null ? Map.of() : profile.talkgroups(),
        setup.patches().getOrDefault(id, List.of()).stream().map(setup::party).toList(),
        now.caller != null,
        now.urgency,
        now.talker,
        now.lastTalker,
        now.affiliated.size(),
        now.trouble);
  }

  private Views.@Nullable Call call(McpttId id) {
    Activity now = activities.getOrDefault(id, QUIET);
    return now.caller == null
        ? null
        : new Views.Call(
            setup.party(id),
            !isGroup(id),
            setup.party(now.caller),
            now.callSince,
            now.urgency,
            now.talker);
  }

  private Views.@Nullable Affiliations affiliations(McpttId id) {
    Set<McpttId> users = activities.getOrDefault(id, QUIET).affiliated;
    return users.isEmpty()
        ? null
        : new Views.Affiliations(setup.party(id), users.stream().map(setup::party).toList());
  }
}
