package iwf.sip.mcptt;

import iwf.core.clients.Authorisation;
import iwf.core.clients.Binding;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.ServedClients;
import iwf.security.SharedKey;
import iwf.sip.stack.Loop.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bindings: found by user or by public user identity, stored, and ended on time. */
final class Clients implements ServedClients {
  private static final Logger LOG = LoggerFactory.getLogger(Clients.class);
  static final int MAX = 20_000;

  /** The wall clock may be set, so no timer trusts it for longer. */
  private static final long LONGEST_WAIT_SECONDS = 3600;

  final ClientSettings settings;
  final ClientAffiliations affiliations;
  private final Endpoint endpoint;
  private final Cores cores;
  private final Predicate<String> hasServer;

  /** The latest to be authorised comes first. Any thread may read it. */
  private final Map<McpttId, List<Client>> byUser = new ConcurrentHashMap<>();

  private final Map<String, List<Client>> byPublicId = new HashMap<>();
  private final Map<String, List<Client>> gatewaysByOrigin = new HashMap<>();
  private final Map<Client, Timer> expiries = new ConcurrentHashMap<>();

  /** {@code hasServer} tells whether an MCPTT system of the settings has a domain. */
  Clients(Endpoint endpoint, ClientSettings settings, Cores cores, Predicate<String> hasServer) {
    this.endpoint = endpoint;
    this.settings = settings;
    this.cores = cores;
    this.hasServer = hasServer;
    this.affiliations = new ClientAffiliations(endpoint, this);
  }

  /** Takes up the saved bindings that the settings still allow. */
  void restore() {
    List<Binding> saved = new ArrayList<>(settings.store().saved());
    saved.sort(Comparator.comparing(binding -> binding.access().behindGateway()));
    for (Binding binding : saved) {
      Optional<Binding> left = binding.at(settings.now()).filter(this::isStillAllowed);
      if (left.isPresent()) {
        add(left.get());
      } else {
        settings.store().remove(binding, () -> {});
      }
    }
    affiliations.restore(List.copyOf(expiries.keySet()));
  }

  private boolean isStillAllowed(Binding binding) {
    return cores
            .named(binding.access().core())
            .filter(core -> !core.settings().policy().needsLinkKey() || !binding.key().isEmpty())
            .isPresent()
        && check(binding) == null;
  }

  int count() {
    return expiries.size();
  }

  List<Client> of(McpttId user) {
    return byUser.getOrDefault(user, List.of());
  }

  List<Client> at(String publicId) {
    return byPublicId.getOrDefault(publicId, List.of());
  }

  Optional<Client> find(McpttId user, String clientId) {
    return of(user).stream().filter(one -> one.binding.clientId().equals(clientId)).findFirst();
  }

  /**
   * Where to reach a user. The SIP core forks to devices that share a public user identity.
   *
   * @param group if some of the clients are affiliated to it, only those
   */
  List<Peer> peersOf(McpttId user, @Nullable McpttId group) {
    List<Client> all = of(user);
    List<Client> affiliated =
        all.stream().filter(one -> group != null && one.binding.groups().contains(group)).toList();
    Set<String> addressed = new HashSet<>();
    return (affiliated.isEmpty() ? all : affiliated)
        .stream()
            .filter(one -> addressed.add(one.binding.access().publicId() + " " + one.binding.key()))
            .map(one -> one.peer)
            .toList();
  }

  boolean holds(Client client) {
    return expiries.containsKey(client);
  }

  @Override
  public boolean serves(McpttId user) {
    return isBound(user)
        || (!hasServer.test(user.domain()) && settings.directory().mayBeClient(user));
  }

  @Override
  public boolean isBound(McpttId user) {
    return byUser.containsKey(user);
  }

  @Override
  public Optional<AnswerMode> answerModeOf(McpttId user) {
    return of(user).stream().flatMap(one -> one.binding.answerMode().stream()).findFirst();
  }

  /** Null if it may be bound. */
  @Nullable Refusal check(Binding wanted) {
    Refusal refusal =
        Authorisation.check(
            settings.directory(), wanted, bindings(of(wanted.user())), gatewaysAround(wanted));
    boolean isNew = find(wanted.user(), wanted.clientId()).isEmpty();
    return refusal == null && isNew && count() >= MAX ? Refusal.NO_RESOURCES : refusal;
  }

  private List<Binding> gatewaysAround(Binding binding) {
    return bindings(gatewaysByOrigin.getOrDefault(binding.access().origin(), List.of()));
  }

  private static List<Binding> bindings(List<Client> clients) {
    return clients.stream().map(one -> one.binding).toList();
  }

  /** Makes or renews a binding that has passed {@link #check}. */
  Client bind(Binding binding, Runnable stored) {
    Client client = find(binding.user(), binding.clientId()).orElse(null);
    if (client == null) {
      client = add(binding);
      LOG.info("Authorised {} as {}", binding, binding.access().publicId());
      affiliations.arrived(client);
      endpoint.switchboard().clientArrived(binding.user());
    } else {
      unlist(client);
      client.binding = binding;
      client.peer = peerOf(binding);
      list(client);
    }
    update(client, binding, stored);
    return client;
  }

  private Client add(Binding binding) {
    Client client = new Client(binding, peerOf(binding));
    list(client);
    awaitExpiry(client);
    return client;
  }

  private Peer peerOf(Binding binding) {
    Hosts core = cores.named(binding.access().core()).orElseThrow();
    SharedKey csk = ClientKey.of(binding).map(ClientKey::key).orElse(null);
    return new Peer(
        endpoint,
        core,
        new ServedDialect(settings.directory(), binding, this),
        Safeguards.ofClient(core.settings().policy(), csk, binding.user(), id -> id));
  }

  /** For a change that leaves its identities and its key alone. The callback comes on the loop. */
  void update(Client client, Binding next, Runnable stored) {
    client.binding = next;
    awaitExpiry(client);
    settings.store().save(next, () -> endpoint.loop.execute(stored));
  }

  private void awaitExpiry(Client client) {
    long seconds = Math.min(client.binding.nextExpiry() - settings.now(), LONGEST_WAIT_SECONDS);
    Timer old =
        expiries.put(
            client,
            endpoint.loop.schedule(Duration.ofSeconds(Math.max(0, seconds)), () -> expire(client)));
    if (old != null) {
      old.cancel();
    }
  }

  private void expire(Client client) {
    Binding left = client.binding.at(settings.now()).orElse(null);
    if (left == null) {
      end(client, "it was not refreshed");
    } else if (left.equals(client.binding)) {
      awaitExpiry(client);
    } else {
      update(client, left, () -> {});
    }
  }

  /** The clients behind a gateway UE go with it. */
  void end(Client client, String why) {
    Timer expiry = expiries.remove(client);
    if (expiry == null) {
      return;
    }
    expiry.cancel();
    unlist(client);
    LOG.info("{} is no longer authorised: {}", client.binding, why);
    settings.store().remove(client.binding, () -> {});
    affiliations.left(client);
    if (isGateway(client)) {
      for (Client other : List.copyOf(expiries.keySet())) {
        if (other.binding.access().behindGateway() && check(other.binding) != null) {
          end(other, "its gateway UE has gone");
        }
      }
    }
  }

  private boolean isGateway(Client client) {
    return Authorisation.isGateway(settings.directory(), client.binding);
  }

  private void list(Client client) {
    put(byUser, client.user(), client);
    put(byPublicId, client.binding.access().publicId(), client);
    if (isGateway(client)) {
      put(gatewaysByOrigin, client.binding.access().origin(), client);
    }
  }

  private void unlist(Client client) {
    // A renewal stays in byUser throughout, where another thread may be looking.
    if (!holds(client)) {
      take(byUser, client.user(), client);
    }
    take(byPublicId, client.binding.access().publicId(), client);
    take(gatewaysByOrigin, client.binding.access().origin(), client);
  }

  private static <K> void put(Map<K, List<Client>> index, K key, Client client) {
    Stream<Client> others =
        index.getOrDefault(key, List.of()).stream().filter(one -> one != client);
    index.put(key, Stream.concat(Stream.of(client), others).toList());
  }

  private static <K> void take(Map<K, List<Client>> index, K key, Client client) {
    List<Client> rest =
        index.getOrDefault(key, List.of()).stream().filter(one -> one != client).toList();
    if (rest.isEmpty()) {
      index.remove(key);
    } else {
      index.put(key, rest);
    }
  }

  /** The bindings stay as they are stored. */
  void close() {
    expiries.values().forEach(Timer::cancel);
    affiliations.close();
  }
}
