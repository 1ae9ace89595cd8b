package iwf.sip.mcptt;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.SipRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who calls whom, in the two INVITEs of a group call: to the controlling function (TS 24.379
 * 6.3.2.1.3), and from it (6.3.3.1.2).
 */
final class Invitations {
  private Invitations() {}

  static McpttInfo write(Invitation invitation) {
    McpttId invitee = invitation.invitee();
    McpttInfo.Builder info =
        McpttInfo.builder()
            .set(InfoKey.SESSION_TYPE, invitation.type() == GroupType.CHAT ? "chat" : "prearranged")
            .set(InfoKey.REQUEST_URI, (invitee != null ? invitee : invitation.group()).toString())
            .set(InfoKey.CALLING_USER_ID, invitation.caller().toString());
    if (invitee != null) {
      info.set(InfoKey.CALLING_GROUP_ID, invitation.group().toString());
    } else if (invitation.clientId() != null) {
      info.set(InfoKey.CLIENT_ID, invitation.clientId());
    }
    if (invitation.broadcast()) {
      info.set(InfoKey.BROADCAST, true);
    }
    return info.build();
  }

  /** One identity serves both roles, so isfocus and the body tell which is meant. */
  static Invitation read(SipRequest invite, McpttInfo info, Endpoint endpoint, Legs legs)
      throws Rejection {
    boolean fromFocus = Headers.isFromFocus(invite);
    GroupType type = type(info);
    McpttId target = Contents.identity(info, InfoKey.REQUEST_URI).orElse(null);
    McpttId callingGroup = Contents.identity(info, InfoKey.CALLING_GROUP_ID).orElse(null);
    boolean broadcast = info.is(InfoKey.BROADCAST);
    String client = info.get(InfoKey.CLIENT_ID).orElse(null);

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
          Indicators.NONE,
          null);
    }

    if (target != null && callingGroup != null && !callingGroup.equals(target)) {
      throw Refusals.ofCall(Refusal.NOT_FROM_FOCUS);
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
        Indicators.NONE,
        null);
  }

  private static @Nullable GroupType type(McpttInfo info) throws Rejection {
    return switch (info.get(InfoKey.SESSION_TYPE).orElse("")) {
      case "" -> null;
      case "prearranged" -> GroupType.PREARRANGED;
      case "chat" -> GroupType.CHAT;
      default ->
          throw new Rejection(
              403, "session_type", "100 function not allowed due to unsupported session type");
    };
  }

  /** Older releases name the caller only in P-Asserted-Identity. */
  static McpttId caller(SipRequest request, McpttInfo info) throws Rejection {
    Optional<McpttId> named = Contents.identity(info, InfoKey.CALLING_USER_ID);
    return named
        .or(
            () ->
                request
                    .address("P-Asserted-Identity")
                    .flatMap(a -> McpttId.parse(a.uri().toString())))
        .orElseThrow(() -> Contents.missing(InfoKey.CALLING_USER_ID));
  }
}
