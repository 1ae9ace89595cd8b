package iwf.lmr.websocket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.Talker;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Alarms, and the other requests. */
class AlarmsTest extends Bench {
  private static final Alarm OWN = Alarm.on(7, 51);

  @BeforeEach
  void connected() throws IOException {
    startAndConnect();
  }

  @ParameterizedTest
  @CsvSource({"51.5, 0.1", "40.7, -74.0", "-33.9, 151.2", "-34.6, -58.4", "-90, 180"})
  void anAlarmIsAcknowledgedOnlyOnceItIsStored(String latitude, String longitude) throws Exception {
    send(
        "{'type':'alarm','id':9,'unit':51,'talkgroup':7,'location':{'latitude':"
            + latitude
            + ",'longitude':"
            + longitude
            + "}}");
    assertEquals(
        OWN.withLocation(Location.of(Double.parseDouble(latitude), Double.parseDouble(longitude))),
        alarm);
    alarms.changed(alarm, Alarms.State.CONFIRM_PENDING);
    outcome.done();
    assertSent(
        "{'type':'alarm-state','unit':51,'talkgroup':7,'state':'confirm-pending'}",
        "{'type':'result','id':9,'ok':true}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'location':{'latitude':91,'longitude':0}  | location.latitude",
        "'location':{'latitude':0,'longitude':NaN} | location.longitude",
        "'location':{'latitude':'1','longitude':2} | location.latitude",
        "'location':[1,2]                          | location",
        "'text':7                                  | text",
        "'id':'first'                              | id"
      })
  void anAlarmWithABadPartIsStillAnAlarm(String part, String field) throws Exception {
    send("{'type':'alarm','unit':51,'talkgroup':7," + part + "}");
    assertEquals(OWN, alarm);
    String error = client.next();
    assertTrue(
        error.contains("'field':'" + field + "'") && error.endsWith("'dropped':false}"), error);
  }

  @Test
  void soIsOneWithABadUnitAndTextThatIsNotUtf8() throws Exception {
    String event =
        "{'type':'alarm','unit':10000,'criteria':'fire','text':'café'}".replace('\'', '"');
    client.write(RawClient.FINAL | RawClient.TEXT, event.getBytes(StandardCharsets.ISO_8859_1));
    send();
    assertEquals(Alarm.adHoc("fire", Talker.UNKNOWN_UNIT).withText("caf\uFFFD"), alarm);
  }

  @Test
  void aCancellationSaysByWhomAndMayFail() throws Exception {
    send(
        "{'type':'cancel-alarm','unit':51,'criteria':''}",
        "{'type':'cancel-alarm','id':3,'unit':51,'talkgroup':7,'by':52}");
    outcome.failed();
    assertTold(
        "cancelled alarm of unit 51, ad hoc 51", "cancelled alarm of unit 51 on talkgroup 7 52");
    assertSent("{'type':'result','id':3,'ok':false}");
  }

  @Test
  void aNewClientLearnsHowAlarmsStandButGetsNoResultOfAnOldOne() throws Exception {
    send("{'type':'alarm','id':1,'unit':51,'talkgroup':7}");
    alarms.changed(OWN, Alarms.State.CONFIRM_PENDING);
    alarms.changed(Alarm.on(7, 52), Alarms.State.NO_ALERT);
    disconnect();
    alarms.changed(Alarm.on(7, 53), Alarms.State.NO_ALERT);
    alarms.changed(OWN, Alarms.State.INITIATED);
    String initiated = "{'type':'alarm-state','unit':51,'talkgroup':7,'state':'initiated'}";

    connect();
    outcome.done();
    talkgroup.notHeard();
    assertSent(
        "{'type':'alarm-state','unit':53,'talkgroup':7,'state':'no-alert'}",
        initiated,
        "{'type':'not-heard','talkgroup':7}");

    connect();
    assertSent(initiated);
  }

  @Test
  void othersAlarmsAreAnnouncedAndWithdrawn() throws Exception {
    Alarm theirs =
        Alarm.adHoc("fire", 1000)
            .withLocation(Location.of(-1.5, 2.25))
            .withText("a \"b\"\n🔥")
            .withUser("sip:a@b");
    alarms.announce(theirs, 51, gateway(Outcome.class));
    alarms.withdraw(Alarm.on(7, 1000), Alarms.EVERY_UNIT, gateway(Outcome.class));
    assertSent(
        "{'type':'announce','unit':1000,'criteria':'fire','location':{'latitude':-1.5,'longitude':2.25},"
            + "'text':'a \\'b\\'\\n🔥','user':'sip:a@b','recipient':51,'id':1}",
        "{'type':'withdraw','unit':1000,'talkgroup':7,'recipient':0,'id':2}");
    send(
        "{'type':'result','id':2,'ok':false}",
        "{'type':'result','id':1,'ok':true}",
        "{'type':'result','id':1,'ok':false}");
    host.advanceMillis(10_000);
    assertTold("failed", "done");
    assertEquals(List.of("no-request"), host.drops());
  }

  @Test
  void eachRemoteRequestIsSentAndFailsIfItIsNotAnswered() throws Exception {
    Outcome asked = gateway(Outcome.class);
    control.locate(51, asked);
    control.select(51, 7, asked);
    control.callGroup(51, 7, true, asked);
    control.callUnit(51, 1000, false, asked);
    control.bindAlias(51, "sip:chief@b", 7, true, asked);
    assertSent(
        "{'type':'locate','unit':51,'id':1}",
        "{'type':'select','unit':51,'talkgroup':7,'id':2}",
        "{'type':'call-group','unit':51,'talkgroup':7,'tellUser':true,'id':3}",
        "{'type':'call-unit','unit':51,'callee':1000,'tellUser':false,'id':4}",
        "{'type':'bind-alias','unit':51,'alias':'sip:chief@b','talkgroup':7,'bound':true,'id':5}");
    send(
        "{'type':'location','unit':51,'location':{'latitude':1,'longitude':-2}}",
        "{'type':'result','id':1,'ok':true}");
    assertTold("located 51 1.00000, -2.00000", "done");
    host.advanceMillis(10_000);
    assertTold("failed", "failed", "failed", "failed");
  }

  @Test
  void whenRequestsAreRefusedAnAlarmStillGoes() throws Exception {
    for (int i = 0; i <= Requests.MAX_OPEN; i++) {
      control.locate(51, gateway(Outcome.class));
    }
    alarms.announce(OWN, 52, gateway(Outcome.class));
    assertTold("failed");
    assertEquals(List.of("too-many-requests"), host.drops());
  }
}
