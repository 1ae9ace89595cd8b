package iwf.bench;

import iwf.core.directory.McpttId;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An ad hoc alert to 1,000 users through the whole gateway, run as a process with its shipped
 * options: from just before the caller's MESSAGE is sent until the last user's has been read here.
 */
final class AlertBenchmark {
  private static final int ALERTS_PER_START = 3;
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final McpttId CALLER = McpttSystem.id("caller");
  private static final Pattern USER = Pattern.compile("sip:user\\d+@");
  private static final String ALERT =
      """
      --b
      Content-Type: application/vnd.3gpp.mcptt-info+xml

      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
      <mcptt-request-uri type="Normal"><mcpttURI>%s</mcpttURI></mcptt-request-uri>
      <mcptt-calling-user-id type="Normal"><mcpttURI>%s</mcpttURI></mcptt-calling-user-id>
      <anyExt><adhoc-alert-ind>%s</adhoc-alert-ind>
      <call-participants-criterias>fire</call-participants-criterias></anyExt>
      </mcptt-Params></mcpttinfo>
      --b
      Content-Type: application/vnd.3gpp.mcptt-location-info+xml

      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency">
      <CurrentLocation><CurrentCoordinate>
      <longitude type="Normal"><threebytes>109620</threebytes></longitude>
      <latitude type="Normal"><threebytes>4553765</threebytes></latitude>
      </CurrentCoordinate></CurrentLocation></Report></location-info>
      --b--
      """;

  /** How long one took, and the gateway's CPU meanwhile. */
  private record Alert(long millis, long cpuMillis) {}

  private AlertBenchmark() {}

  static List<Figure> measure(Run run) throws Exception {
    int users = run.either(1000, 20);
    List<Alert> first = new ArrayList<>();
    List<Alert> later = new ArrayList<>();
    for (int start = 0; start < run.either(3, 1); start++) {
      List<Alert> alerts =
          alerts(Files.createDirectories(run.folder().resolve("start-" + start)), users);
      first.add(alerts.get(0));
      later.addAll(alerts.subList(1, alerts.size()));
    }
    String measure = "Ad hoc alert to " + users + " users";
    return List.of(
        slowest(measure + ", straight after start", first), slowest(measure + ", later", later));
  }

  /** Starts a gateway, and times each of its alerts. */
  private static List<Alert> alerts(Path folder, int users) throws Exception {
    try (Testbed testbed = new Testbed("amr-wb");
        ServerSocket listener =
            new ServerSocket(testbed.serverPort(), 1, InetAddress.getLoopbackAddress())) {
      listener.setSoTimeout((int) PATIENCE.toMillis());
      GatewayProcess gateway = testbed.startGateway(folder, overTcp(testbed) + roster(users));
      try (Socket socket = listener.accept();
          BareServer server = new BareServer(socket)) {
        socket.setSoTimeout((int) PATIENCE.toMillis());
        server.receive(); // The gateway's probe.
        gateway.awaitLog("MCPTT system county is up", 1, PATIENCE);
        List<Alert> alerts = new ArrayList<>();
        for (int alert = 0; alert < ALERTS_PER_START; alert++) {
          String group = "sip:incident" + alert + "@" + McpttSystem.GATEWAY_DOMAIN;
          Duration cpu = gateway.cpu();
          long millis = tellEverybody(server, group, users, true);
          alerts.add(new Alert(millis, gateway.cpu().minus(cpu).toMillis()));
          tellEverybody(server, group, users, false);
        }
        return alerts;
      } finally {
        gateway.terminate();
        Files.writeString(folder.resolve("gateway.log"), gateway.log() + "\n");
      }
    }
  }

  private static String overTcp(Testbed testbed) {
    String address = "://127.0.0.1:" + testbed.serverPort() + "\n";
    // With the usual probes: the testbed's would take a slow alert for a dead server.
    return testbed
        .settings()
        .replace("udp" + address, "tcp" + address)
        .replace("    probe_interval: 1s\n", "");
  }

  private static String roster(int count) {
    StringBuilder users = new StringBuilder("users:\n");
    users.append(
        "  - {id: \"%s\", may: [emergency, adhoc-alert, cancel-adhoc-alert]}\n".formatted(CALLER));
    for (int i = 0; i < count; i++) {
      users.append("  - {id: \"%s\", tags: [fire]}\n".formatted(McpttSystem.id("user" + i)));
    }
    return users.toString();
  }

  /** Raises or cancels an alert, and gives the milliseconds until each user has been told so. */
  private static long tellEverybody(BareServer server, String group, int users, boolean raise)
      throws IOException {
    Pattern news = Pattern.compile("<adhoc-alert-ind[^>]*>(<mcpttBoolean>)?" + raise);
    Set<String> told = new HashSet<>();
    long began = System.nanoTime();
    server.send(ALERT.formatted(group, CALLER, raise));
    while (told.size() < users) {
      String body = server.receive();
      Matcher user = USER.matcher(body);
      if (user.find() && body.contains(group) && news.matcher(body).find()) {
        told.add(user.group());
      } else if (System.nanoTime() - began > PATIENCE.toNanos()) {
        throw new IOException("only " + told.size() + " users were told");
      }
    }
    return Duration.ofNanos(System.nanoTime() - began).toMillis();
  }

  private static Figure slowest(String measure, List<Alert> alerts) {
    List<Long> millis = alerts.stream().map(Alert::millis).toList();
    long cpu = alerts.stream().mapToLong(Alert::cpuMillis).max().orElseThrow();
    return Figure.of(measure, Collections.max(millis).doubleValue(), "ms")
        .atMost(1000)
        .noting(
            "slowest of %d; fastest %d; CPU up to %d ms"
                .formatted(millis.size(), Collections.min(millis), cpu));
  }
}
