package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.PATIENCE;
import static iwf.lab.calls.GatewayFixture.assertHeard;
import static iwf.lab.calls.GatewayFixture.assertWhole;
import static iwf.lab.calls.GatewayFixture.await;
import static iwf.lab.calls.GatewayFixture.frames;
import static iwf.lab.calls.GatewayFixture.radio;
import static iwf.lab.calls.GatewayFixture.sound;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.p25.P25System;
import iwf.lab.p25.RadioCall;
import iwf.lab.radio.Heard;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Radios behind a gateway UE and radios of the gateway that serves it, with all protection on. */
@Timeout(value = 4, unit = TimeUnit.MINUTES) // A test starts up to four gateways.
class GatewayUeTest extends TwoGateways {
  /** The county knows a group's leg from the town by the gateway's own name. */
  private static final int TOWN_UNIT = 50;

  private void attach(String method, String transport) throws Exception {
    configure(method, transport, "all");
    county.start();
    town.start();
    awaitAttached(1);
  }

  @ParameterizedTest
  @CsvSource({"register, udp", "publish, tls"})
  void callsAndAlertsWorkUntilItLogsOff(String method, String transport) throws Exception {
    attach(method, transport);
    assertEquals(3, county.gateway.metric("iwf_clients_authorised"));
    assertEquals(3, town.gateway.metric("iwf_ue_authorised"));

    talkInTheGroup();
    callPrivately(town, 51, county, 1000);
    callPrivately(county, 1000, town, 51);
    WebSocketRadios inTown = town.systems.connectWebSocket();
    WebSocketRadios inCounty = county.systems.connectWebSocket();
    for (Urgency urgency : List.of(Urgency.EMERGENCY, Urgency.NORMAL)) {
      inCounty.declare(7, 2000, urgency);
      awaitUrgency(inTown, urgency);
    }
    alert(inTown, 61, inCounty);
    alert(inCounty, 2000, inTown);
    declareAndCancel(inTown);
    callInAnEmergency();
    for (Side side : List.of(town, county)) {
      assertEquals(0, side.gateway.metric("iwf_dropped_total", "reason=\"srt"));
    }

    assertEquals(0, town.gateway.terminate());
    county.awaitLog("is no longer authorised: it has logged off", 3);
    assertEquals(0, county.gateway.metric("iwf_clients_authorised"));
    assertEquals(0, county.gateway.metric("iwf_sip_dialogs"));
  }

  @Test
  void itComesBackAfterTheServingGatewayHasDiedWithItsStateOrWithout() throws Exception {
    attach("publish", "tls");
    talkInTheGroup();

    county.gateway.kill();
    town.awaitLog("county is down", 1);
    county.start();
    town.awaitLog("county is up", 2);
    talkInTheGroup();
    assertFalse(county.gateway.log().contains("Authorised "), "its bindings were not kept");

    county.gateway.kill();
    town.awaitLog("county is down", 2);
    Files.move(county.folder.resolve("state"), county.folder.resolve("lost"));
    county.start();
    county.awaitLog("Authorised ", 3);
    county.awaitLog(GW1 + " is affiliated", 1);
    callPrivately(county, 1000, town, 51);
    callInAnEmergency();
  }

  @Test
  void twoGatewayUesTalkToEachOtherThroughTheOneThatServesThem() throws Exception {
    configure("publish", "tcp", "all");
    Side village = addVillage();
    for (Side side : List.of(county, town, village)) {
      side.start();
    }
    awaitAttached(1);
    village.awaitLog("sip:engine6@village.example.org is authorised", 1);
    village.awaitLog("sip:iwf@village.example.org is affiliated", 1);

    await(town.systems.p25().talk(radio(51, Phrases.RESPONDING)));
    assertHeard(TOWN_UNIT, Phrases.RESPONDING, village.systems.p25().awaitHeard(PATIENCE));
    callPrivately(town, 51, village, 52);
  }

  private void talkInTheGroup() throws Exception {
    await(town.systems.p25().talk(radio(51, Phrases.RESPONDING)));
    assertHeard(TOWN_UNIT, Phrases.RESPONDING, county.systems.p25().awaitHeard(PATIENCE));
    await(county.systems.p25().talk(radio(1000, Phrases.RESPOND)));
    assertHeard(1000, Phrases.RESPOND, town.systems.p25().awaitHeard(PATIENCE));
  }

  private static void callPrivately(Side from, int caller, Side to, int callee) throws Exception {
    from.systems.p25().awaitUnitRegistration(callee, PATIENCE);
    RadioCall placed = from.systems.p25().dial(caller, callee, CallTerms.USUAL);
    RadioCall taken = to.systems.p25().awaitCall(PATIENCE);
    assertEquals(List.of(caller, callee), List.of(taken.caller(), taken.callee()));
    taken.answer();
    await(placed.outcome());

    await(placed.talk(frames(Phrases.RESPONDING, Codec.IMBE)));
    Heard first = taken.awaitHeard(PATIENCE);
    assertEquals(caller, first.talker().unit());
    // A client has the floor from the answer on, so silence is heard until its radio keys up.
    Sound spoken = Phrases.RESPONDING.sound();
    Sound heard = sound(first.frames());
    Duration wait = onset(heard).minus(onset(spoken)).minusMillis(100);
    assertWhole(spoken, wait.isNegative() ? heard : heard.slice(wait, heard.duration()));
    await(taken.talk(frames(Phrases.RESPONDING, Codec.IMBE)));
    assertHeard(callee, Phrases.RESPONDING, placed.awaitHeard(PATIENCE));
    placed.hangUp();
    await(taken.ended());
  }

  private static Duration onset(Sound sound) {
    return Stream.iterate(
            Duration.ZERO, at -> at.compareTo(sound.duration()) < 0, VoiceFrame.DURATION::plus)
        .filter(at -> sound.slice(at, at.plus(VoiceFrame.DURATION)).levelDbfs() > -40)
        .findFirst()
        .orElseThrow();
  }

  private static void alert(WebSocketRadios from, int unit, WebSocketRadios to) throws Exception {
    Alarm alarm = Alarm.on(7, unit).withLocation(Location.of(45, -90));
    assertTrue(await(from.raise(alarm)));
    Alarm shown = to.awaitAnnouncement(PATIENCE).alarm();
    assertEquals(unit, shown.unit());
    assertEquals(45, shown.location().orElseThrow().latitude(), 1e-4);
    awaitState(from, Alarms.State.INITIATED);

    assertTrue(await(from.cancel(alarm, unit)));
    assertEquals(unit, to.awaitWithdrawal(PATIENCE).alarm().unit());
    awaitState(from, Alarms.State.NO_ALERT);
  }

  private static void awaitState(WebSocketRadios radios, Alarms.State state) throws Exception {
    if (radios.awaitAlarmState(PATIENCE) != state) {
      awaitState(radios, state);
    }
  }

  /** The medic's alert has affiliated its own client, to which the county repeats each change. */
  private void declareAndCancel(WebSocketRadios inTown) throws Exception {
    String repeated = "its condition to " + M1 + " is delivered";
    inTown.declare(7, 61, Urgency.EMERGENCY);
    county.awaitLog("state is emergency, by " + GW1, 1);
    county.awaitLog(repeated, 1);
    inTown.declare(7, 61, Urgency.NORMAL);
    county.awaitLog("state is normal, by " + GW1, 1);
    county.awaitLog(repeated, 2);
  }

  private static void awaitUrgency(WebSocketRadios radios, Urgency urgency) throws Exception {
    if (radios.awaitUrgency(PATIENCE) != urgency) {
      awaitUrgency(radios, urgency);
    }
  }

  private void callInAnEmergency() throws Exception {
    P25System there = county.systems.p25();
    await(town.systems.p25().talk(radio(51, Phrases.DONT_ENTER).emergency()));
    there.awaitEmergencyCall(1, true, PATIENCE);
    Heard heard = there.awaitHeard(PATIENCE);
    // P25 has no alarm message, so its radios have been played the tone for each alert.
    while (heard.talker().unit() != TOWN_UNIT) {
      heard = there.awaitHeard(PATIENCE);
    }
    assertHeard(TOWN_UNIT, Phrases.DONT_ENTER, heard);
    assertEquals(Urgency.EMERGENCY, heard.talker().urgency());
  }
}
