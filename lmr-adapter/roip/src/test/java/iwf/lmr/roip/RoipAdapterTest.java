package iwf.lmr.roip;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Recorder;
import iwf.media.codec.G711;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoipAdapterTest {
  private static final InetSocketAddress OURS =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 5004);
  private static final InetSocketAddress BOX =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 5006);
  private static final int COMFORT_NOISE = 13;

  private final FakeHost host = new FakeHost();
  private final Recorder radios = new Recorder();
  private final Box box = new Box(1);
  private RadioAdapter adapter;
  private Channel channel;

  private static FakeSettings settings(String... more) {
    Map<String, String> keys =
        new HashMap<>(Map.of("listen", "udp://127.0.0.1:5004", "peer", "udp://box:5006"));
    for (int i = 0; i < more.length; i += 2) {
      keys.put(more[i], more[i + 1]);
    }
    return new FakeSettings(keys);
  }

  private void start(String... more) throws IOException {
    host.addName("box", BOX.getAddress());
    adapter = new RoipProvider().create(settings(more));
    adapter.start(host);
    channel = adapter.join(1, radios);
    host.advanceMillis(0);
  }

  /** A square wave in mu-law. */
  private static VoiceFrame tone(int amplitude) {
    short[] samples = new short[Law.FRAME];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (short) (i % 8 < 4 ? amplitude : -amplitude);
    }
    return G711.MU_LAW.newEncoder().encode(samples);
  }

  private final class Box {
    private final int ssrc;
    private int sequence;
    private int timestamp;

    Box(int ssrc) {
      this.ssrc = ssrc;
    }

    byte[] packet(int type, byte[] payload) {
      ByteBuffer packet = ByteBuffer.allocate(RtpHeader.SIZE + payload.length);
      new RtpHeader(false, type, sequence++, timestamp, ssrc).write(packet);
      timestamp += payload.length;
      return packet.put(payload).array();
    }

    void send(int type, byte[] payload, int millis) {
      host.deliver(packet(type, payload), BOX, OURS);
      host.advanceMillis(millis);
    }

    void send(int amplitude, int frames) {
      for (int i = 0; i < frames; i++) {
        send(0, tone(amplitude).data(), 20);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 20, 30, 40, 60, 100})
  void makesFramesOfAnyPacketTimeAndKeepsTheLastSamples(int millis) throws IOException {
    start();
    byte[] speech = new byte[7 * 8 * millis];
    new Random(1).nextBytes(speech);
    for (int at = 0; at < speech.length; at += 8 * millis) {
      box.send(0, Arrays.copyOfRange(speech, at, at + 8 * millis), millis);
    }
    host.advanceMillis(400);
    int frames = (7 * millis + 19) / 20;
    assertEquals("unknown unit, " + frames + " voice, unkeyed", radios.story());
    ByteBuffer heard = ByteBuffer.allocate(frames * Law.FRAME);
    radios.frames().forEach(frame -> heard.put(frame.data()));
    assertArrayEquals(speech, Arrays.copyOf(heard.array(), speech.length));
  }

  @Test
  void takesTheOtherLawToo() throws IOException {
    start("codec", "pcma");
    box.send(4000, 1);
    assertEquals(Codec.PCMA, radios.frames().get(0).codec());
    assertEquals(4000, Law.samples(radios.frames().get(0))[0], 150);
  }

  @Test
  void marksLossAndIsNotKeptKeyedByComfortNoise() throws IOException {
    start();
    box.send(4000, 2);
    var unused = box.packet(0, new byte[2 * Law.FRAME]);
    box.send(4000, 5);
    for (int i = 0; i < 20; i++) {
      box.send(COMFORT_NOISE, new byte[] {70}, 100);
    }
    assertEquals("unknown unit, 2 voice, 2 lost, 5 voice, unkeyed", radios.story());
  }

  @Test
  void keysOnVoiceWithTheSoftStartOfItsFirstWord() throws IOException {
    start("keying", "voice");
    box.send(20, 50);
    box.send(20_000, 2);
    box.send(20, 50);
    assertEquals("", radios.story(), "neither hiss nor a click is speech");

    box.send(200, 10);
    box.send(4000, 20);
    box.send(20, 34);
    box.send(4000, 1);
    box.send(20, 100);
    assertEquals("unknown unit, 100 voice, unkeyed", radios.story());
    assertArrayEquals(tone(200).data(), radios.frames().get(0).data());
  }

  @Test
  void takesNoOffsetForVoice() throws IOException {
    start("keying", "voice");
    for (int i = 0; i < 10; i++) {
      box.send(0, new byte[Law.FRAME], 20);
    }
    assertEquals("", radios.story());
  }

  @Test
  void keepsAllOfAReplyThatBeginsWithinTheHangTime() throws IOException {
    start();
    box.send(4000, 10);
    new Box(2).send(2000, 30);
    host.advanceMillis(400);
    assertEquals(
        "unknown unit, 10 voice, unkeyed, unknown unit, 30 voice, unkeyed", radios.story());
  }

  @Test
  void hearsOneSenderPastAnotherThatStreamsSilence() throws IOException {
    start("keying", "voice");
    Box idle = new Box(2);
    for (int i = 0; i < 10; i++) {
      idle.send(0, tone(0).data(), 0);
      box.send(4000, 1);
    }
    assertEquals("unknown unit, 10 voice", radios.story());
  }

  @Test
  void sendsItsPacketTimeBetweenALeadInAndATail() throws IOException {
    start("packet_time", "30ms", "lead_in", "60ms", "tail", "60ms");
    Recorder answers = new Recorder();
    Transmission talk = channel.transmit(Talker.UNKNOWN, answers);
    host.advanceMillis(59);
    assertEquals("", answers.story());
    host.advanceMillis(1);
    assertEquals("granted", answers.story());
    talk.send(tone(4000));
    talk.end();
    host.advanceMillis(1000);

    List<Datagram> sent = host.takeSent();
    List<RtpHeader> headers = sent.stream().map(one -> RtpHeader.read(one.payload())).toList();
    assertEquals(
        List.of(true, false, false, false, false),
        headers.stream().map(RtpHeader::marker).toList());
    assertEquals(4 * 240, headers.get(4).timestamp() - headers.get(0).timestamp());
    assertEquals(
        "ff".repeat(480) + HexFormat.of().formatHex(tone(4000).data()) + "ff".repeat(560),
        sent.stream().map(one -> one.hex().substring(24)).collect(Collectors.joining()));
  }

  @Test
  void ignoresItsOwnPacketsInAMulticastGroup() throws IOException {
    start("link", "multicast", "group", "udp://239.1.2.3:5004", "interface", "127.0.0.1");
    channel.transmit(Talker.UNKNOWN, new Recorder()).send(tone(4000));
    Datagram own = host.takeSent().get(0);
    host.deliver(own.bytes(), OURS, own.recipient());
    assertEquals("", radios.story());
    host.deliver(box.packet(0, tone(4000).data()), BOX, own.recipient());
    assertEquals("unknown unit, 1 voice", radios.story());

    var unused = adapter.stop();
    assertEquals(Set.of(), host.openSockets());
    assertEquals(0, host.pendingTasks());
  }

  @Test
  void dropsStrangersAndBoundsItsSources() throws IOException {
    start();
    host.deliver(box.packet(0, tone(1).data()), new InetSocketAddress("127.0.0.9", 5006), OURS);
    for (int ssrc = 0; ssrc < 33; ssrc++) {
      new Box(ssrc).send(0, tone(1).data(), 0);
    }
    assertEquals(List.of("stranger", "too-many-sources"), host.drops());
  }

  @ParameterizedTest
  @CsvSource({
    "unicast, packet_time, 25ms",
    "unicast, hang_time, 2s",
    "unicast, peer, udp://239.1.2.3:5004",
    "multicast, group, udp://192.0.2.1:5004",
    "multicast, interface, eth0",
    "sip, call, sip:radio@box",
    "sip, listen, udp://0.0.0.0:5060"
  })
  void rejectsABadSetting(String link, String key, String value) {
    FakeSettings settings =
        settings(
            "link", link, "group", "udp://239.1.2.3:5004", "interface", "127.0.0.1", key, value);
    var unused = new RoipProvider().create(settings);
    assertEquals(Set.of(key), settings.faults().keySet());
  }

  @Test
  void waitsForItsPeersName() throws IOException {
    adapter = new RoipProvider().create(settings());
    adapter.start(host);
    host.advanceMillis(0);
    adapter.join(1, radios).transmit(Talker.UNKNOWN, radios).end();
    assertEquals("the name box is unknown", host.linkDownCause());
    assertEquals("refused UNAVAILABLE", radios.story());
    host.addName("box", BOX.getAddress());
    host.advanceMillis(1000);
    assertTrue(host.isLinkUp());
  }
}
