package iwf.media.mcptt;

import static iwf.media.mcptt.Bench.levels;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.media.Burst;
import iwf.core.media.SpeechFormat;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.codec.G711;
import iwf.media.floor.FloorCodec;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Whatever the network does, the frames come out in order, and the radio never starves. */
class PhoneToRadioTest {
  private static final VoiceFrame SID =
      VoiceFrame.of(Codec.AMR_WB, new byte[] {0x4C, 0, 0, 0, 0, 0x12});

  private final Bench bench = new Bench();
  private final Bench.Phone phone = bench.new Phone().connect(Bench.EFFICIENT, 1);
  private final Bench.Phone listener = bench.new Phone().connect(Bench.ALIGNED, 1);
  private final Bench.Radio radio = bench.new Radio(Codec.PCM_8K, 0, 0);
  private final List<VoiceFrame> speech =
      Bench.tone(16000, 30, 8000).in(Bench.VOCODERS.amrWb().newEncoder(8));
  private final Burst burst = phone.line.capture();

  @BeforeEach
  void listen() {
    bench.play(burst, listener.line);
    bench.play(burst, radio.line);
  }

  /** Sends these frames of the speech, 20 ms apart, with sequence numbers from a base. */
  private void say(int base, int... numbers) {
    for (int number : numbers) {
      phone.sends(base + number, number, List.of(speech.get(number)));
      bench.pass(20);
    }
  }

  private void finish() {
    burst.end();
    bench.pass(1000);
    assertEquals(2, bench.drained);
  }

  private void assertRelayed(int frames) {
    finish();
    assertEquals(speech.subList(0, frames).toString(), listener.heard().toString());
    assertEquals(
        frames,
        levels(radio.heard).stream().filter(level -> level > -10).mapToInt(level -> 1).sum(),
        1);
  }

  @Test
  void betweenPhonesFramesPassUntouchedAndAtOnceAcrossPackings() {
    phone.sends(1, 0, speech.subList(0, 12));
    assertEquals(12, listener.sent.size());
    bench.pass(240);
    assertRelayed(12);
  }

  @Test
  void inADualFloorOnlyTheSecondTalkersPacketsAreKept() {
    say(0, 0, 1, 2);
    phone.line.ignoreFirstTalker(true);
    for (int number = 3; number < 8; number++) {
      phone.ssrc = 7;
      phone.sends(number, number, List.of(speech.get(29)));
      phone.ssrc = 8;
      say(500, number);
    }
    phone.line.ignoreFirstTalker(false);
    phone.ssrc = 7;
    say(0, 8, 9, 10, 11, 12);
    assertRelayed(13);
    assertEquals(5, Collections.frequency(bench.dropped, "overridden"));
  }

  @Test
  void reorderedAndDuplicatedPacketsComeOutOnceAndInOrder() {
    say(65_533, 0, 2, 1, 1, 3, 5, 4, 5, 6, 7);
    assertRelayed(8);
  }

  @Test
  void aSequenceRestartANewSsrcAndANewPayloadTypeDoNotStopTheAudio() {
    say(5000, 0, 1, 2);
    say(0, 3, 4, 5);
    phone.ssrc = 8;
    say(30_000, 6, 7, 8);
    phone.format = Bench.ALIGNED;
    say(30_000, 9, 10, 11);
    phone.format = Bench.amrWb(111, true, SpeechFormat.ALL_MODES);
    say(30_000, 12, 13, 14);
    assertRelayed(15);
  }

  @Test
  void aLostPacketIsConcealedForRadiosAndLeftAsAGapForPhones() {
    say(0, IntStream.range(0, 10).toArray());
    bench.pass(20);
    say(0, IntStream.range(11, 30).toArray());
    finish();
    RtpHeader before = listener.sent.get(9).header();
    RtpHeader after = listener.sent.get(10).header();
    assertEquals(2, after.sequence() - before.sequence());
    assertEquals(640, after.timestamp() - before.timestamp());
    assertEquals(List.of("lost"), bench.dropped);
    assertEquals(32, radio.heard.size(), "the gap keeps its length");
    List<Double> levels = levels(radio.heard);
    assertTrue(levels.get(10) > -20 && levels.get(20) > -3, levels::toString);
  }

  @Test
  void aPacketStillWaitingForAnotherWhenTheTalkEndsIsNotLost() {
    say(0, 0, 1, 3);
    finish();
    assertEquals(speech.get(3).toString(), listener.heard().get(2).toString());
  }

  @Test
  void dtxKeepsItsLengthAndTheRadiosGetAFrameEvery20ms() {
    say(0, 0, 1, 2, 3, 4);
    for (int i = 0; i < 3; i++) {
      phone.sends(5 + i, 5 + 8 * i, List.of(SID));
      bench.pass(160);
    }
    phone.sends(8, 29, List.of(speech.get(29)));
    finish();

    assertEquals(9, listener.sent.size());
    RtpHeader resumed = listener.sent.get(8).header();
    assertTrue(resumed.marker());
    assertEquals(29 * 320, resumed.timestamp() - listener.sent.get(0).header().timestamp());
    assertEquals(32, radio.heard.size(), "30, and 2 that flush the decoder and the filter");
    assertTrue(radio.times.get(29) <= 29 * 20 + 40);
  }

  @Test
  void aRadioIsSentSilenceUntilThePhoneStartsAndWhenItStalls() {
    bench.pass(1000);
    say(0, 0, 1, 2);
    bench.pass(1000);
    for (int i = 1; i < radio.times.size(); i++) {
      assertTrue(radio.times.get(i) - radio.times.get(i - 1) <= 120, "at " + radio.times.get(i));
    }
    assertEquals(103, radio.heard.size(), 10);
    assertEquals(3, listener.sent.size());
  }

  @Test
  void aModeThatTheListenerExcludesIsEncodedAgain() {
    listener.connect(Bench.amrWb(97, true, 0b111), 1);
    say(0, 0, 1, 2);
    assertEquals(List.of(2, 2, 2), listener.heard().stream().map(AmrWbPayload::frameType).toList());
  }

  @Test
  void g711In30msPacketsIsCutIntoFrames() {
    List<VoiceFrame> frames = Bench.tone(8000, 6, 8000).in(G711.MU_LAW.newEncoder());
    ByteBuf all =
        Unpooled.wrappedBuffer(frames.stream().map(VoiceFrame::data).toArray(byte[][]::new));
    for (int i = 0; i < 4; i++) {
      phone.sends(new RtpHeader(false, 0, i, 240 * i, 7), all.readSlice(240), Bench.PEER);
      bench.pass(30);
    }
    finish();
    assertEquals(6, radio.heard.size());
    levels(radio.heard).forEach(level -> assertEquals(0, level, 0.2));
  }

  @Test
  void strangersRubbishAndDtmfAreCountedAndCostNoSpeech() throws IOException {
    say(0, 0);
    var stranger = new InetSocketAddress(InetAddress.getByName("127.0.0.2"), 9);
    ByteBuf dtmf = Unpooled.wrappedBuffer(new byte[] {5, 10, 0, 80});
    phone.sends(new RtpHeader(false, 96, 1, 320, 7), dtmf, stranger);
    phone.sends(new RtpHeader(false, 101, 1, 320, 7), dtmf, Bench.PEER);
    phone.sends(new RtpHeader(false, 18, 2, 320, 7), dtmf, Bench.PEER);
    phone.line.received(false, ByteBuffer.allocate(3), Bench.PEER);
    say(2, 1, 2);
    assertRelayed(3);
    assertEquals(
        List.of("unknown-source", "malformed-amr-wb", "unknown-payload-type", "malformed-rtp"),
        bench.dropped);
  }

  @Test
  void aFloorMessageThatOvertakesTheAnswerIsKeptForIt() {
    var early = bench.new Phone();
    ByteBuf idle = Unpooled.buffer();
    FloorCodec.write(FloorPacket.of(new FloorMessage.Idle(1)), 0, idle);
    early.line.received(true, idle.nioBuffer(), Bench.PEER);
    assertEquals(List.of(), early.floor);
    early.connect(Bench.EFFICIENT, 1);
    assertEquals(List.of(FloorPacket.of(new FloorMessage.Idle(1))), early.floor);
  }
}
