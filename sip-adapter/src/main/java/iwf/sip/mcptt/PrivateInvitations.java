package iwf.sip.mcptt;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.SipRequest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Who calls whom and why, in the INVITE of a private call (TS 24.379 11.1.1). */
final class PrivateInvitations {
  private static final String PRIVATE = "private";
  private static final String FIRST_TO_ANSWER = "first-to-answer";

  private PrivateInvitations() {}

  static boolean isPrivate(McpttInfo info) {
    String type = info.get(InfoKey.SESSION_TYPE).orElse("");
    return type.equals(PRIVATE) || type.equals(FIRST_TO_ANSWER);
  }

  /** How our requests name a call that we place. */
  static McpttInfo naming(PrivateSignalling.Request request) {
    return McpttInfo.builder()
        .set(InfoKey.SESSION_TYPE, PRIVATE)
        .set(InfoKey.REQUEST_URI, request.callee().toString())
        .set(InfoKey.CALLING_USER_ID, request.caller().toString())
        .build();
  }

  /** The first of them says why, too. */
  static McpttInfo write(PrivateSignalling.Request request) {
    McpttInfo.Builder info = naming(request).toBuilder();
    switch (request.origin()) {
      case FORWARDED -> info.set(InfoKey.CALL_FORWARDING, true);
      case TRANSFERRED -> info.set(InfoKey.CALL_TRANSFER, true);
      case USER -> {}
    }
    if (request.replaces() != null) {
      info.set(InfoKey.TRANSFER_ANNOUNCED, true);
    }
    Trails.write(request.trail(), info);
    return info.build();
  }

  /** How our requests name a call that a peer placed. */
  static McpttInfo answering(PrivateInvitation invitation) {
    return McpttInfo.builder()
        .set(InfoKey.SESSION_TYPE, PRIVATE)
        .set(InfoKey.REQUEST_URI, invitation.caller().toString())
        .build();
  }

  /** It refuses only what it cannot read, since the order of the other refusals is the core's. */
  static PrivateInvitation read(
      SipRequest invite, Contents contents, McpttInfo info, Indicators indicators, Legs legs)
      throws Rejection {
    boolean fromFocus = Headers.isFromFocus(invite);
    List<McpttId> callees =
        fromFocus
            ? List.of(
                Contents.identity(info, InfoKey.REQUEST_URI)
                    .orElseThrow(() -> Contents.missing(InfoKey.REQUEST_URI)))
            : contents.resources().map(Contents::identities).orElse(null);
    return new PrivateInvitation(
        Invitations.caller(invite, info),
        fromFocus,
        callees,
        info.get(InfoKey.SESSION_TYPE).orElse("").equals(FIRST_TO_ANSWER),
        info.is(InfoKey.CALL_TO_FUNCTIONAL_ALIAS),
        Contents.identity(info, InfoKey.CALLED_FUNCTIONAL_ALIAS).orElse(null),
        Contents.identity(info, InfoKey.FUNCTIONAL_ALIAS).orElse(null),
        answerMode(invite, "Priv-Answer-Mode")
            .or(() -> answerMode(invite, "Answer-Mode"))
            .orElse(null),
        indicators,
        origin(info),
        Trails.read(info),
        Stream.concat(invite.header("Replaces").stream(), info.get(InfoKey.REPLACES).stream())
            .flatMap(name -> Replaces.parse(name).flatMap(legs::namedBy).stream())
            .findFirst()
            .orElse(null));
  }

  /** A value that we do not know is ignored. */
  private static Optional<AnswerMode> answerMode(SipRequest invite, String header) {
    return invite
        .value(header)
        .flatMap(
            value ->
                Stream.of(AnswerMode.values()).filter(mode -> value.is(mode.name())).findFirst());
  }

  private static Origin origin(McpttInfo info) {
    if (info.is(InfoKey.CALL_TRANSFER)) {
      return Origin.TRANSFERRED;
    }
    return info.is(InfoKey.CALL_FORWARDING) ? Origin.FORWARDED : Origin.USER;
  }
}
