package iwf.lmr.p25;

import static iwf.lmr.api.Urgency.EMERGENCY;
import static iwf.lmr.api.Urgency.NORMAL;
import static iwf.lmr.p25.Bench.HOME_MEDIA;
import static iwf.lmr.p25.wire.PacketType.DENY;
import static iwf.lmr.p25.wire.PacketType.END;
import static iwf.lmr.p25.wire.PacketType.GRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PttPacket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Whose emergency a marker is, and how ours reach the home. */
class EmergencyTest {
  private static final Talker PHONE = Talker.of(1000);
  private static final Talker IN_TROUBLE = PHONE.withUrgency(EMERGENCY);
  private static final String URGENT_51 = "unit 51 (pre-emptive), EMERGENCY, 2 voice, unkeyed";
  private static final String PLAIN_51 = "unit 51, 2 voice, unkeyed";
  private static final String PLAIN_52 = "unit 52, 2 voice, unkeyed";

  private final Bench bench = new Bench();
  private int tsn = -1;

  @BeforeEach
  void registered() {
    bench.takeSip();
  }

  private void talks(int unit) {
    tsn += 2;
    bench.talk(tsn, unit, 0, 2);
    bench.send(END, tsn);
  }

  private void assertHeard(String... parts) {
    assertEquals(String.join(", ", parts), bench.heard.story());
  }

  private void assertSip(String expected) {
    assertEquals(expected, bench.takeSip());
  }

  /** The markers of our packets that name a talker. */
  private List<String> takeTalk() {
    return bench.takePackets().stream()
        .filter(packet -> packet.talker() != null)
        .map(
            packet ->
                packet.type()
                    + (packet.talker().preemptive() ? " pre-emptive" : "")
                    + (packet.isEmergency() ? " emergency" : ""))
        .toList();
  }

  @Test
  void theMarkerBelongsToTheRadioThatStartedTheCallUntilTheCancel() {
    bench.homeInvites(1, true);
    talks(51);
    bench.channel.urgencyChanged(EMERGENCY);
    talks(52);
    talks(51);
    bench.channel.urgencyChanged(NORMAL);
    assertSip("200, reinvite ;a");
    bench.homeAnswersReinvite(403);
    bench.call.changed(HOME_MEDIA, true);
    talks(51);
    bench.host.advanceMillis(3000);
    assertHeard(URGENT_51, PLAIN_52, URGENT_51, PLAIN_51);
  }

  @Test
  void aMarkerAfterTheHomeAgreedToTheCancelIsANewEmergency() {
    bench.inCall().channel.urgencyChanged(EMERGENCY);
    bench.homeAnswersReinvite(200);
    bench.channel.urgencyChanged(NORMAL);
    bench.homeAnswersReinvite(200);
    bench.call.changed(HOME_MEDIA, true);
    talks(51);
    assertHeard(URGENT_51);
  }

  @Test
  void aCancelDoesNotTakeAnEmergencyThatTheGatewayHasNotHeardOf() {
    bench.channel.urgencyChanged(EMERGENCY);
    bench.homeInvites(1, true);
    bench.channel.urgencyChanged(NORMAL);
    talks(51);
    assertHeard(URGENT_51);
    assertSip("200");
  }

  @Test
  void aMarkerInMidTransmissionIsSaidWithAnotherKeyUp() {
    bench.inCall().talk(1, 51, 0, 3);
    bench.call.changed(HOME_MEDIA, true);
    bench.talk(1, 51, 3, 5);
    bench.send(END, 1);
    bench.host.advanceMillis(1000);
    tsn = 1;
    talks(52);
    assertHeard("unit 51, 3 voice", URGENT_51, PLAIN_52);
  }

  @Test
  void aRadioThatInterruptsToDeclareIsNotMissed() {
    bench.inCall().talk(7, 52, 0, 3);
    bench.call.changed(HOME_MEDIA, true);
    bench.talk(7, 52, 3, 4);
    talks(51);
    talks(52);
    assertTrue(bench.heard.story().endsWith(URGENT_51 + ", " + PLAIN_52), bench.heard.story());
  }

  @Test
  void aUnitThatIsNamedLateKeepsItsEmergency() {
    bench.homeInvites(1, true);
    bench.talk(9, 0, 0, 1);
    bench.talk(9, 51, 1, 3);
    bench.send(END, 9);
    talks(51);
    assertHeard("unknown unit (pre-emptive), EMERGENCY, 1 voice", URGENT_51, URGENT_51);
  }

  @Test
  void aCallWithNoSpeechIsDeclaredAndWhoeverAnswersIsNotBlamed() {
    bench.homeInvites(1, true);
    bench.host.advanceMillis(2000);
    talks(52);
    bench.call.ended();
    assertHeard("unit 0 declares EMERGENCY", PLAIN_52);
  }

  @Test
  void aCallThatEndsAtOnceIsDeclared() {
    bench.homeInvites(1, true);
    bench.call.ended();
    bench.host.advanceMillis(3000);
    assertHeard("unit 0 declares EMERGENCY");
  }

  @Test
  void anEncryptedEmergencyIsDeclaredOnce() {
    bench.inCall();
    for (int index = 0; index < 3; index++) {
      PttPacket packet = Bench.progress(1, 51, index).withEmergency(true);
      bench.send(packet.withVoice(new HeaderWord(0x84, 1), packet.voice()));
    }
    assertHeard("unit 51 declares EMERGENCY, unit 51 (pre-emptive), EMERGENCY encrypts");
  }

  @Test
  void ourEmergencyHasBothMarkersAndNoRadioIsBlamedForIt() {
    Transmission transmission = bench.channel.transmit(IN_TROUBLE, bench.answers);
    assertSip("invite 1 ;e");
    bench.call.answered(HOME_MEDIA);
    bench.send(GRANT, 2);
    transmission.send(Bench.FRAME);
    transmission.end();
    assertEquals(
        List.of("REQUEST pre-emptive emergency", "PROGRESS pre-emptive emergency"), takeTalk());
    bench.call.changed(HOME_MEDIA, true);
    talks(51);
    bench.host.advanceMillis(3000);
    assertHeard(PLAIN_51);
  }

  @Test
  void anAlertTonesMarkerGoesWithItSoThatARadiosShows() {
    Transmission tone = bench.inCall().channel.transmit(IN_TROUBLE, bench.answers);
    bench.homeAnswersReinvite(200);
    tone.end();
    bench.homeAnswersReinvite(200);
    assertSip("reinvite ;e, reinvite ;a");

    bench.call.changed(HOME_MEDIA, true);
    talks(51);
    assertHeard(URGENT_51);
  }

  @Test
  void anOrdinaryCallIsUpgradedWithoutHoldingUpTheWordsAndThenCancelled() {
    bench.inCall().inviting = true;
    Transmission transmission = bench.channel.transmit(IN_TROUBLE, bench.answers);
    bench.channel.urgencyChanged(EMERGENCY);
    assertEquals(List.of("REQUEST pre-emptive emergency"), takeTalk());
    bench.inviting = false;
    bench.host.advanceMillis(200);
    bench.homeAnswersReinvite(491);
    bench.host.advanceMillis(200);
    bench.homeAnswersReinvite(200);
    assertSip("reinvite ;e, reinvite ;e");
    transmission.end();
    bench.host.advanceMillis(100);

    bench.channel.transmit(PHONE, bench.answers).end();
    assertEquals(List.of("REQUEST"), takeTalk());
    assertSip("");
    bench.channel.urgencyChanged(NORMAL);
    assertSip("reinvite ;a");
  }

  @Test
  void anOrdinaryTalkerInAGroupThatIsInEmergencyMarksOnlyTheCall() {
    bench.channel.urgencyChanged(EMERGENCY);
    bench.channel.transmit(PHONE, bench.answers);
    assertSip("invite 1 ;e");
    bench.call.answered(HOME_MEDIA);
    assertEquals(List.of("REQUEST"), takeTalk());
  }

  @Test
  void imminentPerilIsOnlyPreemptive() {
    bench.inCall().channel.urgencyChanged(Urgency.IMMINENT_PERIL);
    bench.channel.transmit(PHONE.withUrgency(Urgency.IMMINENT_PERIL), bench.answers);
    assertSip("");
    assertEquals(List.of("REQUEST pre-emptive"), takeTalk());
  }

  @Test
  void aHomeThatRefusesEveryMarkerStillGetsTheWords() {
    bench.channel.transmit(IN_TROUBLE, bench.answers);
    bench.homeRefuses(403);
    bench.call.answered(HOME_MEDIA);
    bench.homeAnswersReinvite(403);
    assertSip("invite 1 ;e, invite 1, reinvite ;e");
    bench.send(DENY, 2);
    bench.host.advanceMillis(60);
    bench.send(GRANT, 4);
    assertEquals(List.of("REQUEST pre-emptive emergency", "REQUEST pre-emptive"), takeTalk());
    assertEquals("granted", bench.answers.story());
    assertEquals(Collections.nCopies(3, "emergency-refused"), bench.host.drops());
  }

  private PrivateCalls privateCalls(List<CallTerms> offered) {
    PrivateCalls calls =
        bench.adapter.privateCalls(
            (caller, callee, terms, call) -> {
              offered.add(terms);
              bench.host.execute(() -> call.accept(terms));
              return bench.heard;
            });
    calls.standFor(1000);
    bench.host.advanceMillis(100);
    bench.takeSip();
    return calls;
  }

  @Test
  void aRadioCancelsAndDeclaresInItsUnitCall() {
    List<CallTerms> offered = new ArrayList<>();
    var unused = privateCalls(offered);
    bench.radiosTerms = CallTerms.USUAL.withUrgency(EMERGENCY);
    bench.radioCalls(51, 1000);
    bench.host.advanceMillis(0);
    talks(51);
    bench.unitCall.changed(HOME_MEDIA, false);
    talks(51);
    bench.unitCall.changed(HOME_MEDIA, true);
    assertEquals(List.of(bench.radiosTerms), offered);
    assertHeard(URGENT_51, "unit 51 declares NORMAL", PLAIN_51, "unit 51 declares EMERGENCY");
  }

  @Test
  void ourUnitCallFallsBackIsUpgradedAndIsCancelled() {
    PrivateCall call =
        privateCalls(new ArrayList<>())
            .call(1000, 51, CallTerms.USUAL.withUrgency(EMERGENCY), bench.heard);
    bench.unitCall.refused(PrivateCall.Refusal.NOT_ALLOWED, "403");
    bench.unitCall.answered(HOME_MEDIA);
    bench.homeAnswersReinvite(200);
    talks(51);
    call.urgencyChanged(NORMAL);
    assertSip("1000 invites 51 ;e, 1000 invites 51, reinvite ;e, reinvite ;a");
    assertHeard("answered", PLAIN_51);
  }
}
