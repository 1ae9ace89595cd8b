package iwf.server.cluster;

import com.hazelcast.cluster.Member;
import com.hazelcast.splitbrainprotection.HeartbeatAware;
import com.hazelcast.splitbrainprotection.SplitBrainProtectionFunction;
import iwf.config.Cluster;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Hazelcast's split-brain protection, and our end of every lease: they last while its heartbeats
 * come from a majority. Nothing has to run for them to expire, so they do in a frozen process too.
 */
public final class Majority implements SplitBrainProtectionFunction, HeartbeatAware {
  private final int needed;
  private final long timeout;
  private final LongSupplier clock;

  // Guarded by this.
  private final Map<Object, Long> heard = new HashMap<>();
  private boolean holding;

  private volatile long until;
  private volatile long since;
  private volatile boolean lapsed;

  public Majority(Cluster cluster, LongSupplier clock) {
    this.needed = cluster.majority();
    this.timeout = cluster.timeout().toNanos();
    this.clock = clock;
    this.until = clock.getAsLong();
  }

  @Override
  public boolean apply(Collection<Member> members) {
    return members.size() >= needed;
  }

  @Override
  public void onHeartbeat(Member member, long timestamp) {
    heardFrom(member.getAddress());
  }

  synchronized void heardFrom(Object node) {
    long now = clock.getAsLong();
    if (!isPresent()) {
      lapsed = holding;
      since = now;
    }
    heard.put(node, now);
    heard.values().stream()
        .map(time -> now - time)
        .sorted()
        .skip(needed - 2L)
        .findFirst()
        .ifPresent(age -> until = now - age + timeout);
  }

  /** Once it is false for a node that holds a lease, it stays so: another may hold it by now. */
  public boolean isPresent() {
    return !lapsed && until - clock.getAsLong() > 0;
  }

  /** Zero if it is absent. */
  Duration age() {
    return isPresent() ? Duration.ofNanos(clock.getAsLong() - since) : Duration.ZERO;
  }

  /** False unless it has been there without a break for so long, which a claim may have taken. */
  synchronized boolean hold(Duration unbroken) {
    holding |= isPresent() && age().compareTo(unbroken) >= 0;
    return holding && isPresent();
  }

  synchronized boolean hasLapsed() {
    return holding && !isPresent();
  }
}
