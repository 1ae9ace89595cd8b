package iwf.lmr.p25;

import static iwf.lmr.p25.wire.PacketType.END;
import static iwf.lmr.p25.wire.PacketType.HEARTBEAT;
import static iwf.lmr.p25.wire.PacketType.MUTE;
import static iwf.lmr.p25.wire.PacketType.UNMUTE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.testkit.Datagram;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HomeFloorTest extends HomeFixture {
  @BeforeEach
  void call() throws Exception {
    startCall();
  }

  @Test
  void theGatewayIsHeardEverywhereAndAnOrdinaryRadioWaitsItsTurn() {
    Transmission ours = channel.transmit(Talker.of(1000), answers);
    ours.send(Bench.FRAME);
    f3.send(f3.request(2, 51, 15));
    ours.end();
    host.advanceMillis(100);
    f3.ask(4, 51);
    assertEquals("granted", answers.story());
    assertEquals("START 5, PROGRESS 5, DENY 2, END 5 x4, GRANT 4", f3.takeFloor());
    assertEquals("START 5, PROGRESS 5, END 5 x4, START 7", f2.takeFloor());
  }

  @Test
  void aGrantThatWasLostIsGivenAgain() {
    f3.ask(2, 51);
    f3.ask(2, 51);
    assertEquals("GRANT 2 x2", f3.takeFloor());
    assertEquals("START 5", f2.takeFloor());
  }

  @Test
  void onlyAPreemptivePhoneInterruptsARadio() {
    f3.talk(2, 51, 0, 3);
    channel.transmit(Talker.of(1000), answers).end();
    Transmission ours = channel.transmit(Talker.of(1000).withPreemption(true), answers);
    f3.talk(2, 51, 3, 5);
    ours.end();
    f3.talk(2, 51, 5, 6);
    assertEquals("refused BUSY, granted", answers.story());
    assertEquals("MUTE 2, START 5, END 5, UNMUTE 2, END 5", f3.takeFloor());
    assertEquals("unit 51, 3 voice, unkeyed, unit 51, 1 voice", heard.story());
  }

  @Test
  void anEmergencyInterruptsAPreemptivePhone() {
    channel.transmit(Talker.of(1000).withPreemption(true), answers);
    f3.send(f3.request(2, 51, 1).withEmergency(true));
    assertEquals("granted, refused BUSY", answers.story());
    assertEquals("START 5, END 5, START 7!", f2.takeFloor());
    assertEquals("unit 51 (pre-emptive), EMERGENCY", heard.story());
  }

  @Test
  void aSecondEmergencyIsDeclaredThoughItIsDenied() {
    f3.send(f3.request(2, 51, 4).withEmergency(true));
    f2.send(f2.request(2, 34, 4).withEmergency(true));
    assertEquals("START 5!, DENY 2", f2.takeFloor());
    assertEquals("unit 51 (pre-emptive), EMERGENCY, unit 34 declares EMERGENCY", heard.story());
  }

  @Test
  void voiceThatNeverAskedIsMutedUntilTheFloorIsFree() {
    f3.ask(2, 51);
    f2.talk(2, 34, 0, 30);
    f3.send(END, 2);
    f2.send(PttPacket.of(HEARTBEAT, 2).withMuted(true));
    f2.talk(2, 34, 30, 31);
    assertEquals("START 5, MUTE 2, START 5, MUTE 2, END 5, UNMUTE 2 x2, END 5", f2.takeFloor());
    assertEquals("GRANT 2, START 5, PROGRESS 5", f3.takeFloor());
  }

  @Test
  void anRfssThatMutesUsIsSentNoVoice() {
    f3.talk(2, 51, 0, 2);
    f2.send(MUTE, 5);
    f3.talk(2, 51, 2, 4);
    f2.send(UNMUTE, 5);
    f3.talk(2, 51, 4, 5);
    assertEquals(
        "START 5, PROGRESS 5 x2, HEARTBEAT muted 5, HEARTBEAT 5, PROGRESS 5", f2.takeFloor());
    assertEquals("unit 51, 5 voice", heard.story());
  }

  @Test
  void theGatewayIsToldWhenEveryRfssHasMutedIt() {
    channel.transmit(Talker.of(1000), answers);
    f2.send(MUTE, 5);
    assertEquals("granted", answers.story());
    f3.send(MUTE, 5);
    assertEquals("granted, refused BUSY", answers.story());
  }

  @Test
  void aTalkerThatVanishesIsUnkeyed() {
    f3.talk(2, 51, 0, 2);
    host.advanceMillis(1100);
    assertEquals("START 5, PROGRESS 5 x2, END 5 x4", f2.takeFloor());
    assertEquals("unit 51, 2 voice, unkeyed", heard.story());
  }

  @Test
  void aLostEndDoesNotHoldUpTheReply() {
    f3.talk(2, 51, 0, 2);
    host.advanceMillis(200);
    f2.ask(2, 34);
    assertEquals("START 5, PROGRESS 5 x2, END 5, GRANT 2", f2.takeFloor());
  }

  @Test
  void aStuckMicrophoneIsLockedOutUntilItUnkeys() {
    f3.talk(2, 51, 0, 300);
    assertEquals("START 5, PROGRESS 5 x250, END 5 x4", f2.takeFloor());
    f2.ask(2, 34);
    f2.send(END, 2);
    f3.talk(2, 51, 300, 305);
    assertEquals("GRANT 2", f2.takeFloor());
    assertFalse(f3.takeFloor().contains("UNMUTE"));
    f3.send(END, 2);
    f3.ask(4, 51);
    assertEquals("GRANT 4", f3.takeFloor());
  }

  @Test
  void aRadioThatOnlyAnotherRfssHearsTalksOn() {
    f3.talk(2, 51, 0, 2);
    channel.notHeard();
    f3.talk(2, 51, 2, 4);
    assertEquals("", f3.takeFloor());
    assertEquals("START 5, PROGRESS 5 x4", f2.takeFloor());
  }

  @Test
  void aRadioThatNobodyHearsIsMutedUntilItIsInAnEmergency() throws Exception {
    f2.ask(f2.request("REGISTER sip:f1").replace("86400", "0"));
    f3.talk(2, 51, 0, 2);
    channel.notHeard();
    f3.talk(2, 51, 2, 4);
    assertEquals("MUTE 2", f3.takeFloor());
    f3.send(Bench.progress(2, 51, 4).withEmergency(true));
    channel.notHeard();
    assertEquals("UNMUTE 2", f3.takeFloor());
    assertEquals(
        "unit 51, 2 voice, unkeyed, unit 51 (pre-emptive), EMERGENCY, 1 voice", heard.story());
  }

  @Test
  void oneFrameWithTalkgroupAndUnitZeroCutsNothing() {
    f3.talk(2, 51, 0, 2);
    PttPacket odd = Bench.progress(2, 0, 2);
    f3.send(odd.withVoice(new HeaderWord(HeaderWord.CLEAR, 0), odd.voice()));
    f3.talk(2, 51, 3, 5);
    List<Datagram> relayed = f2.take();
    assertEquals("START 5, PROGRESS 5 x5", story(relayed));
    PttPacket mended = packet(relayed.get(relayed.size() - 3));
    assertEquals(List.of(1, 51), List.of(mended.header().talkgroup(), mended.talker().unit()));
    assertEquals("unit 51, 5 voice", heard.story());
  }

  @Test
  void encryptedVoiceReachesTheOtherRfssAndNoVocoder() {
    f3.send(Bench.progress(2, 51, 0).withEncryption(true));
    List<Datagram> relayed = f2.take();
    assertEquals("START 5, PROGRESS 5", story(relayed));
    assertTrue(packet(relayed.get(relayed.size() - 1)).isEncrypted());
    assertEquals("unit 51 encrypts", heard.story());
  }

  @Test
  void ourTsnsStayOddWhenTheyGoRound() {
    for (int i = 0; i < 63; i++) {
      channel.transmit(Talker.of(1000), answers).end();
    }
    assertTrue(f2.takeFloor().endsWith("START 127, END 127, START 1, END 1"));
  }

  @Test
  void thePriorityClassBeatsAnyOrdinaryLevelAndIsPassedOn() {
    f3.send(f3.request(2, 51, 15));
    var word = new ControlWord(1, 1, 34, 1, 1);
    f2.send(f2.request(2, 34, 1).withTalker(word));
    List<Datagram> sent = f3.take();
    assertEquals("GRANT 2, MUTE 2, START 5", story(sent));
    assertEquals(word, packet(sent.get(sent.size() - 1)).talker());
  }

  @Test
  void theStartIsRepeatedUntilVoiceComes() {
    f3.ask(2, 51);
    host.advanceMillis(800);
    f3.talk(2, 51, 0, 30);
    assertEquals("START 5 x3, PROGRESS 5 x30", f2.takeFloor());
  }
}
