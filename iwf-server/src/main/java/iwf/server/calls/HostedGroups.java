package iwf.server.calls;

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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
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
  private final Map<McpttId, HostedGroup<Group>> settled = new ConcurrentHashMap<>();
  private final Map<McpttId, HostedGroup<TemporaryGroup>> temporary = new ConcurrentHashMap<>();

  /** The temporary group that each regrouped one is in. */
  private final Map<McpttId, McpttId> regrouped = new ConcurrentHashMap<>();

  // Guarded by this.
  private final Map<McpttId, Formation> wanted = new HashMap<>();
  private @Nullable Desk desk;
  private boolean stopped;

  /** Has no group until {@link #build}. */
  public HostedGroups(Edges edges, EventLoopGroup loops) {
    this.edges = edges;
    this.directory = edges.settings().directory();
    this.loops = loops;
  }

  /** Makes the settings' groups, before the radio systems start and before any command. */
  public synchronized void build(Desk alerts) {
    desk = alerts;
    directory
        .groups()
        .forEach(profile -> settled.put(profile.id(), edges.host(profile, alerts, loops.next())));
  }

  public void start() {
    postToAll(Group::start);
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
    if (directory
        .group(group)
        .filter(profile -> profile.talkgroups().containsKey(system))
        .isEmpty()) {
      played.accept(false);
    } else {
      Objects.requireNonNull(settled.get(group))
          .post(core -> core.radio(system).sound(user, played));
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
    HostedGroup<Group> hosted = settled.get(constituent);
    if (hosted == null) {
      return;
    }
    McpttId before =
        into == null ? regrouped.remove(constituent) : regrouped.put(constituent, into);
    hosted.post(core -> core.regroup(into));
    if (!directory.isOurs(constituent)) {
      standFor(constituent, List.of());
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
    HostedGroup<Group> hosted = Objects.requireNonNull(settled.get(group));
    hosted.post(
        core -> ((ParticipatingGroup) core).standFor(others, edges.lenderOn(hosted.loop())));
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
        .filter(id -> directory.group(id).orElseThrow().members().containsKey(member))
        .findFirst();
  }

  void postToAll(Consumer<Group> event) {
    all().forEach(hosted -> hosted.post(event));
  }

  void control(McpttId group, Consumer<Group.Control> command) {
    find(group).ifPresent(hosted -> hosted.post(core -> core.control().ifPresent(command)));
  }

  private Stream<HostedGroup<?>> all() {
    return Stream.concat(settled.values().stream(), temporary.values().stream());
  }
}
