package iwf.core.radio;

import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.directory.RadioSystem;
import iwf.core.floor.Loss;
import iwf.core.media.RadioPort;
import iwf.core.talk.Arbiter;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Urgency;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The radio side of a group: a leg for each channel. */
public final class Radios {
  /** Radios that one talkgroup remembers as affiliated. */
  static final int MAX_AFFILIATED = 100_000;

  private final GroupContext context;
  private final Arbiter arbiter;
  private final Runnable presenceChanged;
  private final Map<String, Channel> channels = new LinkedHashMap<>();
  private @Nullable Talk onAir;

  /**
   * Makes a leg of each of the group's own talkgroups.
   *
   * @param ports by the name of the radio system, which is also the channel's
   * @param presenceChanged told when a link, or a radio, comes or goes
   */
  public Radios(
      GroupContext context,
      Map<String, RadioPort> ports,
      Arbiter arbiter,
      Runnable presenceChanged) {
    this.context = context;
    this.arbiter = arbiter;
    this.presenceChanged = presenceChanged;
    ports.forEach((system, port) -> add(system, system, port, context.profile().id()));
  }

  /**
   * Adds a channel, whose link is down.
   *
   * @param home the group that its radios' alerts go to
   */
  public RadioLeg add(String name, String system, RadioPort port, McpttId home) {
    Channel channel = new Channel(name, context.directory().system(system), port, home);
    channels.put(name, channel);
    return channel.leg;
  }

  public void remove(String name) {
    Channel channel = channels.remove(name);
    if (channel != null) {
      channel.leg.abort();
      channel.forgetRadios();
      presenceChanged.run();
    }
  }

  void presenceChanged() {
    presenceChanged.run();
  }

  public boolean isEmpty() {
    return channels.isEmpty();
  }

  public boolean has(String name) {
    return channels.containsKey(name);
  }

  /** The talk on the air, while its speaker has the button down. */
  public Optional<Talk> speaking() {
    return Optional.ofNullable(onAir).filter(Talk::isSpeaking);
  }

  /** A radio that is talking is ignored until it unkeys, and every transmitter is unkeyed. */
  public void cutOff() {
    speaking().ifPresent(talk -> talk.lose(Loss.REVOKED));
    channels.values().forEach(channel -> channel.leg.unkey());
  }

  public RadioLeg leg(String name) {
    return Objects.requireNonNull(channels.get(name), name).leg;
  }

  /** How many channels can listen, leaving one out. */
  public int presentBesides(@Nullable String name) {
    int count = 0;
    for (Channel channel : channels.values()) {
      if (channel.leg.isPresent() && !channel.name.equals(name)) {
        count++;
      }
    }
    return count;
  }

  /** Whether a radio's user can listen, or a system's stand-in, as far as their system says. */
  public boolean reach(McpttId user) {
    return channels.values().stream().anyMatch(channel -> channel.reaches(user));
  }

  /** Who listens: each system's stand-in, and the radios that are known to. */
  public Stream<McpttId> listeners() {
    return channels.values().stream()
        .filter(channel -> channel.leg.isPresent())
        .flatMap(
            channel ->
                Stream.concat(Stream.of(channel.system.talker()), channel.affiliated.stream()));
  }

  /** Puts a talk on the air, and on every channel but its own. The one before it is over. */
  public void air(Talk talk) {
    if (onAir != null) {
      onAir.end();
    }
    override(talk);
  }

  /** As {@link #air}, but a radio that is talking goes on (TS 24.380 6.3.6). */
  public void override(Talk talk) {
    talk.air();
    relay(talk);
  }

  /** Turns the channels to a talk that is on the air already. */
  public void relay(Talk talk) {
    onAir = talk;
    talk.whenOver(() -> forget(talk));
    context.occupancy().talksWhile(() -> !talk.isOver());
    for (Channel channel : channels.values()) {
      if (!channel.name.equals(talk.speaker().channel())) {
        channel.leg.hear(talk);
      }
    }
  }

  /** Or an idle group would keep the speech of its last talk. */
  private void forget(Talk talk) {
    if (onAir == talk) {
      onAir = null;
    }
  }

  /** Tells every channel the group's urgency. */
  public void conditionChanged() {
    channels.values().forEach(channel -> channel.leg.urgencyChanged(context.condition().urgency()));
  }

  /** Tells a radio that its call came to nothing, even if it has long let go of its button. */
  public void callAbandoned(String name) {
    Channel channel = channels.get(name);
    if (channel != null) {
      channel.leg.callAbandoned();
    }
  }

  public boolean haveWordsLeft() {
    return channels.values().stream().anyMatch(channel -> channel.leg.hasWordsLeft());
  }

  /** Unkeys every transmitter, and drops all speech that is held. */
  public void abort() {
    List.copyOf(channels.values()).forEach(channel -> channel.leg.abort());
  }

  /** The group has stopped, and the desk, which may outlive it, must not key its radios. */
  public void stop() {
    channels.values().forEach(channel -> channel.leg.stop());
  }

  /** Stands between one leg and the group. */
  private final class Channel implements RadioLeg.Neighbours, Arbiter {
    private final String name;
    private final RadioSystem system;
    private final McpttId home;
    private final RadioLeg leg;
    private final Set<McpttId> affiliated = new LinkedHashSet<>();

    Channel(String name, RadioSystem system, RadioPort port, McpttId home) {
      this.name = name;
      this.system = system;
      this.home = home;
      this.leg = new RadioLeg(context, system, name, port, this, this, false);
    }

    boolean reaches(McpttId user) {
      if (!leg.isPresent()) {
        return false;
      }
      if (user.equals(system.talker()) || affiliated.contains(user)) {
        return true;
      }
      // Only a talkgroup's own group is told of affiliations.
      boolean told = has(Feature.AFFILIATION) && !isGuest();
      return !told
          && context.directory().radiosOf(user).stream()
              .anyMatch(radio -> radio.system().equals(system));
    }

    @Override
    public void request(Talk talk) {
      if (channels.get(name) != this) {
        talk.lose(Loss.CALL_ENDED);
        return;
      }
      if (!has(Feature.AFFILIATION)) {
        context.desk().heard(home, Objects.requireNonNull(talk.speaker().id()));
      }
      arbiter.request(talk);
    }

    @Override
    public void release(Talk talk) {
      arbiter.release(talk);
    }

    @Override
    public void declared(McpttId user, Urgency urgency) {
      if (urgency == Urgency.EMERGENCY
          && !has(Feature.ALARMS)
          && context.directory().may(user, Permission.EMERGENCY_ALERT)) {
        context.desk().raise(home, user, system.name(), null);
      }
      arbiter.declared(user, urgency);
    }

    @Override
    public boolean hasTalkerElsewhere() {
      return onAir != null && onAir.isSpeaking() && !name.equals(onAir.speaker().channel());
    }

    @Override
    public void linkChanged(boolean up) {
      leg.urgencyChanged(context.condition().urgency());
      if (!up) {
        forgetRadios();
      } else if (isGuest()
          && onAir != null
          && onAir.isSpeaking()
          && !leg.hasWordsLeft()
          && hasTalkerElsewhere()) {
        leg.hear(onAir);
      }
      presenceChanged.run();
    }

    @Override
    public void affiliated(McpttId user, boolean present) {
      if (present
          ? affiliated.size() < MAX_AFFILIATED && affiliated.add(user)
          : affiliated.remove(user)) {
        context.desk().affiliation(home, user, present);
        presenceChanged.run();
      }
    }

    void forgetRadios() {
      affiliated.forEach(user -> context.desk().affiliation(home, user, false));
      affiliated.clear();
    }

    private boolean isGuest() {
      return !name.equals(system.name());
    }

    private boolean has(Feature feature) {
      return system.abilities().has(feature);
    }
  }
}
