package iwf.media.mcptt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.media.Burst;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.McpttPort;
import iwf.core.media.Playout;
import iwf.core.media.RemoteMedia;
import iwf.core.time.Agenda;
import iwf.media.floor.FloorCodec;
import iwf.media.relay.Player;
import iwf.media.relay.RelayContext;
import iwf.media.srtp.Srtp;
import iwf.security.MediaPolicy;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The speech and floor control of one MCPTT leg. */
final class McpttLine implements McpttPort, RtpReceiver.Events {
  /** A leg's two sockets. */
  interface Sockets {
    InetSocketAddress speechAddress();

    InetSocketAddress floorAddress();

    default MediaTap tap() {
      return MediaTap.NONE;
    }

    /** Copies the bytes. */
    void send(boolean floor, ByteBuffer datagram, InetSocketAddress recipient);

    void close();
  }

  private record Early(boolean floor, ByteBuffer datagram, InetSocketAddress sender) {}

  private record Connection(
      RemoteMedia remote, McpttPort.Events events, RtpSender sender, Flow speech, Flow floor) {}

  /** Packets that may overtake the answer which says where they come from: 1.3 s of speech. */
  static final int MAX_EARLY = 64;

  /** NATs forget a quiet flow after as little as 30 s (RFC 6263 7). */
  static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

  /** The first keep-alives may come before the far end is ready for them, so they are repeated. */
  private static final Duration FIRST_KEEP_ALIVE = Duration.ofMillis(250);

  private final RelayContext context;
  private final Srtp srtp;
  private final Sockets sockets;
  private final int preferredMode;
  private final RtpReceiver receiver;
  private final Queue<Early> early = new ArrayDeque<>();
  private final ByteBuf floorMessage = Unpooled.buffer(64);
  private final int ownFloorSsrc = ThreadLocalRandom.current().nextInt();
  private final Agenda.Timer keepAlive;
  private Duration keepAliveGap = Duration.ZERO;
  private OptionalInt askedFloorSsrc = OptionalInt.empty();
  private @Nullable Connection connection;
  private boolean closed;

  McpttLine(RelayContext context, Srtp srtp, Sockets sockets, int preferredMode) {
    this.context = context;
    this.srtp = srtp;
    this.keepAlive = context.agenda().timer(this::keepAlive);
    this.sockets = sockets;
    this.preferredMode = preferredMode;
    this.receiver = new RtpReceiver(context, this);
  }

  @Override
  public LocalMedia describe(FloorOptions options) {
    askedFloorSsrc = options.floorSsrc();
    return new LocalMedia(sockets.speechAddress(), sockets.floorAddress(), options);
  }

  @Override
  public void connect(RemoteMedia remote, McpttPort.Events events) {
    MediaPolicy policy = policyOf(remote);
    Connection before = connection;
    if (before == null) {
      connection = open(remote, events, policy);
      context.agenda().soon(this::replayEarly);
    } else {
      before.sender().renegotiate(remote);
      connection = new Connection(remote, events, before.sender(), before.speech(), before.floor());
    }
    connection.speech().aim(remote.speech());
    connection.floor().aim(remote.floor());
    receiver.accept(remote);
    if (policy.behindNat() && !closed) {
      keepAliveGap = Duration.ZERO;
      keepAlive.start(Duration.ZERO);
    }
  }

  private static MediaPolicy policyOf(RemoteMedia remote) {
    return remote.policy() instanceof MediaPolicy policy ? policy : MediaPolicy.PLAIN;
  }

  /** The guards last as long as the leg: a new one would number its packets afresh. */
  private Connection open(RemoteMedia remote, McpttPort.Events events, MediaPolicy policy) {
    MediaPolicy.Speech speech = policy.speech();
    MediaPolicy.Floor floor = policy.floor();
    return new Connection(
        remote,
        events,
        new RtpSender(context.agenda(), preferredMode, remote, this::sendSpeech),
        new Flow(
            context,
            policy,
            false,
            sockets,
            faults -> speech == null ? null : srtp.speech(speech, faults)),
        new Flow(
            context,
            policy,
            true,
            sockets,
            faults -> floor == null ? null : srtp.floor(floor, this::isAgreed, faults)));
  }

  /** The buffer is valid only during the call. */
  void received(boolean floor, ByteBuffer datagram, InetSocketAddress sender) {
    if (closed) {
      return;
    }
    if (connection == null) {
      if (early.size() < MAX_EARLY) {
        ByteBuffer copy = ByteBuffer.allocate(datagram.remaining()).put(datagram).flip();
        early.add(new Early(floor, copy, sender));
      } else {
        context.dropped().accept("before-answer");
      }
      return;
    }
    if (floor && isReport(datagram) && connection.speech().knows(sender.getAddress())) {
      return;
    }
    ByteBuffer packet = (floor ? connection.floor() : connection.speech()).admit(datagram, sender);
    if (packet == null) {
      return;
    }
    if (!floor) {
      receiver.received(packet);
    } else if (!FloorCodec.read(packet, this::floorPacket)) {
      context.dropped().accept("malformed-floor");
    }
  }

  /**
   * The far end's RTCP about speech lands on our floor port, from another port and under another
   * key.
   */
  private static boolean isReport(ByteBuffer datagram) {
    return FloorCodec.startsWithReport(datagram) && !FloorCodec.isKeepAlive(datagram);
  }

  private void floorPacket(FloorPacket packet) {
    if (!closed) {
      connection().events().floorPacket(believed(packet));
    }
  }

  /** The floor works as before, but a talker whom the far end may not name is unknown. */
  private FloorPacket believed(FloorPacket packet) {
    FloorMessage message = packet.message();
    if (message instanceof FloorMessage.Request request && isForeign(request.user())) {
      message = new FloorMessage.Request(request.priority(), null);
    } else if (message instanceof FloorMessage.Taken taken && isForeign(taken.talker())) {
      message = new FloorMessage.Taken(null, taken.mayRequest(), taken.sequence(), taken.ssrc());
    } else {
      return packet;
    }
    context.dropped().accept("foreign-talker");
    return new FloorPacket(message, packet.ackWanted(), packet.indicator(), packet.trackInfo());
  }

  private boolean isForeign(@Nullable McpttId talker) {
    return talker != null
        && !policyOf(connection().remote()).mayName(talker.toString(), talker.domain());
  }

  private void replayEarly() {
    for (Early packet = early.poll(); packet != null; packet = early.poll()) {
      received(packet.floor(), packet.datagram(), packet.sender());
    }
  }

  @Override
  public void arrived(boolean speech) {
    connection().events().voiceArrived(speech);
  }

  @Override
  public void modeRequested(int mode) {
    connection().sender().modeRequested(mode);
  }

  /** The header has the SSRC that the receiver asked for (TS 24.380 4.3.3.1). */
  @Override
  public void send(FloorPacket packet) {
    RemoteMedia remote = connection().remote();
    if (!closed && remote.floor() != null) {
      FloorCodec.write(packet, floorSsrc(), floorMessage.clear());
      sendFloor();
    }
  }

  private int floorSsrc() {
    return connection().remote().floorOptions().floorSsrc().orElse(ownFloorSsrc);
  }

  private void sendFloor() {
    connection().floor().send(floorMessage.internalNioBuffer(0, floorMessage.writerIndex()));
  }

  /**
   * We pick an SSRC at random for each leg, so a far end that uses it ties its packets to this leg.
   * One that takes {@code mc_floor_ssrc} to name its own SSRC is understood too.
   */
  private boolean isAgreed(int ssrc) {
    OptionalInt theirs = connection().remote().floorOptions().floorSsrc();
    return askedFloorSsrc.isEmpty()
        || theirs.isEmpty()
        || ssrc == askedFloorSsrc.getAsInt()
        || ssrc == theirs.getAsInt();
  }

  /** Opens our NAT, and lets the far end latch, before anybody talks. */
  private void keepAlive() {
    Connection now = connection();
    if (now.remote().listening() && now.speech().sinceSent().compareTo(keepAliveGap) >= 0) {
      now.sender().keepAlive();
    }
    if (now.floor().sinceSent().compareTo(keepAliveGap) >= 0) {
      FloorCodec.writeKeepAlive(floorSsrc(), floorMessage.clear());
      sendFloor();
    }
    // A flow that was last used just after one round waits for nearly two.
    Duration doubled = keepAliveGap.isZero() ? FIRST_KEEP_ALIVE : keepAliveGap.multipliedBy(2);
    keepAliveGap = Collections.min(List.of(doubled, KEEP_ALIVE.dividedBy(2)));
    keepAlive.start(keepAliveGap);
  }

  private void sendSpeech(ByteBuf packet) {
    RemoteMedia remote = connection().remote();
    if (closed || !remote.listening()) {
      context.dropped().accept("not-listening");
    } else {
      connection().speech().send(packet.internalNioBuffer(0, packet.writerIndex()));
    }
  }

  @Override
  public void sendAs(int ssrc) {
    connection().sender().sendAs(ssrc);
  }

  @Override
  public void ignoreFirstTalker(boolean ignore) {
    receiver.ignoreFirstTalker(ignore);
  }

  @Override
  public Burst capture() {
    return receiver.capture();
  }

  @Override
  public Playout play(Burst burst, int from, Runnable drained) {
    RtpSender sender = connection().sender();
    sender.startBurst();
    return Player.start(context, burst, from, sender, drained);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      early.clear();
      keepAlive.stop();
      receiver.reset();
      sockets.close();
    }
  }

  private Connection connection() {
    return Objects.requireNonNull(connection, "the leg has no far end yet");
  }
}
