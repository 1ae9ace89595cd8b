package iwf.core.regroup;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.regroup.RegroupStore.Row;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard.Reply;
import iwf.core.whereabouts.Whereabouts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides each request about a regroup. We are the controlling function of one in our domain. Of
 * another system's, we are a non-controlling function for the groups that are ours, and a member
 * for that system's groups that we carry; one request may be for both.
 */
public final class Regroups implements RegroupSwitchboard, Whereabouts.Listener {
  static final int MAX_REGROUPS = 64;
  static final int MAX_GROUPS = 64;
  static final int MAX_USERS = 1_000;

  /** With those that are over, of which another system has yet to hear. The oldest makes room. */
  static final int MAX_REMEMBERED = 256;

  private final RegroupContext context;
  private final Directory directory;
  private final Postbag postbag;
  private final Map<McpttId, RegroupState> all = new LinkedHashMap<>();

  public Regroups(RegroupContext context) {
    this.context = context;
    this.directory = context.directory();
    this.postbag = new Postbag(context);
    context.whereabouts().listen(this);
  }

  /** Puts the saved regroups back in force, before calls can come. */
  public void restore() {
    restore(context.store().saved());
  }

  /** The same for those of another gateway, whose groups this one takes over. */
  public void restore(List<Row> rows) {
    for (Row row : rows) {
      RegroupState group = new RegroupState(context, postbag, row);
      all.put(row.regroup().id(), group);
      if (row.inForce()) {
        group.restore(objectionTo(row.regroup()));
      }
    }
  }

  /** Sends what a restart may have cut off, once signalling runs. */
  public void start() {
    all.values().forEach(RegroupState::announce);
  }

  private @Nullable Refusal objectionTo(Regroup saved) {
    if (directory.isOurs(saved.id())) {
      return checkAgainstSettings(saved);
    }
    boolean anyLeft = saved.groups().stream().anyMatch(group -> directory.group(group).isPresent());
    return anyLeft ? null : Refusal.NO_SUCH_GROUP;
  }

  private Optional<Regroup> named(McpttId id) {
    return Optional.ofNullable(all.get(id)).flatMap(RegroupState::inForce);
  }

  /**
   * Its own system does not know it, so we missed the removal: our radios must not stay cut off.
   */
  public void missing(McpttId id) {
    RegroupState state = all.get(id);
    if (state != null && !directory.isOurs(id) && state.isEstablished()) {
      context.drops().accept("removal-missed");
      state.remove(() -> {});
    }
  }

  @Override
  public void affiliationChanged(McpttId group, McpttId user, boolean affiliated) {
    all.values().forEach(each -> each.affiliationChanged(group, user, affiliated));
  }

  @Override
  public void requested(Request request, Reply reply) {
    all.values().removeIf(RegroupState::isSpent);
    if (!directory.isOurs(request.regroup().id())) {
      if (request.create()) {
        follow(request, reply);
      } else {
        stopFollowing(request, reply);
      }
    } else if (isToMember(request)) {
      reply.accept(); // A non-controlling function tells us, as its member, what we told it.
    } else if (request.create()) {
      create(request, reply);
    } else {
      remove(request, reply);
    }
  }

  private boolean isToMember(Request request) {
    McpttId addressee = request.addressee();
    return directory.groups().stream()
        .anyMatch(
            group ->
                group.id().domain().equals(request.domain())
                    && group.affiliateAs().equals(addressee));
  }

  private void create(Request request, Reply reply) {
    Regroup wanted = request.regroup();
    Regroup existing = named(wanted.id()).orElse(null);
    if (!senderMay(request, Permission.REGROUP)) {
      reply.refuse(Refusal.MAY_NOT_REGROUP);
    } else if (existing == null) {
      Refusal refusal = checkAgainstSettings(wanted);
      begin(wanted, refusal != null ? refusal : check(wanted, wanted.groups()), reply);
    } else if (existing.isSameAs(wanted)) {
      reply.accept();
    } else {
      reply.refuse(Refusal.REGROUP_ID_IN_USE);
    }
  }

  private @Nullable Refusal checkAgainstSettings(Regroup regroup) {
    McpttId id = regroup.id();
    McpttId template = regroup.template();
    if (template == null || !directory.isOurs(template) || directory.group(template).isEmpty()) {
      return Refusal.NO_SUCH_GROUP;
    }
    if (directory.group(id).isPresent()
        || directory.user(id).isPresent()
        || !directory.radiosOf(id).isEmpty()
        || !directory.holdersOf(id).isEmpty()
        || context.taken().test(id)) {
      return Refusal.REGROUP_ID_IN_USE;
    }
    if (regroup.users().stream()
        .anyMatch(user -> directory.isRadioSide(user) && directory.radiosOf(user).isEmpty())) {
      return Refusal.UNKNOWN_USER;
    }
    return checkOwnGroups(regroup.groups());
  }

  private @Nullable Refusal checkOwnGroups(List<McpttId> groups) {
    for (McpttId id : groups) {
      GroupProfile group = directory.group(id).orElse(null);
      if (directory.isOurs(id) && (group == null || group.preconfigured())) {
        return group == null ? Refusal.NO_SUCH_GROUP : Refusal.GROUP_PRECONFIGURED;
      }
    }
    return null;
  }

  /** Whether there is room for it, and the groups that it takes are free. */
  private @Nullable Refusal check(Regroup wanted, List<McpttId> taking) {
    RegroupState same = all.get(wanted.id());
    if (wanted.groups().size() > MAX_GROUPS || wanted.users().size() > MAX_USERS) {
      return Refusal.CALL_FULL;
    }
    if (same != null && same.isBeingCreated()) {
      return Refusal.NO_RESOURCES;
    }
    if (taking.stream().anyMatch(group -> holderOf(group).isPresent())) {
      return Refusal.GROUP_REGROUPED;
    }
    if (taking.stream().anyMatch(context.inEmergency())) {
      return Refusal.CONSTITUENT_IN_EMERGENCY;
    }
    long others = all.values().stream().filter(each -> each != same && each.isAlive()).count();
    return others < MAX_REGROUPS ? null : Refusal.NO_RESOURCES;
  }

  private Optional<RegroupState> holderOf(McpttId group) {
    return all.values().stream().filter(each -> each.holds(group)).findFirst();
  }

  private void begin(Regroup wanted, @Nullable Refusal refusal, Reply reply) {
    if (refusal != null) {
      reply.refuse(refusal);
      return;
    }
    if (all.size() >= MAX_REMEMBERED && !all.containsKey(wanted.id())) {
      RegroupState oldest =
          all.values().stream().filter(each -> !each.isAlive()).findFirst().orElseThrow();
      context.drops().accept("removal-undelivered");
      all.values().remove(oldest);
      oldest.abandon();
    }
    all.computeIfAbsent(
            wanted.id(), id -> new RegroupState(context, postbag, new Row(wanted, false, Set.of())))
        .create(wanted, reply);
  }

  /** One who could first cancel the emergency need not. */
  private void remove(Request request, Reply reply) {
    McpttId id = request.regroup().id();
    RegroupState group = all.get(id);
    if (!senderMay(request, Permission.REGROUP)) {
      reply.refuse(Refusal.MAY_NOT_REMOVE_REGROUP);
    } else if (group == null || !group.isAlive()) {
      reply.refuse(Refusal.NO_SUCH_GROUP);
    } else if (context.inEmergency().test(id) && !senderMay(request, Permission.CANCEL_EMERGENCY)) {
      reply.refuse(Refusal.REGROUP_IN_EMERGENCY);
    } else {
      group.remove(reply::accept);
    }
  }

  /** Another system's regroup. Its controlling function has authorised the user. */
  private void follow(Request request, Reply reply) {
    Regroup theirs = request.regroup();
    List<McpttId> before = named(theirs.id()).map(Regroup::groups).orElse(List.of());
    List<McpttId> here =
        theirs.groups().stream()
            .filter(group -> directory.isOurs(group) || directory.group(group).isPresent())
            .toList();
    List<McpttId> granted = here.stream().filter(group -> speaksFor(request, group)).toList();
    if (granted.isEmpty()) {
      // No radio can be moved, by itself, to a group that has no talkgroup.
      reply.refuse(
          !theirs.users().isEmpty()
              ? Refusal.RADIO_UNABLE
              : here.isEmpty() ? Refusal.NO_SUCH_GROUP : Refusal.MAY_NOT_REGROUP);
      return;
    }
    List<McpttId> groups =
        Stream.concat(before.stream().filter(id -> !speaksFor(request, id)), granted.stream())
            .toList();
    if (Set.copyOf(groups).equals(Set.copyOf(before))) {
      reply.accept();
      return;
    }
    Regroup wanted = theirs.withGroups(groups);
    List<McpttId> taking = granted.stream().filter(group -> !before.contains(group)).toList();
    // A system knows best about its own groups: we must have missed a removal.
    List<McpttId> reclaimed =
        taking.stream().filter(group -> group.domain().equals(request.domain())).toList();
    Refusal refusal = checkOwnGroups(taking);
    if (refusal == null) {
      refusal = check(wanted, taking.stream().filter(id -> !reclaimed.contains(id)).toList());
    }
    if (refusal == null) {
      reclaimed.forEach(
          group -> holderOf(group).ifPresent(stale -> stale.lose(List.of(group), () -> {})));
    }
    begin(wanted, refusal, reply);
  }

  /** A user who may regroup here can free our groups from a system that never will. */
  private void stopFollowing(Request request, Reply reply) {
    McpttId id = request.regroup().id();
    RegroupState group = all.get(id);
    if (group == null || !group.isAlive()) {
      reply.accept(); // Each of our affiliations is told, and only the first finds it.
    } else if (id.domain().equals(request.domain()) || senderMay(request, Permission.REGROUP)) {
      group.remove(reply::accept);
    } else {
      List<McpttId> its = group.groups().stream().filter(each -> speaksFor(request, each)).toList();
      if (its.isEmpty()) {
        reply.refuse(Refusal.MAY_NOT_REMOVE_REGROUP);
      } else {
        group.lose(its, reply::accept);
      }
    }
  }

  /** A system speaks for all the groups in its own regroup, and for its own groups in any. */
  private static boolean speaksFor(Request request, McpttId group) {
    return request.domain().equals(request.regroup().id().domain())
        || request.domain().equals(group.domain());
  }

  private boolean senderMay(Request request, Permission permission) {
    return request.sender() != null && directory.may(request.sender(), permission);
  }
}
