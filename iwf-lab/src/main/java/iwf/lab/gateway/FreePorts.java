package iwf.lab.gateway;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * Loopback ports for a settings file. They lie below the range from which the kernel picks, so that
 * no other socket takes one before the gateway binds it.
 */
public final class FreePorts {
  private static final int FIRST = 10_000;
  private static final int LAST = 32_000;

  private static int next = ThreadLocalRandom.current().nextInt(FIRST, LAST);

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
    for (int tries = 0; tries < 1000; tries++) {
      int first = next + count > LAST ? FIRST : next + next % 2;
      next = first + count;
      if (IntStream.range(first, next).allMatch(FreePorts::isFree)) {
        return first;
      }
    }
    throw new IOException("no " + count + " free ports in a row");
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
