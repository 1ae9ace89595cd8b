package iwf.lmr.p25;

import static iwf.lmr.p25.Bench.FRAME;
import static iwf.lmr.p25.wire.PacketType.DENY;
import static iwf.lmr.p25.wire.PacketType.GRANT;
import static iwf.lmr.p25.wire.PacketType.HEARTBEAT;
import static iwf.lmr.p25.wire.PacketType.MUTE;
import static iwf.lmr.p25.wire.PacketType.UNMUTE;
import static iwf.lmr.p25.wire.PacketType.WAIT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import java.util.List;
import org.junit.jupiter.api.Test;

class TransmittingTest {
  private Bench bench = new Bench().inCall();

  @Test
  void repeatsTheRequestUntilASlowGrantThenEndsFourTimes() {
    Transmission transmission = transmit();
    bench.host.advanceMillis(1200);
    assertEquals("REQUEST 2, REQUEST 2, REQUEST 2", bench.takeFloor());
    assertAnswers("");
    bench.send(GRANT, 2);
    bench.send(GRANT, 2);
    transmission.send(FRAME);
    transmission.end();
    bench.host.advanceMillis(6000);
    assertEquals("PROGRESS 2, END 2, END 2, END 2, END 2", bench.takeFloor());
    assertAnswers("granted");
  }

  @Test
  void aWaitBuysFiveSeconds() {
    transmit();
    bench.host.advanceMillis(1000);
    bench.send(WAIT, 2);
    bench.host.advanceMillis(4999);
    bench.send(WAIT, 2);
    assertAnswers("");
    bench.takeFloor();
    bench.host.advanceMillis(1);
    assertAnswers("refused BUSY");
    assertEquals("END 2", bench.takeFloor());
    assertEquals("", bench.takeSip());
  }

  @Test
  void aDeniedTalkerSendsEndAndNoVoice() {
    Transmission transmission = transmit();
    bench.send(DENY, 2);
    transmission.send(FRAME);
    transmission.end();
    bench.host.advanceMillis(1000);
    assertAnswers("refused BUSY");
    assertEquals("REQUEST 2, END 2, END 2, END 2, END 2", bench.takeFloor());
  }

  @Test
  void aLateGrantIsGivenBackAndGrantsNothingElse() {
    transmit().end();
    transmit();
    bench.host.advanceMillis(59);
    assertEquals("REQUEST 2, END 2, END 2, END 2", bench.takeFloor());
    bench.host.advanceMillis(1);
    bench.send(GRANT, 2);
    assertEquals("END 2, REQUEST 4, END 2", bench.takeFloor());
    assertAnswers("");
  }

  @Test
  void aMuteTakesTheChannelAway() {
    transmit();
    bench.send(GRANT, 2);
    bench.send(MUTE, 2);
    bench.send(UNMUTE, 2);
    assertAnswers("granted, refused BUSY");
    assertEquals("REQUEST 2, HEARTBEAT muted 2, END 2, HEARTBEAT 2", bench.takeFloor());
  }

  @Test
  void aMuteBeforeTheGrantHoldsTheSpeechUntilTheUnmute() {
    transmit();
    bench.send(MUTE, 2);
    bench.send(GRANT, 2);
    assertAnswers("");
    bench.send(UNMUTE, 2);
    assertAnswers("granted");
  }

  @Test
  void theLastFramesOfABundleGoBeforeTheEnd() {
    bench = new Bench("frames_per_packet", "3").inCall();
    Transmission transmission = transmit();
    bench.send(GRANT, 2);
    for (int i = 0; i < 5; i++) {
      transmission.send(FRAME);
    }
    transmission.end();
    assertEquals(
        List.of("REQUEST 0", "PROGRESS 3", "PROGRESS 2", "END 0"),
        bench.takePackets().stream().map(p -> p.type() + " " + p.voice().size()).toList());
  }

  @Test
  void ourTsnsAreEvenAndNeverZero() {
    for (int i = 0; i < 130; i++) {
      transmit().end();
      bench.send(HEARTBEAT, 0);
      bench.host.advanceMillis(60);
      assertTrue(bench.takeFloor().startsWith("REQUEST " + (2 + 2 * (i % 63)) + ","));
    }
  }

  @Test
  void namesTheTalkerInTheHomesSystem() {
    bench = new Bench("priority", "9").inCall();
    bench.channel.transmit(Talker.of(0xFFFFFB).withPreemption(true), bench.answers);
    assertTrue(bench.host.takeSent().get(0).hex().endsWith("00002002" + "fffffb" + "29"));
  }

  private Transmission transmit() {
    return bench.channel.transmit(Talker.of(9999), bench.answers);
  }

  private void assertAnswers(String story) {
    assertEquals(story, bench.answers.story());
  }
}
