package iwf.sip.mcptt;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.core.directory.McpttId;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.security.LinkPolicy;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds an MCPTT system to the identities that it may assert: those of its own domain, and of any
 * that the settings add.
 *
 * <p>About a group of its own it reports rather than asserts, and the caller may be anybody. That
 * could be an emergency, so it is not refused. A stranger gets a name in the system's domain.
 */
final class Assertions implements Layer {
  private static final Logger LOG = LoggerFactory.getLogger(Assertions.class);
  private static final String REASON = "foreign_identity";
  private static final int MAX_REMEMBERED = 100;

  private final Endpoint endpoint;
  private final McpttPeer system;
  private final UnaryOperator<McpttId> wireName;
  private final Map<String, Boolean> explained = new Recent<>(MAX_REMEMBERED);

  Assertions(Endpoint endpoint, McpttPeer system, UnaryOperator<McpttId> wireName) {
    this.endpoint = endpoint;
    this.system = system;
    this.wireName = wireName;
  }

  /** Whom its floor control may name as talking. Ours talk on its groups too. */
  Set<String> talkers() {
    Set<String> domains = new HashSet<>(system.policy().asserts());
    domains.add(system.domain());
    domains.add(endpoint.settings.domain());
    return domains;
  }

  @Override
  public void read(SipMessage arrived) throws Rejection {
    if (!(arrived instanceof SipRequest request)
        || system.policy().asserts().contains(LinkPolicy.ANY)) {
      return;
    }
    Contents contents;
    McpttInfo info;
    try {
      contents = Contents.of(request);
      info = contents.info();
    } catch (Rejection unreadable) {
      // It names nobody, and whoever needs it refuses it in its turn.
      return;
    }
    McpttId regroup = foreignRegroup(request, info);
    boolean reports =
        request.isInDialog() || regroup != null || isAboutItsGroup(request, contents, info);
    if (info.get(InfoKey.CALLING_USER_ID).isEmpty()) {
      checkHeader(request, reports);
    }
    McpttInfo.Builder believed = info.toBuilder();
    boolean changed = regroup != null;
    if (regroup != null) {
      believed.set(InfoKey.CALLING_GROUP_ID, standInFor(regroup).toString());
    }
    for (InfoKey<String> key :
        reports
            ? List.of(InfoKey.CALLING_USER_ID, InfoKey.ORIGINATED_BY)
            : List.of(InfoKey.CALLING_USER_ID)) {
      McpttId user = named(info, key);
      if (user == null || mayAssert(user) || (reports && endpoint.isOurs(user))) {
        continue;
      } else if (!reports) {
        throw refusal(user);
      }
      disbelieve(user);
      believed.set(key, standInFor(user).toString());
      changed = true;
    }
    if (changed) {
      request.setParts(contents.with(believed.build()));
    }
  }

  /** Another system's temporary group, to which a group of this one's invites its members. */
  private @Nullable McpttId foreignRegroup(SipRequest request, McpttInfo info) throws Rejection {
    McpttId group = named(info, InfoKey.CALLING_GROUP_ID);
    McpttId constituent = named(info, InfoKey.ASSOCIATED_GROUP_ID);
    if (group == null || mayAssert(group) || constituent == null || !mayAssert(constituent)) {
      return null;
    }
    boolean invites =
        request.method().equals("INVITE")
            && Headers.isFromFocus(request)
            && !PrivateInvitations.isPrivate(info);
    return invites ? group : null;
  }

  /** Also refuses a request that speaks for a group which is not the system's. */
  private boolean isAboutItsGroup(SipRequest request, Contents contents, McpttInfo info)
      throws Rejection {
    McpttId group = named(info, InfoKey.CALLING_GROUP_ID);
    boolean invite = request.method().equals("INVITE");
    boolean fromFocus = invite && Headers.isFromFocus(request);
    boolean speaksForGroup =
        invite
            ? !PrivateInvitations.isPrivate(info)
            : request.method().equals("MESSAGE")
                && MessageKind.of(contents, info).procedure == MessageKind.Procedure.ALERT;
    if (group == null || !speaksForGroup) {
      return false;
    }
    // A member's request may name its target in either element, or in both.
    McpttId target = Objects.requireNonNullElse(named(info, InfoKey.REQUEST_URI), group);
    if (!fromFocus && group.equals(target)) {
      return false;
    } else if (!mayAssert(group)) {
      throw refusal(group);
    }
    return true;
  }

  /** Where the body names no caller, P-Asserted-Identity does. It may be a function's own. */
  private void checkHeader(SipRequest request, boolean reports) throws Rejection {
    McpttId user = Invitations.assertedIn(request).orElse(null);
    if (user == null || mayAssert(user) || isFunction(user)) {
      return;
    } else if (reports) {
      request.replace(
          "P-Asserted-Identity", "<" + (endpoint.isOurs(user) ? user : standInFor(user)) + ">");
    } else if (request.method().equals("INVITE")) {
      throw refusal(user);
    } else {
      request.remove("P-Asserted-Identity");
    }
  }

  private boolean isFunction(McpttId id) {
    return Stream.of(system.controlling(), system.participating())
        .anyMatch(psi -> McpttId.parse(psi).equals(Optional.of(id)));
  }

  private boolean mayAssert(McpttId id) {
    String domain = wireName.apply(id).domain();
    return domain.equalsIgnoreCase(system.domain()) || system.policy().asserts().contains(domain);
  }

  /** One for each stranger, so that one's cancellation does not clear another's alert. */
  private McpttId standInFor(McpttId user) {
    return McpttId.parse(
            "sip:"
                + user.user()
                + "%40"
                + user.domain().replaceAll("[\\[:\\]]", "-")
                + "@"
                + system.domain())
        .orElseGet(
            () ->
                McpttId.of(
                    "sip:"
                        + UUID.nameUUIDFromBytes(user.toString().getBytes(UTF_8))
                        + "@"
                        + system.domain()));
  }

  private static @Nullable McpttId named(McpttInfo info, InfoKey<String> key) {
    return info.get(key).flatMap(McpttId::parse).orElse(null);
  }

  private void disbelieve(McpttId id) {
    endpoint.meters.dropped(REASON);
    explain(id);
  }

  private Rejection refusal(McpttId id) {
    explain(id);
    return new Rejection(403, REASON, "you may not assert identities of " + id.domain());
  }

  private void explain(McpttId id) {
    if (explained.put(id.domain(), true) == null) {
      LOG.warn(
          "{} spoke for {}, and is not believed. If it should be, add {} to its asserts",
          system.name(),
          id,
          id.domain());
    }
  }
}
