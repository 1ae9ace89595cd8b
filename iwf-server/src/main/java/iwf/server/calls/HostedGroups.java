package iwf.server.calls;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import iwf.core.controlling.TemporaryGroup;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Desk;
import iwf.core.group.Formation;
import iwf.core.group.Group;
import iwf.core.group.Groups;
import iwf.core.participating.ParticipatingGroup;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.server.control.Controls.Patch;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every group, from the settings or temporary, and which of them a call is for. Any thread may call
 * it.
 */
public final class HostedGroups implements Groups {
  private final Edges edges;
  private final Directory directory;
  private final EventLoopGroup loops;
  private final Map<McpttId, HostedGroup<SettledGroup>> settled = new ConcurrentHashMap<>();
  private final Map<McpttId, HostedGroup<TemporaryGroup>> temporary = new ConcurrentHashMap<>();

  /** The temporary group that each regrouped one is in. */
  private final Map<McpttId, McpttId> regrouped = new ConcurrentHashMap<>();

  // Guarded by this.
  private final Map<McpttId, Formation> wanted = new HashMap<>();
  private final Set<McpttId> unstarted = new LinkedHashSet<>();
  private final Set<String> serversUp = new HashSet<>();
  private Map<McpttId, GroupProfile> profiles = Map.of();
  private @Nullable Desk desk;
  private boolean stopped;

  /** Has no group until {@link #arrange}. */
  public HostedGroups(Edges edges, EventLoopGroup loops) {
    this.edges = edges;
    this.directory = edges.settings().directory();
    this.loops = loops;
  }

  /** Before any command. */
  synchronized void reportTo(Desk alerts) {
    desk = alerts;
  }

  /**
   * Makes the groups these, and touches no more than differs. The result completes once their loops
   * have done so. New groups do nothing until {@link #start}.
   */
  synchronized CompletionStage<Void> arrange(List<GroupProfile> groups, List<Patch> patches) {
    Directory now = directory.copy();
    Map<McpttId, List<McpttId>> patched =
        patches.stream()
            .collect(
                Collectors.groupingBy(
                    Patch::group, Collectors.mapping(Patch::with, Collectors.toList())));
    Map<McpttId, GroupProfile> before = profiles;
    profiles = groups.stream().collect(Collectors.toMap(GroupProfile::id, profile -> profile));
    all().forEach(hosted -> hosted.post(core -> hosted.context().directory().revise(now)));
    Map<McpttId, EventLoop> threads = new HashMap<>();
    before.forEach(
        (id, old) -> {
          GroupProfile next = profiles.get(id);
          if (next == null || (old.server() != null && !old.isSameKindAs(next))) {
            HostedGroup<SettledGroup> gone = Objects.requireNonNull(settled.remove(id));
            gone.postToCore(SettledGroup::retire);
            // Its successor must not affiliate before it has withdrawn.
            threads.put(id, gone.loop().thread());
          }
        });
    for (GroupProfile profile : groups) {
      HostedGroup<SettledGroup> hosted = settled.get(profile.id());
      if (hosted == null) {
        hosted =
            edges.host(
                profile,
                Objects.requireNonNull(desk),
                threads.computeIfAbsent(profile.id(), none -> loops.next()));
        unstarted.add(profile.id());
      } else if (!profile.equals(before.get(profile.id()))) {
        hosted.post(core -> core.revise(profile));
      }
      hosted.postToCore(core -> core.wire(patched.getOrDefault(profile.id(), List.of())));
      settled.put(profile.id(), hosted);
    }
    List.copyOf(wanted.values()).forEach(this::form);
    Map.copyOf(regrouped).forEach(this::regroup);
    return CompletableFuture.allOf(
        all()
            .map(hosted -> hosted.loop().finish(() -> {}).toCompletableFuture())
            .toArray(CompletableFuture[]::new));
  }

  /** Starts the groups that are new. */
  synchronized void start() {
    for (McpttId id : unstarted) {
      HostedGroup<SettledGroup> hosted = Objects.requireNonNull(settled.get(id));
      hosted.post(Group::start);
      serversUp.forEach(server -> hosted.post(group -> group.serverUp(server)));
    }
    unstarted.clear();
  }

  synchronized void serverChanged(String server, boolean up) {
    if (up) {
      serversUp.add(server);
    } else {
      serversUp.remove(server);
    }
    Consumer<Group> event =
        up ? group -> group.serverUp(server) : group -> group.serverDown(server);
    all().forEach(hosted -> hosted.post(event));
  }

  public synchronized List<CompletionStage<Void>> stop() {
    stopped = true;
    return all().map(HostedGroup::stop).toList();
  }

  @Override
  public void affiliate(McpttId group, McpttId user, @Nullable String clientId) {
    control(group, control -> control.affiliations().alerted(user, clientId));
  }

  @Override
  public void indicated(McpttId group, McpttId by, Indicators indicators) {
    find(group)
        .or(() -> leaderOf(group))
        .ifPresent(hosted -> hosted.post(core -> core.indicated(by, indicators)));
  }

  @Override
  public void restore(McpttId group, Condition condition) {
    control(group, control -> control.restore(condition));
  }

  @Override
  public void sound(McpttId group, String system, McpttId user, Consumer<Boolean> played) {
    HostedGroup<SettledGroup> hosted = settled.get(group);
    if (hosted == null) {
      played.accept(false);
    } else {
      hosted.post(
          core -> {
            if (core.radios().has(system)) {
              core.radio(system).sound(user, played);
            } else {
              played.accept(false);
            }
          });
    }
  }

  @Override
  public synchronized void form(Formation formation) {
    McpttId id = formation.id();
    if (!stopped && !settled.containsKey(id)) {
      wanted.put(id, formation);
      temporary
          .computeIfAbsent(
              id,
              none ->
                  edges.host(formation, Objects.requireNonNull(desk), loops.next(), () -> gone(id)))
          .postToCore(core -> core.form(formation));
    }
  }

  @Override
  public synchronized void dissolve(McpttId id) {
    wanted.remove(id);
    Optional.ofNullable(temporary.get(id))
        .ifPresent(hosted -> hosted.postToCore(TemporaryGroup::dissolve));
  }

  /** It may have been formed again while it was closing. */
  private synchronized void gone(McpttId id) {
    temporary.remove(id);
    Optional.ofNullable(wanted.get(id)).ifPresent(this::form);
  }

  @Override
  public synchronized void regroup(McpttId constituent, @Nullable McpttId into) {
    HostedGroup<SettledGroup> hosted = settled.get(constituent);
    if (hosted == null) {
      return;
    }
    McpttId before =
        into == null ? regrouped.remove(constituent) : regrouped.put(constituent, into);
    hosted.post(core -> core.regroup(into));
    if (!directory.isOurs(constituent)) {
      if (!Objects.equals(before, into)) {
        standFor(constituent, List.of());
      }
      Stream.of(before, into).filter(Objects::nonNull).distinct().forEach(this::appointLeader);
    }
  }

  /**
   * A server gives the gateway one leg in a temporary group's call, so the first of its groups that
   * we carry takes the others' talkgroups.
   */
  private void appointLeader(McpttId temporaryGroup) {
    List<McpttId> carried =
        constituentsOf(temporaryGroup).filter(id -> !directory.isOurs(id)).toList();
    for (int i = carried.size() - 1; i >= 0; i--) {
      standFor(carried.get(i), i == 0 ? carried.subList(1, carried.size()) : List.of());
    }
  }

  private void standFor(McpttId group, List<McpttId> others) {
    find(group)
        .ifPresent(
            hosted ->
                hosted.post(
                    core ->
                        ((ParticipatingGroup) core)
                            .standFor(others, edges.lenderOn(hosted.loop()))));
  }

  private Stream<McpttId> constituentsOf(McpttId temporaryGroup) {
    return directory.groups().stream()
        .map(GroupProfile::id)
        .filter(id -> temporaryGroup.equals(regrouped.get(id)));
  }

  private Optional<HostedGroup<?>> leaderOf(McpttId temporaryGroup) {
    return constituentsOf(temporaryGroup)
        .filter(id -> !directory.isOurs(id))
        .findFirst()
        .flatMap(this::find);
  }

  /** Ours, and those of other systems that our groups are in. */
  Set<McpttId> temporaries() {
    Set<McpttId> all = new HashSet<>(temporary.keySet());
    all.addAll(regrouped.values());
    return all;
  }

  Optional<HostedGroup<?>> find(McpttId group) {
    HostedGroup<?> hosted = settled.get(group);
    return Optional.ofNullable(hosted != null ? hosted : temporary.get(group));
  }

  /** A call on a temporary group may be for one of the groups that are in it. */
  Optional<HostedGroup<?>> route(Invitation invitation) {
    McpttId group = invitation.group();
    McpttId invitee = invitation.invitee();
    Optional<McpttId> through =
        Optional.ofNullable(invitation.constituent())
            .filter(one -> !one.isFunction())
            .map(Constituent::group);
    if (invitee == null) {
      return find(group)
          .or(
              () ->
                  through
                      .filter(directory::isOurs)
                      .or(() -> groupOf(invitation.caller(), group))
                      .flatMap(this::find));
    }
    if (directory.isOurs(invitee) && settled.containsKey(invitee)) {
      return find(invitee);
    }
    return settled.containsKey(group)
        ? find(group)
        : leaderOf(group).or(() -> through.flatMap(this::find)).or(() -> find(group));
  }

  private Optional<McpttId> groupOf(McpttId member, McpttId temporaryGroup) {
    return constituentsOf(temporaryGroup)
        .filter(
            id -> directory.group(id).filter(one -> one.members().containsKey(member)).isPresent())
        .findFirst();
  }

  void control(McpttId group, Consumer<Group.Control> command) {
    find(group).ifPresent(hosted -> hosted.post(core -> core.control().ifPresent(command)));
  }

  private Stream<HostedGroup<?>> all() {
    return Stream.concat(settled.values().stream(), temporary.values().stream());
  }
}
