package iwf.core.affiliation;

import static iwf.core.signalling.Switchboard.Watcher.UNNAMED_CLIENT;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.core.talk.GroupContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which members are affiliated to a group of ours, and who watches (TS 29.379 9.2.1.3). */
public final class Affiliations {
  /** A member's clients. Further ones are not recorded, and the notification shows it. */
  static final int MAX_CLIENTS = 16;

  /** Subscribers to one member. */
  static final int MAX_WATCHERS = 16;

  private final GroupContext context;
  private final Map<McpttId, Member> members;
  private final Consumer<Member> changed;
  private final Consumer<Member> renewed;
  private final Map<McpttId, Set<String>> clients = new HashMap<>();
  private final Map<McpttId, List<Switchboard.Watcher>> watchers = new HashMap<>();

  private boolean enrolled;

  /**
   * Starts with the members that are always affiliated.
   *
   * @param changed told when a publication adds or removes a member
   * @param renewed told when one changes nothing, as after a restart of the member's server
   */
  public Affiliations(GroupContext context, Consumer<Member> changed, Consumer<Member> renewed) {
    this.renewed = renewed;
    this.context = context;
    this.members = new LinkedHashMap<>(context.profile().members());
    this.changed = changed;
  }

  public @Nullable Member member(McpttId user) {
    return members.get(user);
  }

  public Collection<Member> members() {
    return Collections.unmodifiableCollection(members.values());
  }

  public boolean has(Member member) {
    return members.containsKey(member.id())
        && (enrolled || member.alwaysAffiliated() || clients.containsKey(member.id()));
  }

  /** Replaces the members of a temporary group, who are affiliated by being in it. */
  public void enrol(List<Member> next) {
    enrolled = true;
    Map<McpttId, Member> before = new LinkedHashMap<>(members);
    members.clear();
    next.forEach(member -> members.put(member.id(), member));
    before.values().stream().filter(member -> !members.containsKey(member.id())).forEach(changed);
    next.stream().filter(member -> !before.containsKey(member.id())).forEach(changed);
  }

  /** Follows the profile. Those who stay keep their affiliation, and those who go are told. */
  public void revise() {
    become(context.profile().members());
  }

  /** What was stored, unless the member has spoken since, or is no longer one. */
  public void restore(McpttId user, Set<String> saved) {
    Member member = members.get(user);
    if (member == null) {
      context.desk().clients(context.profile().id(), user, Set.of());
    } else if (!clients.containsKey(user) && replace(member, saved, null)) {
      changed.accept(member);
    }
  }

  public void dismissAll() {
    become(Map.of());
  }

  private void become(Map<McpttId, Member> next) {
    for (Member gone : List.copyOf(members.values())) {
      if (!next.containsKey(gone.id())) {
        replace(gone, Set.of(), null);
        members.remove(gone.id());
        if (gone.alwaysAffiliated()) {
          notifyWatchers(gone, null);
        }
        changed.accept(gone);
      }
    }
    next.values().forEach(this::revise);
  }

  private void revise(Member member) {
    Member before = members.get(member.id());
    boolean was = before != null && has(before);
    members.put(member.id(), member);
    if (was != has(member)) {
      notifyWatchers(member, null);
      changed.accept(member);
    }
  }

  public void publish(
      McpttId user,
      @Nullable Set<String> published,
      @Nullable String publicationId,
      Switchboard.Reply reply) {
    Member member = admit(user, reply);
    if (member == null) {
      return;
    }
    reply.accept();
    if (published != null) {
      (replace(member, published, publicationId) ? changed : renewed).accept(member);
    }
  }

  /** For a client that we serve (TS 24.379 9.2.2.2.3). */
  public void affiliate(
      McpttId user, String clientId, boolean affiliated, Switchboard.Reply reply) {
    Member member = admit(user, reply);
    if (member == null) {
      return;
    }
    Set<String> all = new LinkedHashSet<>(clients.getOrDefault(user, Set.of()));
    // An emergency in a call affiliates a user without saying on which client.
    boolean differs =
        affiliated ? all.add(clientId) : all.removeAll(List.of(clientId, UNNAMED_CLIENT));
    if (differs && replace(member, all, null)) {
      changed.accept(member);
    }
    reply.accept();
  }

  /** A member's alert affiliates them, and so brings them into a call that is running. */
  public void alerted(McpttId user, @Nullable String clientId) {
    Member member = members.get(user);
    if (member != null && !has(member)) {
      addImplicitly(member, clientId);
      changed.accept(member);
    }
  }

  /** Joining a chat call affiliates, and so does an urgent call (TS 29.379 9.2.1.3.7). */
  public void addImplicitly(Member member, @Nullable String clientId) {
    Set<String> all = new LinkedHashSet<>(clients.getOrDefault(member.id(), Set.of()));
    if (all.add(clientId != null ? clientId : UNNAMED_CLIENT)) {
      replace(member, all, null);
    }
  }

  public void watch(McpttId user, Switchboard.Watcher watcher, Switchboard.Reply reply) {
    Member member = admit(user, reply);
    if (member == null) {
      return;
    }
    List<Switchboard.Watcher> others = watchers.computeIfAbsent(user, id -> new ArrayList<>());
    if (others.size() >= MAX_WATCHERS) {
      reply.refuse(Refusal.NO_RESOURCES);
      return;
    }
    others.add(watcher);
    reply.accept();
    watcher.notify(clientsOf(member), null);
  }

  public void unwatch(McpttId user, Switchboard.Watcher watcher) {
    List<Switchboard.Watcher> all = watchers.get(user);
    if (all != null && all.remove(watcher) && all.isEmpty()) {
      watchers.remove(user);
    }
  }

  private @Nullable Member admit(McpttId user, Switchboard.Reply reply) {
    Member member = members.get(user);
    if (member == null || !context.profile().enabled()) {
      reply.refuse(context.profile().enabled() ? Refusal.NOT_A_MEMBER : Refusal.GROUP_DISABLED);
      return null;
    }
    return member;
  }

  /** Returns whether the member came or went. */
  private boolean replace(Member member, Set<String> next, @Nullable String publicationId) {
    boolean before = has(member);
    Set<String> known = clients.getOrDefault(member.id(), Set.of());
    if (next.isEmpty()) {
      clients.remove(member.id());
    } else {
      clients.put(member.id(), Set.copyOf(next.stream().limit(MAX_CLIENTS).toList()));
    }
    if (!known.equals(next) && !enrolled) {
      context
          .desk()
          .clients(
              context.profile().id(), member.id(), clients.getOrDefault(member.id(), Set.of()));
    }
    notifyWatchers(member, publicationId);
    if (before == has(member)) {
      return false;
    }
    context.journal().affiliation(member.id(), !before);
    context.desk().affiliation(context.profile().id(), member.id(), !before);
    return true;
  }

  private void notifyWatchers(Member member, @Nullable String publicationId) {
    for (Switchboard.Watcher watcher : watchers.getOrDefault(member.id(), List.of())) {
      watcher.notify(clientsOf(member), publicationId);
    }
  }

  private Set<String> clientsOf(Member member) {
    return clients.getOrDefault(member.id(), has(member) ? Set.of(UNNAMED_CLIENT) : Set.of());
  }
}
