package iwf.server.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/** The console's own files, which hold no data and need no token; and the API's description. */
final class ConsoleFiles {
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml");

  /** Nothing from elsewhere, nothing inline, and no text ever parsed as markup. */
  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  private ConsoleFiles() {}

  static void addTo(Router router, Api api) {
    router.get("/").blockingHandler(http -> send(http, "index", "html"), false);
    router
        .getWithRegex("/(?<name>[a-z-]+)\\.(?<type>html|css|js|svg)")
        .blockingHandler(http -> send(http, http.pathParam("name"), http.pathParam("type")), false);
    api.query(
        "/openapi.json",
        ask ->
            ask.http().vertx().executeBlocking(ConsoleFiles::openApi, false).toCompletionStage());
  }

  static Map<String, Object> openApi() throws IOException {
    try (InputStream in = ConsoleFiles.class.getResourceAsStream("openapi.yaml")) {
      return new Yaml(new SafeConstructor(new LoaderOptions())).load(in);
    }
  }

  private static void send(RoutingContext http, String name, String type) {
    try (InputStream in =
        ConsoleFiles.class.getResourceAsStream("/iwf/server/console/" + name + "." + type)) {
      if (in == null) {
        http.fail(404);
        return;
      }
      http.response()
          .putHeader("Content-Type", TYPES.get(type))
          .putHeader("Content-Security-Policy", POLICY)
          .putHeader("Cache-Control", "no-cache")
          .end(Buffer.buffer(in.readAllBytes()));
    } catch (IOException e) {
      http.fail(e);
    }
  }
}
