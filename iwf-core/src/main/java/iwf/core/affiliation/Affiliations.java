package iwf.core.affiliation;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.journal.Journal;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import java.util.ArrayList;
import java.util.HashMap;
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

  /** Stands for the client of a member that the settings affiliate, or that named none. */
  private static final String UNNAMED_CLIENT = "urn:uuid:00000000-0000-0000-0000-000000000000";

  private final GroupProfile group;
  private final Journal journal;
  private final Consumer<Member> changed;
  private final Consumer<Member> renewed;
  private final Map<McpttId, Set<String>> clients = new HashMap<>();
  private final Map<McpttId, List<Switchboard.Watcher>> watchers = new HashMap<>();

  /**
   * Starts with the members that are always affiliated.
   *
   * @param changed told when a publication adds or removes a member
   * @param renewed told when one changes nothing, as after a restart of the member's server
   */
  public Affiliations(
      GroupProfile group, Journal journal, Consumer<Member> changed, Consumer<Member> renewed) {
    this.renewed = renewed;
    this.group = group;
    this.journal = journal;
    this.changed = changed;
  }

  public boolean has(Member member) {
    return member.alwaysAffiliated() || clients.containsKey(member.id());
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

  /** Joining a chat call affiliates (TS 29.379 9.2.1.3.7). */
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
    Member member = group.members().get(user);
    if (member == null || !group.enabled()) {
      reply.refuse(group.enabled() ? Refusal.NOT_A_MEMBER : Refusal.GROUP_DISABLED);
      return null;
    }
    return member;
  }

  /** Returns whether the member came or went. */
  private boolean replace(Member member, Set<String> next, @Nullable String publicationId) {
    boolean before = has(member);
    if (next.isEmpty()) {
      clients.remove(member.id());
    } else {
      clients.put(member.id(), Set.copyOf(next.stream().limit(MAX_CLIENTS).toList()));
    }
    for (Switchboard.Watcher watcher : watchers.getOrDefault(member.id(), List.of())) {
      watcher.notify(clientsOf(member), publicationId);
    }
    if (before == has(member)) {
      return false;
    }
    journal.affiliation(member.id(), !before);
    return true;
  }

  private Set<String> clientsOf(Member member) {
    return clients.getOrDefault(
        member.id(), member.alwaysAffiliated() ? Set.of(UNNAMED_CLIENT) : Set.of());
  }
}
