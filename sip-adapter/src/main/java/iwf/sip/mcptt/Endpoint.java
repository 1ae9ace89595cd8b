package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Switchboard;
import iwf.security.LinkPolicy;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What every procedure works with: the stack, the core, and the way we name ourselves. */
final class Endpoint {
  final SignallingSettings settings;
  final SipStack stack;
  final Loop loop;
  final HostNames names;
  final SignallingMeters meters;
  GroupKeys groupKeys = GroupKeys.NONE;
  private @Nullable Switchboard switchboard;
  private @Nullable PrivateSwitchboard privateSwitchboard;

  Endpoint(
      SignallingSettings settings,
      SipStack stack,
      Loop loop,
      HostNames names,
      SignallingMeters meters) {
    this.settings = settings;
    this.stack = stack;
    this.loop = loop;
    this.names = names;
    this.meters = meters;
  }

  void connect(Switchboard switchboard, PrivateSwitchboard privateSwitchboard) {
    this.privateSwitchboard = privateSwitchboard;
    this.switchboard = switchboard;
  }

  Switchboard switchboard() {
    return Objects.requireNonNull(switchboard, "not started");
  }

  PrivateSwitchboard privateSwitchboard() {
    return Objects.requireNonNull(privateSwitchboard, "not started");
  }

  boolean isOurs(McpttId id) {
    return id.domain().equalsIgnoreCase(settings.domain());
  }

  /** A request from our identity to one of a peer's. */
  SipRequest request(String method, String psi) {
    return SipRequest.of(method, psi, settings.identity().toString(), psi);
  }

  /** The same, asserting the MCPTT service. */
  SipRequest serviceRequest(String method, String psi) {
    return asserting(request(method, psi));
  }

  SipRequest asserting(SipRequest request) {
    return request
        .add("P-Asserted-Identity", assertedIdentity())
        .add("P-Asserted-Service", Headers.ICSI);
  }

  String assertedIdentity() {
    return "<" + settings.identity() + ">";
  }

  /** An address of ours as the far end of this link is to know it. */
  InetSocketAddress advertise(LinkPolicy link, InetSocketAddress local) {
    InetAddress own =
        local.getAddress().isAnyLocalAddress() ? settings.advertised() : local.getAddress();
    return new InetSocketAddress(
        Objects.requireNonNullElse(link.advertised(), own), local.getPort());
  }

  Hop advertise(LinkPolicy link, Hop local) {
    return new Hop(local.transport(), advertise(link, local.address()));
  }

  /** The listening address for a dialog that we start at this hop. */
  Hop localFor(Hop remote) {
    return stack.localFor(remote).orElse(stack.bound().get(0));
  }

  String contact(Peer peer, Hop local) {
    return contact(settings.identity().user(), peer, local);
  }

  String contact(String user, Peer peer, Hop local) {
    String transport = local.transport().uriParameter();
    String uri =
        "sip:" + user + "@" + advertise(peer.safeguards.policy(), local).hostPort() + transport;
    return "<" + uri + ">" + Headers.FEATURE_TAGS;
  }

  void reject(ServerTransaction transaction, Rejection rejection) {
    transaction.refuse(rejection.responseTo(transaction, settings.domain()), rejection.reason());
  }
}
