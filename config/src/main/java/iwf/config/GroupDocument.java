package iwf.config;

import iwf.core.directory.McpttId;
import java.util.List;
import java.util.Map;

/** A group document (TS 24.481 7.2), as entries of {@code groups}. */
final class GroupDocument {
  private static final Map<String, String> VALUES =
      Map.of(
          "on-network-max-participant-count", "max_participants",
          "on-network-minimum-number-to-start", "acknowledged_setup.minimum",
          "on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members",
              "acknowledged_setup.on_timeout");
  private static final Map<String, String> TIMES =
      Map.of(
          "on-network-hang-timer", "hang_time",
          "on-network-maximum-duration", "max_duration",
          "on-network-timeout-for-acknowledgement-of-required-members",
              "acknowledged_setup.timeout");

  private GroupDocument() {}

  static List<RosterEntry> read(XmlElement root, Identities identities, Findings findings)
      throws SettingsException {
    List<XmlElement> groups = root.children("list-service").toList();
    if (groups.isEmpty()) {
      throw findings.fatal(
          root.line(),
          "<"
              + root.name()
              + "> has no <list-service>, so this is not a group document (TS 24.481)",
          "list only group documents and CSV under groups");
    }
    return groups.stream().map(group -> entry(group, identities, findings)).toList();
  }

  private static RosterEntry entry(XmlElement service, Identities identities, Findings findings) {
    int line = service.line();
    Draft group = new Draft(line);
    group.put("id", Draft.text(line, service.uri()));
    service
        .child("display-name")
        .filter(name -> !name.text().isEmpty())
        .ifPresent(name -> group.put("name", name.scalar()));
    boolean invites = service.isTrue("on-network-invite-members", findings);
    group.put("type", Draft.text(line, invites ? "prearranged" : "chat"));
    if (isSet(service, "on-network-disabled")) {
      group.put("enabled", Draft.text(line, "false"));
    }
    // The rest is for whoever controls the group.
    if (McpttId.parse(service.uri()).flatMap(identities::serverOf).isEmpty()) {
      VALUES.forEach(
          (name, key) -> service.find(name).ifPresent(one -> group.put(key, one.scalar())));
      TIMES.forEach((name, key) -> service.find(name).ifPresent(one -> group.put(key, one.time())));
      if (service.isTrue("preconfigured-group-use-only", findings)) {
        group.put("preconfigured", Draft.text(line, "true"));
      }
      List<Node> members =
          service
              .children("list")
              .flatMap(list -> list.all("entry"))
              .map(GroupDocument::member)
              .toList();
      if (!members.isEmpty()) {
        group.put("members", new Node.Sequence(line, members));
      }
    }
    return new RosterEntry(service.uri(), findings, group::node);
  }

  private static Node member(XmlElement entry) {
    int line = entry.line();
    Draft member = new Draft(line);
    member.put("id", Draft.text(line, entry.uri()));
    entry.find("user-priority").ifPresent(priority -> member.put("priority", priority.scalar()));
    member.put("required", Draft.text(line, Boolean.toString(isSet(entry, "on-network-required"))));
    member.put(
        "receive_only", Draft.text(line, Boolean.toString(isSet(entry, "on-network-recvonly"))));
    return member.node();
  }

  /** These are empty elements, which count by being there. One that says false is believed. */
  private static boolean isSet(XmlElement parent, String name) {
    return parent.all(name).anyMatch(one -> !List.of("false", "0").contains(one.text()));
  }
}
