package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Multipart;
import iwf.sip.stack.SipRequest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How we put things to the far end of one leg.
 *
 * @param naming the mcptt-info by which our requests name the call
 */
record Wording(McpttInfo naming, ResourcePriorities priorities) {

  Wording(McpttInfo naming, Peer peer) {
    this(naming, peer.settings().priorities());
  }

  /** Completes an INVITE. SDP comes first (TS 24.379 6.5). */
  void invite(SipRequest invite, BodyPart sdp, @Nullable McpttId user, Indicators indicators) {
    McpttInfo.Builder info = naming.toBuilder();
    if (user != null) {
      info.set(InfoKey.CALLING_USER_ID, user.toString());
    }
    if (indicators.priority() != null) {
      invite.add(ResourcePriorities.HEADER, priorities.of(indicators.priority()));
    }
    List<BodyPart> parts =
        new ArrayList<>(List.of(sdp, Contents.part(stating(indicators, info).build())));
    if (indicators.location() != null) {
      parts.add(Contents.part(indicators.location()));
    }
    invite.body(Multipart.join(parts));
  }

  /** A refusal that says how things stand (6.3.3.1.14). */
  Rejection refusal(Refusal refusal, Indicators standing) {
    Rejection rejection = Refusals.ofCall(refusal);
    return standing.isEmpty()
        ? rejection
        : rejection.with(Contents.part(stating(standing).build()));
  }

  McpttInfo.Builder stating(Indicators indicators) {
    return stating(indicators, McpttInfo.builder());
  }

  private McpttInfo.Builder stating(Indicators indicators, McpttInfo.Builder info) {
    return Indications.write(indicators, Invitations.isAdhoc(naming), info);
  }
}
