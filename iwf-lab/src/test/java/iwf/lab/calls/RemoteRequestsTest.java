package iwf.lab.calls;

import static iwf.lab.calls.SippMessage.element;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Location;
import iwf.lmr.websocket.wire.Event;
import java.util.List;
import org.junit.jupiter.api.Test;

/** SIPp as the MCPTT system, whose dispatcher commands radios behind the websocket adapter. */
class RemoteRequestsTest extends GatewayFixture {
  private static final McpttId ALICE = McpttSystem.id("alice");
  private static final String P25_RADIO = "sip:52.p25@lmr.example.org";
  private static final String SELECT = "group-selection-change-request";
  private static final String LOCATE = "<Request RequestId=\"r&amp;1\"/>";
  private static final String ROSTER =
      """
      users:
        - id: sip:engine5@lmr.example.org
          units: {ws: 51}
          aliases: ["sip:command@lmr.example.org", "sip:safety@lmr.example.org"]
        - id: sip:dispatch@mcptt.example.com
          units: {ws: 1000}
          may: [emergency, locate, select-group, remote-call, regroup]
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1, ws: 7}
          members:
            - sip:alice@mcptt.example.com
            - {id: "sip:dispatch@mcptt.example.com", affiliated: always}
        - {id: "sip:template@lmr.example.org", preconfigured: true}
      """;

  private Sipp server;
  private WebSocketRadios radios;

  /** One gateway serves every step, to save time. */
  @Test
  void carriesOutWhatTheAdapterCanAndRefusesTheRest() throws Exception {
    testbed = new Testbed("amr-wb");
    try (Sipp sipp =
        new Sipp(folder, "private-server.xml", testbed.serverPort(), "-key floor_port 9")) {
      server = sipp;
      startGateway(testbed.settingsWithWebSocket() + ROSTER);
      radios = testbed.connectWebSocket();
      server.await("probed");
      selectsAGroup();
      makesARadioCall();
      bindsAnAlias();
      locates();
      refuses();
      passesOnAsTheControllingFunction();
      reportsAsConfigured();
      regroupsWithTheServersGroup();
    }
  }

  private void selectsAGroup() throws Exception {
    send(onEms(DISPATCH, ENGINE_5, SELECT)).assertStatus(200);
    Event select = radios.await("select", PATIENCE);
    assertEquals(List.of(51, 7), List.of(select.id("unit"), select.id("talkgroup")));
    server
        .awaitMessage()
        .assertElement("response-type", "group-selection-change-response")
        .assertElement("mcptt-request-uri", DISPATCH)
        .assertElement("mcptt-calling-user-id", ENGINE_5)
        .assertElement("selected-group-change-outcome", "success");
    send(onEms(DISPATCH, P25_RADIO, SELECT)).assertStatus(200);
    server.awaitMessage().assertElement("selected-group-change-outcome", "fail");
  }

  private void makesARadioCall() throws Exception {
    send(toEngine(DISPATCH).requestType("remotely-initiated-private-call-request", ""))
        .assertStatus(200);
    assertEquals(1000, radios.await("call-unit", PATIENCE).id("callee"));
    server
        .awaitMessage()
        .assertListed(DISPATCH)
        .assertElement("remotely-initiated-call-outcome", "success");
    radios.oblige(false);
    send(onEms(DISPATCH, ENGINE_5, "remotely-initiated-group-call-request")).assertStatus(200);
    assertEquals(7, radios.await("call-group", PATIENCE).id("talkgroup"));
    server.awaitMessage().assertElement("remotely-initiated-call-outcome", "fail");
    radios.oblige(true);
    assertEquals(2, gateway.metric("iwf_remote_requests_total", "outcome=\"fail\""));
  }

  private void bindsAnAlias() throws Exception {
    send(binding("command").listing(EMS)).assertStatus(200);
    assertEquals("sip:command@lmr.example.org", radios.await("bind-alias", PATIENCE).text("alias"));
    send(binding("chief").listing(EMS)).assertWarning(176);
    send(binding("safety")).assertWarning(177);
    send(binding("safety").listing(EMS)).assertWarning(178);
  }

  private void locates() throws Exception {
    radios.place(51, Location.of(-22.5, -45));
    send(new SippMessage(DISPATCH).listing(ENGINE_5).location(LOCATE)).assertStatus(200);
    Logged report =
        server
            .awaitMessage()
            .assertElement("mcptt-reporting-uri", ENGINE_5)
            .assertElement("latitude", 0xA00000)
            .assertElement("longitude", 0xE00000);
    assertTrue(report.text().contains("ReportID=\"r&amp;1\""), report.text());
  }

  private void refuses() throws Exception {
    send(onEms(ALICE, ENGINE_5, SELECT)).assertWarning(155);
    send(onEms(ALICE, ENGINE_5, "remotely-initiated-group-call-request")).assertWarning(157);
    send(toEngine(ALICE).requestType("remotely-initiated-private-call-request", ""))
        .assertWarning(158);
    send(toEngine(ALICE).location(LOCATE)).assertWarning(193);
    send(new SippMessage(DISPATCH).listing(ALICE).location(LOCATE)).assertWarning(192);
    send(new SippMessage(DISPATCH).listing(P25_RADIO).location(LOCATE)).assertWarning(100);
    send(onEms(ALICE, ENGINE_5, "group-selection-change-response")).assertWarning(100);
    send(toEngine(ALICE).part("mikey", "AQAFgA==")).assertWarning(100);
  }

  private void passesOnAsTheControllingFunction() throws Exception {
    send(new SippMessage(DISPATCH)
            .uri("mcptt-request-uri", EMS)
            .requestType(SELECT, "")
            .listing(ALICE))
        .assertStatus(200);
    server
        .awaitMessage()
        .assertElement("mcptt-request-uri", ALICE)
        .assertElement("mcptt-calling-group-id", EMS)
        .assertElement("affiliation-required", true);
  }

  private void reportsAsConfigured() throws Exception {
    String trigger = "<TravelledDistance TriggerId=\"far\">100</TravelledDistance>";
    send(toEngine(DISPATCH)
            .location(element("Configuration", element("TriggeringCriteria", trigger))))
        .assertStatus(200);
    radios.report(51, Location.of(45, 90));
    server.awaitMessage().assertElement("TriggerId", "far").assertElement("latitude", 0x400000);
  }

  private void regroupsWithTheServersGroup() throws Exception {
    String storm = "sip:storm@lmr.example.org";
    McpttId fire = McpttSystem.id("fire1");
    send(new SippMessage(DISPATCH).regroup("create", McpttId.of(storm), EMS, fire))
        .assertStatus(200);
    server
        .awaitMessage()
        .assertElement("regroup-action", "create")
        .assertElement("mcptt-request-uri", storm)
        .assertElement("groups-for-regroup", EMS + " " + fire);
    server
        .awaitMessage()
        .assertElement("regroup-action", "create")
        .assertElement("mcptt-request-uri", DISPATCH)
        .assertElement("preconfigured-group", "sip:template@lmr.example.org");
  }

  private Logged send(SippMessage message) throws Exception {
    return message.send(folder, testbed);
  }

  private static SippMessage toEngine(McpttId sender) {
    return new SippMessage(sender).uri("mcptt-request-uri", ENGINE_5);
  }

  private static SippMessage onEms(McpttId sender, Object recipient, String type) {
    return new SippMessage(sender)
        .uri("mcptt-request-uri", recipient)
        .uri("mcptt-calling-group-id", EMS)
        .requestType(type, "");
  }

  private static SippMessage binding(String alias) {
    return toEngine(DISPATCH)
        .requestType(
            "fa-group-binding-req",
            element("binding-ind", true)
                + element("binding-fa-uri", "sip:" + alias + "@lmr.example.org"));
  }
}
