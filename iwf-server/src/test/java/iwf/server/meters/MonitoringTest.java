package iwf.server.meters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.vertx.core.json.JsonObject;
import iwf.config.Providers;
import iwf.config.SettingsFile;
import iwf.core.directory.McpttId;
import iwf.lmr.testkit.Programs;
import iwf.server.history.Records;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code monitoring/} ships, judged by promtool and held to the metrics that there are. */
class MonitoringTest {
  private static final Path SHIPPED = Path.of(System.getProperty("iwf.root"), "monitoring");
  private static final String PROMTOOL =
      System.getenv()
          .getOrDefault(
              "IWF_PROMTOOL", System.getenv("HOME") + "/.cache/iwf/promtool/usr/bin/promtool");

  @TempDir Path folder;

  /** A labelled metric appears when it first counts, so everything is made to count once. */
  private String everyMetric() throws Exception {
    Path file = folder.resolve("gateway.yaml");
    Files.writeString(
        file,
        """
        gateway: {domain: lmr.example.org}
        sip: {listen: "udp://127.0.0.1:5060"}
        media: {address: 127.0.0.1, ports: 20000-20999}
        """);
    Meters meters = new Meters();
    meters.keep(
        new Records(
            SettingsFile.read(file, Map.of(), new Providers(List.of(), List.of())), reason -> {}));
    meters.drops("a").accept("b");
    meters.signalling().refused("INVITE", 403, "a");
    meters.signalling().authorised("a", McpttId.of("sip:a@b.example"), true);
    meters.signalling().authorisationFailed("a", "b");
    for (Method method : Meters.class.getDeclaredMethods()) {
      Object[] arguments =
          Stream.of(method.getParameterTypes()).map(MonitoringTest::sample).toArray();
      if (!Modifier.isPrivate(method.getModifiers())
          && !method.getName().equals("forget")
          && Stream.of(arguments).allMatch(Objects::nonNull)) {
        method.invoke(meters, arguments);
      }
    }
    return meters.scrape();
  }

  private static Object sample(Class<?> type) {
    return type.isEnum()
        ? type.getEnumConstants()[0]
        : Map.<Class<?>, Object>of(
                String.class,
                "a",
                int.class,
                1,
                long.class,
                1L,
                boolean.class,
                true,
                Duration.class,
                Duration.ZERO,
                IntSupplier.class,
                (IntSupplier) () -> 1)
            .get(type);
  }

  @Test
  void promtoolAcceptsTheMetrics() throws Exception {
    Files.writeString(folder.resolve("metrics"), everyMetric());
    Programs.run(folder, "sh", "-c", "exec \"$0\" check metrics <metrics >&2", PROMTOOL);
  }

  @Test
  void promtoolAcceptsTheRulesAndTheyFireWhenTheyShould() throws Exception {
    Programs.run(
        folder,
        PROMTOOL,
        "check",
        "rules",
        "--lint-fatal",
        SHIPPED.resolve("alerts.yaml").toString());
    Programs.run(folder, PROMTOOL, "test", "rules", SHIPPED.resolve("alerts.test.yaml").toString());
  }

  @Test
  void promtoolAcceptsTheDashboardsQueries() throws Exception {
    StringBuilder rules = new StringBuilder("groups:\n- name: dashboard\n  rules:\n");
    for (Object panel :
        new JsonObject(Files.readString(SHIPPED.resolve("dashboard.json")))
            .getJsonArray("panels")) {
      for (Object target : ((JsonObject) panel).getJsonArray("targets")) {
        String query = ((JsonObject) target).getString("expr").replace("$__rate_interval", "1m");
        rules
            .append("  - ")
            .append(JsonObject.of("record", "r" + rules.length(), "expr", query))
            .append('\n');
      }
    }
    Files.writeString(folder.resolve("queries.yaml"), rules);
    String verdict =
        new String(Programs.run(folder, PROMTOOL, "check", "rules", "queries.yaml"), UTF_8);
    assertTrue(verdict.matches("(?s).*SUCCESS: [1-9]\\d rules.*"), verdict);
  }

  @ParameterizedTest
  @ValueSource(strings = {"alerts.yaml", "dashboard.json"})
  void everyMetricAndLabelThatIsNamedExists(String shipped) throws Exception {
    List<String> series = everyMetric().lines().toList();
    List<MatchResult> uses =
        Pattern.compile("\\b((?:iwf|jvm|process)_\\w+)(\\{[^}]*})?")
            .matcher(Files.readString(SHIPPED.resolve(shipped)))
            .results()
            .toList();
    assertTrue(uses.size() > 15);
    for (MatchResult use : uses) {
      String one =
          series.stream()
              .filter(
                  line ->
                      line.startsWith(use.group(1) + " ") || line.startsWith(use.group(1) + "{"))
              .findAny()
              .orElseThrow(() -> new AssertionError("there is no " + use.group(1)));
      Pattern.compile("(\\w+)[=!]")
          .matcher(String.valueOf(use.group(2)))
          .results()
          .map(label -> label.group(1))
          .filter(label -> !label.equals("instance"))
          .forEach(label -> assertTrue(one.contains(label + "="), one + " has no " + label));
    }
  }
}
