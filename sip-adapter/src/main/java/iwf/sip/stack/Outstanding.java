package iwf.sip.stack;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a stack still waits for. JAIN-SIP's transactions end with an INVITE's 2xx, so later copies
 * of that 2xx, and its ACK, find their way here (RFC 3261 13.2.2.4, 13.3.1.4).
 */
final class Outstanding {
  /** In the order sent, which those that fall back to UDP keep. */
  private final Set<ClientTransaction> unanswered = new LinkedHashSet<>();

  private final Map<String, ClientTransaction> ourInvitesByBranch = new HashMap<>();
  private final Map<String, ServerTransaction> theirInvitesByDialog = new HashMap<>();

  void sent(ClientTransaction request) {
    unanswered.add(request);
  }

  void finished(ClientTransaction request) {
    unanswered.remove(request);
  }

  void expect2xx(String branch, ClientTransaction invite) {
    ourInvitesByBranch.put(branch, invite);
  }

  void expectNo2xx(String branch) {
    ourInvitesByBranch.remove(branch);
  }

  int expecting2xx() {
    return ourInvitesByBranch.size();
  }

  /** The INVITE, already answered once, for which this is a further 2xx. */
  @Nullable ClientTransaction answeredAgainBy(SipResponse response) {
    return response.isSuccess() && response.method().equals("INVITE")
        ? ourInvitesByBranch.get(response.branch())
        : null;
  }

  void expectAck(ServerTransaction invite) {
    theirInvitesByDialog.putIfAbsent(ackKey(invite.request(), invite.localTag()), invite);
  }

  void expectNoAck(ServerTransaction invite) {
    theirInvitesByDialog.remove(ackKey(invite.request(), invite.localTag()), invite);
  }

  @Nullable ServerTransaction acknowledgedBy(SipRequest ack) {
    return theirInvitesByDialog.get(ackKey(ack, ack.toTag()));
  }

  private static String ackKey(SipRequest request, String localTag) {
    return request.callId() + " " + localTag + " " + request.cseq();
  }

  void lost(Connection connection) {
    List.copyOf(unanswered).forEach(request -> request.lost(connection));
  }

  /** Whether a stopping stack has anything to wait for. */
  boolean anyPending() {
    return unanswered.stream().anyMatch(ClientTransaction::isPending)
        || theirInvitesByDialog.values().stream().anyMatch(ServerTransaction::awaitsAck);
  }

  void clear() {
    unanswered.clear();
    ourInvitesByBranch.clear();
    theirInvitesByDialog.clear();
  }
}
