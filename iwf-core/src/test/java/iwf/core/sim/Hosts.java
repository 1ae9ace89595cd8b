package iwf.core.sim;

import iwf.core.alert.Subject;
import iwf.core.controlling.TemporaryGroup;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.group.Formation;
import iwf.core.group.Group;
import iwf.core.group.Groups;
import iwf.core.signalling.Indicators;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Every group, and which of them a call is for, as the server has it. */
final class Hosts implements Groups {
  private final Gateway gateway;
  private final Surroundings around;
  private final Map<McpttId, Host> hosts = new LinkedHashMap<>();
  private final Map<McpttId, Formation> wanted = new HashMap<>();
  private final Map<McpttId, McpttId> regrouped = new HashMap<>();
  private boolean stopped;

  Hosts(Gateway gateway) {
    this.gateway = gateway;
    this.around = gateway.around;
    around
        .town()
        .directory()
        .groups()
        .forEach(profile -> hosts.put(profile.id(), new Host(gateway, profile, null, null)));
  }

  List<Host> all() {
    return List.copyOf(hosts.values());
  }

  Optional<Host> find(McpttId group) {
    return Optional.ofNullable(hosts.get(group));
  }

  void post(McpttId group, Consumer<Group> event) {
    find(group).ifPresent(host -> host.post(event));
  }

  /** The temporary group that this one is in, or null. */
  McpttId regroupOf(McpttId group) {
    return regrouped.get(group);
  }

  void stop() {
    stopped = true;
    all().forEach(host -> host.post(Group::stop));
  }

  void reload(GroupProfile revised) {
    Directory now = around.town().directory();
    all().forEach(host -> host.post(group -> host.context.directory().revise(now)));
    Host host = hosts.get(revised.id());
    host.post(
        group -> {
          host.loop.members = revised.members().keySet();
          group.revise(revised);
        });
  }

  @Override
  public void affiliate(McpttId group, McpttId user, String clientId) {
    post(
        group,
        core ->
            core.control().ifPresent(control -> control.affiliations().alerted(user, clientId)));
  }

  @Override
  public void indicated(McpttId group, McpttId by, Indicators indicators) {
    post(
        hosts.containsKey(group) ? group : carriedIn(group).stream().findFirst().orElse(group),
        core -> core.indicated(by, indicators));
  }

  @Override
  public void restore(McpttId group, Condition condition) {
    post(group, core -> core.control().ifPresent(control -> control.restore(condition)));
  }

  @Override
  public void sound(McpttId group, String system, McpttId user, Consumer<Boolean> played) {
    Airway airway = around.radios().sites.get(system).talkgroups.get(group);
    int before = airway.tonesHeard;
    post(
        group,
        core -> {
          Requests.Request request = gateway.requests.open("the tone on " + airway);
          core.radio(system)
              .sound(
                  user,
                  whole -> {
                    request.answer(whole ? "tone: played" : "tone: not played");
                    if (airway.tonesHeard > before && whole) {
                      around.emergencies().shown(new Subject(group, user), system, true);
                    }
                    played.accept(whole);
                  });
        });
  }

  @Override
  public void form(Formation formation) {
    McpttId id = formation.id();
    if (!stopped) {
      wanted.put(id, formation);
      hosts
          .computeIfAbsent(
              id,
              none ->
                  new Host(
                      gateway,
                      TemporaryGroup.profileOf(formation, around.town().directory()),
                      formation,
                      () -> gone(id)))
          .form(formation);
    }
  }

  @Override
  public void dissolve(McpttId id) {
    wanted.remove(id);
    find(id).ifPresent(host -> host.loop.post(host.temporary::dissolve));
  }

  private void gone(McpttId id) {
    hosts.remove(id).loop.members = Set.of();
    Optional.ofNullable(wanted.get(id)).ifPresent(this::form);
  }

  @Override
  public void regroup(McpttId constituent, McpttId into) {
    McpttId before =
        into == null ? regrouped.remove(constituent) : regrouped.put(constituent, into);
    post(constituent, core -> core.regroup(into));
    if (constituent.domain().equals(Town.SERVER)) {
      if (!Objects.equals(before, into)) {
        hosts.get(constituent).standFor(List.of());
      }
      Stream.of(before, into).filter(Objects::nonNull).distinct().forEach(this::appointLeader);
    }
  }

  /** The first of the server's groups in a regroup takes the others' talkgroups. */
  private void appointLeader(McpttId regroup) {
    List<McpttId> carried = carriedIn(regroup);
    for (int i = carried.size() - 1; i >= 0; i--) {
      hosts.get(carried.get(i)).standFor(i == 0 ? carried.subList(1, carried.size()) : List.of());
    }
  }

  private List<McpttId> carriedIn(McpttId regroup) {
    return Town.GROUPS.stream()
        .filter(id -> id.domain().equals(Town.SERVER) && regroup.equals(regrouped.get(id)))
        .toList();
  }
}
