package iwf.media.srtp;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Protects one of a leg's two flows, in both directions, on the leg's thread. Each result is valid
 * until the next call of its method. A null result has been reported with its {@link Fault}.
 */
public abstract sealed class Guard permits GroupGuard, PrivateGuard, FloorGuard {
  // Two, since a floor message is answered while it is still being read.
  final Gcm outward = new Gcm();
  final Gcm inward = new Gcm();
  final Streams streams = new Streams();

  private final History history;
  private final Consumer<Fault> faults;
  private boolean newest;

  Guard(History history, Consumer<Fault> faults) {
    this.history = history;
    this.faults = faults;
  }

  /** Takes a well-formed packet of ours. The time is that of {@link System#nanoTime}. */
  public abstract @Nullable ByteBuffer seal(ByteBuffer packet, long now);

  /** Takes anything. */
  public abstract @Nullable ByteBuffer open(ByteBuffer datagram, long now);

  /** Whether the packet last opened is ahead of all others of its stream. */
  public final boolean openedNewest() {
    return newest;
  }

  final @Nullable ByteBuffer refuse(Fault fault) {
    faults.accept(fault);
    return null;
  }

  /** Replay is judged after the tag, so that each fault is counted as what it is. */
  final @Nullable ByteBuffer admit(
      @Nullable ByteBuffer opened, Stream stream, long index, boolean mayFanOut, long now) {
    Fault fault =
        opened == null ? Fault.NOT_AUTHENTIC : stream.accept(index, history, mayFanOut, now);
    if (fault != null) {
      return refuse(fault);
    }
    streams.keep(stream);
    newest = stream.isNewest(index);
    return opened;
  }
}
