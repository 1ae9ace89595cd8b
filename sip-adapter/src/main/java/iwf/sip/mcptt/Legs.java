package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Urgency;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipUri;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The legs in progress, and the identities of the sessions that we control (TS 24.379 4.5). */
final class Legs {
  static final int MAX = 10_000;

  /** Room beyond the limit that only emergency calls may take. */
  private static final int EMERGENCY_RESERVE = 1_000;

  private static final String SESSION_PREFIX = "session-";

  final PrivateKeys privateKeys;

  private final Endpoint endpoint;
  private final Set<Leg> legs = ConcurrentHashMap.newKeySet();

  /** A call may outlast its MCPTT legs, so the latest stay. The core knows which calls are over. */
  private final Map<String, McpttId> groupsBySession = new Recent<>(2 * MAX);

  private boolean closed;

  Legs(Endpoint endpoint) {
    this.endpoint = endpoint;
    this.privateKeys = new PrivateKeys(endpoint);
  }

  /** Any thread may ask. */
  int count() {
    return legs.size();
  }

  boolean haveRoom(Indicators indicators) {
    boolean emergency = indicators.declared() != Urgency.NORMAL;
    return !closed && legs.size() < MAX + (emergency ? EMERGENCY_RESERVE : 0);
  }

  void add(Leg leg) {
    legs.add(leg);
  }

  void remove(Leg leg) {
    legs.remove(leg);
  }

  void close() {
    closed = true;
    List.copyOf(legs).forEach(Leg::abort);
  }

  /** Our Contact as the controlling function: the session's identity, if the call has a name. */
  String focusContact(@Nullable String session, Peer peer, Hop local) {
    if (session == null) {
      return endpoint.contact(peer, local) + ";isfocus";
    }
    return endpoint.contact(SESSION_PREFIX + session, peer, local) + ";isfocus";
  }

  Optional<String> sessionNamedBy(SipUri uri) {
    String user = uri.user();
    return user.startsWith(SESSION_PREFIX) && !user.equals(endpoint.settings.identity().user())
        ? Optional.of(user.substring(SESSION_PREFIX.length()))
        : Optional.empty();
  }

  Optional<McpttId> groupOf(String session) {
    return Optional.ofNullable(groupsBySession.get(session))
        .or(() -> legs.stream().flatMap(leg -> leg.groupOf(session).stream()).findFirst());
  }

  /** The answered leg with this dialog. */
  Optional<Leg> namedBy(Replaces name) {
    return legs.stream().filter(leg -> leg.call != null && leg.call.isNamedBy(name)).findFirst();
  }

  void remember(String session, McpttId group) {
    groupsBySession.put(session, group);
  }
}
