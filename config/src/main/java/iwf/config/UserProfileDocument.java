package iwf.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** An MCPTT user profile (TS 24.484 8.3.2), as an entry of {@code users}. */
final class UserProfileDocument {
  private static final Map<String, String> EMERGENCY_ACTIONS =
      Map.of(
          "allow-emergency-group-call", "emergency-call",
          "allow-emergency-private-call", "emergency-call",
          "allow-activate-emergency-alert", "emergency-alert",
          "allow-imminent-peril-call", "imminent-peril");
  private static final Map<String, String> OTHER_ACTIONS =
      Map.of(
          "allow-cancel-group-emergency", "cancel-emergency",
          "allow-activate-adhoc-group-emergency-alert", "adhoc-alert",
          "allow-cancel-adhoc-group-emergency-alert", "cancel-adhoc-alert",
          "allow-to-recv-adhoc-group-call-participants-info", "see-adhoc-participants",
          "allow-regroup", "regroup");

  private final XmlElement profile;
  private final Findings findings;
  private final Draft user;

  private UserProfileDocument(XmlElement profile, Findings findings) {
    this.profile = profile;
    this.findings = findings;
    this.user = new Draft(profile.line());
  }

  static List<RosterEntry> read(XmlElement root, Findings findings) throws SettingsException {
    if (!root.name().equals("mcptt-user-profile")) {
      throw findings.fatal(
          root.line(),
          "<" + root.name() + "> is not the root of a user profile (TS 24.484)",
          "list only profiles and CSV under users");
    } else if (root.child("Status").isPresent() && !root.isTrue("Status", findings)) {
      findings.warn(
          root.line(),
          "this profile's <Status> is false, so it is not read",
          "enable it, or remove it");
      return List.of();
    }
    return List.of(new UserProfileDocument(root, findings).entry());
  }

  private RosterEntry entry() throws SettingsException {
    Optional<XmlElement> who = profile.all("MCPTTUserID").findFirst();
    XmlElement id =
        who.flatMap(one -> one.find("uri-entry"))
            .orElseThrow(
                () ->
                    findings.fatal(
                        profile.line(),
                        "this profile has no <MCPTTUserID>",
                        "add one, with a <uri-entry>"));
    user.put("id", id.scalar());
    who.flatMap(one -> one.find("display-name"))
        .or(() -> profile.find("alias-entry"))
        .ifPresent(name -> user.put("name", name.scalar()));
    profile
        .find("MissionCriticalOrganization")
        .ifPresent(one -> user.put("organization", one.scalar()));
    profile.child("ruleset").ifPresent(this::permissions);
    profile.all("FunctionalAliasList").findFirst().ifPresent(this::aliases);
    if (!profile.isTrue("allow-to-receive-private-call-from-any-user", findings)) {
      callers(profile, "IncomingPrivateCallList")
          .ifPresent(list -> user.put("private_calls.from", list));
    }
    if (profile.isTrue("allow-call-forwarding", findings)
        && profile.isTrue("call-forwarding-on", findings)) {
      forwarding();
    }
    return new RosterEntry(id.text(), findings, user::node);
  }

  /** An action that the rules do not name is not allowed. */
  private void permissions(XmlElement rules) {
    List<String> may = allowed(rules, EMERGENCY_ACTIONS);
    List<String> others = allowed(rules, OTHER_ACTIONS);
    // The reader of may takes an empty list as meant, and warns of any other with no emergency.
    if (may.isEmpty() && others.isEmpty()) {
      findings.warn(
          rules.line(),
          "these rules do not let the user raise an emergency",
          "check that this is meant");
    }
    user.put(
        "may",
        new Node.Sequence(
            rules.line(),
            Stream.concat(may.stream(), others.stream())
                .map(word -> Draft.text(rules.line(), word))
                .toList()));
    if (!rules.isTrue("allow-private-call", findings)
        && !rules.isTrue("allow-private-call-participation", findings)) {
      user.put("private_calls.allowed", Draft.text(rules.line(), "false"));
    }
  }

  private List<String> allowed(XmlElement rules, Map<String, String> wordByAction) {
    return wordByAction.entrySet().stream()
        .filter(action -> rules.isTrue(action.getKey(), findings))
        .map(Map.Entry::getValue)
        .distinct()
        .sorted()
        .toList();
  }

  private void aliases(XmlElement list) {
    List<Node> aliases = new ArrayList<>();
    for (XmlElement entry : list.children("entry").toList()) {
      Draft alias = new Draft(entry.line());
      entry.child("uri-entry").ifPresent(id -> alias.put("id", id.scalar()));
      callers(entry, "ListOfAllowedFAsToBeCalledFrom").ifPresent(from -> alias.put("from", from));
      aliases.add(alias.node());
    }
    user.put("aliases", new Node.Sequence(list.line(), aliases));
  }

  /** A list with no entries restricts nobody (TS 24.379 11.1.1.3.2). */
  private static Optional<Node> callers(XmlElement within, String listName) {
    List<Node> ids =
        within
            .all(listName)
            .flatMap(list -> list.all("uri-entry"))
            .map(XmlElement::scalar)
            .toList();
    return ids.isEmpty()
        ? Optional.empty()
        : Optional.of(new Node.Sequence(ids.get(0).line(), ids));
  }

  private void forwarding() {
    // So that a rule with neither a condition nor a target is refused, not passed over.
    user.put("forwarding", new Draft(profile.line()).node());
    profile
        .find("call-forwarding-condition")
        .ifPresent(one -> user.put("forwarding.when", one.scalar()));
    profile
        .find("call-forwarding-target")
        .ifPresent(one -> user.put("forwarding.to", one.scalar()));
    profile
        .find("call-forwarding-no-answer-timeout")
        .ifPresent(one -> user.put("forwarding.after", one.time()));
    if (profile.isTrue("forward-to-functional-alias", findings)) {
      user.put("forwarding.to_alias", Draft.text(profile.line(), "true"));
    }
  }
}
