package iwf.lmr.websocket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Speech on a talkgroup, and private calls. */
class SpeechTest extends Bench {
  private static final String DIAL = "{'type':'call','call':1,'caller':51,'callee':1000}";

  @BeforeEach
  void connected() throws IOException {
    startAndConnect();
  }

  private Transmission transmit() throws IOException {
    Transmission talk = talkgroup.transmit(Talker.of(1000), gateway(Transmission.Events.class));
    client.next();
    return talk;
  }

  private PrivateCall offer() throws IOException {
    PrivateCall call =
        calls.call(
            1000, 51, CallTerms.USUAL.withManualAnswer(true), gateway(PrivateCall.Events.class));
    assertSent(
        "{'type':'call','call':2,'caller':1000,'callee':51,'duplex':false,'callerTalksFirst':true,'manualAnswer':true,'urgency':'normal'}");
    return call;
  }

  @Test
  void aRadioAffiliatesTalksAndDeclares() throws Exception {
    send(
        "{'type':'affiliate','talkgroup':7,'unit':51}",
        "{'type':'key-up','talkgroup':7,'unit':51,'urgency':'imminent-peril','preemptive':true}");
    sendBinary("0100000007" + SPEECH);
    sendBinary("0100000007");
    send(
        "{'type':'unkey','talkgroup':7}",
        "{'type':'declare','talkgroup':7,'unit':51,'urgency':'normal'}",
        "{'type':'affiliate','talkgroup':7,'unit':51,'present':false}");
    assertTold(
        "affiliated 51 true",
        "keyedUp unit 51 (pre-emptive), IMMINENT_PERIL",
        "voice IMBE " + SPEECH,
        "voice IMBE lost",
        "unkeyed",
        "declared 51 NORMAL",
        "affiliated 51 false");
  }

  @Test
  void anEmergencyWithABadUnitIsStillAnEmergency() throws Exception {
    send(
        "{'type':'key-up','talkgroup':7,'unit':-1,'urgency':'emergency'}",
        "{'type':'declare','talkgroup':7,'unit':'x','urgency':'emergency'}");
    assertTold("keyedUp unknown unit, EMERGENCY", "declared 0 EMERGENCY");
    assertSent(
        "{'type':'error','event':'key-up','field':'unit','message':'unit must be a whole number from 0 to 9999','dropped':false}");
  }

  @Test
  void badVoiceIsDropped() throws Exception {
    sendBinary("0100000007ff");
    sendBinary("0100");
    sendBinary("0100000008" + SPEECH);
    assertSent(
        "{'type':'error','field':'voice','message':'voice must hold 11 bytes of imbe, not 1','dropped':true}",
        "{'type':'error','field':'voice','message':'voice must start with a header of 5 bytes','dropped':true}");
    assertTold();
    assertEquals(List.of("malformed", "malformed", "unknown-talkgroup"), host.drops());
  }

  @Test
  void theGatewayTalksOnceItIsGranted() throws Exception {
    Transmission talk =
        talkgroup.transmit(
            Talker.of(1000).withUrgency(Urgency.EMERGENCY), gateway(Transmission.Events.class));
    send("{'type':'grant','talkgroup':7,'id':1}", "{'type':'grant','talkgroup':7,'id':1}");
    host.advanceMillis(60_000);
    talk.send(speech());
    talk.end();
    assertTold("granted");
    assertSent(
        "{'type':'transmit','talkgroup':7,'id':1,'unit':1000,'urgency':'emergency','preemptive':false}",
        "0100000007" + SPEECH,
        "{'type':'transmit-end','talkgroup':7,'id':1}");
  }

  @Test
  void aChannelThatIsTakenAwayGetsNoMoreVoiceAndOneEnd() throws Exception {
    Transmission talk = transmit();
    send(
        "{'type':'grant','talkgroup':7,'id':1}",
        "{'type':'deny','talkgroup':7,'id':1,'reason':'busy'}");
    talk.send(speech());
    talk.end();
    talkgroup.notHeard();
    assertTold("granted", "refused BUSY");
    assertSent(
        "{'type':'transmit-end','talkgroup':7,'id':1}", "{'type':'not-heard','talkgroup':7}");
  }

  @Test
  void aLateGrantDoesNotAnswerTheNextRequestWhichTimesOut() throws Exception {
    transmit().end();
    transmit();
    send("{'type':'grant','talkgroup':7,'id':1}");
    host.advanceMillis(9_999);
    assertTold();
    host.advanceMillis(1);
    assertTold("refused UNAVAILABLE");
    assertEquals(List.of("no-answer"), host.drops());
  }

  @Test
  void aRadioPlacesACallOnTermsThatChangeAndBothTalk() throws Exception {
    send(
        "{'type':'call','call':1,'caller':51,'callee':1000,'callerTalksFirst':false,'urgency':'emergency'}");
    sendBinary("0200000001" + SPEECH);
    assertTold("called 51 1000 callee first, automatic answer, EMERGENCY");
    dialled.ringing();
    dialled.accept(CallTerms.USUAL.withDuplex(true));
    Transmission talk = dialled.transmit(Talker.of(1000), gateway(Transmission.Events.class));
    send("{'type':'grant','call':1,'id':1}");
    sendBinary("0200000001" + SPEECH);
    talk.send(speech());
    dialled.urgencyChanged(Urgency.EMERGENCY);
    dialled.hangUp();
    talk.end();
    send("{'type':'unkey','call':1}", "{'type':'hang-up','call':1}");
    assertTold("granted", "voice IMBE " + SPEECH);
    assertSent(
        "{'type':'ringing','call':1}",
        "{'type':'answer','call':1,'duplex':true,'callerTalksFirst':false,'manualAnswer':false,'urgency':'normal'}",
        "{'type':'transmit','call':1,'id':1,'unit':1000,'urgency':'normal','preemptive':false}",
        "0200000001" + SPEECH,
        "{'type':'urgency','call':1,'urgency':'emergency'}",
        "{'type':'transmit-end','call':1,'id':1}",
        "{'type':'hang-up','call':1}");
    assertEquals(Collections.nCopies(3, "no-call"), host.drops());
  }

  @Test
  void lateCommandsDoNotReachANewCallWithTheSameId() throws Exception {
    send(DIAL, "{'type':'hang-up','call':1}");
    PrivateCall.Incoming first = dialled;
    send(DIAL);
    first.accept(CallTerms.USUAL);
    first.urgencyChanged(Urgency.EMERGENCY);
    first.transmit(Talker.of(1000), gateway(Transmission.Events.class)).end();
    first.hangUp();
    dialled.refuse(PrivateCall.Refusal.NOT_ALLOWED);
    assertSent("{'type':'refuse','call':1,'reason':'not-allowed'}");
    String called = "called 51 1000 caller first, automatic answer";
    assertTold(called, "ended", called, "refused UNAVAILABLE");
  }

  @Test
  void aRadioRingsForAsLongAsItLikesAnswersOnceAndHangsUp() throws Exception {
    offer();
    send("{'type':'ringing','call':2}");
    host.advanceMillis(60_000);
    send("{'type':'answer','call':2}", "{'type':'answer','call':2}", "{'type':'hang-up','call':2}");
    assertTold("ringing", "answered", "ended");
    assertTrue(client.next().contains("call does not wait for the radio's answer"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'type':'refuse','call':2,'reason':'no-answer'} | refused NO_ANSWER",
        "{'type':'refuse','call':2,'reason':'asleep'}    | refused FAILED",
        "{'type':'forward','call':2,'unit':52}           | forwarded 52",
        "{'type':'hang-up','call':2}                     | refused DECLINED",
        "{'type':'hang-up','call':4}                     | refused UNREACHABLE"
      })
  void aCallThatIsNotAnsweredHasOneOutcome(String reply, String outcome) throws Exception {
    offer();
    send(reply);
    host.advanceMillis(10_000);
    send("{'type':'answer','call':2}");
    assertTold(outcome);
  }

  @Test
  void beyondTheBoundOnlyAnEmergencyCallIsTaken() throws Exception {
    for (int i = 0; i < Calls.MAX_CALLS; i++) {
      calls.call(1000, 51, CallTerms.USUAL, gateway(PrivateCall.Events.class));
      client.next();
    }
    send(DIAL, DIAL.replace("}", ",'urgency':'emergency'}"));
    assertSent("{'type':'refuse','call':1,'reason':'failed'}");
    assertTold("called 51 1000 caller first, automatic answer, EMERGENCY");
    assertEquals(List.of("too-many-calls"), host.drops());
  }
}
