package iwf.config;

import iwf.config.Settings.Server;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.UserProfile;
import iwf.security.KeyMaterial;
import iwf.security.Protection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The key sets that each link's protection needs, so that no call is the first to miss one. */
final class KeyNeeds {
  private static final int MAX_NAMED = 5;
  private static final String ADD = "add what your KMS issues to keys, or use iwf keys issue";

  private final KeyMaterial material;
  private final McpttId ownIdentity;
  private final Directory directory;
  private final boolean hasPrivateCalls;
  private final Findings findings;
  private final int line;

  /** Findings are put on the {@code line} of {@code keys}. */
  KeyNeeds(
      KeyMaterial material,
      McpttId ownIdentity,
      Directory directory,
      List<RadioSystem> systems,
      Findings findings,
      int line) {
    this.material = material;
    this.ownIdentity = ownIdentity;
    this.directory = directory;
    this.hasPrivateCalls = systems.stream().anyMatch(one -> one.abilities().hasPrivateCalls());
    this.findings = findings;
    this.line = line;
  }

  void checkServer(Server server) {
    String name = Value.quote(server.name());
    if (server.gatewayUe() != null) {
      checkAccounts(server, server.gatewayUe(), name);
    } else if (server.policy().protects(Protection.SPEECH)) {
      checkPrivateCalls(name);
    }
  }

  /** Each account signs its own CSK and PCKs, and is sent PCKs under its own name. */
  private void checkAccounts(Server server, GatewayUe ue, String name) {
    List<McpttId> missing =
        lacking(
            Stream.concat(Stream.of(ue.gateway()), ue.fronted().stream())
                .map(GatewayUe.Account::mcpttId));
    if (missing.isEmpty()) {
      return;
    }
    if (server.policy().needsLinkKey()) {
      findings.fault(line, none(missing) + ", so no CSK can be sent to " + name, ADD);
    } else if (server.policy().protects(Protection.SPEECH) && hasPrivateCalls) {
      findings.fault(line, none(missing) + ", so private calls with " + name + " fail", ADD);
    }
  }

  void checkClients(Server link) {
    List<McpttId> missing = lacking(Stream.of(ownIdentity));
    if (link.policy().needsLinkKey() && !missing.isEmpty()) {
      findings.fault(line, none(missing) + ", so no client's CSK can be read", ADD);
    } else if (link.policy().protects(Protection.SPEECH)) {
      checkPrivateCalls("clients");
    }
  }

  /** The gateway's key set can sign for a radio. A caller, though, usually keys for the callee. */
  private void checkPrivateCalls(String link) {
    List<McpttId> gateway = lacking(Stream.of(ownIdentity));
    List<McpttId> users =
        lacking(directory.users().stream().filter(this::calls).map(UserProfile::id));
    if (!users.isEmpty() && !gateway.isEmpty()) {
      findings.fault(
          line,
          none(users) + ", nor of the gateway, so private calls with " + link + " fail",
          ADD + "; or give those users private_calls: {allowed: false}");
    } else if (!users.isEmpty()) {
      findings.warn(
          line,
          none(users) + ", so a private call from " + link + " must be keyed for the gateway",
          ADD);
    } else if (!gateway.isEmpty() && hasPrivateCalls) {
      findings.warn(
          line,
          none(gateway) + ", so radios that are not under users have no private calls with " + link,
          ADD);
    }
  }

  private boolean calls(UserProfile user) {
    return user.privateCalls().allowed()
        && directory.radiosOf(user.id()).stream()
            .anyMatch(radio -> radio.system().abilities().hasPrivateCalls());
  }

  private List<McpttId> lacking(Stream<McpttId> identities) {
    return identities.filter(id -> !material.holds(id.toString())).toList();
  }

  private static String none(List<McpttId> identities) {
    int more = identities.size() - MAX_NAMED;
    return identities.stream()
        .limit(MAX_NAMED)
        .map(McpttId::toString)
        .collect(
            Collectors.joining(
                ", ", "keys has no key set of ", more > 0 ? " and " + more + " more" : ""));
  }
}
