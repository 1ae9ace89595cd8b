package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Desk;
import iwf.core.group.Groups;
import iwf.core.signalling.Indicators;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import iwf.server.meters.Meters;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What concerns more than one group, with the loop that it lives on: whereabouts, alerts, regroups
 * and requests to radios. Any thread may call it.
 */
public final class HostedDesk implements Desk {
  private static final Logger log = LoggerFactory.getLogger(HostedDesk.class);

  private final Groups groups;
  private final Meters meters;
  private final CallLoop loop;
  private final Whereabouts whereabouts;
  private final Set<McpttId> emergencies = new HashSet<>();

  /** Before the radio systems start. It commands no group until it has an event. */
  public HostedDesk(Settings settings, Groups groups, Meters meters, EventLoop thread) {
    this.groups = groups;
    this.meters = meters;
    this.loop = new CallLoop(thread, this::fault);
    this.whereabouts = new Whereabouts(settings.directory(), meters.drops("whereabouts"));
  }

  CallLoop loop() {
    return loop;
  }

  /** For use on {@link #loop} only, once the gateway has started. */
  Whereabouts whereabouts() {
    return whereabouts;
  }

  boolean isInEmergency(McpttId group) {
    return emergencies.contains(group);
  }

  Groups groups() {
    return groups;
  }

  @Override
  public void affiliation(McpttId group, McpttId user, boolean affiliated) {
    loop.execute(() -> whereabouts.affiliation(group, user, affiliated));
  }

  @Override
  public void heard(McpttId group, McpttId user) {
    loop.execute(() -> whereabouts.heard(group, user));
  }

  @Override
  public void raise(
      McpttId target, McpttId user, @Nullable String system, @Nullable Location location) {
    log.warn("{}: emergency alert of {}", target, user);
    if (location != null) {
      loop.execute(() -> whereabouts.located(user, location));
    }
  }

  @Override
  public void cancel(McpttId target, McpttId user, McpttId by) {
    log.info("{}: {} cancels the emergency alert of {}", target, by, user);
  }

  @Override
  public void conditionChanged(
      McpttId group, Condition now, McpttId by, Indicators news, List<McpttId> recipients) {
    log.info("{}: {} makes it {}", group, by, now.urgency());
    loop.execute(
        () -> {
          if (now.urgency() == Urgency.EMERGENCY) {
            emergencies.add(group);
          } else {
            emergencies.remove(group);
          }
        });
  }

  @Override
  public void requestCancel(McpttId group, McpttId by, Urgency urgency) {
    log.info("{}: {} asks to end its {}", group, by, urgency);
  }

  /** Nothing is ended: an emergency must outlive an error. */
  private void fault(RuntimeException cause) {
    meters.fault("desk");
    log.error("Internal error at the alert desk", cause);
  }
}
