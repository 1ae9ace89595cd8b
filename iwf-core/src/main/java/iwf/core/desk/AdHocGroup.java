package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.Alert.Addressees;
import iwf.core.alert.AlertJournal.Trouble;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.Delivery;
import iwf.core.alert.Subject;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.directory.UserProfile;
import iwf.core.group.Formation;
import iwf.core.time.Agenda;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Alarms.State;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The group of one ad hoc alert that we control: who is in it, as that changes (TS 24.379
 * 12.1a.3.3), and who is told so (6.3.3.1.24).
 *
 * <p>A user leaves only on positive news: a location that is too far, or the end of an affiliation.
 * After a restart nobody's are known, and that must not cancel the alert for anybody.
 */
final class AdHocGroup {
  /** Changes of membership are gathered for so long. */
  static final Duration REVIEW_DELAY = Duration.ofMillis(100);

  /** And acknowledgements, before the lists go out. */
  static final Duration LIST_DELAY = Duration.ofSeconds(1);

  private record Lists(Subject of) {}

  private final DeskContext context;
  private final Directory directory;
  private final Alerts alerts;
  private final Outbox outbox;
  private final Subject subject;
  private final Criteria criteria;
  private final Set<McpttId> chosen;
  private final Agenda.Timer review;
  private final Agenda.Timer listing;
  private final Set<McpttId> listedTo = new HashSet<>();
  private List<List<McpttId>> lastListed = List.of();
  private @Nullable Formation formed;

  AdHocGroup(DeskContext context, Alerts alerts, Outbox outbox, Alert alert) {
    this.context = context;
    this.directory = context.directory();
    this.alerts = alerts;
    this.outbox = outbox;
    this.subject = alert.subject();
    this.criteria =
        new Criteria(
            alert.particulars().criteria(), alert.user(), directory, context.whereabouts());
    this.chosen = new LinkedHashSet<>(alert.addressees().chosen());
    this.review = context.agenda().timer(this::review);
    this.listing = context.agenda().timer(this::sendLists);
  }

  /** Addresses a new alert. */
  Alert choose(Alert alert) {
    for (String criterion : criteria.ignored()) {
      context.journal().trouble(Trouble.CRITERION_IGNORED, subject + ": " + criterion);
    }
    context.whereabouts().everybody().forEach(this::consider);
    return addressed(alert);
  }

  void affiliationChanged(McpttId group, McpttId user, boolean affiliated) {
    if (affiliated) {
      consider(user);
    } else if (criteria.isLostBy(user, group)) {
      chosen.remove(user);
    }
    reviewSoon();
  }

  void moved(McpttId user) {
    if (!criteria.hasDistance()) {
      return;
    }
    boolean all = user.equals(subject.user());
    for (McpttId one : all ? context.whereabouts().everybody() : Set.of(user)) {
      consider(one);
      if (criteria.isTooFar(one)) {
        chosen.remove(one);
      }
    }
    reviewSoon();
  }

  /** The alert is new, is back after a restart, or has other addressees. */
  void changed(Alert alert) {
    form(alert);
    acknowledged();
  }

  void acknowledged() {
    if (!listing.isRunning()) {
      listing.start(LIST_DELAY);
    }
  }

  void dissolve() {
    review.stop();
    listing.stop();
    listedTo.forEach(user -> outbox.withdraw(new Lists(subject), user));
    context.groups().dissolve(subject.target());
  }

  private void consider(McpttId user) {
    if (criteria.match(user) && canBeTold(user)) {
      chosen.add(user);
    }
  }

  private boolean canBeTold(McpttId user) {
    return !user.equals(subject.user())
        && (!directory.isRadioSide(user) || !directory.radiosOf(user).isEmpty());
  }

  private void reviewSoon() {
    if (!review.isRunning()) {
      review.start(REVIEW_DELAY);
    }
  }

  private void review() {
    Alert alert = addressed(alerts.find(subject).orElseThrow());
    alerts.update(alert);
    // A radio may have moved to another talkgroup.
    form(alert);
  }

  private Alert addressed(Alert alert) {
    List<McpttId> standIns = alert.addressees().standIns();
    if (chosen.isEmpty() && standIns.isEmpty()) {
      standIns = standIns();
      if (!standIns.isEmpty() || alert.state() != State.CONFIRM_PENDING) {
        Trouble trouble = standIns.isEmpty() ? Trouble.NOBODY_TO_TELL : Trouble.NOBODY_MATCHES;
        context.journal().trouble(trouble, subject + ": " + alert.particulars().criteria());
      }
    }
    boolean nobody = chosen.isEmpty() && standIns.isEmpty();
    return alert
        .with(new Addressees(List.copyOf(chosen), standIns))
        .with(nobody ? State.CONFIRM_PENDING : State.INITIATED);
  }

  /** Those who oversee ad hoc alerts, and those on the caller's groups. */
  private List<McpttId> standIns() {
    Whereabouts whereabouts = context.whereabouts();
    return Stream.concat(
            directory.users().stream().map(UserProfile::id).filter(this::maySeeLists),
            whereabouts.groupsOf(subject.user()).stream()
                .flatMap(group -> whereabouts.affiliatedTo(group).stream()))
        .distinct()
        .filter(this::canBeTold)
        .toList();
  }

  private boolean maySeeLists(McpttId user) {
    return directory.may(user, Permission.SEE_ADHOC_PARTICIPANTS);
  }

  private static List<McpttId> participantsOf(Alert alert) {
    return Stream.concat(Stream.of(alert.user()), alert.addressees().all().stream()).toList();
  }

  private void form(Alert alert) {
    List<McpttId> users = participantsOf(alert);
    Map<String, Set<McpttId>> borrowed = new HashMap<>();
    users.stream()
        .flatMap(user -> directory.radiosOf(user).stream())
        .filter(radio -> !radio.system().abilities().hasPrivateCalls())
        .forEach(
            radio ->
                borrowed
                    .computeIfAbsent(radio.system().name(), none -> new HashSet<>())
                    .addAll(alerts.audience().groupsWithin(radio)));
    List<Member> members = users.stream().map(Member::plain).toList();
    Formation formation = new Formation(subject.target(), null, members, List.of(), borrowed);
    if (!formation.equals(formed)) {
      formed = formation;
      context.groups().form(formation);
    }
  }

  private void sendLists() {
    Alert alert = alerts.find(subject).orElseThrow();
    List<McpttId> all = participantsOf(alert);
    List<McpttId> silent = alert.addressees().all().stream().filter(this::isSilent).toList();
    if (lastListed.equals(List.of(all, silent))) {
      return;
    }
    lastListed = List.of(all, silent);
    listedTo.forEach(user -> outbox.withdraw(new Lists(subject), user));
    listedTo.clear();
    all.stream()
        .filter(user -> maySeeLists(user) && !directory.isRadioSide(user))
        .forEach(listedTo::add);
    for (McpttId user : listedTo) {
      AlertMessage lists = new AlertMessage.Participants(user, subject.target(), all, silent);
      Note note = new Note(context.signalling(), subject.target() + ": the participants", lists);
      outbox.post(new Lists(subject), user, Outbox.Route.to(user), note);
    }
  }

  private boolean isSilent(McpttId user) {
    return alerts.audience().of(user).stream()
        .noneMatch(to -> alerts.deliveries().is(subject, to, Delivery.Status.DELIVERED));
  }
}
