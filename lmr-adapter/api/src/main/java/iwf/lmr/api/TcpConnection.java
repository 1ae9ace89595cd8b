package iwf.lmr.api;

import java.nio.ByteBuffer;

/** A TCP connection that lives on the adapter's thread. */
public interface TcpConnection extends AutoCloseable {
  /** Nothing is told from within a call to the connection, nor after {@link #close}. */
  interface Listener {
    void connected();

    /** The next bytes of the stream, cut anywhere. The buffer is valid only during the call. */
    void received(ByteBuffer bytes);

    /** It could not be made within five seconds, or has ended. */
    void closed(String cause);
  }

  /**
   * Sends a copy of the remaining bytes. Never blocks; a megabyte left unsent ends the connection.
   */
  void send(ByteBuffer bytes);

  @Override
  void close();
}
