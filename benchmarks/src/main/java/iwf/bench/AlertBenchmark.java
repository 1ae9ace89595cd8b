package iwf.bench;

import static java.util.concurrent.TimeUnit.SECONDS;

import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.directory.McpttId;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.AlertConsole;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.site.Mailbox;
import iwf.lmr.api.Location;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;

/**
 * An ad hoc alert to 1,000 users through the whole gateway, run as a process with its shipped
 * options: from just before the caller's MESSAGE is sent until the last user's has been read here.
 */
public final class AlertBenchmark {
  private static final int USERS = 1000;
  private static final int STARTS = 5;
  private static final int ALERTS_PER_START = 5;
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final McpttId CALLER = McpttSystem.id("caller");

  /** Who has had one alert, and its cancellation. A busy gateway may repeat either, and late. */
  private record Round(McpttId group, Tally told, Tally cleared) {}

  private static final class Tally {
    private final Set<McpttId> users = ConcurrentHashMap.newKeySet();
    private final CountDownLatch missing = new CountDownLatch(USERS);

    void add(McpttId user) {
      if (users.add(user)) {
        missing.countDown();
      }
    }

    void awaitEverybody() throws InterruptedException, TimeoutException {
      if (!missing.await(PATIENCE.toSeconds(), SECONDS)) {
        throw new TimeoutException("only " + users.size() + " users were told");
      }
    }
  }

  private final AlertConsole console;
  private final Map<McpttId, Round> rounds = new ConcurrentHashMap<>();
  private final Mailbox<Round> begun = new Mailbox<>("the users");

  private AlertBenchmark(AlertConsole console) {
    this.console = console;
    console.onMessage(
        message -> {
          if (message instanceof Notification one) {
            Round round = rounds.computeIfAbsent(Objects.requireNonNull(one.group()), this::begin);
            boolean raises = one.news().indicators().raisesAlert();
            (raises ? round.told() : round.cleared()).add(one.addressee());
          }
        });
  }

  private Round begin(McpttId group) {
    Round round = new Round(group, new Tally(), new Tally());
    begun.put(round);
    return round;
  }

  public static void main(String[] arguments) throws Exception {
    Path parent = Files.createDirectories(Path.of("build", "alert-benchmark"));
    List<Long> first = new ArrayList<>();
    List<Long> later = new ArrayList<>();
    System.out.println("Measuring, for about a minute.");
    try (Testbed testbed = new Testbed("amr-wb")) {
      AlertBenchmark benchmark = new AlertBenchmark(testbed.startMcptt().alerts());
      // Start 0 only warms this process, which plays the server.
      for (int start = 0; start <= STARTS; start++) {
        Path folder = Files.createTempDirectory(parent, "gateway");
        GatewayProcess gateway = testbed.startGateway(folder, testbed.settings() + roster());
        gateway.awaitLog("MCPTT system county is up", 1, PATIENCE);
        try {
          for (int alert = 0; alert < ALERTS_PER_START; alert++) {
            long millis = benchmark.raiseAndCancel();
            if (start > 0) {
              (alert == 0 ? first : later).add(millis);
            }
          }
        } finally {
          gateway.terminate();
          Files.writeString(folder.resolve("gateway.log"), gateway.log() + "\n");
        }
      }
    }
    print("First alert after start-up", first);
    print("Later alerts", later);
  }

  private static String roster() {
    StringBuilder users = new StringBuilder("users:\n");
    users.append(
        "  - {id: \"%s\", may: [emergency, adhoc-alert, cancel-adhoc-alert]}\n".formatted(CALLER));
    for (int i = 0; i < USERS; i++) {
      users.append("  - {id: \"%s\", tags: [fire]}\n".formatted(McpttSystem.id("user" + i)));
    }
    return users.toString();
  }

  private long raiseAndCancel() throws Exception {
    long began = System.nanoTime();
    // On a busy machine the 200 can outlast the console's patience.
    var unused = console.raiseAdHoc(CALLER, "fire", Location.of(48.8566, 2.3522));
    Round round = begun.take(PATIENCE);
    round.told().awaitEverybody();
    long millis = Duration.ofNanos(System.nanoTime() - began).toMillis();

    News over = News.cancelling(CALLER, CALLER, Particulars.adHoc("", ""));
    unused = console.send(new Request(round.group(), over, null));
    round.cleared().awaitEverybody();
    return millis;
  }

  private static void print(String name, List<Long> millis) {
    List<Long> sorted = millis.stream().sorted().toList();
    System.out.printf(
        Locale.ROOT,
        "%-28s n %3d   min %5d   p50 %5d   max %5d ms%n",
        name,
        sorted.size(),
        sorted.get(0),
        sorted.get(sorted.size() / 2),
        sorted.get(sorted.size() - 1));
  }
}
