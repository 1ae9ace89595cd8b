package iwf.server.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.vertx.core.json.JsonObject;
import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsFile;
import iwf.lmr.testkit.Authority;
import iwf.server.control.Audio;
import iwf.server.control.Controls;
import iwf.server.history.History;
import iwf.server.meters.Meters;
import iwf.server.store.Database;
import iwf.server.terminal.StatusCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The server with nothing behind it: any use of the calls or the records fails the request. */
class AdminServerTest {
  private static final String SETTINGS =
      """
      gateway: {domain: lmr.example.org}
      sip: {listen: "udp://127.0.0.1:5060"}
      media: {address: 127.0.0.1, ports: 20000-20999}
      admin:
        listen: %s://127.0.0.1:%d
      """;
  private static final String TOKENS =
      "  token: full\n  tokens: {wall: {role: viewer, token: look}}\n";

  @TempDir Path folder;
  private HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Meters meters = new Meters();
  private final AtomicBoolean started = new AtomicBoolean(true);
  private volatile Settings settings;
  private Database database;
  private AdminServer server;

  private Runnable changed;

  private void open(String tokens) throws Exception {
    open("http", tokens);
  }

  private void read() throws Exception {
    settings =
        SettingsFile.read(
            folder.resolve("gateway.yaml"), Map.of(), new Providers(List.of(), List.of()));
  }

  private void open(String scheme, String more) throws Exception {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Files.writeString(folder.resolve("gateway.yaml"), SETTINGS.formatted(scheme, port) + more);
    read();
    database = Database.open(settings.gateway().state(), meters.drops("store"));
    server = AdminServer.open(settings.admin(), parts());
  }

  private AdminServer.Parts parts() {
    return new AdminServer.Parts(
        idle(Controls.class),
        idle(Audio.class),
        idle(History.class),
        database,
        meters,
        started::get,
        () -> true,
        system -> true);
  }

  private <T> T idle(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "settings" -> settings;
                  case "patches" -> List.of();
                  case "isDraining" -> false;
                  case "onChange" -> {
                    changed = (Runnable) arguments[0];
                    yield null;
                  }
                  case "reload" -> {
                    read();
                    changed.run();
                    yield CompletableFuture.completedStage(
                        new Controls.Reloaded(List.of(), List.of()));
                  }
                  default -> throw new IllegalStateException(method.getName() + " was reached");
                }));
  }

  @AfterEach
  void close() {
    server.stop().toCompletableFuture().join();
    database.close();
  }

  private HttpResponse<String> send(String route, String token, String body) throws Exception {
    String[] words = route.split(" ", 2);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(settings.admin().url() + words[1].replaceAll("\\{\\w+}", "sip:a@b")))
            .method(words[0], HttpRequest.BodyPublishers.ofString(body));
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private String get(String path) throws Exception {
    HttpResponse<String> response = send("GET " + path, "", "");
    return response.statusCode() + " " + response.body();
  }

  private Set<String> served() {
    return server.routes().stream()
        .filter(route -> route.getPath() != null && route.getPath().startsWith(Api.ROOT))
        .flatMap(
            route ->
                route.methods().stream()
                    .map(method -> method + " " + route.getPath().replaceAll(":(\\w+)", "{$1}")))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void theOpenApiDocumentHasEveryRouteAndNoOther() throws Exception {
    open(TOKENS);
    JsonObject paths =
        new JsonObject(send("GET /api/v1/openapi.json", "look", "").body()).getJsonObject("paths");
    Set<String> described = new TreeSet<>();
    for (String path : paths.fieldNames()) {
      paths
          .getJsonObject(path)
          .fieldNames()
          .forEach(
              method -> described.add(method.toUpperCase(Locale.ROOT) + " " + Api.ROOT + path));
    }
    assertEquals(described, served());
  }

  @Test
  void withoutATokenEveryRouteAndStreamAnswers401() throws Exception {
    open(TOKENS);
    Set<String> routes = served();
    routes.addAll(
        List.of(
            "GET /api/v1/absent",
            "GET /api/v1/status/",
            "GET /x/../api/v1/status",
            "GET /%61pi/v1/status",
            "GET /api/v1/status?token=full"));
    for (String route : routes) {
      for (String token : List.of("", "ful", "full1")) {
        HttpResponse<String> response = send(route, token, "");
        assertEquals(401, response.statusCode(), route);
        assertTrue(response.headers().firstValue("WWW-Authenticate").isPresent(), route);
      }
    }
  }

  @Test
  void aViewerCanChangeNothingAndEachTryIsAudited() throws Exception {
    open(TOKENS);
    List<String> actions = served().stream().filter(route -> !route.startsWith("GET")).toList();
    for (String route : actions) {
      assertEquals(403, send(route, "look", "").statusCode(), route);
    }
    String audit = send("GET /api/v1/audit", "look", "").body();
    assertEquals(actions.size(), audit.split("\"who\":\"wall\"", -1).length - 1, audit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          PUT /drain | `` | 400 | must be a JSON object
          PUT /drain | { | 400 | not JSON
          PUT /drain | {"draining": "yes"} | 400 | draining must be true or false
          PUT /drain | {"drain": true} | 400 | no field 'drain'
          PUT /drain | {} | 400 | draining is missing
          POST /groups/fire/unkey | `` | 400 | group must be an identity
          GET /groups/sip:a%2Fb+c@d | `` | 404 | no group sip:a/b+c@d
          POST /emergencies/1/cancel | `` | 404 | no longer on the board
          GET /history?txet=a | `` | 400 | no parameter 'txet'
          GET /history?from=yesterday | `` | 400 | from must be a time
          GET /audit?limit=0 | `` | 400 | from 1 to 500
          GET /drain | `` | 405 | no such route
          GET /absent | `` | 404 | no such route
          """)
  void aBadRequestIsToldItsFault(String route, String body, int status, String fault)
      throws Exception {
    open(TOKENS);
    HttpResponse<String> response = send(route.replace(" ", " " + Api.ROOT), "full", body);
    assertEquals(status, response.statusCode(), response.body());
    assertTrue(
        new JsonObject(response.body()).getString("detail").contains(fault), response.body());
  }

  @Test
  void withNoTokenInTheSettingsItMakesOneAndKeepsIt() throws Exception {
    open("");
    Path file = GeneratedToken.file(settings.gateway().state());
    String token = Files.readString(file).strip();
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));

    close();
    open("");
    assertEquals(
        "{\"name\":\"admin\",\"role\":\"operator\"}",
        send("GET /api/v1/session", token, "").body());
  }

  @Test
  void onlyTheConsolesOwnFilesAreServed() throws Exception {
    open(TOKENS);
    assertTrue(get("/").startsWith("200 <!doctype html>"));
    for (String path : List.of("/logback.xml", "/..%2Fjvm.options", "/types.d.ts", "/absent.js")) {
      assertTrue(get(path).startsWith("404"), path);
    }
  }

  @Test
  void liveComesBeforeReady() throws Exception {
    started.set(false);
    open(TOKENS);
    assertEquals("200 live\n", get("/health/live"));
    assertEquals("503 not ready\n", get("/health/ready"));
    started.set(true);
    assertEquals("200 ready\n", get("/health/ready"));
  }

  @Test
  void metricsArePrometheusTextAndAnAdapterCannotMakeEndlessSeries() throws Exception {
    open(TOKENS);
    Consumer<String> drops = meters.drops("radio-p25");
    drops.accept("late");
    drops.accept("late");
    IntStream.range(0, 1000).forEach(i -> drops.accept("reason-" + i));

    String text = get("/metrics");
    assertTrue(text.contains("iwf_dropped_total{reason=\"late\",where=\"radio-p25\"} 2.0"), text);
    assertEquals(200, text.lines().filter(line -> line.startsWith("iwf_dropped_total")).count());
  }

  @Test
  void anAddressInUseIsNamed() throws Exception {
    open(TOKENS);
    var failure =
        assertThrows(IOException.class, () -> AdminServer.open(settings.admin(), parts()));
    assertTrue(
        failure.getMessage().contains(settings.admin().url().toString()), failure.getMessage());
  }

  @Test
  void overTlsTheCommandsTrustOnlyOurCertificateAndAReloadRenewsIt() throws Exception {
    Authority issuer = new Authority(folder, "ca");
    issuer.issue("iwf", "DNS:iwf.example.org");
    open("https", TOKENS + "  tls: {certificate: iwf.pem, private_key: iwf.key}\n");
    client =
        HttpClient.newBuilder().sslContext(settings.admin().tls().trustingOnlyItself()).build();
    assertTrue(status().startsWith("0 lmr.example.org is running"));

    issuer.issue("iwf", "DNS:iwf.example.org");
    assertTrue(status().matches("(?s)1 iwf: no TLS .*not the one in the settings.*"));
    assertEquals(200, send("POST /api/v1/reload", "full", "").statusCode());
    assertTrue(status().startsWith("0 "));
  }

  private String status() {
    StringWriter out = new StringWriter();
    PrintWriter both = new PrintWriter(out, true);
    return new CommandLine(new StatusCommand())
            .setOut(both)
            .setErr(both)
            .execute(folder.resolve("gateway.yaml").toString())
        + " "
        + out;
  }
}
