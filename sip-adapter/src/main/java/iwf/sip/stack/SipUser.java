package iwf.sip.stack;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Set;

/** What a stack asks of its user, and tells it. All come on the loop, unless they say not. */
public interface SipUser {
  /**
   * A new request outside any dialog; answer it now or later. The stack itself deals with
   * retransmissions, ACK, CANCEL, 100 Trying, and requests for dialogs that do not exist (481).
   */
  void request(ServerTransaction transaction);

  /** Whether a host may send us requests. Any other gets 403, and costs no state. */
  boolean admits(InetAddress host);

  /** Whether a new request may use the room that is kept back in a flood. A guess will do. */
  default boolean seemsUrgent(SipRequest request) {
    return false;
  }

  /** Whether a host that is admitted must use TLS. What it sends in clear gets no answer. */
  default boolean needsTls(InetAddress host) {
    return false;
  }

  /**
   * The names, in lower case, of which a host must prove one to connect by TLS. Empty if it may
   * not. Called on the sockets' thread.
   */
  default Set<String> tlsNames(InetAddress host) {
    return Set.of();
  }

  /** The sent-by of our Via, for a request that leaves from this listening address. */
  default String sentBy(Hop local, Hop remote) {
    return local.hostPort();
  }

  /**
   * Where to answer a request that came by UDP from an admitted host.
   *
   * @param standard the source's host, with the Via's port, 5060, or the source's port if the Via
   *     has {@code rport} (RFC 3261 18.2.2, RFC 3581)
   */
  default InetSocketAddress responseAddress(InetSocketAddress source, InetSocketAddress standard) {
    return standard;
  }

  /** An admitted host sent a request, in a dialog or not. It is about to be handled. */
  default void heard(SipRequest request, Hop source) {}

  /**
   * We refused a request, by the stack's decision or the user's. The stack's own method and reason
   * labels are few: a method that no RFC defines is {@code OTHER}.
   */
  default void refused(String method, int status, String reason) {}

  /** A message or a connection was dropped, for one of a few reasons. Called on any thread. */
  default void dropped(String reason) {}

  /** A message as it is on the wire, to or from any host. The octets must be left as they are. */
  default void passed(boolean sent, Hop local, Hop remote, byte[] octets) {}

  /** The code point of all that the stack sends (RFC 2474). Asked once, while the stack opens. */
  default int dscp() {
    return 0;
  }
}
