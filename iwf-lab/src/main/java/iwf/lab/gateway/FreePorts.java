package iwf.lab.gateway;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Loopback ports for a settings file. They lie below the range from which the kernel picks, so that
 * no other socket takes one before the gateway binds it. Each JVM keeps to a lane of its own, which
 * it claims by holding the lane's first port.
 */
public final class FreePorts {
  private static final int FIRST = 10_000;
  private static final int LANE = 1_000;
  private static final int LANES = 22;

  private static @Nullable ServerSocket claim;
  private static int next;

  private FreePorts() {}

  /** A port that is free for both UDP and TCP. */
  public static int one() throws IOException {
    return run(1);
  }

  /** A value for {@code media.ports}. */
  public static String range(int count) throws IOException {
    int first = run(count);
    return first + "-" + (first + count - 1);
  }

  /** The first, which is even, of so many free ports in a row. */
  public static synchronized int run(int count) throws IOException {
    int lane = lane();
    for (int tries = 0; tries < LANE; tries++) {
      int first = next <= lane || next + count >= lane + LANE ? lane + 2 : next + next % 2;
      next = first + count;
      if (IntStream.range(first, next).allMatch(FreePorts::isFree)) {
        return first;
      }
    }
    throw new IOException("no " + count + " free ports in a row");
  }

  private static int lane() throws IOException {
    for (int lane = 0; claim == null; lane++) {
      try {
        claim = new ServerSocket(FIRST + lane * LANE, 1, InetAddress.getLoopbackAddress());
      } catch (IOException taken) {
        if (lane + 1 == LANES) {
          throw new IOException("too many programs are taking free ports at once", taken);
        }
      }
    }
    return claim.getLocalPort();
  }

  private static boolean isFree(int port) {
    try {
      new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
      new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
      return true;
    } catch (IOException inUse) {
      return false;
    }
  }
}
