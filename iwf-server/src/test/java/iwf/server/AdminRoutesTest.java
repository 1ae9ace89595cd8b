package iwf.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.junit5.VertxExtension;
import iwf.server.meters.Meters;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VertxExtension.class)
class AdminRoutesTest {
  private final AtomicBoolean ready = new AtomicBoolean();
  private final Meters meters = new Meters();
  private HttpClientAgent client;
  private int port;

  @BeforeEach
  void listen(Vertx vertx) throws IOException {
    client = vertx.createHttpClient();
    port =
        AdminRoutes.listen(
            vertx, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), ready::get, meters);
  }

  private String get(String path) {
    return client
        .request(HttpMethod.GET, port, "127.0.0.1", path)
        .compose(HttpClientRequest::send)
        .compose(response -> response.body().map(body -> response.statusCode() + " " + body))
        .await();
  }

  @Test
  void liveComesBeforeReady() {
    assertEquals("200 live\n", get("/health/live"));
    assertEquals("503 not ready\n", get("/health/ready"));
    ready.set(true);
    assertEquals("200 ready\n", get("/health/ready"));
  }

  @Test
  void metricsArePrometheusTextAndAnAdapterCannotMakeEndlessSeries() {
    Consumer<String> drops = meters.drops("radio-p25");
    drops.accept("late");
    drops.accept("late");
    IntStream.range(0, 1000).forEach(i -> drops.accept("reason-" + i));
    String text = get("/metrics");
    assertTrue(text.contains("iwf_dropped_total{reason=\"late\",where=\"radio-p25\"} 2.0"), text);
    assertEquals(200, text.lines().filter(line -> line.startsWith("iwf_dropped_total")).count());
  }

  @Test
  void anAddressInUseIsNamed(Vertx vertx) throws IOException {
    try (var other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var taken = new InetSocketAddress(InetAddress.getLoopbackAddress(), other.getLocalPort());
      var failure =
          assertThrows(
              IOException.class, () -> AdminRoutes.listen(vertx, taken, ready::get, meters));
      assertTrue(failure.getMessage().contains("http://localhost:" + taken.getPort()));
    }
  }
}
