package iwf.core.sim;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.Delivery;
import iwf.core.alert.News;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Urgency;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Holds the gateway to each emergency that it has taken on, until somebody asks to cancel it.
 *
 * <p>An acknowledged alert is owed to the dispatcher or the group's server, and to the group's
 * other radio systems. A group's emergency is owed to its dispatcher, or its server.
 */
final class Emergencies {
  private static final String MCPTT = "MCPTT";

  /** Somebody's last word on an alert. The place is a radio system, or MCPTT. */
  private record Sighting(Subject subject, String place) {}

  private final World world;
  private final Town town;
  private final Disk disk;
  private final Set<Sighting> owed = new LinkedHashSet<>();
  private final Set<McpttId> believed = new HashSet<>();
  private final Map<McpttId, Long> lastInCall = new HashMap<>();

  /** With the number of restarts before each. */
  private final Map<Sighting, Integer> takenBack = new HashMap<>();

  private final Set<Sighting> shown = new HashSet<>();
  private final Map<McpttId, Integer> cancellations = new HashMap<>();

  /** Each with the time of its emergency. */
  private final Map<McpttId, Long> untoldGroups = new LinkedHashMap<>();

  private int restarts;

  Emergencies(World world, Town town, Disk disk) {
    this.world = world;
    this.town = town;
    this.disk = disk;
  }

  /**
   * An alert reaches the desk. Gives what to run when it is acknowledged.
   *
   * @param system where it comes from; null for MCPTT
   */
  Runnable raising(Subject subject, String system) {
    Integer before = cancellations.get(subject.user());
    return () -> {
      if (Objects.equals(before, cancellations.get(subject.user()))) {
        owe(subject, system);
        inspect();
      }
    };
  }

  /** An alert that comes with a call is acknowledged to nobody, and owed once it can be on disk. */
  void raisedInCall(Subject subject, String system, Loop desk) {
    if (Town.GROUPS.contains(subject.target())) {
      whenStored(world.now(), desk, raising(subject, system));
    }
  }

  private void whenStored(long since, Loop desk, Runnable task) {
    if (!desk.isDead()) {
      world.after(
          10 * World.SECOND,
          disk.hasCaughtUpWith(since) ? task : () -> whenStored(since, desk, task));
    }
  }

  /** The desk chooses an ad hoc alert's group and its users, so it is held to what it stored. */
  Runnable raisingAdHoc(McpttId user) {
    Integer before = cancellations.get(user);
    return () ->
        world.check(
            !Objects.equals(before, cancellations.get(user))
                || disk.alerts.values().stream()
                    .anyMatch(alert -> alert.isAdHoc() && alert.user().equals(user)),
            Invariant.EMERGENCY_DELIVERED,
            user,
            "has an ad hoc alert that is not on disk");
  }

  private void owe(Subject subject, String from) {
    GroupProfile group = town.directory().group(subject.target()).orElseThrow();
    if (group.server() == null ? !subject.user().equals(Town.DISPATCH) : from != null) {
      owed.add(new Sighting(subject, MCPTT));
    }
    group.talkgroups().keySet().stream()
        .filter(system -> !system.equals(from))
        .forEach(system -> owed.add(new Sighting(subject, system)));
  }

  /** A request to cancel one of this user's alerts reaches the desk, whatever comes of it. */
  void cancelling(McpttId user) {
    cancellations.merge(user, 1, Integer::sum);
    owed.removeIf(sighting -> sighting.subject().user().equals(user));
  }

  void shown(Subject subject, String place, boolean raised) {
    if (raised) {
      shown.add(new Sighting(subject, place));
      takenBack.remove(new Sighting(subject, place));
    } else {
      shown.remove(new Sighting(subject, place));
      takenBack.put(new Sighting(subject, place), restarts);
    }
  }

  /** A MESSAGE reaches the MCPTT system. */
  void received(AlertMessage message) {
    if (message instanceof AlertMessage.Request request) {
      received(request.addressee(), request.news(), MCPTT);
    } else if (message instanceof AlertMessage.Notification note) {
      boolean dispatch = note.addressee().equals(Town.DISPATCH);
      received(
          Objects.requireNonNullElse(note.group(), note.addressee()),
          note.news(),
          placeOf(note.addressee()));
      if (dispatch) {
        told(note.group(), note.news().indicators());
      }
    }
  }

  private static String placeOf(McpttId phone) {
    return phone.equals(Town.DISPATCH) ? MCPTT : phone.toString();
  }

  private void received(McpttId group, News news, String place) {
    if (group != null && news.indicators().alert() != null) {
      shown(new Subject(group, news.owner()), place, news.indicators().raisesAlert());
    }
  }

  /** A group of the settings has a new condition. Nobody brought it about if a restart did. */
  void conditionChanged(McpttId group, Urgency before, Urgency now, McpttId by) {
    if (now != Urgency.EMERGENCY) {
      untoldGroups.remove(group);
    } else if (before != now && by != null && Town.isRadio(by) && Town.GROUPS.contains(group)) {
      untoldGroups.put(group, world.now());
      world.count("emergency: declared by a radio");
    }
  }

  /** An INVITE or re-INVITE has passed between the gateway and a leg's far end. */
  void told(Leg leg, Indicators said) {
    if (leg.role == Leg.Role.SERVER || leg.user.equals(Town.DISPATCH)) {
      told(leg.loop.group, said);
    }
  }

  private void told(McpttId group, Indicators said) {
    if (said.declared() == Urgency.EMERGENCY) {
      untoldGroups.remove(group);
      believed.add(group);
    } else if (said.cancelled() == Urgency.EMERGENCY) {
      believed.remove(group);
    }
  }

  /** A dispatcher who has yet to hear that the last emergency ended need not hear of the next. */
  private boolean isAware(McpttId group) {
    return town.directory().isOurs(group) && believed.contains(group);
  }

  /** A declaration is acknowledged to nobody, so one that a restart cuts off is not owed. */
  void restarted() {
    untoldGroups.clear();
    restarts++;
  }

  /** What has not arrived must be on disk as pending, so that a crash now would lose nothing. */
  void inspect() {
    for (Sighting sighting : owed) {
      Alert stored = disk.alerts.get(sighting.subject());
      world.check(
          stored != null,
          Invariant.EMERGENCY_DELIVERED,
          sighting.subject(),
          "was acknowledged, and is not on disk");
      world.check(
          shown.contains(sighting) || isPending(sighting, stored),
          Invariant.EMERGENCY_DELIVERED,
          sighting,
          "is neither delivered nor pending");
    }
    untoldGroups.forEach(
        (group, since) ->
            world.check(
                !town.directory().isOurs(group)
                    || isAware(group)
                    || !disk.hasCaughtUpWith(Math.max(since, lastInCall.getOrDefault(group, 0L)))
                    || disk.deliveries.containsKey(
                        new Delivery.Key(
                            Subject.conditionOf(group), new Recipient.Phone(Town.DISPATCH))),
                Invariant.EMERGENCY_DELIVERED,
                group,
                "is in an emergency that is neither told nor pending"));
  }

  /** News that waits for a leg is pending too. */
  void inCall(Leg leg) {
    if (leg.user.equals(Town.DISPATCH)) {
      lastInCall.put(leg.loop.group, world.now());
    }
  }

  private boolean isPending(Sighting sighting, Alert stored) {
    McpttId group = stored.target();
    boolean toMcptt = sighting.place().equals(MCPTT);
    if (toMcptt && !town.directory().isOurs(group)) {
      return stored.state() == Alarms.State.CONFIRM_PENDING;
    }
    Recipient recipient =
        toMcptt
            ? new Recipient.Phone(Town.DISPATCH)
            : new Recipient.Talkgroup(sighting.place(), group);
    Delivery delivery = disk.deliveries.get(new Delivery.Key(sighting.subject(), recipient));
    return delivery != null
        && delivery.news() == null
        && delivery.status() == Delivery.Status.PENDING;
  }

  /** Once the faults have been over for a while. */
  void expectAllDelivered() {
    for (Sighting sighting : owed) {
      world.check(
          shown.contains(sighting), Invariant.EMERGENCY_DELIVERED, sighting, "never arrived");
      world.count("emergency: alert seen through to the end");
    }
    for (Alert alert : disk.alerts.values()) {
      for (McpttId user : alert.addressees().all()) {
        Delivery delivery =
            disk.deliveries.get(new Delivery.Key(alert.subject(), new Recipient.Phone(user)));
        boolean refused = delivery != null && delivery.status() == Delivery.Status.REFUSED;
        Sighting sighting = new Sighting(alert.subject(), placeOf(user));
        // A cancellation may go out before it is stored. The alert then stands again, unseen.
        boolean revived = takenBack.getOrDefault(sighting, restarts) < restarts;
        world.check(
            Town.isRadio(user)
                || revived
                || user.equals(alert.user())
                || refused
                || shown.contains(sighting),
            Invariant.EMERGENCY_DELIVERED,
            alert.subject(),
            "never reached " + user);
      }
    }
    disk.deliveries
        .values()
        .forEach(
            delivery ->
                world.check(
                    delivery.status() != Delivery.Status.PENDING,
                    Invariant.EMERGENCY_DELIVERED,
                    delivery.key(),
                    "is pending for ever"));
    untoldGroups.keySet().removeIf(this::isAware);
    world.check(
        untoldGroups.isEmpty(),
        Invariant.EMERGENCY_DELIVERED,
        untoldGroups.keySet(),
        "is in an emergency that MCPTT was never told of");
  }
}
