package iwf.server.tokens;

import io.vertx.core.json.DecodeException;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import iwf.config.GatewayUe.OAuth;
import iwf.security.Secret;
import iwf.sip.mcptt.TokenSource;
import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Trades a refresh token for access tokens (RFC 6749 6, TS 33.180 B.5). */
final class TokenEndpoint implements TokenSource {
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final int MAX_ANSWER = 65_536;
  private static final long USUAL_SECONDS = 600;
  private static final long MOST_SECONDS = 86_400;

  /** All that is quoted of a refusal, whose free text might repeat what we sent (RFC 6749 5.2). */
  private static final Set<String> ERRORS =
      Set.of(
          "invalid_request",
          "invalid_client",
          "invalid_grant",
          "unauthorized_client",
          "unsupported_grant_type",
          "invalid_scope");

  private final HttpClient http;
  private final Executor disk;
  private final OAuth oauth;
  private final RefreshTokenFile saved;

  TokenEndpoint(HttpClient http, Executor disk, OAuth oauth, RefreshTokenFile saved) {
    this.http = http;
    this.disk = disk;
    this.oauth = oauth;
    this.saved = saved;
  }

  @Override
  public CompletionStage<Token> fetch() {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    return CompletableFuture.supplyAsync(saved::latest, disk)
        .thenCompose(token -> post(token, body))
        .thenApplyAsync(status -> read(status, body.toString(StandardCharsets.UTF_8)), disk);
  }

  private CompletableFuture<Integer> post(Secret token, ByteArrayOutputStream body) {
    CompletableFuture<HttpResponse<Void>> exchange =
        http.sendAsync(
            request(token),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                chunk -> chunk.ifPresent(octets -> append(body, octets))));
    return exchange
        .thenApply(HttpResponse::statusCode)
        .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .exceptionally(
            why -> {
              exchange.cancel(true);
              throw failure("gave no answer: " + describe(why));
            });
  }

  /** What is too long is cut, and so is not JSON. */
  private static void append(ByteArrayOutputStream body, byte[] octets) {
    body.write(octets, 0, Math.min(octets.length, MAX_ANSWER - body.size()));
  }

  private static String describe(Throwable why) {
    Throwable cause = why instanceof CompletionException ? why.getCause() : null;
    return Objects.requireNonNullElse(cause, why).toString().replaceFirst("^(\\w+\\.)+", "");
  }

  private HttpRequest request(Secret token) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(oauth.endpoint())
            .header("Content-Type", "application/x-www-form-urlencoded")
            .header("Accept", "application/json");
    String form = "grant_type=refresh_token&refresh_token=" + encode(token.reveal());
    if (oauth.scope() != null) {
      form += "&scope=" + encode(oauth.scope());
    }
    if (oauth.clientSecret() == null) {
      form += "&client_id=" + encode(oauth.clientId());
    } else {
      // RFC 6749 2.3.1.
      String pair = encode(oauth.clientId()) + ":" + encode(oauth.clientSecret().reveal());
      request.header(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8)));
    }
    return request.POST(HttpRequest.BodyPublishers.ofString(form)).build();
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private Token read(int status, String body) {
    JsonObject answer = json(body);
    if (status != 200) {
      String error = text(answer, "error");
      throw failure("answered " + status + (ERRORS.contains(error) ? " " + error : ""));
    }
    String rotated = text(answer, "refresh_token");
    saved.keep(rotated.isEmpty() ? saved.latest() : new Secret(rotated));
    String access = text(answer, "access_token");
    if (!TokenSources.isToken(access)) {
      throw failure("answered 200 with no usable access_token");
    }
    // Some servers send the number as a string.
    String lifetime = text(answer, "expires_in").replaceFirst("\\..*", "");
    long seconds = lifetime.matches("[0-9]{1,18}") ? Long.parseLong(lifetime) : USUAL_SECONDS;
    Duration life = Duration.ofSeconds(Math.max(2, Math.min(seconds, MOST_SECONDS)));
    // The other half is for the endpoint to come back in, should it be down.
    return new Token(new Secret(access), life.dividedBy(2));
  }

  private static JsonObject json(String body) {
    try {
      return Json.decodeValue(body) instanceof JsonObject object ? object : new JsonObject();
    } catch (DecodeException quotesTheBody) {
      return new JsonObject();
    }
  }

  private static String text(JsonObject answer, String name) {
    return Objects.toString(answer.getValue(name), "");
  }

  private CompletionException failure(String what) {
    return TokenSources.failure("the token endpoint at " + oauth.endpoint().getHost() + " " + what);
  }
}
