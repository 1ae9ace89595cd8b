package iwf.core.regroup;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Town;
import iwf.core.emergency.Condition;
import iwf.core.group.Formation;
import iwf.core.group.Groups;
import iwf.core.regroup.RegroupStore.Row;
import iwf.core.regroup.RegroupSwitchboard.Request;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.time.Agenda;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Abilities;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;

/** Regroups between a disk, peers and groups that do nothing until the test says so. */
abstract class RegroupRig extends Town implements Groups, RegroupStore, RegroupContext.Journal {
  static final McpttId TEMP = id("temp@lmr");
  static final McpttId THEIR_TEMP = id("incident@county");
  static final McpttId STATE_GROUP = id("patrol@state");

  final Directory directory = directory(Abilities.Feature.TALKER_ID);
  final Set<McpttId> emergencies = new HashSet<>();
  final Map<McpttId, Row> disk = new LinkedHashMap<>();
  final Deque<Consumer<Optional<Refusal>>> sent = new ArrayDeque<>();
  private final Deque<Runnable> writes = new ArrayDeque<>();
  boolean diskWorks = true;
  Whereabouts whereabouts;
  Regroups regroups;
  Formation formed;

  @BeforeEach
  void restart() {
    sent.clear();
    writes.clear();
    agenda = new Agenda(0);
    whereabouts = new Whereabouts(directory, events::add);
    regroups =
        new Regroups(
            new RegroupContext(
                directory,
                agenda,
                new SplittableRandom(1),
                whereabouts,
                this,
                (notice, outcome) -> {
                  String to = notice.member() == null ? notice.domain() : notice.member().user();
                  events.add((notice.create() ? "create " : "remove ") + to);
                  sent.add(outcome);
                },
                this,
                emergencies::contains,
                id("iwf@lmr")::equals,
                this,
                events::add));
    regroups.restore();
    regroups.start();
  }

  static Regroup ofGroups(McpttId id, McpttId... groups) {
    return new Regroup(id, TEMPLATE, List.of(groups), List.of());
  }

  static Regroup ofUsers(McpttId id, McpttId... users) {
    return new Regroup(id, TEMPLATE, List.of(), List.of(users));
  }

  void ask(boolean create, Regroup regroup, McpttId sender) {
    regroups.requested(new Request(create, regroup, sender.domain(), sender, null), reply);
  }

  /** From another system's function. */
  void from(String domain, boolean create, Regroup regroup) {
    regroups.requested(new Request(create, regroup, domain, null, null), reply);
    flush();
  }

  void create(Regroup regroup) {
    events.clear();
    ask(true, regroup, DISPATCH);
    answerAll();
    assertTrue(events.contains("200"), events::toString);
    events.clear();
  }

  void assertRefused(Refusal why, Regroup regroup) {
    assertRefused(why, true, regroup, DISPATCH);
  }

  void assertRefused(Refusal why, boolean create, Regroup regroup, McpttId sender) {
    ask(create, regroup, sender);
    flush();
    expect(why.name());
  }

  void flush() {
    while (!writes.isEmpty()) {
      writes.remove().run();
    }
  }

  /** The oldest notice; null accepts it. */
  void answer(Refusal refusal) {
    sent.remove().accept(Optional.ofNullable(refusal));
  }

  void answerAll() {
    for (flush(); !sent.isEmpty(); flush()) {
      answer(null);
    }
  }

  @Override
  public List<Row> saved() {
    return List.copyOf(disk.values());
  }

  @Override
  public void save(Row row, Consumer<Boolean> done) {
    writes.add(
        () -> {
          if (diskWorks) {
            boolean kept = row.inForce() || !row.owed().isEmpty();
            disk.compute(row.regroup().id(), (id, before) -> kept ? row : null);
          }
          done.accept(diskWorks);
        });
  }

  @Override
  public void form(Formation formation) {
    formed = formation;
    List<String> members = formation.members().stream().map(one -> one.id().user()).toList();
    events.add("form " + formation.id().user() + " " + members);
  }

  @Override
  public void dissolve(McpttId temporary) {
    events.add("dissolve " + temporary.user());
  }

  @Override
  public void regroup(McpttId constituent, McpttId temporary) {
    events.add(constituent.user() + " in " + (temporary == null ? null : temporary.user()));
  }

  @Override
  public void affiliate(McpttId group, McpttId user, String clientId) {
    fail();
  }

  @Override
  public void indicated(McpttId group, McpttId by, Indicators indicators) {
    fail();
  }

  @Override
  public void restore(McpttId group, Condition condition) {
    fail();
  }

  @Override
  public void sound(McpttId group, String system, McpttId user, Consumer<Boolean> played) {
    fail();
  }

  @Override
  public void regrouped(Regroup regroup) {}

  @Override
  public void removed(Regroup regroup) {}

  @Override
  public void outdated(Regroup regroup, Refusal why) {
    events.add(regroup.id().user() + " is outdated");
  }
}
