package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.LIST;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.ext;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.resources;
import static iwf.sip.mcptt.Wire.uri;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupSignalling;
import iwf.core.regroup.RegroupSwitchboard;
import iwf.core.remote.AliasBinding;
import iwf.core.remote.RemoteRequest;
import iwf.core.remote.RemoteRequest.Kind;
import iwf.core.remote.RemoteSwitchboard;
import iwf.core.remote.Reporting;
import iwf.lmr.api.Location;
import iwf.schemas.Coordinate;
import iwf.schemas.LocationInfo;
import iwf.schemas.RegroupDocument;
import iwf.sip.script.Text;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Remote requests, locations and regroups, between the wire and the core's words. */
class GroupControlTest extends SignallingFixture {
  private static final McpttId BOB = McpttId.of("sip:bob@mcptt.example.com");
  private static final McpttId TEMP = McpttId.of("sip:temp@lmr.example.org");
  private static final String FROM_ALICE = uri("mcptt-calling-user-id", ALICE);
  private static final String TO_RADIO = uri("mcptt-request-uri", RADIO);

  private final BlockingQueue<List<Object>> calls = new LinkedBlockingQueue<>();
  private Object reply;

  @BeforeEach
  void start() throws IOException {
    startWithOneServer();
    Object recorder =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {RemoteSwitchboard.class, RegroupSwitchboard.class},
            (proxy, method, arguments) -> {
              calls.add(List.of(arguments));
              return null;
            });
    signalling.serve((RemoteSwitchboard) recorder, (RegroupSwitchboard) recorder);
  }

  private void expect(Object... arguments) throws InterruptedException {
    List<Object> call = Objects.requireNonNull(calls.poll(10, SECONDS), "the core was not called");
    reply = call.get(call.size() - 1);
    assertEquals(List.of(arguments), call.subList(0, call.size() - 1));
  }

  private void send(String... parts) {
    peer.request("MESSAGE", US, multipart(parts), MULTIPART, ACCEPT_CONTACT);
  }

  private void sendLocation(String content) {
    send(
        INFO,
        info(TO_RADIO, FROM_ALICE),
        "Content-Type: " + LocationInfo.MIME_TYPE,
        plain("location-info", content));
  }

  private void sendRegroup(String params) {
    send(
        "Content-Type: " + RegroupDocument.MIME_TYPE,
        plain(
            "mcpttregroup",
            plain("mcpttregroup-Params", plain("mcptt-regroup-uri", TEMP) + params)));
  }

  private void assertRefused(int status, String warning) {
    assertHolds(peer.expect(status).header("Warning"), warning);
  }

  @Test
  void readsRequestsForARadio() throws Exception {
    String select = ext(plain("request-type", "group-selection-change-request"));
    send(INFO, info(TO_RADIO, FROM_ALICE, uri("mcptt-calling-group-id", THEIR_GROUP), select));
    expect(new RemoteRequest(Kind.SELECT_GROUP, ALICE, RADIO, THEIR_GROUP, true));
    send(
        INFO,
        info(
            TO_RADIO,
            FROM_ALICE,
            uri("mcptt-called-party-id", BOB),
            ext(
                plain("request-type", "remotely-initiated-private-call-request"),
                plain("notify-remote-user", false))));
    expect(new RemoteRequest(Kind.CALL_USER, ALICE, RADIO, BOB, false));
    send(INFO, info(TO_RADIO, FROM_ALICE, select));
    assertRefused(400, "mcptt-calling-group-id is missing");
  }

  @Test
  void passesARequestOnWithItsGroupMoved() throws Exception {
    String select = ext(plain("request-type", "group-selection-change-request"));
    send(INFO, info(uri("mcptt-request-uri", OUR_GROUP), FROM_ALICE, select), LIST, resources(BOB));
    expect(new RemoteRequest(Kind.SELECT_GROUP, ALICE, BOB, OUR_GROUP, true));
    ((RemoteSwitchboard.Reply) reply).passOn(true);
    Text passed = peer.expect("MESSAGE");
    assertHolds(passed.firstLine(), "sip:participating@");
    assertEquals(BOB.toString(), element(passed, "mcptt-request-uri"));
    assertEquals(OUR_GROUP.toString(), element(passed, "mcptt-calling-group-id"));
    assertEquals("true", element(passed, "affiliation-required"));
    peer.respond(passed, 200, "");
    peer.expect(200);
  }

  @ParameterizedTest
  @CsvSource({
    "SELECT_GROUP, sip:fire1@mcptt.example.com, controlling, fire1, selected-group-change-outcome",
    "CALL_GROUP, sip:ems@lmr.example.org, participating, alice, remotely-initiated-call-outcome",
    "CALL_USER, sip:52@lmr.example.org, controlling, alice, remotely-initiated-call-outcome"
  })
  void aResponseGoesBackThroughTheControllingFunction(
      Kind kind, String target, String function, String addressee, String outcome) {
    RemoteRequest request = new RemoteRequest(kind, ALICE, RADIO, McpttId.of(target), true);
    signalling.remoteRequests().respond(request, false, core::refused);
    Text response = peer.expect("MESSAGE");
    assertHolds(response.firstLine(), "sip:" + function + "@");
    assertHolds(element(response, "mcptt-request-uri"), addressee);
    assertHolds(response.body(), target);
    assertEquals("fail", element(response, outcome));
    peer.respond(response, 404, "");
    core.events.expect("refused CALLEE_NOT_FOUND");
  }

  @Test
  void readsABinding() throws Exception {
    String type = plain("request-type", "fa-group-binding-req");
    String unbind = plain("binding-ind", false) + plain("unbinding-fa-uri", BOB);
    send(INFO, info(FROM_ALICE, ext(type, unbind)), LIST, resources(OUR_GROUP, OUR_GROUP));
    expect(new AliasBinding(ALICE, ALICE, BOB, List.of(OUR_GROUP), false));
    send(INFO, info(FROM_ALICE, ext(type, unbind)));
    assertRefused(403, "177 ");
    send(INFO, info(FROM_ALICE, ext(type, plain("binding-ind", true))), LIST, resources(OUR_GROUP));
    assertRefused(403, "177 ");
  }

  @Test
  void readsEachKindOfLocationBody() throws Exception {
    sendLocation("<Request RequestId='7'/>");
    expect(ALICE, List.of(RADIO), "7");
    sendLocation(
        "<Configuration><TriggeringCriteria><CellChange/><PeriodicReport TriggerId='p'>60"
            + "</PeriodicReport></TriggeringCriteria></Configuration>");
    expect(
        ALICE,
        List.of(RADIO),
        new Reporting(false, Duration.ofSeconds(1), new Reporting.Trigger("p", 60), null));
    sendLocation(
        "<Report><CurrentLocation><CurrentCoordinate><longitude>1</longitude><latitude>2</latitude>"
            + "</CurrentCoordinate></CurrentLocation></Report>");
    Coordinate point = new Coordinate(2, 1);
    expect(ALICE, Location.of(point.latitude(), point.longitude()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<Report ReportID=\"1\"/> | 403 | a response with no request",
        "<Report/> | 403 | no readable coordinate",
        "<Request RequestId=\"1\"><anyExt><LocationFilter/></anyExt></Request> | 403 | filter",
        "<Configuration><TriggeringCriteria><CellChange/></TriggeringCriteria></Configuration>"
            + " | 403 | location triggers",
        "<Request/> | 400 | needs a RequestId"
      })
  void refusesALocationBodyThatWouldDoNothing(String content, int status, String warning) {
    sendLocation(content);
    assertRefused(status, warning);
  }

  @Test
  void readsARegroupThatNamesNoSender() throws Exception {
    sendRegroup(plain("regroup-action", "remove"));
    Regroup regroup = new Regroup(TEMP, null, List.of(), List.of());
    expect(new RegroupSwitchboard.Request(false, regroup, "mcptt.example.com", null, null));
    sendRegroup(plain("regroup-action", "create"));
    assertRefused(400, "either groups or users");
    sendRegroup(
        plain("regroup-action", "create") + plain("groups-for-regroup", "<group>x</group>"));
    assertRefused(400, "not a SIP URI");
  }

  @Test
  void aMemberOfAUserRegroupLearnsOfNoOther() {
    Regroup regroup = new Regroup(TEMP, OUR_GROUP, List.of(), List.of(ALICE, BOB));
    signalling
        .regroups()
        .send(new RegroupSignalling.Notice(true, regroup, BOB.domain(), BOB), outcome -> {});
    Text notice = peer.expect("MESSAGE");
    assertHolds(notice.firstLine(), "sip:participating@");
    assertEquals(BOB.toString(), element(notice, "users-for-regroup"));
    assertEquals(BOB.toString(), element(notice, "mcptt-request-uri"));
  }
}
