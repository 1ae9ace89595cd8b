package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Sdp;
import iwf.media.link.Alarm;
import iwf.media.link.OrderedStream;
import iwf.media.link.Peer;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One call's RTP session with a peer, and the heartbeats that watch over it. */
final class PttLink {
  interface Listener {
    /** Every packet, in order, heartbeats too. */
    void received(PttPacket packet, int missingBefore);

    void heartbeatsLost();
  }

  /** Which end of which kind of link we are. The SSRC says so. */
  enum Role {
    HOME(1),
    GROUP(2),
    CALLEE(15),
    CALLER(16);

    final int ssrc;

    Role(int ssrc) {
      this.ssrc = ssrc;
    }
  }

  private static final int MISSED_HEARTBEATS = 4;
  private static final long NANOS_PER_SAMPLE = 125_000;

  private final AdapterHost host;
  private final IssiSettings settings;
  private final Peer peer;
  private final Role role;
  private final Listener listener;
  private final UdpSocket socket;
  private final OrderedStream<PttPacket> stream;
  private final Alarm nextHeartbeat;
  private final long opened;
  private @Nullable Sdp remote;
  private int sequence;
  private int theirInterval;
  private long lastHeard;

  PttLink(AdapterHost host, IssiSettings settings, Peer peer, Role role, Listener listener)
      throws IOException {
    this.host = host;
    this.settings = settings;
    this.peer = peer;
    this.role = role;
    this.listener = listener;
    this.stream = new OrderedStream<>(host, this::next);
    this.nextHeartbeat = new Alarm(host);
    this.opened = host.nanoTime();
    this.theirInterval = settings.heartbeat();
    this.socket = host.openMediaUdp(settings.listen().getAddress(), this::received);
  }

  Sdp offer() {
    return new Sdp(advertised(), Sdp.USUAL_PAYLOAD_TYPE, settings.codec());
  }

  Sdp answer(Sdp offer) {
    return new Sdp(advertised(), offer.payloadType(), offer.codec());
  }

  /** Confirms a Mute or an Unmute. */
  static PttPacket confirmation(PttPacket command, IssiSettings settings) {
    return PttPacket.of(PacketType.HEARTBEAT, command.tsn())
        .withInterval(settings.heartbeat())
        .withMuted(command.type() == PacketType.MUTE);
  }

  /** Asks the peer for a sign of life. */
  void query() {
    sendHeartbeat(PacketType.HEARTBEAT_QUERY);
  }

  /** Where the peer is to send. */
  private InetSocketAddress advertised() {
    return new InetSocketAddress(settings.advertise(), socket.localAddress().getPort());
  }

  /** Starts to send, or moves. What comes before this is heard: RTP can overtake SIP. */
  void connect(Sdp remote) {
    this.remote = remote;
    lastHeard = host.nanoTime();
    query();
  }

  void send(PttPacket packet) {
    if (remote != null && remote.isActive()) {
      int timestamp = (int) ((host.nanoTime() - opened) / NANOS_PER_SAMPLE);
      var rtp = new RtpHeader(false, remote.payloadType(), sequence++, timestamp, role.ssrc);
      socket.send(packet.toBytes(rtp), remote.address());
    }
  }

  /** Delivers what waits behind a gap. Not to be called from {@link Listener#received}. */
  void drain() {
    stream.flush();
  }

  void close() {
    remote = null;
    stream.close();
    nextHeartbeat.cancel();
    socket.close();
  }

  private void received(ByteBuffer datagram, InetSocketAddress sender) {
    boolean named = remote != null && remote.address().getAddress().equals(sender.getAddress());
    if (!named && !peer.sent(sender)) {
      host.dropped("stranger");
      return;
    }
    RtpHeader rtp = RtpHeader.read(datagram);
    if (rtp != null && !isOurs(rtp.payloadType())) {
      host.dropped("payload-type");
      return;
    }
    PttPacket packet = rtp == null ? null : PttPacket.read(datagram);
    if (rtp == null || packet == null) {
      host.dropped("malformed");
      return;
    }
    lastHeard = host.nanoTime();
    stream.offer(rtp.ssrc(), rtp.sequence(), packet);
  }

  private boolean isOurs(int payloadType) {
    return payloadType == Sdp.USUAL_PAYLOAD_TYPE
        || (remote != null && payloadType == remote.payloadType());
  }

  private void next(PttPacket packet, int missingBefore) {
    boolean newInterval = packet.interval() != 0 && packet.interval() != theirInterval;
    if (newInterval) {
      theirInterval = packet.interval();
    }
    if (remote != null && (newInterval || packet.type() == PacketType.HEARTBEAT_QUERY)) {
      sendHeartbeat(PacketType.HEARTBEAT);
    }
    listener.received(packet, missingBefore);
  }

  /** Peers may read the interval as the one they get or the one they give. This suits both. */
  private void sendHeartbeat(PacketType type) {
    send(PttPacket.of(type, 0).withInterval(settings.heartbeat()));
    int period = Math.min(settings.heartbeat(), theirInterval);
    nextHeartbeat.set(Duration.ofSeconds(period), this::beat);
  }

  private void beat() {
    long period = Duration.ofSeconds(Math.max(settings.heartbeat(), theirInterval)).toNanos();
    long silence = host.nanoTime() - lastHeard;
    if (silence >= MISSED_HEARTBEATS * period) {
      listener.heartbeatsLost();
    } else {
      sendHeartbeat(silence > period ? PacketType.HEARTBEAT_QUERY : PacketType.HEARTBEAT);
    }
  }
}
