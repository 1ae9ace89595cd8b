package iwf.lab.gateway;

import iwf.server.Main;
import iwf.server.http.GeneratedToken;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The real gateway, as a process of its own with its shipped JVM options. */
public final class GatewayProcess implements AutoCloseable {
  private static final Duration START_LIMIT = Duration.ofMinutes(3);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(20);
  private static final int MAX_LOG_LINES = 100_000;

  /**
   * The tests start hundreds of gateways, none of which lives to gain from the optimising compiler.
   */
  private static final String TEST_OPTION = "iwf.gateway.options";

  /** An installed gateway's launcher, which the demonstration then goes through. */
  private static final String LAUNCHER = "iwf.launcher";

  private final HttpClient client = HttpClient.newHttpClient();
  private final Process process;
  private final Path file;
  private final String admin;
  private final Thread reaper;
  private final List<String> log = new ArrayList<>();
  private boolean logEnded;

  private GatewayProcess(Process process, Path file, String admin) {
    this.file = file;
    this.process = process;
    this.admin = admin;
    this.reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
    Thread reader = new Thread(this::readLog, "gateway-log");
    reader.setDaemon(true);
    reader.start();
  }

  /** As {@link #launch}, then waits until the gateway is ready. */
  public static GatewayProcess start(Path folder, String settings, String... jvmOptions)
      throws IOException, InterruptedException, TimeoutException {
    GatewayProcess gateway = launch(folder, settings, jvmOptions);
    try {
      gateway.awaitLog("Ready.", 1, START_LIMIT);
      return gateway;
    } catch (InterruptedException | TimeoutException e) {
      gateway.close();
      throw e;
    }
  }

  /**
   * Writes {@code gateway.yaml} into a folder, and runs it.
   *
   * @param settings the whole file but for {@code admin}, which is added
   */
  public static GatewayProcess launch(Path folder, String settings, String... jvmOptions)
      throws IOException {
    return launch(List.of(), "127.0.0.1", folder, settings, jvmOptions);
  }

  /** The same at another loopback address, behind a command such as {@code nsenter}. */
  public static GatewayProcess launch(
      List<String> wrapper, String host, Path folder, String settings, String... jvmOptions)
      throws IOException {
    String admin = "http://" + host + ":" + FreePorts.one();
    Path file = folder.resolve("gateway.yaml");
    Files.writeString(file, settings + "\nadmin:\n  listen: " + admin + "\n");
    String launcher = System.getProperty(LAUNCHER);
    List<String> command =
        new ArrayList<>(launcher == null ? java(Main.class, jvmOptions) : List.of(launcher));
    command.addAll(0, wrapper);
    command.addAll(List.of("run", file.toString()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder
        .environment()
        .merge("IWF_JAVA_OPTIONS", String.join(" ", jvmOptions), (a, b) -> a + " " + b);
    return new GatewayProcess(builder.start(), file, admin);
  }

  /** The command that runs a class with the gateway's JVM options. */
  public static List<String> java(Class<?> main, String... jvmOptions) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(shippedOptions());
    Optional.ofNullable(System.getProperty(TEST_OPTION)).ifPresent(command::add);
    command.addAll(List.of(jvmOptions));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(main.getName());
    return command;
  }

  public static List<String> shippedOptions() throws IOException {
    try (InputStream in = Objects.requireNonNull(Main.class.getResourceAsStream("jvm.options"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith("-"))
          .toList();
    }
  }

  /** Waits until so many lines of the log, from its start, hold this text. */
  public synchronized void awaitLog(String text, int times, Duration timeout)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (linesWith(text).size() < times) {
      long left = deadline - System.nanoTime();
      if (left <= 0 || logEnded) {
        throw new TimeoutException("the gateway did not log '" + text + "':\n" + log());
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  public synchronized String log() {
    return String.join("\n", log);
  }

  /** Fetches one of the admin routes, such as {@code /health/ready}. */
  public HttpResponse<String> get(String path) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(admin + path))
            .version(HttpClient.Version.HTTP_1_1)
            .timeout(STOP_LIMIT)
            .build();
    return client.send(request, HttpResponse.BodyHandlers.ofString());
  }

  /** Calls the API with the token that the gateway has made. The path follows {@code /api/v1}. */
  public HttpResponse<String> api(String method, String path, String json)
      throws IOException, InterruptedException {

    HttpRequest request =
        HttpRequest.newBuilder(URI.create(admin + "/api/v1" + path))
            .version(HttpClient.Version.HTTP_1_1)
            .timeout(STOP_LIMIT)
            .header("Authorization", "Bearer " + token())
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(json))
            .build();
    return client.send(request, HttpResponse.BodyHandlers.ofString());
  }

  /**
   * The sum of a metric's series that have all these labels.
   *
   * @param labels each as in {@code system="p25"}
   */
  public double metric(String name, String... labels) throws IOException, InterruptedException {
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .filter(line -> Stream.of(labels).allMatch(line::contains))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  /** Scrapes until a {@link #metric} has this value. */
  public void awaitMetric(String name, double value, Duration timeout, String... labels)
      throws IOException, InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    for (double now = metric(name, labels); now != value; now = metric(name, labels)) {
      if (System.nanoTime() - deadline > 0 || process.waitFor(100, TimeUnit.MILLISECONDS)) {
        throw new TimeoutException(name + " is " + now + ", not " + value);
      }
    }
  }

  /** Rewrites the settings file, sends SIGHUP, and gives the log's line on the outcome. */
  public String reload(UnaryOperator<String> edit)
      throws IOException, InterruptedException, TimeoutException {
    int before = linesWith("eloaded. ").size();
    Files.writeString(file, edit.apply(Files.readString(file)));
    signal("HUP");
    awaitLog("eloaded. ", before + 1, START_LIMIT);
    return linesWith("eloaded. ").get(before);
  }

  public void signal(String name) throws IOException, InterruptedException {
    new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
  }

  private synchronized List<String> linesWith(String text) {
    return log.stream().filter(line -> line.contains(text)).toList();
  }

  /** Where it serves the console. */
  public URI console() {
    return URI.create(admin + "/");
  }

  /** The operator's token that it has made. */
  public String token() throws IOException {
    return GeneratedToken.read(file.resolveSibling("state")).reveal();
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** How many lines of the log have held this text. */
  public int count(String text) {
    return linesWith(text).size();
  }

  public boolean isRunning() {
    return process.isAlive();
  }

  /** What all its threads have used so far. */
  public Duration cpu() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** Sends SIGTERM, and gives the exit status. */
  public int terminate() throws InterruptedException, TimeoutException {
    process.toHandle().destroy(); // Process.destroy would close the log.
    return awaitExit();
  }

  /** Sends SIGKILL, and waits until it has gone. */
  public void kill() throws InterruptedException, TimeoutException {
    process.toHandle().destroyForcibly();
    awaitExit();
  }

  /** Gives the exit status, once the log is complete. */
  public synchronized int awaitExit() throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + STOP_LIMIT.toNanos();
    while (!logEnded) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException("the gateway did not exit:\n" + log());
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return process.waitFor();
  }

  @Override
  public void close() {
    try {
      terminate();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    } finally {
      process.destroyForcibly();
      Runtime.getRuntime().removeShutdownHook(reaper);
    }
  }

  private void readLog() {
    try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
      lines.lines().forEach(this::logged);
    } catch (IOException | UncheckedIOException e) {
      logged("(the log was cut short: " + e.getMessage() + ")");
    }
    synchronized (this) {
      logEnded = true;
      notifyAll();
    }
  }

  private synchronized void logged(String line) {
    if (log.size() < MAX_LOG_LINES) {
      log.add(line);
      notifyAll();
    }
  }
}
