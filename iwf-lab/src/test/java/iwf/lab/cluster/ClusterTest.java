package iwf.lab.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ClusterTest {
  /** A machine that runs other tests meanwhile may stall a node for longer than the default. */
  private static final String TIMEOUT = System.getProperty("iwf.cluster.timeout", "4s");

  @Test
  @Timeout(value = 8, unit = TimeUnit.MINUTES)
  void speechAndStateOutliveAKillAPartitionAFreezeADrainAndAPowerCut(@TempDir Path folder)
      throws Exception {
    List<String> gaps =
        Namespace.run(folder, FailoverDrill.class, folder.toString(), TIMEOUT)
            .lines()
            .filter(line -> line.contains("a gap of"))
            .toList();
    gaps.forEach(System.out::println);
    assertEquals(4, gaps.size());
  }
}
