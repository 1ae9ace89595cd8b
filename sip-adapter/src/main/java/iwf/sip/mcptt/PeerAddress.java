package iwf.sip.mcptt;

import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One address of a peer, and whether anything is alive there, as OPTIONS and traffic tell. */
final class PeerAddress implements ResponseHandler {
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration PAUSE_WHILE_DOWN = Duration.ofSeconds(1);

  /** One burst of lost packets is not an outage. */
  private static final int MISSES_TO_FALL = 2;

  private final Endpoint endpoint;
  private final Hosts peer;
  private final SipAddress address;
  private @Nullable ClientTransaction probe;
  private Timer timer = Timer.NONE;
  private boolean probing;
  private boolean up;
  private int misses;

  /** Silence says nothing of a server that has never answered OPTIONS. */
  private boolean answersProbes;

  /** It says 503 to OPTIONS, so the requests with which it drains do not bring it back. */
  private boolean outOfService;

  PeerAddress(Endpoint endpoint, Hosts peer, SipAddress address) {
    this.endpoint = endpoint;
    this.peer = peer;
    this.address = address;
  }

  /** Empty while its name is unknown. */
  Optional<Hop> hop() {
    return endpoint.names.addresses(address.host()).stream().findFirst().map(this::hopAt);
  }

  Hop hopAt(InetAddress host) {
    InetSocketAddress socket = new InetSocketAddress(host, address.port());
    return new Hop(address.transport(), socket, Set.of(peer.tlsNameOf(address.host())));
  }

  boolean isAt(InetAddress host) {
    return endpoint.names.addresses(address.host()).contains(host);
  }

  int port() {
    return address.port();
  }

  boolean answersProbes() {
    return answersProbes;
  }

  boolean isUp() {
    return up;
  }

  void start() {
    probing = true;
    probe();
  }

  void stop() {
    probing = false;
    dropProbe();
  }

  /** A request or a response came from here. */
  void heard() {
    misses = 0;
    if (!outOfService) {
      set(true);
    }
  }

  /** A request sent here got nowhere. A probe settles it, if this server answers probes. */
  void doubt() {
    if (!answersProbes) {
      set(false);
    } else if (probing && up && probe == null) {
      probe();
    }
  }

  private void probe() {
    dropProbe();
    peer.refreshNames();
    Hop hop = hop().orElse(null);
    if (hop == null) {
      probeLater();
      return;
    }
    String psi = peer.settings().controlling();
    SipRequest options = endpoint.request("OPTIONS", psi).add("Accept", "application/sdp");
    probe = endpoint.stack.send(options, hop, this);
    timer = endpoint.loop.schedule(PROBE_TIMEOUT, this::missed);
  }

  private void missed() {
    dropProbe();
    misses = Math.min(misses + 1, MISSES_TO_FALL);
    outOfService = false;
    if (answersProbes && up && misses < MISSES_TO_FALL) {
      probe();
      return;
    }
    set(up && !answersProbes);
    if (answersProbes) {
      // TCP would back off for minutes on a dead path, and notice the peer's return as late.
      hop().ifPresent(endpoint.stack::disconnect);
    }
    probeLater();
  }

  @Override
  public void response(SipResponse response, Hop source) {
    // We took it to be up on the strength of other traffic, but it has been away since.
    boolean returned = up && !answersProbes && misses == MISSES_TO_FALL;
    answersProbes = true;
    misses = 0;
    outOfService = response.status() == 503;
    if (returned) {
      set(false);
    }
    set(!outOfService);
    probeLater();
  }

  @Override
  public void failed(Failure failure) {
    outOfService = false;
    set(up && !answersProbes);
    misses = Math.min(misses + 1, MISSES_TO_FALL);
    probeLater();
  }

  private void probeLater() {
    dropProbe();
    Duration interval = peer.settings().probeInterval();
    boolean hurry = !up && PAUSE_WHILE_DOWN.compareTo(interval) < 0;
    timer = endpoint.loop.schedule(hurry ? PAUSE_WHILE_DOWN : interval, this::probe);
  }

  private void dropProbe() {
    timer.cancel();
    if (probe != null) {
      probe.cancel();
      probe = null;
    }
  }

  private void set(boolean now) {
    if (probing && !now) {
      peer.silent();
    }
    if (probing && up != now) {
      up = now;
      peer.addressChanged();
    }
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
