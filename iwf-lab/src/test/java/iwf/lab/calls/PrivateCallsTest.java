package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.OfferedCall;
import iwf.lab.mcptt.PhoneCall;
import iwf.lab.mcptt.PlacedCall;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.p25.RadioCall;
import iwf.lab.radio.Heard;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Speech in private calls, through the running gateway. */
class PrivateCallsTest extends GatewayFixture {
  private static final McpttId LADDER_2 = McpttId.of("sip:ladder2@lmr.example.org");

  /** No group is needed. */
  private static final String ROSTER =
      USERS
          + """
        - id: sip:ladder2@lmr.example.org
          units: {p25: 53}
          private_calls: {duplex: true}
      """;

  private PrivatePhone dispatch;

  @BeforeEach
  void open() throws Exception {
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    dispatch = mcptt.privatePhone("dispatch");
    p25 = testbed.p25();
    gateway = testbed.startGateway(folder, testbed.settings() + ROSTER);
    gateway.awaitLog("Radio system p25 is up", 1, PATIENCE);
    p25.awaitUnitRegistration(1000, PATIENCE);
  }

  private static void phoneTalks(PhoneCall phone, RadioCall radio) throws Exception {
    await(phone.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertWhole(Phrases.RESPOND, radio.awaitHeard(PATIENCE));
  }

  private static void radioTalks(RadioCall radio, PhoneCall phone) throws Exception {
    await(radio.talk(frames(Phrases.RESPONDING, Codec.IMBE)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, phone.awaitHeard(PATIENCE));
  }

  private RadioCall answer(PlacedCall phone) throws Exception {
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer();
    await(phone.answered());
    return radio;
  }

  @Test
  void aPhoneCallsARadio() throws Exception {
    PlacedCall phone = dispatch.call(ENGINE_5, CallTerms.USUAL.withManualAnswer(true));
    await(phone.ringing());
    RadioCall radio = answer(phone);
    assertEquals(
        List.of(1000, 51, phone.terms()), List.of(radio.caller(), radio.callee(), radio.terms()));
    phoneTalks(phone, radio);
    radioTalks(radio, phone);

    radio.hangUp();
    await(phone.ended());
    assertEquals(0, gateway.metric("iwf_radio_keyed"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRadioCallsAPhoneAndEitherTalksFirst(boolean radioFirst) throws Exception {
    CallTerms terms = CallTerms.USUAL.withManualAnswer(true).withCallerTalkingFirst(radioFirst);
    RadioCall radio = p25.dial(51, 1000, terms);
    OfferedCall phone = dispatch.awaitCall(PATIENCE);
    assertEquals(List.of(ENGINE_5, terms), List.of(phone.invitation().caller(), phone.terms()));
    phone.ring();
    await(radio.ringing());
    phone.answer();
    await(radio.outcome());
    if (radioFirst) {
      radioTalks(radio, phone);
    }
    phoneTalks(phone, radio);

    phone.hangUp();
    await(radio.ended());
  }

  @Test
  void aRadiosEmergencyCallReachesThePhoneAndIsCancelledAndDeclaredAgain() throws Exception {
    RadioCall radio = p25.dial(51, 1000, CallTerms.USUAL.withUrgency(Urgency.EMERGENCY));
    OfferedCall phone = dispatch.awaitCall(PATIENCE);
    assertEquals(Indicators.declaring(Urgency.EMERGENCY), phone.invitation().indicators());
    phone.answer();
    await(radio.outcome());
    radioTalks(radio, phone);

    radio.setEmergency(false);
    phone.awaitUrgency(Urgency.NORMAL, PATIENCE);
    radio.setEmergency(true);
    phone.awaitUrgency(Urgency.EMERGENCY, PATIENCE);
    assertEquals(1, gateway.metric("iwf_emergencies_active"));
    radio.hangUp();
    gateway.awaitLog("state is normal", 2, PATIENCE);
    assertEquals(0, gateway.metric("iwf_emergencies_active"));
  }

  @Test
  void aPhonesEmergencyCallTakesABusyRadioAndIsCancelledAndDeclaredAgain() throws Exception {
    PlacedCall ordinary = mcptt.privatePhone("alice").call(ENGINE_5, CallTerms.USUAL);
    RadioCall before = answer(ordinary);
    PlacedCall phone = dispatch.call(ENGINE_5, CallTerms.USUAL.withUrgency(Urgency.EMERGENCY));
    RadioCall radio = answer(phone);
    await(before.ended());
    await(ordinary.ended());
    assertEquals(Urgency.EMERGENCY, radio.terms().urgency());
    await(phone.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    Heard heard = radio.awaitHeard(PATIENCE);
    assertWhole(Phrases.RESPOND, heard);
    assertEquals(
        Talker.of(1000).withPreemption(true).withUrgency(Urgency.EMERGENCY), heard.talker());

    await(phone.change(Indicators.cancelling(Urgency.EMERGENCY)));
    radio.awaitEmergency(false, PATIENCE);
    await(phone.change(Indicators.declaring(Urgency.EMERGENCY)));
    radio.awaitEmergency(true, PATIENCE);
  }

  @Test
  void inADuplexCallBothAreHeardAtOnce() throws Exception {
    PlacedCall phone = dispatch.call(LADDER_2, CallTerms.USUAL.withDuplex(true));
    RadioCall radio = answer(phone);
    List<VoiceFrame> fromRadio = frames(Phrases.DONT_ENTER, Codec.IMBE);
    Future<?> talking = phone.talk(frames(Phrases.RESPOND, Codec.AMR_WB));
    await(radio.talk(fromRadio));
    await(talking);

    assertTrue(
        BandMeasure.of(Phrases.RESPOND.sound(), sound(radio.awaitHeard(PATIENCE).frames()))
            .passes());
    phone.hangUp();
    assertWhole(Phrases.DONT_ENTER.sound(), sound(phone.awaitHeard(PATIENCE).frames()));
  }

  @Test
  void aRadiosCallThatIsForwardedToAnotherRadioIsConnected() throws Exception {
    RadioCall engine = p25.dial(51, 1000, CallTerms.USUAL);
    dispatch.awaitCall(PATIENCE).forward(Addressee.user(LADDER_2), Notice.Reason.IMMEDIATE);
    RadioCall ladder = p25.awaitCall(PATIENCE);
    ladder.answer();
    await(engine.outcome());
    assertEquals(new Notice.Forwarded(true, LADDER_2), dispatch.awaitNotice(PATIENCE).content());

    await(engine.talk(frames(Phrases.DONT_ENTER, Codec.IMBE)));
    assertHeard(51, Phrases.DONT_ENTER, ladder.awaitHeard(PATIENCE));
  }

  @Test
  void aCallBackRingsTheRadioAndATransferHandsItOn() throws Exception {
    PrivatePhone chief = mcptt.privatePhone("chief");
    dispatch.send(ENGINE_5, new Notice.CallBack(false));
    assertEquals(new Notice.CallBackNoted(false), dispatch.awaitNotice(PATIENCE).content());
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer();
    OfferedCall first = dispatch.awaitCall(PATIENCE);
    first.answer();
    phoneTalks(first, radio);

    dispatch.send(ENGINE_5, new Notice.Transfer(Addressee.user(chief.id()), null));
    OfferedCall second = chief.awaitCall(PATIENCE);
    assertEquals(PrivateInvitation.Origin.TRANSFERRED, second.invitation().origin());
    second.answer();
    await(first.ended());
    assertEquals(
        new Notice.Transferred(true, chief.id()), dispatch.awaitNotice(PATIENCE).content());
    radioTalks(radio, second);
  }

  @Test
  void busyDeclinedAndCancelledCallsLeaveNothingAndSigtermEndsTheRest() throws Exception {
    PlacedCall busy = dispatch.call(ENGINE_5, CallTerms.USUAL);
    p25.awaitCall(PATIENCE).busy();
    assertRefused(Refusal.BUSY, busy.answered());
    PlacedCall declined = dispatch.call(ENGINE_5, CallTerms.USUAL);
    p25.awaitCall(PATIENCE).decline();
    assertRefused(Refusal.DECLINED, declined.answered());
    PlacedCall cancelled = dispatch.call(ENGINE_5, CallTerms.USUAL);
    RadioCall ringing = p25.awaitCall(PATIENCE);
    ringing.ring();
    cancelled.hangUp();
    await(ringing.ended());
    assertEquals(0, gateway.metric("iwf_calls_active"));

    PlacedCall phone = dispatch.call(ENGINE_5, CallTerms.USUAL);
    RadioCall radio = answer(phone);
    assertEquals(0, gateway.terminate());
    await(radio.ended());
    await(phone.ended());
    p25.awaitUnitDeregistration(1000, PATIENCE);
  }
}
