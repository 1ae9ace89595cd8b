package iwf.lmr.svxlink;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.TcpConnection;
import iwf.lmr.api.UdpSocket;
import iwf.media.link.Alarm;
import iwf.media.link.OrderedStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One login: a TCP connection and a UDP socket, which are kept alive and end together. */
final class Session implements TcpConnection.Listener {
  interface Listener {
    /** Logged in, and UDP has passed both ways. */
    void ready(Session session);

    void talker(String callsign, boolean talking);

    /** In order. */
    void received(Packet packet, int missingBefore);

    /** Nothing follows. */
    void ended(String cause);
  }

  private static final Duration TICK = Duration.ofSeconds(1);

  // In ticks. A reflector that has nothing to say sends on TCP after 10 s, and on UDP after 15 s.
  private static final int HEARTBEAT = 5;
  private static final int TCP_SILENCE = 15;
  private static final int UDP_SILENCE = 50;
  private static final int FIRST_UDP = 10;

  private final AdapterHost host;
  private final InetSocketAddress reflector;
  private final Account account;
  private final Listener listener;
  private final TcpConnection tcp;
  private final Control control = new Control();
  private final OrderedStream<Packet> order;
  private final Alarm clock;
  private @Nullable UdpSocket udp;
  private Format format = Format.S16;
  private int client;
  private int sequence;
  private int ticks;
  private int lastTcp;
  private int lastUdp;
  private boolean ready;
  private boolean closed;

  Session(AdapterHost host, InetSocketAddress reflector, Account account, Listener listener) {
    this.host = host;
    this.reflector = reflector;
    this.account = account;
    this.listener = listener;
    this.order = new OrderedStream<>(host, this::next);
    this.clock = new Alarm(host);
    this.tcp = host.connectTcp(reflector, this);
  }

  Format format() {
    return format;
  }

  void send(int type, byte... audio) {
    if (udp != null) {
      udp.send(new Packet(type, client, sequence++, ByteBuffer.wrap(audio)).toBytes(), reflector);
    }
  }

  /** The reflector frees the floor when the connection closes. */
  void close() {
    closed = true;
    clock.cancel();
    order.close();
    tcp.close();
    if (udp != null) {
      udp.close();
      udp = null;
    }
  }

  @Override
  public void connected() {
    tcp.send(Control.version());
    clock.set(TICK, this::tick);
  }

  @Override
  public void received(ByteBuffer bytes) {
    lastTcp = ticks;
    try {
      while (!closed && bytes.hasRemaining()) {
        ByteBuffer message = control.next(bytes);
        if (message != null) {
          handle(message.getChar(), message);
        }
      }
    } catch (BufferUnderflowException e) {
      closed("the peer does not speak the reflector protocol");
    }
  }

  @Override
  public void closed(String cause) {
    close();
    listener.ended(cause);
  }

  private void handle(int type, ByteBuffer body) {
    switch (type) {
      case Control.CHALLENGE ->
          tcp.send(Control.response(account.callsign(), account.answer(Control.bytes(body))));
      case Control.ERROR -> closed("the reflector says: " + Control.text(body));
      case Control.SERVER_INFO -> loggedIn(body);
      case Control.TALKER_START -> listener.talker(Control.text(body), true);
      case Control.TALKER_STOP -> listener.talker(Control.text(body), false);
      default -> {} // Heartbeats, and nodes that come and go.
    }
  }

  private void loggedIn(ByteBuffer info) {
    if (udp != null) {
      return;
    }
    client = info.getInt() & 0xFFFF;
    Control.texts(info); // The other nodes.
    try {
      format = Format.among(Control.texts(info));
      udp = host.openUdp(localAddress(), this::receivedUdp);
    } catch (IOException e) {
      closed(String.valueOf(e.getMessage()));
      return;
    }
    lastUdp = ticks;
    send(Packet.HEARTBEAT);
  }

  /** The reflector wants UDP from the connection's address, which the same route will choose. */
  private InetSocketAddress localAddress() {
    InetAddress peer = reflector.getAddress();
    return peer.equals(InetAddress.getLoopbackAddress())
        ? new InetSocketAddress(peer, 0)
        : new InetSocketAddress(0);
  }

  private void receivedUdp(ByteBuffer datagram, InetSocketAddress sender) {
    Packet packet = Packet.read(datagram);
    if (!sender.equals(reflector)) {
      host.dropped("stranger");
    } else if (packet == null || packet.client() != client) {
      host.dropped("malformed");
    } else {
      lastUdp = ticks;
      if (!ready) {
        ready = true;
        listener.ready(this);
      }
      order.offer(0, packet.sequence(), packet);
    }
  }

  private void next(Packet packet, int missingBefore) {
    if (packet.type() == Packet.FLUSH) {
      send(Packet.FLUSHED);
    }
    listener.received(packet, missingBefore);
  }

  private void tick() {
    ticks++;
    if (ticks - lastTcp > TCP_SILENCE) {
      closed("the reflector has fallen silent");
    } else if (udp != null && ticks - lastUdp > (ready ? UDP_SILENCE : FIRST_UDP)) {
      closed("UDP does not get through to the reflector and back");
    } else {
      clock.set(TICK, this::tick);
      if (ticks % HEARTBEAT == 0) {
        tcp.send(Control.heartbeat());
        send(Packet.HEARTBEAT);
      } else if (!ready) {
        send(Packet.FLUSH); // Only the first heartbeat is answered, but every flush is.
      }
    }
  }
}
