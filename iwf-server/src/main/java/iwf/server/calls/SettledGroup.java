package iwf.server.calls;

import iwf.config.Settings;
import iwf.core.controlling.ControlledGroup;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.group.Group;
import iwf.core.participating.ParticipatingGroup;
import iwf.core.participating.ServerHabits;
import iwf.core.radio.Lender;
import iwf.core.talk.GroupContext;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A group of the settings, with its own talkgroups and those patched to it. It lives on its loop.
 */
final class SettledGroup {
  /** A talkgroup, by the group that it belongs to. */
  private record Wire(McpttId owner, String system) {}

  private final GroupContext context;
  private final Edges edges;
  private final CallLoop loop;
  private final Group group;
  private final Map<Wire, Lender.Loan> wires = new HashMap<>();

  SettledGroup(GroupContext context, Edges edges, CallLoop loop) {
    this.context = context;
    this.edges = edges;
    this.loop = loop;
    GroupProfile profile = context.profile();
    if (profile.server() == null) {
      group = new ControlledGroup(context, Map.of());
    } else {
      Settings.Server server = edges.serverOf(profile.id());
      ServerHabits habits = new ServerHabits(server.talkerInFloorRequest(), server.callAsTalker());
      group = new ParticipatingGroup(context, habits, Map.of());
    }
  }

  Group group() {
    return group;
  }

  /** Connects the talkgroups of these groups and its own, and leaves alone those that it has. */
  void wire(List<McpttId> patched) {
    Set<Wire> wanted = new LinkedHashSet<>();
    if (context.profile().enabled()) {
      Stream.concat(Stream.of(context.profile().id()), patched.stream())
          .flatMap(id -> context.directory().group(id).stream())
          .filter(GroupProfile::enabled)
          .forEach(
              one ->
                  one.talkgroups()
                      .keySet()
                      .forEach(system -> wanted.add(new Wire(one.id(), system))));
    }
    for (var entry : List.copyOf(wires.entrySet())) {
      if (!wanted.contains(entry.getKey()) || entry.getValue().isStale()) {
        disconnect(entry.getKey());
      }
    }
    wanted.stream().filter(wire -> !wires.containsKey(wire)).forEach(this::connect);
  }

  /** It has left the settings. Its members are told that they are no longer affiliated. */
  void retire() {
    group.control().ifPresent(control -> control.affiliations().dismissAll());
    group.stop();
    context.enter(Condition.NORMAL, null);
    List.copyOf(wires.keySet()).forEach(this::disconnect);
  }

  private void connect(Wire wire) {
    Lender.Loan loan =
        isOwn(wire)
            ? edges.radioSide().own(wire.owner(), wire.system(), loop, edges.relayOn(loop))
            : edges.lenderOn(loop).borrow(wire.owner(), wire.system());
    wires.put(wire, loan);
    loan.begin(group.radios().add(name(wire), wire.system(), loan.port(), wire.owner()), false);
  }

  private void disconnect(Wire wire) {
    group.radios().remove(name(wire));
    Objects.requireNonNull(wires.remove(wire)).end();
  }

  private boolean isOwn(Wire wire) {
    return wire.owner().equals(context.profile().id());
  }

  private String name(Wire wire) {
    return isOwn(wire) ? wire.system() : "patched " + wire.system() + " " + wire.owner();
  }
}
