package iwf.server.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code iwf calls}. */
@Command(
    name = "calls",
    description =
        "List a running gateway's calls: those in progress, or with --history the latest.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:It worked.",
      "1:The gateway did not answer.",
      "2:The command line or the settings file has faults."
    })
public final class CallsCommand extends ApiCommand {
  @Option(names = "--history", description = "List the latest 50 calls, past or running.")
  boolean history;

  @Option(
      names = "--search",
      paramLabel = "WORDS",
      description = "As --history, for calls with these names, ids or reasons.")
  String search = "";

  @Option(names = "--troubled", description = "As --history, for calls that failed or lost speech.")
  boolean troubled;

  @Override
  int ask(ApiClient gateway, PrintWriter out) throws IOException, InterruptedException {
    boolean past = history || troubled || !search.isEmpty();
    JsonArray calls = past ? search(gateway) : (JsonArray) gateway.get("/calls");
    if (json) {
      out.println(calls.encodePrettily());
    } else if (past) {
      new Table()
          .text("CALL", "id")
          .time("STARTED", "started")
          .text("KIND", "kind")
          .party("FROM", "caller")
          .party("TO", "target")
          .text("URGENCY", "urgency")
          .text("LOSSES", "losses")
          .text("OUTCOME", "outcome")
          .text("REASON", "reason")
          .print(calls, "No call matches.", out);
    } else {
      new Table()
          .party("CALL", "target")
          .column("KIND", row -> row.getBoolean("privateCall") ? "private" : "group")
          .party("CALLER", "caller")
          .time("SINCE", "since")
          .text("URGENCY", "urgency")
          .column("TALKER", CallsCommand::talker)
          .print(calls, "No calls in progress.", out);
    }
    return 0;
  }

  private JsonArray search(ApiClient gateway) throws IOException, InterruptedException {
    String query = "?troubled=" + troubled + "&text=" + URLEncoder.encode(search, UTF_8);
    return ((JsonObject) gateway.get("/history" + query)).getJsonArray("calls");
  }

  private static @Nullable String talker(JsonObject call) {
    JsonObject talker = call.getJsonObject("talker");
    return talker == null
        ? null
        : Objects.toString(Table.name(talker.getJsonObject("user")), "unnamed")
            + " on "
            + Objects.toString(talker.getString("system"), "MCPTT");
  }
}
