package iwf.lmr.websocket;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of a connection, and its bounds. */
class LinkTest extends Bench {
  /** A radio and the gateway talk, one call is answered, one rings, and a request is open. */
  private void getBusy() throws IOException {
    send("{'type':'key-up','talkgroup':7}", "{'type':'call','call':1,'caller':51,'callee':1000}");
    talkgroup.transmit(Talker.of(1000), gateway(Transmission.Events.class));
    dialled.accept(CallTerms.USUAL);
    calls.call(1001, 52, CallTerms.USUAL, gateway(PrivateCall.Events.class));
    control.locate(51, gateway(Outcome.class));
    assertTold("keyedUp unknown unit", "called 51 1000 caller first, automatic answer");
    for (int i = 0; i < 4; i++) {
      client.next();
    }
  }

  private void assertAllHasEnded() {
    assertTold("unkeyed", "refused UNAVAILABLE", "failed", "ended", "refused UNREACHABLE");
  }

  @Test
  void aLostConnectionEndsEverythingAndLeavesNoTimer() throws Exception {
    startAndConnect();
    getBusy();
    disconnect();
    assertAllHasEnded();
    assertEquals("the connection was lost", host.linkDownCause());
    assertEquals(0, host.pendingTasks());
  }

  @Test
  void withNoClientEverythingFailsAtOnce() throws Exception {
    start("ws");
    talkgroup.transmit(Talker.of(1000), gateway(Transmission.Events.class)).end();
    calls.call(1000, 51, CallTerms.USUAL, gateway(PrivateCall.Events.class)).hangUp();
    alarms.announce(Alarm.on(7, 1000), Alarms.EVERY_UNIT, gateway(Outcome.class));
    assertTold("refused UNAVAILABLE", "refused UNREACHABLE", "failed");
    assertEquals("no client has connected", host.linkDownCause());
  }

  @Test
  void aNewClientReplacesTheOldAndIsToldHowThingsStand() throws Exception {
    startAndConnect();
    getBusy();
    calls.standFor(1000);
    talkgroup.urgencyChanged(Urgency.EMERGENCY);
    RawClient old = client;

    assertEquals(
        "{'type':'welcome','version':1,'system':'test','codec':'imbe',"
            + "'features':['duplex-calls','automatic-answer','alarms','affiliation','location'],"
            + "'maxTalkgroup':2147483647,'maxUnit':9999,'pingMillis':300000,'standsFor':[1000],"
            + "'talkgroups':[{'talkgroup':7,'urgency':'emergency'}]}",
        connect());
    assertAllHasEnded();

    client = old;
    assertSent(
        "{'type':'stand-for','unit':1000}",
        "{'type':'urgency','talkgroup':7,'urgency':'emergency'}",
        "close 4001 another connection has taken its place");
    assertTrue(host.isLinkUp());
  }

  @Test
  void theClientReportsItsOwnLinkAndItsAlarmsCountMeanwhile() throws Exception {
    startAndConnect();
    getBusy();
    send("{'type':'link','up':false,'cause':'site 3\\nis dark'}");
    assertAllHasEnded();
    assertSent(
        "{'type':'transmit-end','talkgroup':7,'id':1}",
        "{'type':'hang-up','call':1}",
        "{'type':'hang-up','call':2}");
    assertEquals("its client says: site 3 is dark", host.linkDownCause());
    assertFalse(host.isLinkUp());

    send("{'type':'alarm','unit':51,'talkgroup':7}", "{'type':'link','up':true}");
    assertTold("raised alarm of unit 51 on talkgroup 7");
    assertTrue(host.isLinkUp());

    upgrade();
    send("{'type':'hello','version':1,'up':false}");
    assertFalse(host.isLinkUp());
  }

  @Test
  void aClientThatAnswersNoPingIsGivenUp() throws Exception {
    keys.put("ping_interval", "2s");
    startAndConnect();
    host.advanceMillis(7999);
    client.write(RawClient.FINAL | RawClient.PONG, new byte[0]);
    send();
    host.advanceMillis(6000);
    assertTrue(host.isLinkUp());
    host.advanceMillis(1);
    assertFalse(host.isLinkUp());
    assertSent("close 4002 the client has not answered 3 pings");
  }

  @Test
  void stoppingUnkeysHangsUpAndSaysWhy() throws Exception {
    startAndConnect();
    getBusy();
    adapter.stop().toCompletableFuture().get(20, SECONDS);
    assertSent(
        "{'type':'transmit-end','talkgroup':7,'id':1}",
        "{'type':'hang-up','call':1}",
        "{'type':'hang-up','call':2}",
        "close 1001 the gateway is stopping");
    assertThrows(IOException.class, this::open);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'type':                                     | 'message':'the text is not JSON, near character 8'",
        "[]                                           | 'message':'the text must be one JSON object'",
        "{'type':'unkey','talkgroup':7}{}             | 'message':'the text must be one JSON object'",
        "{'type':null}                                | 'field':'type','message':'type is missing'",
        "{'type':'unkey'}                             | 'event':'unkey','field':'talkgroup','message':'talkgroup is missing'",
        "{'type':'unkey','talkgroup':8}               | 'event':'unkey','field':'talkgroup','message':'talkgroup is not one that the gateway carries'",
        "{'type':'affiliate','talkgroup':7,'unit':1.5} | 'event':'affiliate','field':'unit','message':'unit must be a whole number from 1 to 9999'",
        "{'type':'result','id':4,'ok':'yes'}          | 'event':'result','id':4,'field':'ok','message':'ok must be true or false'",
        "{'type':'call','call':2}                     | 'event':'call','call':2,'field':'call','message':'call must be an odd number that no other call has'",
        "{'type':'declare','talkgroup':7,'urgency':'normal'} | 'event':'declare','field':'unit','message':'unit is missing'",
        "{'type':'declare','talkgroup':7,'urgency':'high'} | 'event':'declare','field':'urgency','message':'urgency must be one of [normal, imminent-peril, emergency]'",
        "{'type':'cancel-alarm','talkgroup':7,'unit':'51'} | 'event':'cancel-alarm','field':'unit','message':'unit must be a whole number from 0 to 9999'",
        "{'type':'location','unit':5,'location':{'latitude':1}} | 'event':'location','field':'location.longitude','message':'location.longitude is missing'"
      })
  void aMalformedEventIsNamedAndTheLinkStays(String event, String error) throws Exception {
    startAndConnect();
    send(event, "{'type':'key-up','talkgroup':7.0}");
    assertSent("{'type':'error'," + error + ",'dropped':true}");
    assertTold("keyedUp unknown unit");
    assertEquals(List.of("malformed"), host.drops());
  }

  @Test
  void whatALaterVersionAddsIsIgnored() throws Exception {
    startAndConnect();
    sendBinary("09");
    send(
        "{'type':'text-message'}",
        "{'type':'key-up','talkgroup':7,'unit':51,'site':{'rssi':[-90,null]}}");
    talkgroup.notHeard();
    assertSent("{'type':'not-heard','talkgroup':7}");
    assertTold("keyedUp unit 51");
    assertEquals(List.of("unknown-event", "unknown-event"), host.drops());
  }

  @Test
  void anEventWhoseFeatureIsOffSaysWhichToAdd() throws Exception {
    keys.put("features", "");
    startAndConnect();
    send("{'type':'alarm','id':1,'talkgroup':7}");
    assertTrue(client.next().contains("'id':1,'field':'type','message':'type needs alarms among"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMessageThatIsTooLargeClosesTheConnection(boolean inFragments) throws Exception {
    startAndConnect();
    if (inFragments) {
      client.write(RawClient.TEXT, new byte[16_384]);
      client.write(RawClient.FINAL, new byte[1]);
    } else {
      client.write(RawClient.FINAL | RawClient.TEXT, new byte[16_385]);
    }
    assertTrue(client.next().startsWith("close 1009"));
    host.runUntil(() -> !host.isLinkUp());
    assertEquals("the client sent a message of more than 16384 bytes", host.linkDownCause());
  }

  @Test
  void aClientThatDoesNotReadLosesVoiceFirstAndThenItsConnection() throws Exception {
    startAndConnect();
    Transmission talk = talkgroup.transmit(Talker.of(1000), gateway(Transmission.Events.class));
    send("{'type':'grant','talkgroup':7,'id':1}");
    VoiceFrame large = VoiceFrame.of(Codec.IMBE, new byte[60_000]);
    for (int i = 0; i < 500; i++) {
      talk.send(large);
    }
    host.runUntil(() -> host.drops().contains("client-slow"));
    talk.end();
    String message;
    do {
      message = client.next();
    } while (!message.startsWith("{'type':'transmit-end'"));

    for (int i = 0; i < 500; i++) {
      control.bindAlias(51, "x".repeat(60_000), 7, true, gateway(Outcome.class));
    }
    host.runUntil(() -> !host.isLinkUp());
    assertEquals("the client does not read what it is sent", host.linkDownCause());
  }

  @Test
  void aBusyAdapterHoldsTheClientBackAndLosesNoAlarm() throws Exception {
    startAndConnect();
    int count = 600;
    String padded = "{'type':'alarm','unit':51,'talkgroup':7,'pad':'" + "x".repeat(4000) + "'}";
    RawClient flooding = client;
    Thread flood =
        new Thread(
            () -> {
              try {
                for (int i = 0; i < count; i++) {
                  flooding.write(padded);
                }
                flooding.write("{'type':'link','up':false}");
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    flood.start();
    // A newcomer is turned away once the way to the adapter is full.
    String head;
    do {
      try (RawClient newcomer = open()) {
        head = newcomer.request("/", RawClient.UPGRADE + AUTHORIZATION);
      }
    } while (!head.startsWith("HTTP/1.1 503"));
    assertTrue(host.pendingTasks() < 400, host.pendingTasks() + " tasks wait");

    host.runUntil(() -> !host.isLinkUp());
    flood.join();
    assertTold(
        Collections.nCopies(count, "raised alarm of unit 51 on talkgroup 7")
            .toArray(String[]::new));
  }
}
