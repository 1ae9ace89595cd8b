package iwf.core.regroup;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.group.Formation;
import iwf.core.regroup.RegroupSignalling.Notice;
import iwf.core.regroup.RegroupStore.Row;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.core.time.Agenda;
import iwf.core.time.Retry;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The life of one regroup URI. Another system is noted on disk as owed a removal before it is asked
 * for its groups, so that neither a refusal nor a crash leaves it holding them.
 */
final class RegroupState {
  /** About five minutes. A member who affiliates afresh is told afresh. */
  static final int ATTEMPTS_TO_TELL = 15;

  /**
   * A controlling function knows its regroup only once every system has answered: SIP's timer F.
   */
  static final Duration SETTLING = Duration.ofSeconds(32);

  /** Other systems' refusals that mean the same when we give them. */
  private static final Set<Refusal> PASSED_BACK =
      Set.of(Refusal.GROUP_REGROUPED, Refusal.CONSTITUENT_IN_EMERGENCY, Refusal.NO_SUCH_GROUP);

  /** A creation that awaits the store or other systems. */
  private static final class Attempt {
    final Regroup regroup;
    final Switchboard.Reply reply;
    final Set<String> awaited = new HashSet<>();

    Attempt(Regroup regroup, Switchboard.Reply reply) {
      this.regroup = regroup;
      this.reply = reply;
    }
  }

  private final RegroupContext context;
  private final Roster roster;
  private final Postbag postbag;
  private final Retry saveAgain;
  private final Agenda.Timer review;
  private final Set<String> owed = new LinkedHashSet<>();
  private final Set<McpttId> told = new LinkedHashSet<>();

  /** The one in force, or else the last that was asked for. */
  private Regroup regroup;

  private boolean inForce;
  private @Nullable Attempt attempt;
  private @Nullable Formation formation;
  private long settledAt;
  private int writes;
  private boolean unsaved;

  RegroupState(RegroupContext context, Postbag postbag, Row row) {
    this.context = context;
    this.roster = new Roster(context);
    this.postbag = postbag;
    this.saveAgain = new Retry(context.agenda(), context.random(), () -> save(stored -> {}));
    this.review = context.agenda().timer(this::form);
    this.settledAt = context.agenda().now();
    this.regroup = row.regroup();
    this.owed.addAll(row.owed());
  }

  Optional<Regroup> inForce() {
    return inForce ? Optional.of(regroup) : Optional.empty();
  }

  List<McpttId> groups() {
    return regroup.groups();
  }

  boolean isBeingCreated() {
    return attempt != null;
  }

  boolean isEstablished() {
    return inForce && !context.agenda().since(settledAt).isNegative();
  }

  boolean isAlive() {
    return inForce || attempt != null;
  }

  /** Nothing is left to do or to remember. */
  boolean isSpent() {
    return !isAlive() && owed.isEmpty() && writes == 0 && !unsaved;
  }

  boolean holds(McpttId group) {
    return (inForce && regroup.groups().contains(group))
        || (attempt != null && attempt.regroup.groups().contains(group));
  }

  /** TS 24.379 16.2.3.1, 16.2.4.1, 16.3.3.1. Another system's may replace what is in force. */
  void create(Regroup wanted, Switchboard.Reply reply) {
    Attempt mine = new Attempt(wanted, reply);
    attempt = mine;
    settledAt = context.agenda().now() + SETTLING.toNanos();
    if (!inForce) {
      regroup = wanted;
    }
    mine.awaited.addAll(otherSystemsIn(wanted));
    if (mine.awaited.isEmpty()) {
      commit(mine);
    } else {
      owed.addAll(mine.awaited);

      saveFor(mine, () -> mine.awaited.forEach(domain -> ask(mine, domain)));
    }
  }

  private void ask(Attempt mine, String domain) {
    postbag.send(
        new Notice(true, mine.regroup, domain, null),
        1,
        refusal -> {
          if (mine != attempt) {
            return;
          }
          if (refusal.isPresent()) {
            // One that did not answer may have done it all the same.
            if (!refusal.get().isPassing()) {
              owed.remove(domain);
            }
            fail(refusal.filter(PASSED_BACK::contains).orElse(Refusal.NOBODY_AVAILABLE));
          } else if (mine.awaited.remove(domain) && mine.awaited.isEmpty()) {
            commit(mine);
          }
        });
  }

  private void commit(Attempt mine) {
    saveFor(
        mine,
        () -> {
          // An emergency may have begun meanwhile.
          if (context.ownGroupsIn(mine.regroup).stream()
              .map(GroupProfile::id)
              .filter(group -> !inForce || !regroup.groups().contains(group))
              .anyMatch(context.inEmergency())) {
            fail(Refusal.CONSTITUENT_IN_EMERGENCY);
            return;
          }
          attempt = null;
          owed.removeAll(otherSystemsIn(mine.regroup));
          enforce(mine.regroup);
          mine.reply.accept();
          announce();
        });
  }

  private void fail(Refusal refusal) {
    Objects.requireNonNull(attempt).reply.refuse(refusal);
    attempt = null;
    save(stored -> {});
    settleDebts();
  }

  /** One that was in force before a restart, and that the settings may no longer allow. */
  void restore(@Nullable Refusal objection) {
    if (objection == null) {
      enforce(regroup);
    } else {
      context.journal().outdated(regroup, objection);
      owed.addAll(otherSystemsIn(regroup));
      save(stored -> {});
    }
  }

  /** Commands the groups. Nobody is told until {@link #announce}. */
  private void enforce(Regroup now) {
    List<McpttId> before = inForce ? regroup.groups() : List.of();
    before.stream().filter(group -> !now.groups().contains(group)).forEach(this::release);
    regroup = now;
    inForce = true;
    form();
    now.groups().stream()
        .filter(group -> !before.contains(group))
        .forEach(group -> context.groups().regroup(group, now.id()));
    context.journal().regrouped(now);
  }

  void announce() {
    if (inForce) {
      roster.phonesIn(regroup).forEach(member -> tell(member, true));
    }
    settleDebts();
  }

  /**
   * TS 24.379 16.2.3.2, 16.2.4.2. It takes effect at once, and a disk that fails does not stop it.
   *
   * @param done run once the store has had its first chance
   */
  void remove(Runnable done) {
    if (inForce) {
      inForce = false;
      owed.addAll(otherSystemsIn(regroup));
      if (formation != null) {
        formation = null;
        context.groups().dissolve(regroup.id());
      }
      regroup.groups().forEach(this::release);
      told.addAll(roster.phonesIn(regroup));
      List.copyOf(told).forEach(member -> tell(member, false));
      told.clear();
      context.journal().removed(regroup);
    }
    if (attempt != null) {
      attempt.reply.refuse(Refusal.NOBODY_AVAILABLE);
      attempt = null;
    }
    save(stored -> done.run());
    settleDebts();
  }

  /** Goes on without some of its groups. */
  void lose(List<McpttId> groups, Runnable done) {
    List<McpttId> rest = regroup.groups().stream().filter(id -> !groups.contains(id)).toList();
    if (!inForce || rest.isEmpty()) {
      remove(done);
    } else {
      enforce(regroup.withGroups(rest));
      save(stored -> done.run());
    }
  }

  /** Stops trying to tell other systems of a removal. */
  void abandon() {
    owed.forEach(domain -> postbag.forget(regroup.id(), domain));
    owed.clear();
    save(stored -> {});
  }

  /** TS 24.379 16.2.4.3. */
  void affiliationChanged(McpttId group, McpttId user, boolean affiliated) {
    Directory directory = context.directory();
    boolean constituent = directory.isOurs(group) && regroup.groups().contains(group);
    if (inForce && (constituent || regroup.users().contains(user))) {
      review.start(Duration.ZERO);
      if (constituent && affiliated && !directory.isRadioSide(user)) {
        tell(user, true);
      }
    }
  }

  private void form() {
    if (inForce && context.directory().isOurs(regroup.id())) {
      Formation now = roster.formationOf(regroup);
      if (!now.equals(formation)) {
        formation = now;
        context.groups().form(now);
      }
    }
  }

  private void release(McpttId group) {
    context.groups().regroup(group, null);
  }

  private void tell(McpttId member, boolean create) {
    told.add(member);
    postbag.send(
        new Notice(create, regroup, member.domain(), member),
        ATTEMPTS_TO_TELL,
        refusal -> refusal.ifPresent(why -> context.drops().accept("member-not-told")));
  }

  private void settleDebts() {
    for (String domain : owed) {
      postbag.send(
          new Notice(false, regroup, domain, null),
          Postbag.UNTIL_DELIVERED,
          refusal -> {
            // A new creation may have come to need the note.
            if (attempt == null || !otherSystemsIn(attempt.regroup).contains(domain)) {
              owed.remove(domain);
              save(stored -> {});
            }
          });
    }
  }

  /** The non-controlling functions of a regroup that we control. */
  private Set<String> otherSystemsIn(Regroup of) {
    Directory directory = context.directory();
    return of.groups().stream()
        .filter(group -> directory.isOurs(of.id()) && !directory.isOurs(group))
        .map(McpttId::domain)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private void saveFor(Attempt mine, Runnable then) {
    save(
        stored -> {
          if (mine == attempt && stored) {
            then.run();
          } else if (mine == attempt) {
            fail(Refusal.NO_RESOURCES);
          }
        });
  }

  /** Stores how things stand, and keeps at it until that is done. */
  private void save(Consumer<Boolean> done) {
    writes++;
    context
        .store()
        .save(
            row(),
            stored -> {
              writes--;
              unsaved = !stored;
              if (stored) {
                saveAgain.reset();
              } else {
                saveAgain.later();
              }
              done.accept(stored);
            });
  }

  /** A creation that awaits only the store is written as it will be. */
  private Row row() {
    if (attempt == null || !attempt.awaited.isEmpty()) {
      return new Row(regroup, inForce, Set.copyOf(owed));
    }
    Set<String> others = new HashSet<>(owed);
    others.removeAll(otherSystemsIn(attempt.regroup));
    return new Row(attempt.regroup, true, others);
  }
}
