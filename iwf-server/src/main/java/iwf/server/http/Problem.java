package iwf.server.http;

import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.http.HttpServerResponse;
import iwf.server.control.RefusedAction;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Why a request is refused, as RFC 9457 writes it. The message is a sentence for the operator. */
final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final Logger log = LoggerFactory.getLogger(Problem.class);

  record Body(int status, String title, String detail, List<String> faults) {}

  private final int status;
  private final transient List<String> faults;

  Problem(int status, String detail) {
    this(status, detail, List.of());
  }

  private Problem(int status, String detail, List<String> faults) {
    super(detail, null, false, false);
    this.status = status;
    this.faults = faults;
  }

  static Problem of(Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return of(failure.getCause());
    } else if (failure instanceof Problem problem) {
      return problem;
    } else if (failure instanceof RefusedAction refused) {
      int status =
          switch (refused.kind()) {
            case UNKNOWN -> 404;
            case CONFLICT -> 409;
            case INVALID -> 422;
            case FAILED -> 503;
          };
      return new Problem(status, String.valueOf(refused.getMessage()), refused.details());
    } else if (failure instanceof IOException) {
      return new Problem(503, String.valueOf(failure.getMessage()));
    }
    log.error("Internal error in the HTTP API", failure);
    return new Problem(500, "The gateway has found a fault in itself. Its log has the details.");
  }

  String detail() {
    return String.valueOf(getMessage());
  }

  void send(HttpServerResponse response) {
    if (response.headWritten()) {
      // A download that merely stopped would pass for a whole one.
      response.reset();
      return;
    }
    if (status == 401) {
      response.putHeader("WWW-Authenticate", "Bearer realm=\"iwf\"");
    }
    String title = HttpResponseStatus.valueOf(status).reasonPhrase();
    response.headers().remove("Content-Disposition");
    response
        .setStatusCode(status)
        .putHeader("Content-Type", "application/problem+json")
        .end(Json.encode(new Body(status, title, detail(), faults)));
  }
}
