package iwf.lmr.dmr;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.dmr.wire.Burst;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Recorder;
import java.io.IOException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CallsTest extends Bench {
  @BeforeEach
  void open() throws IOException {
    logIn();
  }

  @ParameterizedTest
  @CsvSource({
    "group-call, NORMAL, unit 1001",
    "emergency-call, EMERGENCY, 'unit 1001 (pre-emptive), EMERGENCY'"
  })
  void readsHblinksCallAndMakesTheSameBursts(String name, Urgency urgency, String talker) {
    List<Datagram> captured = capture(name, 42300);
    host.replay(captured, FAR, GATEWAY);
    assertEquals(talker + ", 144 voice, unkeyed", fire.story());

    Transmission ours = toFire.transmit(Talker.of(1001).withUrgency(urgency), new Recorder());
    fire.frames().forEach(ours::send);
    ours.end();
    // HBlink3 sends a third header.
    assertEquals(essence(captured.subList(1, captured.size())), essence(host.takeSent()));
  }

  /** All but the sequence, the repeater and the stream. */
  static List<String> essence(List<Datagram> packets) {
    return packets.stream()
        .map(Datagram::hex)
        .map(
            hex ->
                hex.substring(0, 8)
                    + hex.substring(10, 22)
                    + hex.substring(30, 32)
                    + hex.substring(40))
        .toList();
  }

  @Test
  void oneOddFrameWithTalkgroupZeroCutsNothing() {
    Route odd = new Route(1, false, 1001, 0);
    List<Dmrd> packets = call(FIRE, 3);
    Dmrd end = packets.get(20);
    packets.set(0, packets.get(0).on(odd));
    packets.set(6, packets.get(6).on(odd));
    packets.set(9, new Dmrd(9, odd, Dmrd.TERMINATOR, end.stream(), end.burst()));
    packets.add(12, call(odd, 1).get(0));
    play(packets);
    assertEquals("unit 1001, 51 voice, unkeyed", fire.story());
  }

  @Test
  void ordersBurstsAndConcealsALostOneAcrossTheWrapOfTheSequence() {
    List<Dmrd> packets = call(FIRE, 45);
    Collections.swap(packets, 255, 256);
    packets.remove(260);
    packets.add(10, packets.get(9));
    packets.add(packets.get(packets.size() - 1));
    for (int i = 0; i < packets.size(); i += 40) {
      deliver(Message.MSTPONG.with(ID), FAR);
      play(packets.subList(i, Math.min(i + 40, packets.size())));
    }
    assertEquals("unit 1001, 774 voice, 3 lost, 33 voice, unkeyed", fire.story());
    assertEquals(speech(774).toString(), fire.frames().subList(0, 774).toString());
  }

  @Test
  void withoutItsHeaderSpeechWaitsForTheEmbeddedLinkControlAndIsThenWhole() {
    List<Dmrd> packets = call(FIRE, true, false, "", 2);
    play(packets.subList(2, 6));
    assertEquals("", fire.story());
    play(packets.subList(6, packets.size()));
    assertEquals("unit 1001 (pre-emptive), EMERGENCY, 36 voice, unkeyed", fire.story());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4, 10})
  void encryptedVoiceIsNeverPassedOnWhereverItIsJoinedButItsEmergencyIs(int from) {
    List<Dmrd> packets = call(FIRE, true, true, "", 2);
    play(packets.subList(from, packets.size()));
    assertEquals(
        "unit 1001 (pre-emptive), EMERGENCY encrypts, unit 1001 declares EMERGENCY", fire.story());
  }

  @Test
  void aPrivacyHeaderIsEnough() {
    List<Dmrd> packets = call(FIRE, 2);
    Dmrd second = packets.get(1);
    packets.set(1, new Dmrd(1, FIRE, Dmrd.PRIVACY_HEADER, second.stream(), second.burst()));
    play(packets);
    assertEquals("unit 1001, unkeyed, unit 1001 encrypts", fire.story());
  }

  @Test
  void anAliasIsReadFromTheVoiceOrFromItsOwnPackets() {
    play(call(FIRE, false, false, "Engine 5", 5));
    assertEquals("unit 1001, 66 voice, unit 1001 'Engine 5', 24 voice, unkeyed", fire.story());
    play(call(EMS, 1).subList(0, 3));
    deliver(Message.DMRA.with(ID, HexFormat.of().parseHex("0003eb00" + "4c4d6564696337")), FAR);
    assertEquals("unit 1003, 3 voice, unit 1003 'Medic7'", ems.story());
  }

  @Test
  void theSlotsAreIndependentAndEachCarriesOneTransmission() {
    Recorder answers = new Recorder();
    List<Dmrd> stranger = call(new Route(1, false, 7, 202), 1);
    play(stranger.subList(0, 4));
    toFire.transmit(Talker.of(100), answers).end();
    Transmission other = toEms.transmit(Talker.of(100), answers);
    other.send(speech(1).get(0));
    other.end();
    host.advanceMillis(400); // Its terminator is lost.
    toFire.transmit(Talker.of(100), answers).end();
    assertEquals("refused BUSY, granted, granted", answers.story());
    assertEquals("", ems.story(), "202 on slot 1 is another channel");
    List<Dmrd> sent = sentBursts();
    assertEquals(
        List.of(0x21, 0x21, 0x10, 1, 2, 3, 4, 5, 0x22), sent.stream().map(Dmrd::type).toList());
    assertEquals(new Route(2, false, 100, 202), sent.get(0).route());
  }

  @Test
  void anEmergencyTakesTheSlotFromOurOwnOrdinaryTalker() {
    Recorder ordinary = new Recorder();
    Recorder urgent = new Recorder();
    Transmission first = toEms.transmit(Talker.of(100), ordinary);
    first.send(Burst.SILENCE);
    adapter
        .join(203, new Recorder())
        .transmit(Talker.of(101).withUrgency(Urgency.EMERGENCY), urgent);
    speech(6).forEach(first::send);
    assertEquals("granted, refused BUSY; granted", ordinary.story() + "; " + urgent.story());
    assertEquals(
        Dmrd.TERMINATOR, sentBursts().stream().reduce((one, next) -> next).orElseThrow().type());
  }

  @Test
  void aSecondRadioIsNotMixedInUnlessItIsInAnEmergency() {
    List<Dmrd> first = call(FIRE, 2);
    play(first.subList(0, 4));
    play(call(new Route(1, false, 2, 201), 1).subList(0, 3));
    play(first.subList(4, 5));
    play(call(new Route(1, false, 3, 201), true, false, "", 1).subList(0, 3));
    play(first.subList(5, 7));
    assertEquals(
        "unit 1001, 9 voice, unkeyed, unit 3 (pre-emptive), EMERGENCY, 3 voice", fire.story());
  }
}
