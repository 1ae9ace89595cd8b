package iwf.media.mcptt;

import io.netty.util.NetUtil;
import iwf.media.floor.FloorCodec;
import iwf.media.relay.RelayContext;
import iwf.media.rtp.RtpHeader;
import iwf.media.srtp.Fault;
import iwf.media.srtp.Guard;
import iwf.security.MediaPolicy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One of a leg's two ports: where its packets go, whose it takes, and what protects them.
 *
 * <p>Without latching, the far end is the SDP's address and port. With it (RFC 7362), a protected
 * flow follows the newest authentic packet. A clear one follows only the far end's known hosts, and
 * moves only after a silence, so that nobody takes a stream that is in use.
 */
final class Flow {
  static final Duration SILENCE = Duration.ofSeconds(1);

  private static final Logger log = LoggerFactory.getLogger(Flow.class);

  private final RelayContext context;
  private final MediaPolicy policy;
  private final boolean isFloor;
  private final McpttLine.Sockets sockets;
  private final @Nullable Guard guard;
  private final Set<Fault> logged = EnumSet.noneOf(Fault.class);
  private @Nullable InetSocketAddress negotiated;
  private @Nullable InetSocketAddress latched;
  private boolean strangerSeen;
  private long heardAt;
  private long sentAt;

  /**
   * Has no far end yet.
   *
   * @param guarding makes the guard that reports to this, or gives null for a clear flow
   */
  Flow(
      RelayContext context,
      MediaPolicy policy,
      boolean isFloor,
      McpttLine.Sockets sockets,
      Function<Consumer<Fault>, @Nullable Guard> guarding) {
    this.context = context;
    this.policy = policy;
    this.isFloor = isFloor;
    this.sockets = sockets;
    this.guard = guarding.apply(this::refused);
    this.sentAt = context.agenda().now();
  }

  /** Takes the SDP's address, which is null if the leg has no such flow. */
  void aim(@Nullable InetSocketAddress address) {
    if (!Objects.equals(address, negotiated)) {
      negotiated = address;
      latched = null;
    }
  }

  /** Whether this is one of the far end's hosts, whatever the port. */
  boolean knows(InetAddress host) {
    return (negotiated != null && negotiated.getAddress().equals(host))
        || (latched != null && latched.getAddress().equals(host))
        || (policy.latching() && policy.hosts().contains(host));
  }

  Duration sinceSent() {
    return context.agenda().since(sentAt);
  }

  void send(ByteBuffer packet) {
    if (negotiated == null) {
      return;
    }
    sentAt = context.agenda().now();
    InetSocketAddress recipient = latched != null ? latched : negotiated;
    if (isFloor) {
      sockets.tap().packet(true, true, packet, recipient);
    }
    ByteBuffer datagram = guard == null ? packet : guard.seal(packet, sentAt);
    if (datagram != null) {
      if (!isFloor) {
        sockets.tap().packet(false, true, datagram, recipient);
      }
      sockets.send(isFloor, datagram, recipient);
    }
  }

  /** Gives the packet in clear, or null if it was refused and counted. */
  @Nullable ByteBuffer admit(ByteBuffer datagram, InetSocketAddress sender) {
    if (negotiated == null || !maySend(sender, datagram)) {
      context.dropped().accept("unknown-source");
      if (!strangerSeen) {
        strangerSeen = true;
        sockets
            .tap()
            .refused(
                isFloor,
                "came from "
                    + NetUtil.toSocketAddressString(sender)
                    + ", which is not the address in the peer's SDP");
      }
      return null;
    }
    if (!isFloor) {
      sockets.tap().packet(false, false, datagram, sender);
    }
    long now = context.agenda().now();
    ByteBuffer packet = guard == null ? datagram : guard.open(datagram, now);
    if (packet != null && policy.latching() && (guard == null || guard.openedNewest())) {
      latched = sender;
      heardAt = now;
    }
    if (isFloor && packet != null) {
      sockets.tap().packet(true, false, packet, sender);
    }
    return packet;
  }

  private boolean maySend(InetSocketAddress sender, ByteBuffer datagram) {
    if (!policy.latching()) {
      return sender.equals(negotiated);
    }
    if (guard != null || sender.equals(latched)) {
      return true;
    }
    boolean free = latched == null || context.agenda().since(heardAt).compareTo(SILENCE) >= 0;
    return free && knows(sender.getAddress()) && isWellFormed(datagram);
  }

  private boolean isWellFormed(ByteBuffer datagram) {
    return isFloor
        ? datagram.hasRemaining() && FloorCodec.read(datagram, packet -> {})
        : RtpHeader.read(datagram.duplicate()) != null;
  }

  /** A wrong key would otherwise be a call in which nobody is heard, with nothing to say why. */
  private void refused(Fault fault) {
    context.dropped().accept((isFloor ? "srtcp-" : "srtp-") + fault.label());
    if (logged.add(fault)) {
      sockets.tap().refused(isFloor, fault.cause());
      log.warn(
          "A {} packet on the leg to {} {}. More on this leg are only counted",
          isFloor ? "floor control" : "speech",
          negotiated,
          fault.cause());
    }
  }
}
