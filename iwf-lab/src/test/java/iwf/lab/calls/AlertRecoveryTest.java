package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.News;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Location;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** An alarm outlives the MCPTT server's absence and the gateway's death. */
class AlertRecoveryTest extends GatewayFixture {
  private static final String ROSTER =
      """
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {p25: 1, ws: 1, repeater: 1}
      users:
        - {id: "sip:engine5@lmr.example.org", units: {p25: 51}}
        - {id: "sip:medic@lmr.example.org", units: {ws: 7}, organization: County EMS}
      """;

  private static final McpttId MEDIC = McpttId.of("sip:medic@lmr.example.org");
  private static final McpttId FIRE_1 = McpttSystem.id("fire1");

  @Test
  void alarmsRaisedWhileTheServerIsDownArriveAfterKillAndRestart() throws Exception {
    testbed = new Testbed("amr-wb");
    String settings = testbed.settingsWithWebSocket() + ROSTER;
    startGateway(settings);
    WebSocketRadios radios = testbed.connectWebSocket();

    await(p25.talk(radio(51, Phrases.RESPONDING).emergency()));
    assertEquals(ENGINE_5.toString(), radios.awaitAnnouncement(PATIENCE).alarm().user());
    Alarm alarm = Alarm.on(1, 7).withLocation(Location.of(-33.8688, 151.2093));
    // Writes keep their order, so this one's acknowledgement covers the emergency call's too.
    assertTrue(await(radios.raise(alarm)));
    assertEquals(Alarms.State.CONFIRM_PENDING, radios.awaitAlarmState(PATIENCE));
    gateway.awaitLog(
        "the alert of " + MEDIC + " to the radios of fire1 on p25 is delivered", 1, PATIENCE);
    assertFalse(p25.awaitHeard(PATIENCE).frames().isEmpty(), "the tone");
    gateway.kill();

    startGateway(settings);
    assertEquals(2, gateway.metric("iwf_alerts_active"));
    assertTrue(gateway.metric("iwf_alert_deliveries_pending") >= 2);
    mcptt = testbed.startMcptt();
    Map<McpttId, News> arrived = new HashMap<>();
    while (arrived.size() < 2) {
      Request request = mcptt.alerts().await(Request.class, PATIENCE);
      assertEquals(FIRE_1, request.addressee());
      assertTrue(request.news().indicators().raisesAlert());
      arrived.put(request.news().sender(), request.news());
    }
    assertEquals(Set.of(ENGINE_5, MEDIC), arrived.keySet());
    assertEquals(-33.8688, arrived.get(MEDIC).indicators().location().latitude(), 0.00002);
    assertEquals("County EMS", arrived.get(MEDIC).particulars().organization());

    await(mcptt.alerts().cancel(DISPATCH, FIRE_1, ENGINE_5));
    await(mcptt.alerts().cancel(DISPATCH, FIRE_1, MEDIC));
    assertEquals(0, gateway.metric("iwf_alerts_active"));
    radios = testbed.connectWebSocket();
    assertEquals(Alarms.State.NO_ALERT, radios.awaitAlarmState(PATIENCE));
    assertEquals(ENGINE_5.toString(), radios.awaitWithdrawal(PATIENCE).alarm().user());
  }
}
