package iwf.media.srtp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;

/** {@link Indexes} that outlast a restart, as a small file for each counter. */
public final class SavedIndexes implements Indexes {
  /**
   * Both directions share a floor key, so we leave the lower indexes to a far end that counts from
   * 0.
   */
  static final long FIRST_SRTCP = 1L << 28;

  private static final long SRTCP_SPAN = (1L << 31) - FIRST_SRTCP;

  private final Counter rollovers;
  private final Map<Integer, Counter> spks = new HashMap<>();

  /** All CSKs share it. It goes round, since no client keeps a key for two billion packets. */
  private final Counter csks;

  /**
   * Reads and writes the folder, which it makes if need be.
   *
   * @param disk does the later writes
   */
  public SavedIndexes(Path folder, Set<Integer> spkIds, Executor disk) throws IOException {
    Files.createDirectories(folder);
    this.rollovers = new Counter(folder.resolve("gmk"), 1L << 32, disk);
    this.csks = new Counter(folder.resolve("csk"), Long.MAX_VALUE, disk);
    for (int id : spkIds) {
      spks.put(id, new Counter(folder.resolve("spk-%08x".formatted(id)), SRTCP_SPAN, disk));
    }
  }

  @Override
  public long rolloverCounter() {
    long count = rollovers.next();
    return count == Counter.NONE ? NONE : count;
  }

  @Override
  public long srtcpIndex(int keyId) {
    long count = spks.getOrDefault(keyId, csks).next();
    return count == Counter.NONE ? NONE : FIRST_SRTCP + count % SRTCP_SPAN;
  }
}
