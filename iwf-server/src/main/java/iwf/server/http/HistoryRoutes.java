package iwf.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import iwf.server.history.History;
import iwf.server.history.Search;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;

/** The records of calls. Reading them blocks, so it is done by a few threads of their own. */
final class HistoryRoutes {
  private static final List<String> FILTERS =
      List.of("text", "group", "user", "from", "to", "troubled");
  private static final List<String> PAGED =
      Stream.concat(FILTERS.stream(), Stream.of("before", "limit")).toList();

  /** An export keeps its thread while the client reads, and must leave some for searches. */
  private static final int THREADS = 4;

  private static final int MAX_EXPORTS = 2;
  private static final Duration STALL = Duration.ofSeconds(30);

  private final History history;
  private final WorkerExecutor readers;
  private int exports;

  HistoryRoutes(Vertx vertx, History history) {
    this.history = history;
    this.readers = vertx.createSharedWorkerExecutor("history-reader", THREADS, 1, TimeUnit.HOURS);
  }

  void addTo(Api api) {
    api.query("/history", this::search);
    api.stream("/history.csv", this::export);
    api.query(
        "/history/:id",
        ask ->
            read(() -> history.call(ask.path("id")).orElseThrow(HistoryRoutes::unknown))
                .toCompletionStage());
    api.stream("/history/:id/pcap", this::pcap);
  }

  private CompletionStage<History.Page> search(Ask ask) {
    ask.allow(PAGED);
    Search search = filters(ask);
    String before = ask.query("before").orElse(null);
    int limit = (int) ask.number("limit", History.MAX_PAGE, 50);
    return read(() -> {
          try {
            return history.search(search, before, limit);
          } catch (IllegalArgumentException e) {
            throw new Problem(400, "before must be the id of a call.");
          }
        })
        .toCompletionStage();
  }

  private static Search filters(Ask ask) {
    Function<String, Optional<String>> identity =
        name -> ask.query(name).map(text -> Ask.identity(name, text).toString());
    return new Search(
        ask.query("text").orElse(null),
        identity.apply("group").orElse(null),
        identity.apply("user").orElse(null),
        ask.time("from").orElse(null),
        ask.time("to").orElse(null),
        ask.flag("troubled"));
  }

  private void pcap(Ask ask) {
    String id = ask.path("id");
    String name = "call-" + id.replaceAll("\\W", "") + ".pcap";
    read(() -> history.pcap(id).orElseThrow(HistoryRoutes::unknown))
        .onFailure(ask.http()::fail)
        .onSuccess(
            file -> download(ask, "application/vnd.tcpdump.pcap", name).end(Buffer.buffer(file)));
  }

  private void export(Ask ask) {
    ask.allow(FILTERS);
    Search search = filters(ask);
    if (exports >= MAX_EXPORTS) {
      throw new Problem(
          503, MAX_EXPORTS + " exports are running. Try again when one has finished.");
    }
    exports++;
    HttpServerResponse response =
        download(ask, "text/csv; charset=utf-8", "calls.csv").setChunked(true);
    read(() -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(new Paced(response), UTF_8));
          history.csv(search, out);
          out.flush();
          return response;
        })
        .onComplete(done -> exports--)
        .onFailure(ask.http()::fail)
        .onSuccess(HttpServerResponse::end);
  }

  private static HttpServerResponse download(Ask ask, String type, String name) {
    return ask.http()
        .response()
        .putHeader("Content-Type", type)
        .putHeader("Content-Disposition", "attachment; filename=\"" + name + "\"");
  }

  private <T> Future<T> read(Callable<T> reading) {
    return readers.executeBlocking(reading, false);
  }

  private static Problem unknown() {
    return new Problem(404, "No call has that id. Its record may have passed its retention.");
  }

  /** Waits for each piece to leave, so that no export gathers in memory. */
  private static final class Paced extends OutputStream {
    private final HttpServerResponse response;

    Paced(HttpServerResponse response) {
      this.response = response;
    }

    @Override
    public void write(int octet) throws IOException {
      write(new byte[] {(byte) octet}, 0, 1);
    }

    @Override
    public void write(byte[] octets, int from, int length) throws IOException {
      try {
        response
            .write(Buffer.buffer(length).appendBytes(octets, from, length))
            .toCompletionStage()
            .toCompletableFuture()
            .get(STALL.toSeconds(), TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException("The gateway is stopping.", e);
      } catch (ExecutionException | TimeoutException e) {
        throw new IOException("The client has stopped reading.", e);
      }
    }
  }
}
