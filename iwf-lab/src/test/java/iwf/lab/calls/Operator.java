package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.site.Mailbox;
import iwf.lmr.api.Codec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A client of the HTTP API, on the JDK's HTTP and WebSocket code. */
record Operator(URI console, String token) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static Operator of(GatewayProcess gateway) throws IOException {
    return new Operator(gateway.console(), gateway.token());
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(console.resolve("api/v1" + path))
        .header("Authorization", "Bearer " + token);
  }

  /** The route is like {@code PUT /drain}. */
  HttpResponse<String> send(String route, String body) throws Exception {
    String[] words = route.split(" ", 2);
    return HTTP.send(
        request(words[1]).method(words[0], HttpRequest.BodyPublishers.ofString(body)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** It must succeed. */
  String act(String route, String body) throws Exception {
    HttpResponse<String> response = send(route, body);
    assertEquals(2, response.statusCode() / 100, route + ": " + response.body());
    return response.body();
  }

  JsonObject get(String path) throws Exception {
    return new JsonObject(act("GET " + path, ""));
  }

  List<JsonObject> list(String path) throws Exception {
    return new JsonArray(act("GET " + path, "")).stream().map(JsonObject.class::cast).toList();
  }

  /** The data of each event, as it comes. */
  Stream<String> events() throws Exception {
    return HTTP.send(request("/events?levels=true").build(), HttpResponse.BodyHandlers.ofLines())
        .body()
        .filter(line -> line.startsWith("data: "))
        .map(line -> line.substring("data: ".length()));
  }

  /** Follows the event stream until a thing of this topic passes the test. */
  JsonObject await(String topic, Predicate<JsonObject> test) throws Exception {
    try (Stream<String> events = events()) {
      return events
          .flatMap(data -> new JsonObject(data).getJsonObject(topic, new JsonObject()).stream())
          .map(entry -> (JsonObject) entry.getValue())
          .filter(thing -> thing != null && test.test(thing))
          .findFirst()
          .orElseThrow();
    }
  }

  Headset tune(McpttId group) throws Exception {
    Headset headset = new Headset();
    URI address =
        URI.create(
            console
                .resolve("api/v1/groups/" + group + "/audio")
                .toString()
                .replaceFirst("http", "ws"));
    headset.socket =
        GatewayFixture.await(
            HTTP.newWebSocketBuilder()
                .header("Authorization", "Bearer " + token)
                .buildAsync(address, headset));
    return headset;
  }

  static final class Headset implements WebSocket.Listener {
    final CompletableFuture<Integer> closed = new CompletableFuture<>();
    private final Mailbox<String> news = new Mailbox<>("the operator");
    private final Mailbox<byte[]> frames = new Mailbox<>("the operator");
    private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
    WebSocket socket;

    String told() throws Exception {
      return news.take(GatewayFixture.PATIENCE);
    }

    Sound hear(int frameCount) throws Exception {
      ByteArrayOutputStream pcm = new ByteArrayOutputStream();
      for (int i = 0; i < frameCount; i++) {
        pcm.writeBytes(frames.take(GatewayFixture.PATIENCE));
      }
      return Sound.ofPcm(16_000, pcm.toByteArray());
    }

    void say(String word) {
      socket.sendText(word, true).join();
    }

    void speak(Sound sound) {
      GatewayFixture.frames(sound, Codec.PCM_16K)
          .forEach(one -> socket.sendBinary(ByteBuffer.wrap(one.data()), true).join());
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
      news.put(text.toString());
      return WebSocket.Listener.super.onText(from, text, last);
    }

    @Override
    public CompletionStage<?> onBinary(WebSocket from, ByteBuffer data, boolean last) {
      while (data.hasRemaining()) {
        frame.write(data.get());
      }
      if (last) {
        frames.put(frame.toByteArray());
        frame.reset();
      }
      return WebSocket.Listener.super.onBinary(from, data, last);
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
      closed.complete(status);
      return null;
    }
  }
}
