package iwf.server.terminal;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** {@code iwf status}. */
@Command(
    name = "status",
    description = "Show a running gateway's emergencies and links.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:All is well.",
      "1:The gateway did not answer.",
      "2:The command line or the settings file has faults.",
      "3:A link is not up, or an emergency is on the board."
    })
public final class StatusCommand extends ApiCommand {
  private static final int NEEDS_ATTENTION = 3;

  @Override
  int ask(ApiClient gateway, PrintWriter out) throws IOException, InterruptedException {
    JsonObject status = (JsonObject) gateway.get("/status");
    if (json) {
      out.println(status.encodePrettily());
    } else {
      print(status, out);
    }
    JsonArray links = status.getJsonArray("links");
    boolean linked =
        IntStream.range(0, links.size())
            .mapToObj(i -> links.getJsonObject(i).getString("state"))
            .allMatch(List.of("up", "out-of-service")::contains);
    return linked && status.getJsonArray("emergencies").isEmpty() ? 0 : NEEDS_ATTENTION;
  }

  private static void print(JsonObject status, PrintWriter out) {
    JsonObject gateway = status.getJsonObject("gateway");
    out.printf(
        "%s is %s. Started %s. Groups: %d, calls: %d.%n%n",
        Table.plain(gateway.getString("domain")),
        gateway.getBoolean("draining") ? "DRAINING" : "running",
        Table.time(gateway.getString("started")),
        status.getInteger("groups"),
        status.getJsonArray("calls").size());
    new Table()
        .text("EMERGENCY", "kind")
        .party("WHO", "user")
        .party("ON", "target")
        .time("SINCE", "since")
        .column("STATE", row -> row.getBoolean("active") ? "active" : "over")
        .column("ACKNOWLEDGED", StatusCommand::acknowledged)
        .print(status.getJsonArray("emergencies"), "No emergencies.", out);
    out.println();
    new Table()
        .text("LINK", "name")
        .column("KIND", row -> Objects.toString(row.getString("adapter"), "MCPTT"))
        .text("STATE", "state")
        .time("SINCE", "since")
        .text("CAUSE", "cause")
        .print(status.getJsonArray("links"), "No links.", out);
  }

  private static String acknowledged(JsonObject emergency) {
    JsonObject seen = emergency.getJsonObject("acknowledged");
    return seen == null ? "NO" : "by " + seen.getString("by");
  }
}
