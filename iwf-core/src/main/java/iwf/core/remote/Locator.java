package iwf.core.remote;

import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.core.time.Agenda;
import iwf.core.whereabouts.Distances;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Location;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds radios, once or again and again, for those who may know (TS 24.379 13.2.3, 13.3). */
final class Locator {
  /** In one request. */
  static final int MAX_USERS = 250;

  /** Pairs of a user and one who has their location reported. */
  static final int MAX_TRACKS = 1_000;

  /** However often reports are wanted: asking a radio takes its system's air time. */
  static final Duration SHORTEST_INTERVAL = Duration.ofSeconds(5);

  private final RemoteContext context;
  private final Errands errands;
  private final Set<Fix> fixes = new LinkedHashSet<>();
  private final List<Track> tracks = new ArrayList<>();

  Locator(RemoteContext context, Errands errands) {
    this.context = context;
    this.errands = errands;
  }

  void locate(McpttId sender, List<McpttId> users, String requestId, Switchboard.Reply reply) {
    List<McpttId> ours = withRadios(users);
    Refusal refusal = check(sender, ours, Refusal.MAY_NOT_LOCATE);
    if (refusal != null || !errands.haveRoomFor(ours.size())) {
      reply.refuse(Objects.requireNonNullElse(refusal, Refusal.NO_RESOURCES));
      return;
    }
    reply.accept();
    for (McpttId user : ours) {
      find(
          user,
          found -> {
            context.journal().asked("locate", sender, user, found.isPresent());
            send(new LocationReport(user, sender, requestId, null, found.orElse(null)), why -> {});
          });
    }
  }

  void configure(
      McpttId sender, List<McpttId> users, Reporting reporting, Switchboard.Reply reply) {
    List<McpttId> ours = withRadios(users);
    Refusal refusal = check(sender, ours, Refusal.MAY_NOT_CONFIGURE_LOCATION);
    List<McpttId> able = ours.stream().filter(this::canBeLocated).toList();
    long more = able.stream().filter(user -> trackOf(user, sender).isEmpty()).count();
    if (refusal != null || (!reporting.isOff() && tracks.size() + more > MAX_TRACKS)) {
      reply.refuse(Objects.requireNonNullElse(refusal, Refusal.NO_RESOURCES));
      return;
    }
    reply.accept();
    for (McpttId user : able) {
      Optional<Track> before = trackOf(user, sender);
      before.ifPresent(Track::end);
      Reporting now = before.map(track -> reporting.after(track.reporting)).orElse(reporting);
      if (!now.isOff()) {
        tracks.add(new Track(user, sender, now));
      }
      context.journal().asked(now.isOff() ? "stop-reports" : "start-reports", sender, user, true);
    }
  }

  void located(McpttId user, Location location) {
    context.whereabouts().located(user, location);
    fixes.stream().filter(fix -> fix.user.equals(user)).forEach(fix -> fix.location = location);
    tracks.stream().filter(track -> track.user.equals(user)).forEach(track -> track.at(location));
  }

  private List<McpttId> withRadios(List<McpttId> users) {
    return users.stream()
        .distinct()
        .filter(user -> !context.directory().radiosOf(user).isEmpty())
        .toList();
  }

  private @Nullable Refusal check(McpttId sender, List<McpttId> users, Refusal withoutPermission) {
    if (!context.directory().may(sender, Permission.LOCATE)) {
      return withoutPermission;
    }
    if (users.isEmpty() || users.size() > MAX_USERS) {
      return Refusal.NOBODY_TO_LOCATE;
    }
    return users.stream().anyMatch(this::canBeLocated) ? null : Refusal.RADIO_UNABLE;
  }

  private boolean canBeLocated(McpttId user) {
    return !context.radiosWith(Feature.LOCATION, user).isEmpty();
  }

  private Optional<Track> trackOf(McpttId user, McpttId recipient) {
    return tracks.stream()
        .filter(track -> track.user.equals(user) && track.recipient.equals(recipient))
        .findFirst();
  }

  /** Only what the radio says from now on counts: an old location would mislead a rescuer. */
  private void find(McpttId user, Consumer<Optional<Location>> found) {
    Fix fix = new Fix(user);
    fixes.add(fix);
    errands.run(
        context.radiosWith(Feature.LOCATION, user),
        (control, radio, outcome) -> control.locate(radio.unit(), outcome),
        success -> {
          fixes.remove(fix);
          found.accept(Optional.ofNullable(fix.location));
        });
  }

  private void send(LocationReport report, Consumer<Refusal> failed) {
    context
        .signalling()
        .report(
            report,
            why -> {
              context.drops().accept("report-undelivered");
              failed.accept(why);
            });
  }

  /** A search for one user. */
  private static final class Fix {
    final McpttId user;
    @Nullable Location location;

    Fix(McpttId user) {
      this.user = user;
    }
  }

  /** One user's reports to one recipient. */
  private final class Track {
    final McpttId user;
    final McpttId recipient;
    final Reporting reporting;

    private final Agenda.Timer period = context.agenda().timer(this::poll);

    /** Runs for the minimum interval. A move that it held back is reported when it ends. */
    private final Agenda.Timer quiet = context.agenda().timer(this::reportMove);

    private @Nullable Location reported;
    private @Nullable Location latest;
    private boolean polling;
    private boolean ended;

    Track(McpttId user, McpttId recipient, Reporting reporting) {
      this.user = user;
      this.recipient = recipient;
      this.reporting = reporting;
      awaitPeriod();
    }

    void at(Location location) {
      latest = location;
      if (!quiet.isRunning() && !polling) {
        reportMove();
      }
    }

    void end() {
      ended = true;
      period.stop();
      quiet.stop();
      tracks.remove(this);
    }

    private void reportMove() {
      Reporting.Trigger distance = reporting.distance();
      if (distance != null
          && latest != null
          && (reported == null || Distances.metresBetween(reported, latest) >= distance.amount())) {
        report(distance, latest);
      }
    }

    private void awaitPeriod() {
      if (reporting.period() != null) {
        period.start(atLeastMinimum(Duration.ofSeconds(reporting.period().amount())));
      }
    }

    private void poll() {
      if (quiet.isRunning()) {
        period.start(quiet.remaining());
        return;
      }
      awaitPeriod();
      if (!polling) {
        polling = true;
        find(user, this::polled);
      }
    }

    private void polled(Optional<Location> found) {
      polling = false;
      if (found.isEmpty()) {
        context.drops().accept("radio-not-located");
      } else if (!ended) {
        report(Objects.requireNonNull(reporting.period()), found.get());
      }
    }

    /** A recipient who refuses a report wants no more, unlike one who is out of reach. */
    private void report(Reporting.Trigger trigger, Location location) {
      reported = location;
      quiet.start(atLeastMinimum(Duration.ZERO));
      send(
          new LocationReport(user, recipient, null, trigger.id(), location),
          why -> {
            if (!why.isPassing()) {
              end();
            }
          });
    }

    private Duration atLeastMinimum(Duration wanted) {
      return Collections.max(List.of(wanted, reporting.minimum(), SHORTEST_INTERVAL));
    }
  }
}
