package iwf.lmr.api;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** A UDP socket that lives on the adapter's thread. */
public interface UdpSocket extends AutoCloseable {
  /** Takes each datagram. */
  interface Listener {
    /** The buffer is big-endian, starts at position 0, and is valid only during the call. */
    void received(ByteBuffer datagram, InetSocketAddress sender);
  }

  InetSocketAddress localAddress();

  /** Sends the buffer's remaining bytes, which are copied. Never blocks; a failure is a loss. */
  void send(ByteBuffer datagram, InetSocketAddress recipient);

  @Override
  void close();
}
