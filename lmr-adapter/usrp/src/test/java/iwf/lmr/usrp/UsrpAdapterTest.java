package iwf.lmr.usrp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Recorder;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@SuppressWarnings("AddressSelection") // the hosts are literals
class UsrpAdapterTest {
  private static final InetSocketAddress US = new InetSocketAddress("127.0.0.1", 34001);
  private static final InetSocketAddress PEER = new InetSocketAddress("127.0.0.2", 32001);
  private static final InetSocketAddress ELSEWHERE = new InetSocketAddress("127.0.0.3", 32001);
  private static final VoiceFrame FRAME = VoiceFrame.of(Codec.PCM_8K, new byte[320]);

  private final FakeHost host = new FakeHost();
  private final Recorder heard = new Recorder();
  private final Recorder answers = new Recorder();
  private RadioAdapter adapter;
  private Channel channel;
  private int sample;

  @BeforeEach
  void start() throws IOException {
    AdapterProvider provider = ServiceLoader.load(AdapterProvider.class).findFirst().orElseThrow();
    assertEquals("usrp", provider.name());
    adapter =
        provider.create(
            new FakeSettings(
                Map.of("listen", "udp://127.0.0.1:34001", "peer", "udp://repeater.test:32001")));
    host.addName("repeater.test", PEER.getAddress());
    adapter.start(host);
    channel = adapter.join(1, heard);
    host.advanceMillis(0);
  }

  @Test
  void hearsDvmbridgeDespiteItsJunkHeaders() {
    List<Datagram> call = Pcap.read(Samples.path("lmr/usrp-from-bridge.pcap"));
    host.replay(call, PEER, US);
    assertEquals("unknown unit, 162 voice, unkeyed", heard.story());
    assertEquals("712f4d1342681b4c", heard.digest()); // of bytes 32 to 351 of each packet
    host.advanceMillis(50);
    host.replay(call, PEER, US);
    assertEquals(324, heard.frames().size());
    assertEquals(List.of(), host.drops());
  }

  @Test
  void ordersVoiceAndItsReleaseAndMarksALoss() {
    voice(1, 3, 2, 5);
    release(7);
    voice(6);
    host.advanceMillis(100);
    assertEquals("unknown unit, 3 voice, 1 lost, 2 voice, unkeyed", heard.story());
  }

  @Test
  void playsInSequenceOrder() {
    voice(1, 3, 2);
    assertEquals(List.of(1, 3, 2), heard.frames().stream().map(f -> (int) f.data()[0]).toList());
  }

  @Test
  void dropsACopy() {
    byte[] first = packet(1, 1, 0, 352);
    deliver(first);
    deliver(first);
    voice(2);
    assertEquals("unknown unit, 2 voice", heard.story());
    assertEquals(List.of("duplicate"), host.drops());
  }

  @Test
  void hearsASenderThatDoesNotCount() {
    for (int call = 0; call < 2; call++) {
      voice(0, 0, 0, 0);
      release(0);
    }
    assertEquals("unknown unit, 4 voice, unkeyed, unknown unit, 4 voice, unkeyed", heard.story());
  }

  @Test
  void hearsASenderThatCountsEachTransmissionFromZero() {
    for (int pause : new int[] {0, 1000, 0}) {
      voice(0, 1, 2, 3, 4, 5, 6);
      release(7);
      host.advanceMillis(pause);
    }
    assertEquals("unknown unit, 7 voice, unkeyed, ".repeat(3), heard.story() + ", ");
  }

  @Test
  void voiceBehindTheReleaseDoesNotKeyAgain() {
    voice(101, 102);
    release(0);
    voice(103);
    host.advanceMillis(1000);
    assertEquals("unknown unit, 2 voice, unkeyed", heard.story());
    assertEquals(List.of("late"), host.drops());
  }

  @Test
  void aLateCopyOfAReleaseDoesNotCutTheNextTransmission() {
    voice(1, 2);
    release(3);
    voice(4, 5);
    release(3);
    voice(6);
    assertEquals("unknown unit, 2 voice, unkeyed, unknown unit, 3 voice", heard.story());
  }

  @Test
  void takesAFullLengthRelease() {
    voice(1);
    deliver(packet(2, 0, 0, 352));
    assertEquals("unknown unit, 2 voice, unkeyed", heard.story());
  }

  @Test
  void countsWhatIsNotVoiceFromThePeer() {
    voice(1);
    deliver(packet(2, 0, 2, 352)); // text
    deliver(packet(2, 1, 0x01000000, 352)); // DTMF, in chan_usrp's byte order
    deliver(packet(2, 0, 3, 32)); // ping
    deliver(packet(2, 1, 0, 100));
    deliver(new byte[3]);
    host.deliver(packet(2, 1, 0, 352), ELSEWHERE, US);
    assertEquals("unknown unit, 1 voice", heard.story());
    assertEquals(
        List.of("not-voice", "not-voice", "not-voice", "malformed", "malformed", "stranger"),
        host.drops());
  }

  @Test
  void sendsVoiceThenThreeReleases() {
    byte[] audio = new byte[320];
    audio[0] = 0x34;
    audio[1] = 0x12;
    Transmission transmission = channel.transmit(Talker.of(7), answers);
    transmission.send(VoiceFrame.of(Codec.PCM_8K, audio));
    transmission.send(VoiceFrame.lost(Codec.PCM_8K));
    transmission.end();
    host.advanceMillis(1000);

    assertEquals("granted", answers.story());
    String spare = "00".repeat(16);
    assertEquals(
        List.of(
            "55535250000000000000000000000001" + spare + "3412" + "00".repeat(318),
            "55535250000000010000000000000001" + spare + "00".repeat(320),
            "55535250000000020000000000000000" + spare,
            "55535250000000030000000000000000" + spare,
            "55535250000000040000000000000000" + spare),
        host.takeSent().stream().map(Datagram::hex).toList());
  }

  @Test
  void aRepeatedReleaseDoesNotCutOurNextTransmission() {
    Transmission first = channel.transmit(Talker.UNKNOWN, answers);
    first.send(FRAME);
    first.end();
    channel.transmit(Talker.UNKNOWN, answers).send(FRAME);
    host.advanceMillis(100);
    assertEquals(List.of(352, 32, 352), sentSizes());
  }

  @Test
  void stoppingUnkeysAndLeavesNothingBehind() {
    Transmission transmission = channel.transmit(Talker.UNKNOWN, answers);
    transmission.send(FRAME);
    assertTrue(adapter.stop().toCompletableFuture().isDone());
    transmission.end();
    assertEquals(List.of(352, 32, 32, 32), sentSizes());
    assertEquals(Set.of(), host.openSockets());
    assertEquals(0, host.pendingTasks());
  }

  @Test
  void followsThePeersName() {
    assertTrue(host.isLinkUp());
    host.removeName("repeater.test");
    host.advanceMillis(30_000);
    assertFalse(host.isLinkUp());
    assertEquals("the name repeater.test is unknown", host.linkDownCause());

    host.advanceMillis(1000);
    host.addName("repeater.test", ELSEWHERE.getAddress());
    host.advanceMillis(1999);
    assertFalse(host.isLinkUp());
    host.advanceMillis(1);
    assertTrue(host.isLinkUp());
    channel.transmit(Talker.UNKNOWN, answers).send(FRAME);
    assertEquals(ELSEWHERE, host.takeSent().get(0).recipient());
  }

  private List<Integer> sentSizes() {
    return host.takeSent().stream().map(sent -> sent.bytes().length).toList();
  }

  private void voice(int... sequences) {
    for (int sequence : sequences) {
      deliver(packet(sequence, 1, 0, 352));
    }
  }

  private void release(int sequence) {
    deliver(packet(sequence, 0, 0, 32));
  }

  private void deliver(byte[] packet) {
    host.advanceMillis(20);
    host.deliver(packet, PEER, US);
  }

  /** The first byte of audio counts the packets in the order that they were made. */
  private byte[] packet(int sequence, int keyUp, int type, int size) {
    ByteBuffer out = ByteBuffer.allocate(size).put(new byte[] {'U', 'S', 'R', 'P'});
    out.putInt(sequence).putInt(0).putInt(keyUp).putInt(0).putInt(type).putLong(0);
    return (out.hasRemaining() ? out.put((byte) ++sample) : out).array();
  }
}
