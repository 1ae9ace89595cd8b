package iwf.config;

import iwf.config.GatewayUe.Account;
import iwf.config.GatewayUe.OAuth;
import iwf.config.GatewayUe.Tokens;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.security.Secret;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code gateway_ue} sections, and what they rule out elsewhere in the file. */
final class GatewayUeReader {
  private static final int MAX_FRONTED = 1_000;
  private static final String ACCESS_TOKEN_FILE = "access_token_file";
  private static final String REFRESH_TOKEN = "refresh_token";

  private final Identities identities;
  private final Secrets secrets;
  private final Optional<McpttId> gateway;
  private final Map<Value, McpttId> users = new LinkedHashMap<>();
  private final Map<Value, McpttId> mcpttIds = new LinkedHashMap<>();

  GatewayUeReader(Identities identities, Secrets secrets, Optional<McpttId> gateway) {
    this.identities = identities;
    this.secrets = secrets;
    this.gateway = gateway;
  }

  Optional<GatewayUe> read(Value value, Optional<String> domain) {
    Section keys = value.section();
    String method =
        keys.get("authorise_by").oneOf(List.of("register", "publish")).orElse("publish");
    Accounts accounts = new Accounts(domain, keys.get("oauth"));
    Optional<Account> own = accounts.read(keys.require("gateway", "").section(), gateway);
    List<Value> items = keys.get("fronts").list();
    if (items.size() > MAX_FRONTED) {
      keys.get("fronts")
          .fault("more than " + MAX_FRONTED + " identities are fronted", "list fewer");
    }
    List<Account> fronted = new ArrayList<>();
    for (Value item : items) {
      Section entry = item.section();
      accounts.read(entry, accounts.user(entry)).ifPresent(fronted::add);
    }
    keys.finish();
    return own.map(account -> new GatewayUe(method.equals("register"), account, fronted));
  }

  /** Once the groups and users are known. */
  void check(List<Settings.Server> servers, Directory directory) {
    users.forEach(
        (value, id) -> {
          if (directory.user(id).isEmpty() && directory.radiosOf(id).isEmpty()) {
            value.reject("is neither a user nor a radio of ours", "add it under users");
          }
        });
    mcpttIds.forEach(
        (value, id) -> {
          if (identities.definition(id).isPresent()) {
            value.reject(
                "is also under groups or users, as if it were somebody else",
                "name it there by our own identity for it");
          }
        });
    for (Settings.Server server : servers) {
      GatewayUe ue = server.gatewayUe();
      if (ue != null) {
        directory.groups().forEach(group -> check(group, server, ue));
      }
    }
  }

  private void check(GroupProfile group, Settings.Server server, GatewayUe ue) {
    Value where = identities.definition(group.id()).orElseThrow();
    if (server.name().equals(group.server()) && !ue.subscribers().has(group.affiliateAs())) {
      where.fault(
          "this group's affiliate_as has no account at " + server.name(),
          "list it under gateway_ue.fronts, or leave affiliate_as out");
    }
    group.members().keySet().stream()
        .filter(member -> member.domain().equals(server.domain()))
        .findFirst()
        .ifPresent(
            member ->
                where.fault(
                    "%s cannot be a member of a group of ours: %s knows us as a gateway UE, which controls no calls"
                        .formatted(member, server.name()),
                    "have the group defined at " + server.name()));
  }

  private Optional<OAuth> oauth(Value value) {
    Section keys = value.section();
    Optional<URI> endpoint =
        endpoint(keys.require("token_endpoint", "https://idms.example.com/token"));
    Optional<String> clientId = keys.require("client_id", "iwf").text();
    Secret secret = secrets.read(keys, "client_secret").orElse(null);
    String scope = keys.get("scope").text().orElse(null);
    keys.finish();
    return endpoint.flatMap(uri -> clientId.map(id -> new OAuth(uri, id, secret, scope)));
  }

  /** The fault does not quote it, since a URL may hold a password. */
  private static Optional<URI> endpoint(Value value) {
    Optional<String> text = value.text();
    Optional<URI> uri = text.flatMap(GatewayUeReader::url).filter(GatewayUeReader::isPrivate);
    if (text.isPresent() && uri.isEmpty()) {
      value.fault(
          value.path() + " is not an https URL with no user name in it",
          "write it like https://idms.example.com/token; http will do only on loopback");
    }
    return uri;
  }

  private static Optional<URI> url(String text) {
    try {
      return Optional.of(new URI(text))
          .filter(uri -> uri.getHost() != null && uri.getUserInfo() == null)
          .filter(uri -> uri.getPort() <= Addresses.MAX_PORT);
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  private static boolean isPrivate(URI uri) {
    String host = uri.getHost().toLowerCase(Locale.ROOT).replaceAll("[\\[\\]]", "");
    boolean loopback =
        host.equals("localhost")
            || Addresses.ip(host).filter(InetAddress::isLoopbackAddress).isPresent();
    return "https".equalsIgnoreCase(uri.getScheme())
        || (loopback && "http".equalsIgnoreCase(uri.getScheme()));
  }

  /** Those at one system. */
  private final class Accounts {
    private final Optional<String> domain;
    private final Value oauthValue;
    private final Optional<OAuth> oauth;

    /** By the key that gave it, and what it gave. */
    private final Map<List<Object>, Value> taken = new HashMap<>();

    Accounts(Optional<String> domain, Value oauthValue) {
      this.domain = domain;
      this.oauthValue = oauthValue;
      this.oauth = oauthValue.isEmpty() ? Optional.empty() : oauth(oauthValue);
    }

    Optional<McpttId> user(Section keys) {
      Value value = keys.require("user", "sip:engine5@lmr.example.org");
      Optional<McpttId> id = identities.ours(value);
      if (id.isPresent() && id.equals(gateway)) {
        return value.refuse("is the gateway itself", "describe it under gateway_ue.gateway");
      }
      id.ifPresent(user -> users.put(value, user));
      return once(value, id);
    }

    Optional<Account> read(Section keys, Optional<McpttId> ours) {
      Optional<McpttId> mcpttId = mcpttId(keys.require("mcptt_id", "sip:gw1@mcptt.example.com"));
      Value publicValue = keys.get("public_identity");
      Optional<McpttId> publicIdentity =
          once(publicValue, publicValue.identity().or(() -> mcpttId));
      Optional<String> username = keys.get("username").text();
      Secret password = secrets.read(keys, "password").orElse(null);
      Optional<Tokens> tokens = tokens(keys);
      int profile = keys.get("profile_index").number(0, 255).orElse(0);
      keys.finish();
      if (Stream.of(ours, mcpttId, publicIdentity, tokens).anyMatch(Optional::isEmpty)) {
        return Optional.empty();
      }
      McpttId address = publicIdentity.orElseThrow();
      return Optional.of(
          new Account(
              ours.orElseThrow(),
              mcpttId.orElseThrow(),
              address,
              username.orElse(address.user() + "@" + address.domain()),
              password,
              tokens.orElseThrow(),
              profile));
    }

    private Optional<McpttId> mcpttId(Value value) {
      Optional<McpttId> id = value.identity();
      if (id.isPresent() && domain.filter(name -> !name.equals(id.get().domain())).isPresent()) {
        return value.refuse("is not in that system's domain", "end it with the system's domain");
      }
      id.ifPresent(theirs -> mcpttIds.put(value, theirs));
      return once(value, id);
    }

    private Optional<Tokens> tokens(Section keys) {
      Value file = keys.get(ACCESS_TOKEN_FILE);
      Value refresh = Secrets.source(keys, REFRESH_TOKEN);
      if (file.isPresent() && refresh.isPresent()) {
        file.fault(file.path() + " and " + refresh.key() + " are both given", "keep one of them");
        return Optional.empty();
      }
      if (!refresh.isPresent()) {
        Optional<Path> path = secrets.path(keys.require(ACCESS_TOKEN_FILE, "token.txt"));
        if (path.filter(one -> !Files.isReadable(one)).isPresent()) {
          file.warn(file + " cannot be read yet", "the gateway will wait for it");
        }
        return path.map(GatewayUe.TokenFile::new);
      }
      if (oauthValue.isEmpty()) {
        refresh.fault(
            refresh.path() + " has nowhere to be sent",
            "add gateway_ue.oauth, with token_endpoint and client_id");
      }
      return once(refresh, secrets.read(keys, REFRESH_TOKEN))
          .flatMap(token -> oauth.map(server -> new GatewayUe.RefreshToken(server, token)));
    }

    private <T> Optional<T> once(Value value, Optional<T> given) {
      Value first =
          given.map(one -> taken.putIfAbsent(List.of(value.key(), one), value)).orElse(null);
      if (first == null) {
        return given;
      }
      value.fault(
          value.path() + " is the same as on line " + first.line(), "give each account its own");
      return Optional.empty();
    }
  }
}
