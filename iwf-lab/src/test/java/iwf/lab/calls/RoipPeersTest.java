package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import iwf.lmr.testkit.Programs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** baresip takes RTP on every interface, whatever it is told. So its only one here is loopback. */
class RoipPeersTest {
  @Test
  void carriesSpeechBothWaysWithGstreamerAndBaresip(@TempDir Path folder) throws Exception {
    assumeTrue(
        System.getProperty("user.name").equals("root") || "true".equals(System.getenv("CI")),
        "a network namespace needs root");
    byte[] scores =
        Programs.run(
            folder,
            "unshare",
            "--net",
            "--pid",
            "--kill-child",
            "--mount-proc",
            "sh",
            "-c",
            "ip link set lo up && exec \"$@\"",
            "sh",
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Diwf.gateway.options="
                + System.getProperty("iwf.gateway.options", "-XX:TieredStopAtLevel=1"),
            "-cp",
            System.getProperty("java.class.path"),
            RoipPeers.class.getName());
    List<String> lines =
        new String(scores, UTF_8).lines().filter(line -> line.contains(" bands ")).toList();
    lines.forEach(System.out::println);
    assertEquals(4, lines.size());
  }
}
