package iwf.config;

import iwf.core.directory.McpttId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which system each domain belongs to, and which identities have been defined. */
final class Identities {
  /** A null {@code server} is the gateway itself. */
  private record Owner(@Nullable String server, Value domain) {}

  private final Map<String, Owner> domains = new LinkedHashMap<>();
  private final Map<McpttId, Value> defined = new HashMap<>();
  private final Set<McpttId> groups = new HashSet<>();
  private final Map<McpttId, Value> spokenAs = new HashMap<>();

  /** So that a user who is in many groups has one identity in memory. */
  private final Map<McpttId, McpttId> instances = new HashMap<>();

  private @Nullable String ours;
  private boolean complete = true;
  private boolean servesClients;

  /** Reads the domain of a server, or with null our own, which comes first. */
  Optional<String> addDomain(Value value, @Nullable String server) {
    Optional<String> domain = Addresses.domain(value);
    Owner first =
        domain.map(name -> domains.putIfAbsent(name, new Owner(server, value))).orElse(null);
    if (first != null) {
      value.reject(
          "is already " + first.domain().path() + ", on line " + first.domain().line(),
          first.server() == null
              ? "give the gateway a domain of its own: identities are routed by domain"
              : "give each system one entry, and list its backups under address");
    }
    if (domain.isEmpty() || first != null) {
      someDomainIsUnknown();
      return Optional.empty();
    } else if (server == null) {
      ours = domain.get();
    }
    return domain;
  }

  /** After a fault that may have hidden a domain, no identity is blamed for being in none. */
  void someDomainIsUnknown() {
    complete = false;
  }

  /** A client is reached by its binding, whatever its domain. */
  void serveClients() {
    servesClients = true;
  }

  boolean servesClients() {
    return servesClients;
  }

  /** An identity that can be routed: in our domain or a server's, or a client's. */
  Optional<McpttId> routable(Value value) {
    return routable(value, servesClients);
  }

  private Optional<McpttId> routable(Value value, boolean mayBeClient) {
    Optional<McpttId> id =
        value.identity().map(read -> instances.computeIfAbsent(read, first -> first));
    if (id.isPresent() && complete && !domains.containsKey(id.get().domain())) {
      Optional<String> meant =
          NearMiss.of(
                  id.get().domain(),
                  domains.values().stream().map(owner -> owner.domain().written()).toList())
              .map(NearMiss::didYouMean);
      if (mayBeClient) {
        meant.ifPresent(
            remedy ->
                value.warn(
                    value + " is in no known domain, so only a client of ours can have it",
                    remedy));
        return id;
      }
      String remedy = meant.orElse("use gateway.domain, or add that system under mcptt");
      return value.refuse("is in a domain that is neither ours nor a server's", remedy);
    }
    return id;
  }

  Set<McpttId> routable(List<Value> items) {
    return items.stream()
        .flatMap(item -> routable(item).stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** The id of a group or a user, which no other may have. */
  Optional<McpttId> define(Value value) {
    return define(value, routable(value));
  }

  private Optional<McpttId> define(Value value, Optional<McpttId> id) {
    Value first = id.map(key -> defined.putIfAbsent(key, value)).orElse(null);
    if (first != null) {
      value.reject(
          "is already defined on " + first.place().seenFrom(value),
          "give each group and user an id of its own");
    }
    return id;
  }

  Optional<McpttId> defineGroup(Value value) {
    Optional<McpttId> id = define(value, routable(value, false));
    id.ifPresent(groups::add);
    return id;
  }

  boolean isGroup(McpttId id) {
    return groups.contains(id);
  }

  /** The key that gives a group or a user this id. */
  Optional<Value> definition(McpttId id) {
    return Optional.ofNullable(defined.get(id));
  }

  /** An identity in our domain, which is {@code sip:user@domain} if the key is absent. */
  Optional<McpttId> ours(Value value, String user) {
    Optional<McpttId> id = value.isPresent() || ours == null ? ours(value) : byDefault(value, user);
    id.ifPresent(own -> spokenAs.putIfAbsent(own, value));
    return id;
  }

  /** The key, given or not, that makes the gateway speak as this identity. */
  Optional<Value> spokenAs(McpttId id) {
    return Optional.ofNullable(spokenAs.get(id));
  }

  private Optional<McpttId> byDefault(Value value, String user) {
    return McpttId.parse("sip:" + user + "@" + ours)
        .or(
            () ->
                value.refuse(
                    "has no default, since gateway.domain is so long", "shorten the domain"));
  }

  Optional<McpttId> ours(Value value) {
    return value
        .identity()
        .flatMap(
            id ->
                ours == null || isOurs(id)
                    ? Optional.of(id)
                    : value.refuse("is not in our domain", "end it with gateway.domain"));
  }

  /** Empty after a fault in {@code gateway.domain}. */
  Optional<String> ourDomain() {
    return Optional.ofNullable(ours);
  }

  boolean isOurs(McpttId id) {
    return id.domain().equals(ours);
  }

  Optional<String> serverOf(McpttId id) {
    return Optional.ofNullable(domains.get(id.domain())).map(Owner::server);
  }
}
