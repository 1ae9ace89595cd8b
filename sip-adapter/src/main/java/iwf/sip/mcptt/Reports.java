package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Report;
import iwf.schemas.FloorRequest;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.Multipart;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** One call's INFO requests, either way (RFC 6086; TS 24.379 6.3.3.1.18, 6.3.3.3). */
final class Reports implements ResponseHandler {
  private static final String INFO_PACKAGE = "g.3gpp.mcptt-info";
  private static final String FLOOR_PACKAGE = "g.3gpp.mcptt-floor-request";

  /** For Recv-Info. */
  static final String PACKAGES = INFO_PACKAGE + ", " + FLOOR_PACKAGE;

  /** This many of the longest identities fit in one message, even if each is encrypted. */
  private static final int USERS_PER_INFO = 64;

  private static final int MAX_WAITING = 128;

  private record Info(String infoPackage, BodyPart body) {}

  private final Endpoint endpoint;
  private final InviteSession session;
  private final Wording wording;

  /** One is out at a time, so that none overtakes another. */
  private final Deque<Info> waiting = new ArrayDeque<>();

  private Report promised = Report.NONE;
  private boolean sending;

  Reports(Endpoint endpoint, InviteSession session, Wording wording) {
    this.endpoint = endpoint;
    this.session = session;
    this.wording = wording;
  }

  /** Gives our 2xx its body, and says there what will follow the ACK. */
  void promise(Report report, SipResponse ok, BodyPart body) {
    promised = report;
    if (!report.indicators().isEmpty()) {
      ok.warning(endpoint.settings.domain(), "149 SIP INFO request pending");
    }
    if (report.talker() == null) {
      ok.body(body);
    } else {
      McpttInfo taken = McpttInfo.builder().set(InfoKey.FLOOR_STATE, "floor-taken").build();
      ok.body(Multipart.join(List.of(body, Contents.part(taken))));
    }
  }

  /** The peer has our 2xx. */
  void keepPromise() {
    Report report = promised;
    promised = Report.NONE;
    if (report.talker() != null) {
      queue(new Info(FLOOR_PACKAGE, Contents.part(Talkers.write(report.talker()))));
    }
    List<String> absent = report.absent().stream().map(McpttId::toString).toList();
    Indicators indicators = report.indicators();
    for (int from = 0; from < absent.size() || !indicators.isEmpty(); from += USERS_PER_INFO) {
      McpttInfo.Builder info = wording.stating(indicators);
      if (!absent.isEmpty()) {
        info.set(
            InfoKey.NON_ACKNOWLEDGED_USERS,
            absent.subList(from, Math.min(absent.size(), from + USERS_PER_INFO)));
      }
      queue(new Info(INFO_PACKAGE, Contents.part(info.build())));
      indicators = Indicators.NONE;
    }
  }

  private void queue(Info info) {
    if (waiting.size() == MAX_WAITING) {
      waiting.remove();
      endpoint.meters.dropped("info_superseded");
    }
    waiting.add(info);
    sendNext();
  }

  private void sendNext() {
    if (!sending && !waiting.isEmpty()) {
      Info next = waiting.remove();
      sending = true;
      session.send(
          session
              .request("INFO")
              .add("Info-Package", next.infoPackage())
              .add("Content-Disposition", "Info-Package")
              .body(next.body()),
          this);
    }
  }

  @Override
  public void response(SipResponse response, Hop source) {
    sent(response.isSuccess());
  }

  @Override
  public void failed(Failure failure) {
    sent(false);
  }

  private void sent(boolean delivered) {
    if (!delivered) {
      endpoint.meters.dropped("info_failed");
    }
    sending = false;
    sendNext();
  }

  /** What a peer's INFO says. One that names no package is judged by its bodies. */
  static Report read(SipRequest request) throws Rejection {
    if (!request
        .value("Info-Package")
        .map(name -> name.is(INFO_PACKAGE) || name.is(FLOOR_PACKAGE))
        .orElse(true)) {
      throw new Rejection(469, "unknown_info_package", "").with("Recv-Info", PACKAGES);
    }
    Contents contents = Contents.of(request);
    McpttInfo info = contents.info();
    FloorRequest floor = contents.floorRequest().orElse(null);
    return new Report(
        Indications.read(info),
        Contents.identities(info.get(InfoKey.NON_ACKNOWLEDGED_USERS).orElse(List.of())),
        floor == null ? null : Talkers.read(floor));
  }
}
