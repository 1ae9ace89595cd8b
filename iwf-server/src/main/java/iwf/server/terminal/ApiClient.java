package iwf.server.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.DecodeException;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import iwf.config.Settings;
import iwf.config.Settings.Admin;
import iwf.security.Secret;
import iwf.server.http.GeneratedToken;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Asks a gateway's HTTP API. An {@link IOException} has words for the operator. */
final class ApiClient {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final URI base;
  private final Secret token;
  private final HttpClient http;

  /** With no {@code tls}, the JDK's issuers are trusted. */
  ApiClient(URI base, Secret token, @Nullable SSLContext tls) {
    this.base = base;
    this.token = token;
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .connectTimeout(PATIENCE);
    this.http = (tls == null ? builder : builder.sslContext(tls)).build();
  }

  /** The gateway on this machine that runs from these settings. */
  static ApiClient of(Settings settings) throws IOException {
    Admin admin = settings.admin();
    if (admin == null) {
      throw new IOException(
          "the settings have no admin section, so the gateway serves no API. Add admin: {listen: \"http://127.0.0.1:8080\"}");
    }
    Settings.Address url = admin.url();
    if (admin.listen().getAddress().isAnyLocalAddress()) {
      url =
          new Settings.Address(
              url.scheme(), InetAddress.getLoopbackAddress().getHostAddress(), url.port());
    }
    return new ApiClient(
        URI.create(url.toString()),
        admin.tokens().isEmpty()
            ? GeneratedToken.read(settings.gateway().state())
            : admin.tokens().get(0).secret(),
        admin.tls() == null ? null : admin.tls().trustingOnlyItself());
  }

  /** A {@code JsonObject} or a {@code JsonArray}. */
  Object get(String route) throws IOException, InterruptedException {
    HttpResponse<String> response = send(route);
    try {
      Object body = Json.decodeValue(response.body());
      if (response.statusCode() == 200) {
        return body;
      } else if (body instanceof JsonObject problem && problem.containsKey("detail")) {
        throw new IOException(
            base + " answers " + response.statusCode() + ": " + problem.getValue("detail"));
      }
    } catch (DecodeException notOurs) {
      // Said below.
    }
    throw new IOException(
        base + " answers " + response.statusCode() + ", and not as a gateway would");
  }

  private HttpResponse<String> send(String route) throws IOException, InterruptedException {
    if (!token.reveal().matches("[!-~]+")) {
      throw new IOException("a token is ASCII with no spaces, and this one is not");
    }
    try {
      return http.send(
          HttpRequest.newBuilder(base.resolve("/api/v1" + route))
              .header("Authorization", "Bearer " + token.reveal())
              .timeout(PATIENCE)
              .build(),
          HttpResponse.BodyHandlers.ofString(UTF_8));
    } catch (ConnectException e) {
      throw new IOException("nothing answers at " + base + ". Is the gateway running?", e);
    } catch (SSLException e) {
      throw new IOException("no TLS with " + base + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new IOException("no answer from " + base + ": " + e.getMessage(), e);
    }
  }
}
