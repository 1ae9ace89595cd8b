package iwf.server;

import iwf.config.GatewayUe;
import iwf.config.Settings;
import iwf.core.directory.GroupProfile;
import iwf.security.TlsMaterial;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code iwf check} understood, for a person to compare with what they meant. */
final class Summary {
  private Summary() {}

  static List<String> of(Settings settings) {
    List<String> lines = new ArrayList<>();
    TlsMaterial tls = settings.sip().tls();
    if (tls != null) {
      lines.add("  TLS as %s: until %s".formatted(String.join(", ", tls.names()), tls.expiry()));
    }
    for (Settings.Server server : settings.servers()) {
      lines.add("  MCPTT system %s: %s".formatted(server.name(), server.domain()));
      if (server.gatewayUe() != null) {
        lines.addAll(describe(server.gatewayUe()));
      }
    }
    if (settings.clients() != null) {
      lines.add(
          "  clients: through "
              + settings.clients().link().addresses().stream()
                  .map(Object::toString)
                  .collect(Collectors.joining(", ")));
    }
    for (Settings.Radio radio : settings.radios()) {
      lines.add("  radio system %s: %s".formatted(radio.system().name(), radio.adapterName()));
    }
    settings.directory().groups().forEach(group -> lines.add(describe(group)));
    lines.add("  user profiles: " + settings.directory().userCount());
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    for (String identity : settings.keys().identities()) {
      lines.add(
          "  keys of %s: until %s".formatted(identity, settings.keys().lastsUntil(identity, now)));
    }
    return lines;
  }

  private static List<String> describe(GatewayUe ue) {
    List<String> lines = new ArrayList<>();
    lines.add("    as a gateway UE, authorised by " + (ue.byRegister() ? "REGISTER" : "PUBLISH"));
    Stream.concat(Stream.of(ue.gateway()), ue.fronted().stream())
        .forEach(one -> lines.add("    %s is %s there".formatted(one.ours(), one.mcpttId())));
    lines.add("    other radios call and alert as the gateway, and cannot be called");
    lines.add("    its phones cannot join our groups, or be told of ad hoc alerts that we control");
    return lines;
  }

  private static String describe(GroupProfile group) {
    List<String> facts = new ArrayList<>();
    facts.add(group.type().name().toLowerCase(Locale.ROOT));
    facts.add(
        group.server() != null
            ? "controlled by " + group.server()
            : "controlled here, members: " + group.members().size());
    group.talkgroups().forEach((system, number) -> facts.add(system + " talkgroup " + number));
    if (!group.enabled()) {
      facts.add("disabled");
    }
    return "  group %s \"%s\": %s".formatted(group.id(), group.name(), String.join(", ", facts));
  }
}
