package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * svxreflector listens on every interface. So {@link SvxLinkScene} runs where there is only
 * loopback.
 */
class SvxLinkProgramsTest {
  @Test
  void carriesSpeechBothWaysInS16AndThenAfterARestartInOpus(@TempDir Path folder) throws Exception {
    assumeTrue(
        "true".equals(System.getenv("CI"))
            || ("root".equals(System.getProperty("user.name"))
                && Files.isDirectory(SvxLinkScene.PROGRAMS)),
        "needs root, for a network namespace, and the SvxLink that scripts/test unpacks");
    Path log = folder.resolve("scene.log");
    Process scene =
        new ProcessBuilder(
                "unshare",
                "--net",
                "sh",
                "-c",
                "ip link set lo up && exec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Diwf.gateway.options=-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                SvxLinkScene.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int status = scene.waitFor();
      assertEquals(0, status, Files.readString(log));
    } finally {
      scene.descendants().forEach(ProcessHandle::destroyForcibly);
      scene.destroyForcibly();
    }
  }
}
