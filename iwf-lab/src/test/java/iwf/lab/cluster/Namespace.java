package iwf.lab.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import iwf.lmr.testkit.Programs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Runs a class of the tests in network, mount and process namespaces of its own, which end with it.
 */
public final class Namespace {
  private Namespace() {}

  /**
   * Gives what it printed. Only loopback is there. The test is skipped without root, except in CI.
   */
  public static String run(Path folder, Class<?> main, String... arguments) throws Exception {
    assumeTrue(
        System.getProperty("user.name").equals("root") || "true".equals(System.getenv("CI")),
        "a network namespace needs root");
    List<String> command =
        new ArrayList<>(
            List.of(
                "unshare",
                "--net",
                "--pid",
                "--kill-child",
                "--mount-proc",
                "sh",
                "-c",
                "ip link set lo up && exec \"$@\"",
                "sh"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    for (String name : List.of("iwf.gateway.options", "iwf.root", "logback.configurationFile")) {
      Optional.ofNullable(System.getProperty(name))
          .ifPresent(value -> command.add("-D" + name + "=" + value));
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return new String(Programs.run(folder, command.toArray(String[]::new)), UTF_8);
  }
}
