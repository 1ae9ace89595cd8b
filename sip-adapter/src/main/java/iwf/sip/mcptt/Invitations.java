package iwf.sip.mcptt;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.SipRequest;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who calls whom, in the two INVITEs of a group call: to the controlling function (TS 24.379
 * 6.3.2.1.3), and from it (6.3.3.1.2).
 */
final class Invitations {
  private Invitations() {}

  /**
   * The identity whose system gets the INVITE. A member goes by way of its own group's function.
   */
  static McpttId destination(Invitation invitation) {
    Constituent constituent = invitation.constituent();
    if (invitation.invitee() != null) {
      return invitation.invitee();
    }
    return constituent == null || constituent.isFunction()
        ? invitation.group()
        : constituent.group();
  }

  static boolean isBetweenFunctions(Invitation invitation) {
    return invitation.constituent() != null && invitation.constituent().isFunction();
  }

  static boolean isAdhoc(McpttInfo info) {
    return info.get(InfoKey.SESSION_TYPE).orElse("").equals("adhoc");
  }

  static McpttInfo write(Invitation invitation) {
    McpttInfo.Builder info = naming(invitation, invitation.invitee(), invitation.caller());
    if (!invitation.fromFocus() && invitation.clientId() != null) {
      info.set(InfoKey.CLIENT_ID, invitation.clientId());
    }
    return info.build();
  }

  /** How our requests name a call that a peer asked for: as if we had invited the peer. */
  static McpttInfo answering(Invitation invitation) {
    Constituent constituent = invitation.constituent();
    if (invitation.invitee() != null) {
      return naming(invitation, null, invitation.invitee()).build();
    }
    McpttId farEnd =
        constituent != null && constituent.isFunction() ? constituent.group() : invitation.caller();
    return naming(invitation, farEnd, invitation.caller()).build();
  }

  private static McpttInfo.Builder naming(
      Invitation invitation, @Nullable McpttId invitee, McpttId caller) {
    McpttInfo.Builder info =
        McpttInfo.builder()
            .set(InfoKey.REQUEST_URI, (invitee != null ? invitee : invitation.group()).toString())
            .set(InfoKey.CALLING_USER_ID, caller.toString());
    if (invitation.type() != null) {
      info.set(InfoKey.SESSION_TYPE, invitation.type().name().toLowerCase(Locale.ROOT));
    }
    if (invitation.type() == GroupType.ADHOC) {
      info.set(InfoKey.ADHOC_ALERT_GROUP, true);
    }
    if (invitation.broadcast()) {
      info.set(InfoKey.BROADCAST, true);
    }
    if (invitee != null) {
      info.set(InfoKey.CALLING_GROUP_ID, invitation.group().toString());
    }
    Constituent constituent = invitation.constituent();
    if (constituent != null && !constituent.isFunction()) {
      info.set(InfoKey.ASSOCIATED_GROUP_ID, constituent.group().toString());
    } else if (constituent != null && invitee == null) {
      info.set(InfoKey.CALLING_GROUP_ID, constituent.group().toString());
      if (constituent.leg() == Constituent.Leg.FUNCTION_WITH_REQUIRED) {
        info.set(InfoKey.REQUIRED, true);
      }
    }
    return info;
  }

  /** One identity serves both roles, so isfocus and the body tell which is meant. */
  static Invitation read(
      SipRequest invite, McpttInfo info, Indicators indicators, Endpoint endpoint, Legs legs)
      throws Rejection {
    boolean fromFocus = Headers.isFromFocus(invite);
    GroupType type = type(info);
    McpttId target = Contents.identity(info, InfoKey.REQUEST_URI).orElse(null);
    McpttId callingGroup = Contents.identity(info, InfoKey.CALLING_GROUP_ID).orElse(null);
    boolean broadcast = info.is(InfoKey.BROADCAST);
    String client = info.get(InfoKey.CLIENT_ID).orElse(null);

    Constituent constituent =
        Contents.identity(info, InfoKey.ASSOCIATED_GROUP_ID)
            .map(group -> new Constituent(group, Constituent.Leg.MEMBER))
            .orElse(null);
    if (fromFocus) {
      if (callingGroup == null && client != null) {
        throw Refusals.ofCall(Refusal.FOCUS_ALREADY_ASSIGNED);
      }
      if (callingGroup == null || target == null) {
        throw Contents.missing(target == null ? InfoKey.REQUEST_URI : InfoKey.CALLING_GROUP_ID);
      }
      if (!endpoint.isOurs(target)) {
        throw Refusals.ofCall(Refusal.UNKNOWN_USER);
      }
      return new Invitation(
          callingGroup,
          caller(invite, info),
          target,
          null,
          type,
          broadcast,
          null,
          indicators,
          constituent);
    }

    if (target != null && callingGroup != null && !callingGroup.equals(target)) {
      // Only the core knows whether the target is a temporary group, or a user after all.
      constituent =
          new Constituent(
              callingGroup,
              info.is(InfoKey.REQUIRED)
                  ? Constituent.Leg.FUNCTION_WITH_REQUIRED
                  : Constituent.Leg.FUNCTION);
    }
    Headers.checkAcceptContact(invite);
    String session = legs.sessionNamedBy(invite.uri()).orElse(null);
    if (session != null) {
      McpttId group =
          legs.groupOf(session).orElseThrow(() -> Refusals.ofCall(Refusal.NO_SUCH_CALL));
      target = target != null ? target : group;
    }
    if (target == null) {
      throw Contents.missing(InfoKey.REQUEST_URI);
    }
    return new Invitation(
        target,
        caller(invite, info),
        null,
        client,
        type,
        broadcast,
        session,
        indicators,
        constituent);
  }

  private static @Nullable GroupType type(McpttInfo info) throws Rejection {
    return switch (info.get(InfoKey.SESSION_TYPE).orElse("")) {
      case "" -> null;
      case "prearranged" -> GroupType.PREARRANGED;
      case "chat" -> GroupType.CHAT;
      case "adhoc" -> GroupType.ADHOC;
      default ->
          throw new Rejection(
              403, "session_type", "100 function not allowed due to unsupported session type");
    };
  }

  static McpttId caller(SipRequest request, McpttInfo info) throws Rejection {
    return namedCaller(request, info).orElseThrow(() -> Contents.missing(InfoKey.CALLING_USER_ID));
  }

  /** Older releases name the caller only in P-Asserted-Identity. */
  static Optional<McpttId> namedCaller(SipRequest request, McpttInfo info) throws Rejection {
    Optional<McpttId> named = Contents.identity(info, InfoKey.CALLING_USER_ID);
    return named.or(() -> assertedIn(request));
  }

  static Optional<McpttId> assertedIn(SipRequest request) {
    return request.address("P-Asserted-Identity").flatMap(a -> McpttId.parse(a.uri().toString()));
  }
}
