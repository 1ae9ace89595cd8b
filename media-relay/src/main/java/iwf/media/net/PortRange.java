package iwf.media.net;

import iwf.lmr.api.Dscp;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The media ports, lent in pairs: an even one and the odd one above it. A returned pair goes to the
 * back of the line, so that a late packet of one call does not reach the next.
 */
public final class PortRange {
  /** Makes something of a pair. */
  public interface Binder<T> {
    /** Throws, having closed what it opened, if a port is in use. */
    T bind(int evenPort) throws IOException;
  }

  /** Pairs that other programs may be found to hold before we give up. */
  private static final int MAX_TRIES = 32;

  /** A fifth of the pairs, up to so many, are kept for urgent calls. */
  private static final int MAX_RESERVE = 32;

  private final Queue<Integer> free = new ConcurrentLinkedQueue<>();
  private final AtomicInteger lent = new AtomicInteger();
  private final int pairs;
  private final int reserve;

  private final Dscp dscp;

  /** Both ends are included. */
  public PortRange(int first, int last) {
    this(first, last, Dscp.USUAL);
  }

  public PortRange(int first, int last, Dscp dscp) {
    this.dscp = dscp;
    for (int port = first + first % 2; port < last; port += 2) {
      free.add(port);
    }
    pairs = free.size();
    reserve = Math.min(pairs / 5, MAX_RESERVE);
  }

  /** Free pairs less the reserve; negative once that has been drawn on. */
  public int sparePairs() {
    return pairs - lent.get() - reserve;
  }

  /**
   * As {@link #borrow}, for an adapter. It does not say how urgent it is, and so gets half the
   * reserve.
   */
  public <T> T borrowForRadios(Binder<T> binder) throws IOException {
    if (reserve > 0 && sparePairs() + reserve / 2 <= 0) {
      throw new IOException("all media ports are in use, but those kept for emergencies");
    }
    return borrow(binder);
  }

  /** Lends a pair until {@link #giveBack}. Any thread may call this. */
  public <T> T borrow(Binder<T> binder) throws IOException {
    IOException failure = new IOException("all media ports are in use");
    for (int tries = 0; tries < MAX_TRIES; tries++) {
      Integer port = free.poll();
      if (port == null) {
        break;
      }
      try {
        T bound = binder.bind(port);
        lent.incrementAndGet();
        return bound;
      } catch (IOException e) {
        free.add(port);
        failure = e;
      }
    }
    throw failure;
  }

  public void giveBack(int evenPort) {
    lent.decrementAndGet();
    free.add(evenPort);
  }

  /** How whoever borrows ports is to mark what it sends. */
  public Dscp dscp() {
    return dscp;
  }

  public int pairsInUse() {
    return lent.get();
  }
}
