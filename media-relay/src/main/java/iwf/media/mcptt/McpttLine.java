package iwf.media.mcptt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.floor.FloorPacket;
import iwf.core.media.Burst;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.McpttPort;
import iwf.core.media.Playout;
import iwf.core.media.RemoteMedia;
import iwf.media.floor.FloorCodec;
import iwf.media.relay.Player;
import iwf.media.relay.RelayContext;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The speech and floor control of one MCPTT leg. */
final class McpttLine implements McpttPort, RtpReceiver.Events {
  /** A leg's two sockets. */
  interface Sockets {
    InetSocketAddress speechAddress();

    InetSocketAddress floorAddress();

    /** Copies the bytes. */
    void send(boolean floor, ByteBuf datagram, InetSocketAddress recipient);

    void close();
  }

  private record Early(boolean floor, ByteBuffer datagram, InetSocketAddress sender) {}

  private record Connection(RemoteMedia remote, McpttPort.Events events, RtpSender sender) {}

  /** Packets that may overtake the answer which says where they come from: 1.3 s of speech. */
  static final int MAX_EARLY = 64;

  private final RelayContext context;
  private final Sockets sockets;
  private final int preferredMode;
  private final RtpReceiver receiver;
  private final Queue<Early> early = new ArrayDeque<>();
  private final ByteBuf floorMessage = Unpooled.buffer(64);
  private final int ownFloorSsrc = ThreadLocalRandom.current().nextInt();
  private @Nullable Connection connection;
  private boolean closed;

  McpttLine(RelayContext context, Sockets sockets, int preferredMode) {
    this.context = context;
    this.sockets = sockets;
    this.preferredMode = preferredMode;
    this.receiver = new RtpReceiver(context, this);
  }

  @Override
  public LocalMedia describe(FloorOptions options) {
    return new LocalMedia(sockets.speechAddress(), sockets.floorAddress(), options);
  }

  @Override
  public void connect(RemoteMedia remote, McpttPort.Events events) {
    RtpSender sender;
    if (connection == null) {
      sender = new RtpSender(context.agenda(), preferredMode, remote, this::sendSpeech);
      context.agenda().soon(this::replayEarly);
    } else {
      sender = connection.sender();
      sender.renegotiate(remote);
    }
    connection = new Connection(remote, events, sender);
    receiver.accept(remote);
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
    RemoteMedia remote = connection.remote();
    InetSocketAddress expected = floor ? remote.floor() : remote.speech();
    if (expected == null || !expected.getAddress().equals(sender.getAddress())) {
      context.dropped().accept("unknown-source");
    } else if (!floor) {
      receiver.received(datagram);
    } else if (!FloorCodec.read(datagram, this::floorPacket)) {
      context.dropped().accept("malformed-floor");
    }
  }

  private void floorPacket(FloorPacket packet) {
    if (!closed) {
      connection().events().floorPacket(packet);
    }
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
      int ssrc = remote.floorOptions().floorSsrc().orElse(ownFloorSsrc);
      FloorCodec.write(packet, ssrc, floorMessage.clear());
      sockets.send(true, floorMessage, remote.floor());
    }
  }

  private void sendSpeech(ByteBuf packet) {
    RemoteMedia remote = connection().remote();
    if (closed || !remote.listening()) {
      context.dropped().accept("not-listening");
    } else {
      sockets.send(false, packet, remote.speech());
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
      receiver.reset();
      sockets.close();
    }
  }

  private Connection connection() {
    return Objects.requireNonNull(connection, "the leg has no far end yet");
  }
}
