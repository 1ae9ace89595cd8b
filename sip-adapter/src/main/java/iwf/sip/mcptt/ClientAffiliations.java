package iwf.sip.mcptt;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.schemas.InfoKey;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Our clients' affiliations (TS 24.379 9.2.2.2). The groups have the truth, since a call or an
 * alert affiliates too. Bindings follow it, for subscribers and for a restart.
 */
final class ClientAffiliations {
  private static final Logger LOG = LoggerFactory.getLogger(ClientAffiliations.class);

  private final Endpoint endpoint;
  private final Clients clients;
  private final Map<McpttId, Set<McpttId>> groupsByMember = new HashMap<>();
  private final Map<McpttId, User> users = new HashMap<>();
  private Object indexed = List.of();

  ClientAffiliations(Endpoint endpoint, Clients clients) {
    this.endpoint = endpoint;
    this.clients = clients;
  }

  private void index(List<GroupProfile> groups) {
    indexed = groups;
    groupsByMember.clear();
    for (GroupProfile group : groups) {
      for (McpttId member : group.enabled() ? group.members().keySet() : Set.<McpttId>of()) {
        groupsByMember.computeIfAbsent(member, none -> new LinkedHashSet<>()).add(group.id());
      }
    }
  }

  /** The groups hear of them all before they are watched, so that none is seen to be missing. */
  void restore(List<Client> saved) {
    for (Client client : saved) {
      Set<McpttId> groups = new HashSet<>(client.binding.groups());
      groups.retainAll(groupsOf(client.user()));
      client.binding = client.binding.withGroups(groups);
      groups.forEach(group -> set(client, group, true, () -> {}));
    }
    saved.forEach(this::arrived);
  }

  void arrived(Client client) {
    users.computeIfAbsent(client.user(), User::new).review();
  }

  void left(Client client) {
    groupsOf(client.user()).forEach(group -> set(client, group, false, () -> {}));
    User user = Objects.requireNonNull(users.get(client.user()));
    user.tags.remove(client);
    Optional.ofNullable(user.subscribers.get(client))
        .ifPresent(one -> one.conclude(user.state(null)));
    if (clients.isBound(client.user())) {
      user.tell(null);
    } else {
      users.remove(client.user());
      user.watches.forEach(watch -> endpoint.switchboard().unwatch(watch.group, user.id, watch));
    }
  }

  /** 9.2.2.2.15. */
  void addImplicitly(Client client, Set<McpttId> groups) {
    groups.forEach(group -> set(client, group, true, () -> {}));
  }

  /** A PUBLISH or a SUBSCRIBE. A client may ask only about its own user. */
  void receive(Client client, ServerTransaction transaction) throws Rejection {
    SipRequest request = transaction.request();
    Headers.checkEvent(request);
    Contents contents = Contents.of(request);
    if (!Contents.identity(contents.info(), InfoKey.REQUEST_URI)
        .orElse(client.user())
        .equals(client.user())) {
      throw Refusals.ofAffiliation(Refusal.NOT_AUTHORISED);
    }
    User user = Objects.requireNonNull(users.get(client.user()));
    if (request.method().equals("PUBLISH")) {
      publish(client, user, transaction, contents);
      return;
    }
    StatusNotifier notifier =
        new StatusNotifier(endpoint, client.peer, transaction, user.subscribers, client);
    notifier.start();
    notifier.queue(user.state(null));
  }

  /** 9.2.2.2.3. It is answered at once. The NOTIFY with its p-id says what came of it. */
  private void publish(Client client, User user, ServerTransaction transaction, Contents contents)
      throws Rejection {
    SipRequest publish = transaction.request();
    String tag = publish.header("SIP-If-Match").orElse(null);
    if (tag != null && !tag.equals(user.tags.get(client))) {
      throw new Rejection(412, "unknown_entity_tag", "");
    }
    boolean leaving = Headers.expiresNow(publish);
    AffiliationDocument document = contents.affiliations().orElse(null);
    if (document == null && tag == null && !leaving) {
      throw Rejection.badBody("no PIDF body");
    }
    Set<McpttId> wanted = leaving || document == null ? Set.of() : wantedIn(document, client);
    String next = Tokens.next();
    user.tags.put(client, next);
    transaction.send(Publications.ok(endpoint, transaction, next, leaving));
    if (leaving || document != null) {
      replace(client, user, wanted, document == null ? null : document.pId().orElse(null));
    }
  }

  private static Set<McpttId> wantedIn(AffiliationDocument document, Client client)
      throws Rejection {
    if (document.isEncrypted()) {
      throw Contents.encrypted();
    }
    List<Affiliation> tuple = document.tuples().get(client.binding.clientId());
    if (tuple == null && !document.tuples().isEmpty()) {
      throw Rejection.badBody("PIDF: no <tuple> has the client's id");
    }
    return Stream.ofNullable(tuple)
        .flatMap(List::stream)
        .flatMap(one -> Optional.ofNullable(one.group()).flatMap(McpttId::parse).stream())
        .collect(Collectors.toSet());
  }

  private void replace(Client client, User user, Set<McpttId> wanted, @Nullable String pId) {
    Set<McpttId> possible = groupsOf(user.id);
    wanted.stream()
        .filter(group -> !possible.contains(group))
        .findFirst()
        .ifPresent(
            group -> {
              endpoint.meters.dropped("affiliation_refused");
              LOG.info("{} cannot affiliate to {}: no group here has that member", user.id, group);
            });
    AtomicInteger awaited = new AtomicInteger(possible.size() + 1);
    Runnable answered =
        () -> {
          if (awaited.decrementAndGet() == 0) {
            user.publishing--;
            user.tell(pId);
          }
        };
    user.publishing++;
    possible.forEach(group -> set(client, group, wanted.contains(group), answered));
    answered.run();
  }

  private void set(Client client, McpttId group, boolean affiliated, Runnable answered) {
    endpoint
        .switchboard()
        .affiliate(
            group,
            client.user(),
            client.binding.clientId(),
            affiliated,
            whatever(() -> endpoint.loop.execute(answered)));
  }

  private Switchboard.Reply whatever(Runnable answered) {
    return new Switchboard.Reply() {
      @Override
      public void accept() {
        answered.run();
      }

      @Override
      public void refuse(Refusal refusal) {
        endpoint.meters.dropped("affiliation_refused");
        answered.run();
      }
    };
  }

  private Set<McpttId> groupsOf(McpttId member) {
    List<GroupProfile> groups = clients.settings.directory().groups();
    // A reload brings another list.
    if (groups != indexed) {
      index(groups);
    }
    return groupsByMember.getOrDefault(member, Set.of());
  }

  void close() {
    users
        .values()
        .forEach(
            user -> List.copyOf(user.subscribers.values()).forEach(StatusNotifier::deactivate));
  }

  /** A user who has a client. */
  private final class User {
    final McpttId id;
    final List<Watch> watches = new ArrayList<>();
    final Map<Client, StatusNotifier> subscribers = new HashMap<>();
    final Map<Client, String> tags = new HashMap<>();

    /** Publications under way, whose steps are not told one by one. */
    int publishing;

    User(McpttId id) {
      this.id = id;
      for (McpttId group : groupsOf(id)) {
        Watch watch = new Watch(this, group);
        watches.add(watch);
        endpoint.switchboard().watch(group, id, watch, whatever(() -> {}));
      }
    }

    void review() {
      boolean changed = false;
      for (Client client : clients.of(id)) {
        Set<McpttId> groups = new HashSet<>(client.binding.groups());
        watches.forEach(watch -> watch.applyTo(client, groups));
        if (!groups.equals(client.binding.groups())) {
          clients.update(client, client.binding.withGroups(groups), () -> {});
          changed = true;
        }
      }
      if (changed && publishing == 0) {
        tell(null);
      }
    }

    void tell(@Nullable String pId) {
      List.copyOf(subscribers.values()).forEach(one -> one.queue(state(pId)));
    }

    StatusNotifier.Status state(@Nullable String pId) {
      return new StatusNotifier.Status(
          id, clients.of(id).stream().map(one -> one.binding).toList(), pId);
    }
  }

  /** What one group says of one user. */
  private final class Watch implements Switchboard.Watcher {
    final User user;
    final McpttId group;
    private @Nullable Set<String> affiliated;

    Watch(User user, McpttId group) {
      this.user = user;
      this.group = group;
    }

    @Override
    public void notify(Set<String> clientIds, @Nullable String publicationId) {
      endpoint.loop.execute(
          () -> {
            affiliated = clientIds;
            if (users.get(user.id) == user) {
              user.review();
            }
          });
    }

    void applyTo(Client client, Set<McpttId> groups) {
      if (affiliated == null) {
        return;
      } else if (affiliated.contains(client.binding.clientId())
          || affiliated.contains(UNNAMED_CLIENT)) {
        groups.add(group);
      } else {
        groups.remove(group);
      }
    }
  }
}
