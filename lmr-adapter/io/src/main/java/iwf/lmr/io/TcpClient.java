package iwf.lmr.io;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Dscp;
import iwf.lmr.api.TcpConnection;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** An outgoing TCP connection on an {@link IoThread}. */
public final class TcpClient implements TcpConnection {
  private static final Duration CONNECT_LIMIT = Duration.ofSeconds(5);
  private static final int MAX_UNSENT = 1 << 20;

  private final IoThread thread;
  private final Listener listener;
  private final Queue<ByteBuffer> unsent = new ArrayDeque<>();
  private final AdapterHost.Scheduled patience;
  private @Nullable SocketChannel channel;
  private @Nullable SelectionKey key;
  private int unsentOctets;
  private boolean connected;
  private boolean broken;
  private boolean closed;

  public TcpClient(IoThread thread, InetSocketAddress peer, int dscp, Listener listener) {
    this.thread = thread;
    this.listener = listener;
    this.patience = thread.schedule(CONNECT_LIMIT, () -> fail("no answer"));
    try {
      // The JDK marks no IPv4 packet of a socket that is open to both families.
      channel =
          peer.getAddress() instanceof Inet4Address
              ? SocketChannel.open(StandardProtocolFamily.INET)
              : SocketChannel.open();
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      channel.setOption(StandardSocketOptions.IP_TOS, Dscp.trafficClass(dscp));
      key = thread.register(channel, SelectionKey.OP_CONNECT, this::ready);
      if (channel.connect(peer)) {
        thread.execute(this::ready);
      }
    } catch (IOException | IllegalArgumentException e) {
      fail(e);
    }
  }

  @Override
  public void send(ByteBuffer bytes) {
    if (broken) {
      return;
    }
    unsentOctets += bytes.remaining();
    unsent.add(ByteBuffer.allocate(bytes.remaining()).put(bytes.duplicate()).flip());
    if (unsentOctets > MAX_UNSENT) {
      fail("the peer has stopped reading");
    } else if (connected) {
      flush();
    }
  }

  @Override
  public void close() {
    closed = true;
    release();
  }

  private void ready() {
    try {
      if (broken || (!connected && !requireNonNull(channel).finishConnect())) {
        return;
      }
      boolean first = !connected;
      connected = true;
      flush();
      if (first) {
        patience.cancel();
        listener.connected();
      } else if (!broken) {
        read();
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private void read() throws IOException {
    int count = requireNonNull(channel).read(thread.inbound.clear().order(ByteOrder.BIG_ENDIAN));
    if (count < 0) {
      fail("the peer closed the connection");
    } else if (count > 0) {
      listener.received(thread.inbound.flip());
    }
  }

  private void flush() {
    try {
      for (ByteBuffer next = unsent.peek(); next != null; next = unsent.peek()) {
        unsentOctets -= requireNonNull(channel).write(next);
        if (next.hasRemaining()) {
          break;
        }
        unsent.remove();
      }
      requireNonNull(key)
          .interestOps(SelectionKey.OP_READ | (unsent.isEmpty() ? 0 : SelectionKey.OP_WRITE));
    } catch (IOException e) {
      fail(e);
    }
  }

  private void fail(Exception cause) {
    fail(Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName()));
  }

  private void fail(String cause) {
    if (!broken) {
      release();
      thread.execute(
          () -> {
            if (!closed) {
              listener.closed(cause);
            }
          });
    }
  }

  private void release() {
    broken = true;
    patience.cancel();
    unsent.clear();
    if (channel != null) {
      thread.release(channel);
    }
  }
}
