package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A running gateway UE gets its tokens. The gateway that serves it shows which it has sent. */
class TokenRenewalTest extends TwoGateways {
  private static final Duration GOOD = Duration.ofHours(1);
  private static final Duration EXPIRED = Duration.ofHours(-1);
  private static final String GATEWAY = "sip:iwf@lmr.example.org is ";
  private static final String ENGINE = "sip:engine5@lmr.example.org is ";

  /** An access token that really has this life, whatever {@code expires_in} says. */
  private record Grant(Duration life, int expiresIn) {}

  private final Queue<Grant> grants = new ConcurrentLinkedQueue<>();
  private final List<String> forms = new CopyOnWriteArrayList<>();
  private final List<String> clients = new CopyOnWriteArrayList<>();
  private HttpServer endpoint;

  /** Each answer rotates the refresh token. With no grant left, it quotes the request back. */
  private void answer(HttpExchange exchange) throws IOException {
    String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    forms.add(form);
    clients.add(exchange.getRequestHeaders().getFirst("Authorization"));
    Grant grant = grants.poll();
    String json =
        grant == null
            ? "{\"error\": \"invalid_grant\", \"error_description\": \"%s\"}".formatted(form)
            : "{\"access_token\": \"%s\", \"expires_in\": %d, \"refresh_token\": \"refresh+%d\"}"
                .formatted(token(GW1, grant.life()), grant.expiresIn(), forms.size());
    exchange.sendResponseHeaders(grant == null ? 400 : 200, json.length());
    exchange.getResponseBody().write(json.getBytes(UTF_8));
    exchange.close();
  }

  @AfterEach
  void stopEndpoint() {
    if (endpoint != null) {
      endpoint.stop(0);
    }
  }

  @Test
  void refreshTokensAreTradedAndTheirRotationOutlivesACrash() throws Exception {
    endpoint = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    endpoint.createContext("/token", this::answer);
    endpoint.start();
    Files.writeString(town.folder.resolve("refresh"), secret("refresh+") + "0\n");
    secret("refresh%2B");
    configure("publish", "udp", "none");
    String oauth =
        "oauth: {token_endpoint: http://127.0.0.1:%d/token, client_id: iwf, client_secret: %s}"
            .formatted(endpoint.getAddress().getPort(), secret("hush-hush"));
    town.settings =
        town.settings
            .replace("access_token_file: gw1.token", "refresh_token_file: refresh")
            .replace("authorise_by: publish", oauth);

    // The second is fetched by the clock, and the third because the server refuses the second.
    grants.addAll(List.of(new Grant(GOOD, 2), new Grant(EXPIRED, 3600), new Grant(GOOD, 3600)));
    county.start();
    town.start();
    town.awaitLog(GATEWAY + "not authorised at county: its PUBLISH got 403", 1);
    town.awaitLog(GATEWAY + "authorised", 2);
    assertEquals(1, town.gateway.metric("iwf_ue_failures_total", "forbidden"));

    town.gateway.kill();
    town.start();
    town.awaitLog("the token endpoint at 127.0.0.1 answered 400 invalid_grant", 1);
    grants.add(new Grant(GOOD, 3600));
    awaitAttached(1);

    assertEquals(
        IntStream.range(0, forms.size())
            .mapToObj(i -> "grant_type=refresh_token&refresh_token=refresh%2B" + Math.min(i, 3))
            .toList(),
        forms);
    String basic = "Basic " + Base64.getEncoder().encodeToString("iwf:hush-hush".getBytes(UTF_8));
    assertEquals(Collections.nCopies(forms.size(), basic), clients);
    try (Stream<Path> files = Files.list(town.folder.resolve("state"))) {
      Path saved =
          files.filter(file -> file.toString().contains("refresh")).findAny().orElseThrow();
      assertEquals(
          "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(saved)));
    }
  }

  @Test
  void aTokenFileIsWatchedWhetherItIsMadeRewrittenOrReplaced() throws Exception {
    configure("register", "udp", "none");
    Files.delete(tokenFile(E5));
    county.start();
    town.start();
    town.awaitLog(ENGINE + "not authorised at county: it has no access token", 1);

    writeToken(E5, GOOD);
    awaitAttached(1);

    writeToken(E5, EXPIRED);
    town.awaitLog(ENGINE + "not authorised at county: its REGISTER got 403", 1);
    assertEquals(0, town.gateway.metric("iwf_ue_authorised", "engine5"));

    Path draft = Files.writeString(town.folder.resolve("draft"), token(E5, GOOD));
    Files.move(draft, tokenFile(E5), StandardCopyOption.ATOMIC_MOVE);
    town.awaitLog(ENGINE + "authorised", 2);
    assertEquals(3, town.gateway.metric("iwf_ue_authorised"));
  }
}
