package iwf.lmr.testkit;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;

/**
 * A UDP datagram that was captured, or that an adapter sent.
 *
 * @param time since the capture or the {@link FakeHost} began
 */
public record Datagram(
    Duration time, InetSocketAddress sender, InetSocketAddress recipient, ByteBuffer payload) {

  /** A view of the payload, which the caller may consume. */
  @Override
  public ByteBuffer payload() {
    return payload.duplicate();
  }

  public byte[] bytes() {
    byte[] bytes = new byte[payload.remaining()];
    payload().get(bytes);
    return bytes;
  }

  public String hex() {
    return HexFormat.of().formatHex(bytes());
  }
}
