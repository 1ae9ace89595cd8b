package iwf.config;

import iwf.config.Settings.Address;
import iwf.config.Settings.Clients;
import iwf.core.directory.ClientProfile;
import iwf.core.directory.ClientRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.security.AccessTokens;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code clients} section, and what {@code users} says of clients. */
final class ClientsReader {
  /** A group records no more clients of one member. */
  private static final int MAX_AUTHORISATIONS = 16;

  private static final int MAX_PROFILE = 255;

  /** A group that a profile affiliates to, which is checked once the groups are known. */
  private record Implicit(McpttId user, McpttId group, Value item) {}

  private final Value clients;
  private final Identities identities;
  private final Map<McpttId, ClientProfile> profiles = new HashMap<>();
  private final List<Implicit> implicit = new ArrayList<>();

  ClientsReader(Value clients, Identities identities) {
    this.clients = clients;
    this.identities = identities;
    if (clients.isPresent()) {
      identities.serveClients();
    }
  }

  Optional<Clients> read(
      ServerReader servers, LinkReader links, Secrets files, Optional<McpttId> gateway) {
    if (!clients.isPresent()) {
      return Optional.empty();
    }
    Section keys = clients.section();
    List<Address> cores = servers.addresses(keys.require("cores", "udp://192.0.2.2:5060"));
    Optional<AccessTokens> tokens =
        tokens(
            keys.require("tokens", "{issuer: https://idms.example.org, keys: idms.jwks.json}")
                .section(),
            files);
    String identity = gateway.map(McpttId::toString).orElse("");
    Settings.Server link =
        servers.ofClients(keys, cores, identity, links.ofClients(keys, Set.of()));
    TlsReader.checkPeer(keys.get("cores"), cores, keys.get("tls_name"));
    keys.finish();
    return tokens.map(verifier -> new Clients(link, verifier));
  }

  private static Optional<AccessTokens> tokens(Section keys, Secrets files) {
    Optional<String> issuer = keys.require("issuer", "https://idms.example.org").text();
    String audience = keys.get("audience").text().orElse(null);
    Value file = keys.require("keys", "idms.jwks.json");
    Optional<Path> path = files.path(file);
    keys.finish();
    try {
      return path.isEmpty()
          ? Optional.empty()
          : Optional.of(new AccessTokens(issuer.orElse(""), audience, path.get()));
    } catch (IOException e) {
      return file.refuse(
          String.valueOf(e.getMessage()),
          "save the identity management server's JWK set as " + path.get());
    }
  }

  /** A user's {@code client}: {@code true}, or what its profiles say. */
  void readUser(Value value, Optional<McpttId> user) {
    if (!value.isPresent() || (!value.isSection() && !value.flag().orElse(false))) {
      return;
    }
    if (!clients.isPresent() && !clients.isFaulty()) {
      value.fault(value.path() + " needs the clients section", "add that section, or remove this");
    }
    ClientProfile profile =
        value.isSection() ? profile(value.section(), user) : ClientProfile.DEFAULT;
    user.ifPresent(id -> profiles.put(id, profile));
  }

  private ClientProfile profile(Section keys, Optional<McpttId> user) {
    OptionalInt limit =
        keys.get("authorisations")
            .number(1, MAX_AUTHORISATIONS)
            .map(OptionalInt::of)
            .orElse(OptionalInt.empty());
    Map<Integer, Set<McpttId>> affiliations = new LinkedHashMap<>();
    for (Value item : keys.get("profiles").list()) {
      Section one = item.section();
      Value index = one.require("index", "1");
      Set<McpttId> groups = groups(one.get("affiliate"), user);
      if (index
          .number(0, MAX_PROFILE)
          .map(number -> affiliations.put(number, groups))
          .isPresent()) {
        index.reject("is listed twice", "give each profile an index of its own");
      }
      one.finish();
    }
    Value shared = keys.get("affiliate");
    if (affiliations.isEmpty()) {
      affiliations.put(0, groups(shared, user));
    } else if (shared.isPresent()) {
      shared.fault(shared.path() + " stands beside profiles", "move it into each profile");
    }
    keys.finish();
    return new ClientProfile(
        limit, affiliations.keySet().iterator().next(), Map.copyOf(affiliations));
  }

  private Set<McpttId> groups(Value list, Optional<McpttId> user) {
    Set<McpttId> groups = new HashSet<>();
    for (Value item : list.list()) {
      identities
          .routable(item)
          .filter(groups::add)
          .flatMap(group -> user.map(id -> new Implicit(id, group, item)))
          .ifPresent(implicit::add);
    }
    return Set.copyOf(groups);
  }

  /** Null unless we serve clients. It also takes its key of {@code limits}. */
  @Nullable ClientRules rules(
      Section limits, Optional<McpttId> gateway, List<GroupProfile> groups) {
    Value limit = limits.get("authorisations_per_user");
    int perUser = limit.number(1, MAX_AUTHORISATIONS).orElse(MAX_AUTHORISATIONS);
    if (limit.isPresent() && !clients.isPresent()) {
      limit.warn(limit.path() + " has no effect without the clients section", "remove it");
    }
    Map<McpttId, GroupProfile> byId = new HashMap<>();
    groups.forEach(group -> byId.put(group.id(), group));
    for (Implicit one : implicit) {
      GroupProfile group = byId.get(one.group());
      if (group == null || !group.members().containsKey(one.user())) {
        one.item()
            .reject(
                "is not a group that has this user", "list the user under that group's members");
      }
    }
    return gateway
        .filter(id -> clients.isPresent())
        .map(id -> new ClientRules(perUser, id, Map.copyOf(profiles)))
        .orElse(null);
  }
}
