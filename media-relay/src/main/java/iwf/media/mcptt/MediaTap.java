package iwf.media.mcptt;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** Sees the packets of one leg, on its loop, for the call's record. It must not block. */
public interface MediaTap {
  MediaTap NONE = new MediaTap() {};

  /**
   * Floor control is in clear, and speech as it is on the wire. The buffer is valid only during the
   * call, and must be left as it is.
   */
  default void packet(boolean floor, boolean sent, ByteBuffer packet, InetSocketAddress remote) {}

  /** Told once for each cause. It completes "A packet ...". */
  default void refused(boolean floor, String cause) {}
}
