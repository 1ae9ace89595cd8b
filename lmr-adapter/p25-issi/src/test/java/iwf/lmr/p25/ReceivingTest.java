package iwf.lmr.p25;

import static iwf.lmr.p25.Bench.progress;
import static iwf.lmr.p25.wire.PacketType.END;
import static iwf.lmr.p25.wire.PacketType.HEARTBEAT;
import static iwf.lmr.p25.wire.PacketType.PROGRESS;
import static iwf.lmr.p25.wire.PacketType.START;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.VoiceBlock;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReceivingTest {
  private final Bench bench = new Bench().inCall();

  @Test
  void repeatedStartsAndEndsMakeOneTransmission() {
    start(1, 51);
    start(1, 51);
    bench.talk(1, 51, 0, 5);
    start(1, 51);
    bench.talk(1, 51, 5, 9);
    bench.send(END, 1);
    bench.send(END, 1);
    assertHeard("unit 51, 9 voice, unkeyed");
  }

  @Test
  void whatIsLeftOfAnOldTransmissionNeitherStartsNorCutsOne() {
    bench.talk(1, 51, 0, 3);
    bench.send(END, 1);
    start(1, 51);
    bench.talk(1, 51, 3, 4);
    bench.talk(3, 52, 0, 3);
    bench.send(END, 1);
    start(1, 51);
    bench.talk(1, 51, 4, 8);
    bench.talk(3, 52, 3, 6);
    assertHeard("unit 51, 3 voice, unkeyed, unit 52, 6 voice");
    assertEquals(List.of("stale"), bench.host.drops().stream().distinct().toList());
  }

  @Test
  void losesNothingWhenAPeerUsesItsTsnAgainAtOnce() {
    for (int unit = 51; unit <= 52; unit++) {
      bench.talk(3, unit, 0, 10);
      bench.send(END, 3);
    }
    assertHeard("unit 51, 10 voice, unkeyed, unit 52, 10 voice, unkeyed");
  }

  @Test
  void addsNoDelayWhenATsnIsStartedAgainFromTheTop() {
    bench.talk(7, 51, 0, 10);
    bench.send(END, 7);
    start(7, 52);
    bench.talk(7, 52, 0, 1);
    assertHeard("unit 51, 10 voice, unkeyed, unit 52, 1 voice");
  }

  @Test
  void aTalkerWhoWasInterruptedIsNotMixedInAndMayResume() {
    bench.talk(1, 51, 0, 3);
    bench.send(progress(3, 52, 0).withTalker(new ControlWord(2, 2, 52, true, 4)));
    bench.talk(1, 51, 3, 5);
    bench.talk(3, 52, 1, 4);
    bench.send(END, 3);
    bench.talk(1, 51, 9, 11);
    assertHeard(
        "unit 51, 3 voice, unkeyed, unit 52 (pre-emptive), 4 voice, unkeyed, unit 51, 2 voice");
  }

  @Test
  void losingAudioDoesNotInterruptTheWinner() {
    bench.talk(1, 51, 0, 3);
    PttPacket loser = progress(3, 52, 0);
    bench.send(new PttPacket(PROGRESS, false, 4, 3, true, 0, loser.talker(), null, loser.voice()));
    bench.talk(1, 51, 3, 5);
    assertHeard("unit 51, 5 voice");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 17, 18, 19})
  void marksLostFrames(int lost) {
    bench.talk(1, 51, 0, 16);
    bench.sequence += lost;
    bench.talk(1, 51, 16 + lost, 26 + lost);
    assertHeard("unit 51, 16 voice, " + lost + " lost, 10 voice");
  }

  @Test
  void aLostHeartbeatIsNoLostFrame() {
    bench.talk(1, 51, 0, 4);
    bench.bytes(PttPacket.of(HEARTBEAT, 0));
    bench.talk(1, 51, 4, 12);
    assertHeard("unit 51, 12 voice");
  }

  @Test
  void anEndThatOvertakesTheLastWordWaitsForIt() {
    bench.talk(1, 51, 0, 4);
    byte[] last = bench.bytes(progress(1, 51, 4));
    bench.send(END, 1);
    bench.host.deliver(last, Bench.HOME_RTP, bench.ourRtp);
    bench.host.deliver(last, Bench.HOME_RTP, bench.ourRtp);
    assertHeard("unit 51, 5 voice, unkeyed");
  }

  @Test
  void namesTheTalkerAgainWhenVoiceFollowsItsStartLate() {
    start(1, 51);
    bench.host.advanceMillis(700);
    bench.talk(1, 0, 0, 2);
    assertHeard("unit 51, unit 51, 2 voice");
  }

  @Test
  void theEmergencyBitMarksTheTalker() {
    PttPacket plain = progress(1, 51, 0);
    bench.send(
        new PttPacket(PROGRESS, false, 0x84, 1, false, 0, plain.talker(), null, plain.voice()));
    assertHeard("unit 51 (pre-emptive), EMERGENCY, 1 voice");
  }

  @Test
  void dropsEncryptedVoiceHoweverItIsMarked() {
    PttPacket first = progress(1, 51, 0);
    bench.send(first.withVoice(new HeaderWord(0x84, 1), first.voice()));
    bench.talk(1, 51, 1, 3);
    bench.send(new PttPacket(PROGRESS, false, 0x44, 3, false, 0, null, null, first.voice()));
    byte[] sync = bench.bytes(first.withVoice(null, List.of(VoiceBlock.clear(14, Bench.FRAME))));
    sync[sync.length - 4] = (byte) 0x84; // the algorithm
    sync[27] = 5 << 1; // the TSN
    bench.host.deliver(sync, Bench.HOME_RTP, bench.ourRtp);
    bench.talk(5, 51, 15, 16);
    assertHeard("unit 51 encrypts, unknown unit encrypts, unit 51 encrypts");
    assertEquals(Collections.nCopies(6, "encrypted"), bench.host.drops());
  }

  @Test
  void theEndOfTheCallUnkeysAfterWhatWasWaiting() {
    bench.talk(1, 51, 0, 3);
    bench.sequence++;
    bench.talk(1, 51, 4, 5);
    bench.call.ended();
    assertHeard("unit 51, 3 voice, 1 lost, 1 voice, unkeyed");
  }

  @Test
  void countsWhatIsNotTheHomesVoice() {
    byte[] voice = bench.bytes(progress(1, 51, 0));
    bench.host.deliver(voice, Bench.ELSEWHERE, bench.ourRtp);
    bench.host.deliver(Arrays.copyOf(voice, 30), Bench.HOME_RTP, bench.ourRtp);
    voice[1] = 0;
    bench.host.deliver(voice, Bench.HOME_RTP, bench.ourRtp);
    assertHeard("");
    assertEquals(List.of("stranger", "malformed", "payload-type"), bench.host.drops());
  }

  private void start(int tsn, int unit) {
    bench.send(PttPacket.of(START, tsn).withTalker(new ControlWord(2, 2, unit, false, 4)));
  }

  private void assertHeard(String story) {
    assertEquals(story, bench.heard.story());
  }

  @Test
  void oneFrameWithTalkgroupAndUnitZeroCutsNothing() {
    bench.talk(3, 51, 0, 2);
    PttPacket odd = Bench.progress(3, 0, 2);
    bench.send(odd.withVoice(new HeaderWord(HeaderWord.CLEAR, 0), odd.voice()));
    bench.talk(3, 51, 3, 5);
    assertEquals("unit 51, 5 voice", bench.heard.story());
  }
}
