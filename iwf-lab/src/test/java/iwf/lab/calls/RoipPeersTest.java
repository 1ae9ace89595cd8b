package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.cluster.Namespace;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** baresip takes RTP on every interface, whatever it is told. So its only one here is loopback. */
class RoipPeersTest {
  @Test
  void carriesSpeechBothWaysWithGstreamerAndBaresip(@TempDir Path folder) throws Exception {
    List<String> lines =
        Namespace.run(folder, RoipPeers.class)
            .lines()
            .filter(line -> line.contains(" bands "))
            .toList();
    lines.forEach(System.out::println);
    assertEquals(4, lines.size());
  }
}
