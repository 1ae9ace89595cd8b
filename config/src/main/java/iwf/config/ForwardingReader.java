package iwf.config;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** A user's {@code forwarding}, read once every id and alias in the file is known. */
final class ForwardingReader {
  private static final String IMMEDIATE = "immediate";
  private static final String NO_ANSWER = "no-answer";
  private static final String UNREACHABLE = "unreachable";

  /** The name of a radio that has no entry: UNIT, or UNIT.SYSTEM. */
  private static final Pattern UNIT = Pattern.compile("[0-9]++(?:\\..++)?");

  private final Identities identities;
  private final Aliases aliases;

  ForwardingReader(Identities identities, Aliases aliases) {
    this.identities = identities;
    this.aliases = aliases;
  }

  ForwardingRule read(Value section, Optional<McpttId> user) {
    if (section.isEmpty()) {
      return ForwardingRule.NONE;
    }
    Section keys = section.section();
    String when =
        keys.require("when", NO_ANSWER)
            .oneOf(List.of(IMMEDIATE, NO_ANSWER, UNREACHABLE))
            .orElse("");
    Duration after =
        keys.get("after")
            .duration(FloorKeys.SHORTEST, PrivateCallsReader.MAX_RING)
            .orElse(ForwardingRule.NONE.after());
    Value to = keys.require("to", "sip:name@domain");
    Optional<Boolean> toAlias = keys.get("to_alias").flag();
    keys.finish();

    Optional<Addressee> target =
        identities
            .routable(to)
            .map(id -> new Addressee(id, toAlias.orElse(!aliases.holdersOf(id).isEmpty())));
    if (target.isPresent() && user.isPresent()) {
      if (target.get().isAlias()) {
        checkAlias(to, target.get().id(), user.get());
      } else {
        checkUser(to, target.get().id(), user.get());
      }
    }
    return new ForwardingRule(
        when.equals(IMMEDIATE),
        when.equals(NO_ANSWER),
        when.equals(UNREACHABLE),
        after,
        target.orElse(null));
  }

  private void checkUser(Value to, McpttId target, McpttId user) {
    Optional<Value> definition = identities.definition(target);
    if (target.equals(user)) {
      to.reject("is this same user", "forward to somebody else");
    } else if (identities.isGroup(target)) {
      to.reject("is a group, which takes no private calls", "forward to a user or an alias");
    } else if (definition.isEmpty() && !aliases.holdersOf(target).isEmpty()) {
      to.reject("is an alias, and to_alias says that it is not", "remove to_alias");
    } else if (definition.isEmpty()
        && identities.isOurs(target)
        && !UNIT.matcher(target.user()).matches()) {
      to.warn(
          to + " is no user or alias in this file, so forwarded calls will fail",
          "check its spelling, or add it under users");
    }
  }

  /** An MCPTT system's alias may have holders that only that system knows. */
  private void checkAlias(Value to, McpttId alias, McpttId user) {
    Set<McpttId> holders = aliases.holdersOf(alias);
    if (holders.isEmpty()) {
      aliases.checkIsNobodysId(to);
    }
    if (to.isFaulty() || !identities.isOurs(alias)) {
      return;
    }
    if (holders.equals(Set.of(user))) {
      to.reject("is an alias that only this same user holds", "forward to somebody else");
    } else if (holders.isEmpty()) {
      to.warn(
          to + " is an alias that nobody holds, so forwarded calls will fail",
          "check its spelling, or add it to a user's aliases");
    }
  }
}
