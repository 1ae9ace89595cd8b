package iwf.lab.websocket;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** The JDK's WebSocket, with whole messages in and a queue out. Any thread may send. */
final class ClientSocket {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

  private final WebSocket socket;

  /** The JDK takes one message at a time, so each waits for the one before. */
  private CompletableFuture<WebSocket> lastSend;

  private ClientSocket(WebSocket socket) {
    this.socket = socket;
    this.lastSend = CompletableFuture.completedFuture(socket);
  }

  /** Messages are given on {@code thread}; a binary one with the time that it arrived. */
  static ClientSocket open(
      int port,
      String token,
      Executor thread,
      Consumer<String> texts,
      ObjLongConsumer<byte[]> binaries)
      throws IOException, InterruptedException {
    try {
      return new ClientSocket(
          HTTP.newWebSocketBuilder()
              .header("Authorization", "Bearer " + token)
              .connectTimeout(Duration.ofSeconds(20))
              .buildAsync(URI.create("ws://127.0.0.1:" + port), new Reader(thread, texts, binaries))
              .get());
    } catch (ExecutionException e) {
      throw new IOException("cannot connect to the gateway on port " + port, e);
    }
  }

  synchronized void send(String text) {
    lastSend = lastSend.thenCompose(ready -> ready.sendText(text, true));
  }

  synchronized void send(ByteBuffer message) {
    lastSend = lastSend.thenCompose(ready -> ready.sendBinary(message, true));
  }

  void abort() {
    socket.abort();
  }

  private static final class Reader implements WebSocket.Listener {
    private final Executor thread;
    private final Consumer<String> texts;
    private final ObjLongConsumer<byte[]> binaries;
    private final StringBuilder text = new StringBuilder();
    private final ByteArrayOutputStream binary = new ByteArrayOutputStream();

    Reader(Executor thread, Consumer<String> texts, ObjLongConsumer<byte[]> binaries) {
      this.thread = thread;
      this.texts = texts;
      this.binaries = binaries;
    }

    @Override
    public void onOpen(WebSocket socket) {
      socket.request(Long.MAX_VALUE);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        String whole = text.toString();
        text.setLength(0);
        thread.execute(() -> texts.accept(whole));
      }
      return null;
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer part, boolean last) {
      byte[] bytes = new byte[part.remaining()];
      part.get(bytes);
      binary.writeBytes(bytes);
      if (last) {
        long arrival = System.nanoTime();
        byte[] whole = binary.toByteArray();
        binary.reset();
        thread.execute(() -> binaries.accept(whole, arrival));
      }
      return null;
    }
  }
}
