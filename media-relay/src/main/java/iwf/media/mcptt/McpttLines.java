package iwf.media.mcptt;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import iwf.core.directory.McpttId;
import iwf.core.media.McpttPort;
import iwf.core.media.McpttPorts;
import iwf.lmr.api.UdpSocket;
import iwf.media.net.PortRange;
import iwf.media.net.Udp;
import iwf.media.relay.RelayContext;
import iwf.media.srtp.Srtp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens one group's MCPTT legs on its event loop. Speech takes the even port of a pair and floor
 * control the odd one, where a peer's RTCP reports also land and are passed over.
 */
public final class McpttLines implements McpttPorts {
  private static final Logger log = LoggerFactory.getLogger(McpttLines.class);

  private final RelayContext context;
  private final Srtp srtp;
  private final EventLoop loop;
  private final InetAddress address;
  private final PortRange ports;
  private final ToIntFunction<McpttId> amrMode;
  private final Function<InetSocketAddress, MediaTap> taps;

  /**
   * Opens nothing yet.
   *
   * @param amrMode the mode to encode in for a peer, unless it asks for another
   * @param taps gives one for the leg whose speech has this address
   */
  public McpttLines(
      RelayContext context,
      Srtp srtp,
      EventLoop loop,
      InetAddress address,
      PortRange ports,
      ToIntFunction<McpttId> amrMode,
      Function<InetSocketAddress, MediaTap> taps) {
    this.taps = taps;
    this.context = context;
    this.srtp = srtp;
    this.loop = loop;
    this.address = address;
    this.ports = ports;
    this.amrMode = amrMode;
  }

  @Override
  public @Nullable McpttPort open(McpttId peer) {
    try {
      return ports.borrow(port -> new Pair(port, amrMode.applyAsInt(peer)).line);
    } catch (IOException e) {
      log.warn("No media sockets for {}: {}", peer, e.getMessage());
      return null;
    }
  }

  private final class Pair implements McpttLine.Sockets {
    private final int port;
    private final McpttLine line;
    private final Udp speech;
    private final Udp floor;
    private final MediaTap tap;

    Pair(int port, int mode) throws IOException {
      this.port = port;
      this.line = new McpttLine(context, srtp, this, mode);
      this.speech = bind(port, false);
      try {
        this.floor = bind(port + 1, true);
      } catch (IOException e) {
        speech.close();
        throw e;
      }
      this.tap = taps.apply(speech.localAddress());
    }

    private Udp bind(int number, boolean isFloor) throws IOException {
      return Udp.open(
          loop,
          new InetSocketAddress(address, number),
          ports.dscp().voice(),
          new Delivery(line, isFloor));
    }

    @Override
    public MediaTap tap() {
      return tap;
    }

    @Override
    public InetSocketAddress speechAddress() {
      return speech.localAddress();
    }

    @Override
    public InetSocketAddress floorAddress() {
      return floor.localAddress();
    }

    @Override
    public void send(boolean isFloor, ByteBuffer datagram, InetSocketAddress recipient) {
      if (!(isFloor ? floor : speech).send(datagram, recipient)) {
        context.dropped().accept("send-failed");
      }
    }

    @Override
    public void close() {
      speech.close();
      floor.close();
      floor.whenFreed(() -> ports.giveBack(port));
    }
  }

  /** Makes an event of each datagram, with no object for each. */
  private final class Delivery implements UdpSocket.Listener, Runnable {
    private final McpttLine line;
    private final boolean isFloor;
    private @Nullable ByteBuffer datagram;
    private @Nullable InetSocketAddress sender;

    Delivery(McpttLine line, boolean isFloor) {
      this.line = line;
      this.isFloor = isFloor;
    }

    @Override
    public void received(ByteBuffer datagram, InetSocketAddress sender) {
      this.datagram = datagram;
      this.sender = sender;
      context.loop().handle(this);
    }

    @Override
    public void run() {
      line.received(isFloor, requireNonNull(datagram), requireNonNull(sender));
    }
  }
}
