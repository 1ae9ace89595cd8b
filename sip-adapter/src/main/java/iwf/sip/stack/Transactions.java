package iwf.sip.stack;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The transactions in progress, and how messages find theirs (RFC 3261 17.1.3, 17.2.3). */
final class Transactions {
  /** In each direction. Most linger for 32 s after their answer. */
  private static final int MAX = 60_000;

  /** New calls stop short of the limit, so that those in progress can still be cleared. */
  private static final int MAX_OUTSIDE_DIALOGS = 50_000;

  private final Map<String, ClientTransaction> clients = new HashMap<>();
  private final Map<String, ServerTransaction> servers = new HashMap<>();
  private final Map<String, ServerTransaction> invitesByDialog = new HashMap<>();

  boolean add(ClientTransaction client) {
    return clients.size() < MAX && clients.putIfAbsent(client.key(), client) == null;
  }

  boolean add(ServerTransaction server) {
    SipRequest request = server.request();
    if (servers.size() >= (request.tag("To").isEmpty() ? MAX_OUTSIDE_DIALOGS : MAX)) {
      return false;
    }
    servers.put(key(request, request.method()), server);
    if (request.method().equals("INVITE")) {
      invitesByDialog.putIfAbsent(ackKey(request, server.localTag()), server);
    }
    return true;
  }

  void remove(ClientTransaction client) {
    clients.remove(client.key(), client);
  }

  void remove(ServerTransaction server) {
    servers.remove(key(server.request(), server.request().method()), server);
    invitesByDialog.remove(ackKey(server.request(), server.localTag()), server);
  }

  @Nullable ClientTransaction client(SipResponse response) {
    return clients.get(ClientTransaction.key(response.branch(), response.method()));
  }

  /** The transaction of this method that a request repeats or cancels. */
  @Nullable ServerTransaction server(SipRequest request, String method) {
    return servers.get(key(request, method));
  }

  /** The ACK of a refusal has the INVITE's branch; that of a 2xx has only the dialog. */
  @Nullable ServerTransaction acknowledgedBy(SipRequest ack) {
    ServerTransaction invite = server(ack, "INVITE");
    return invite != null ? invite : invitesByDialog.get(ackKey(ack, ack.tag("To")));
  }

  /** More than the branch, since older peers reuse theirs or send none. */
  private static String key(SipRequest request, String method) {
    return String.join(
        " ",
        request.branch(),
        method,
        request.callId(),
        request.tag("From"),
        Long.toString(request.cseq()));
  }

  private static String ackKey(SipRequest request, String localTag) {
    return request.callId() + " " + localTag + " " + request.cseq();
  }

  void lost(Connection connection) {
    List.copyOf(clients.values()).forEach(client -> client.lost(connection));
  }

  boolean anyPending() {
    return clients.values().stream().anyMatch(ClientTransaction::isPending)
        || invitesByDialog.values().stream().anyMatch(ServerTransaction::awaitsAck);
  }

  void terminateAll() {
    List.copyOf(clients.values()).forEach(ClientTransaction::terminate);
    List.copyOf(servers.values()).forEach(ServerTransaction::terminate);
  }
}
