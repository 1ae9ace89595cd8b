package iwf.lmr.testkit;

import iwf.lmr.api.TcpConnection;
import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** A TCP connection of a {@link FakeHost}, seen from the peer's end. */
public final class FakeConnection implements TcpConnection {
  private final InetSocketAddress peer;
  private final Listener listener;
  private final ByteArrayOutputStream sent = new ByteArrayOutputStream();
  private boolean closed;

  FakeConnection(InetSocketAddress peer, Listener listener) {
    this.peer = peer;
    this.listener = listener;
  }

  public InetSocketAddress peer() {
    return peer;
  }

  public void accept() {
    listener.connected();
  }

  /** A byte at a time, since a stream may be cut anywhere. */
  public void deliver(byte[] bytes) {
    for (int i = 0; i < bytes.length && !closed; i++) {
      listener.received(ByteBuffer.wrap(new byte[] {bytes[i]}));
    }
  }

  /** Refuses it, or ends it. */
  public void drop(String cause) {
    if (!closed) {
      closed = true;
      listener.closed(cause);
    }
  }

  /** What the adapter has sent since this was last asked. */
  public byte[] takeSent() {
    byte[] taken = sent.toByteArray();
    sent.reset();
    return taken;
  }

  public boolean isClosed() {
    return closed;
  }

  @Override
  public void send(ByteBuffer bytes) {
    for (int i = bytes.position(); i < bytes.limit() && !closed; i++) {
      sent.write(bytes.get(i));
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
