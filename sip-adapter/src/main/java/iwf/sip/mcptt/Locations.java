package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.remote.LocationReport;
import iwf.core.remote.RemoteSwitchboard;
import iwf.core.remote.Reporting;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Location;
import iwf.schemas.InfoKey;
import iwf.schemas.LocationInfo;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** MESSAGEs that are about a location and nothing else (TS 24.379 13.2). */
final class Locations {
  private Locations() {}

  static void receive(IncomingMessage message, RemoteSwitchboard core) throws Rejection {
    LocationInfo body = message.contents.locationInfo().orElseThrow();
    if (body instanceof LocationInfo.Report report) {
      reported(report, message, core);
    } else if (body instanceof LocationInfo.Request request) {
      if (request.filtered()) {
        throw unsupported("location filter");
      }
      core.locate(message.sender(), targets(message), request.id(), message);
    } else {
      Reporting reporting = reporting((LocationInfo.Configuration) body);
      core.configure(message.sender(), targets(message), reporting, message);
    }
  }

  private static void reported(
      LocationInfo.Report report, IncomingMessage message, RemoteSwitchboard core)
      throws Rejection {
    if (report.requestId() != null) {
      throw Refusals.ofCall(Refusal.NEVER_ASKED);
    }
    Location location =
        Contents.location(report)
            .orElseThrow(() -> unsupported("location report, which has no readable coordinate"));
    String reporter = report.reporter();
    McpttId user =
        reporter == null
            ? message.sender()
            : McpttId.parse(reporter)
                .orElseThrow(
                    () ->
                        Rejection.badBody(
                            "location-info: mcptt-reporting-uri is not a SIP URI with a user part"));
    core.reported(user, location, message);
  }

  /** A server lists them; a MESSAGE that is meant for a client names one. */
  private static List<McpttId> targets(IncomingMessage message) throws Rejection {
    Optional<List<String>> listed = message.contents.resources();
    return listed.isPresent()
        ? Contents.identities(listed.get())
        : message.identity(InfoKey.REQUEST_URI).stream().toList();
  }

  /** Triggers for cells never fire for a radio. With only those, nothing would ever be sent. */
  private static Reporting reporting(LocationInfo.Configuration wanted) throws Rejection {
    if (wanted.period() == null && wanted.distance() == null && !wanted.otherTriggers().isEmpty()) {
      throw unsupported("location triggers");
    }
    return new Reporting(
        wanted.update(),
        Duration.ofSeconds(wanted.minimumSeconds()),
        trigger(wanted.period()),
        trigger(wanted.distance()));
  }

  private static Reporting.@Nullable Trigger trigger(LocationInfo.@Nullable Trigger trigger) {
    return trigger == null ? null : new Reporting.Trigger(trigger.id(), trigger.amount());
  }

  private static Rejection unsupported(String what) {
    return new Rejection(403, "location", "100 function not allowed due to unsupported " + what);
  }

  static List<BodyPart> write(LocationReport report) {
    McpttInfo info =
        McpttInfo.builder()
            .set(InfoKey.REQUEST_URI, report.recipient().toString())
            .set(InfoKey.CALLING_USER_ID, report.user().toString())
            .build();
    Location location = report.location();
    LocationInfo body =
        new LocationInfo.Report(
            false,
            report.requestId(),
            Stream.ofNullable(report.triggerId()).toList(),
            report.user().toString(),
            location == null ? null : Contents.coordinate(location));
    return List.of(Contents.part(info), Contents.part(body));
  }
}
