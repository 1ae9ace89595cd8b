package iwf.lmr.dfsi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dfsi.wire.Block;
import iwf.lmr.dfsi.wire.Payload;
import iwf.lmr.dfsi.wire.StreamWriter;
import iwf.lmr.dfsi.wire.Word;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Recorder;
import iwf.lmr.testkit.Samples;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DfsiAdapterTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final InetSocketAddress OURS = new InetSocketAddress(LOOPBACK, 42510);
  private static final InetSocketAddress OUR_VOICE = new InetSocketAddress(LOOPBACK, 20002);
  private static final InetSocketAddress STATION = new InetSocketAddress(LOOPBACK, 42500);
  private static final InetSocketAddress STATION_VOICE = new InetSocketAddress(LOOPBACK, 42501);
  private static final int GROUP = 101;
  private static final int AES = 0x84;
  private static final int OPENING = 3;
  private static final VoiceFrame FRAME = VoiceFrame.of(Codec.IMBE, new byte[11]);
  private static final Payload END = Payload.of(Block.Signal.END);

  private final FakeHost host = new FakeHost();
  private final Recorder radios = new Recorder();
  private RadioAdapter adapter;
  private Channel channel;
  private int sequence;

  private static FakeSettings settings(String key, String value) {
    return new FakeSettings(
        Map.of("listen", "udp://127.0.0.1:42510", "peer", "udp://station:42500", key, value));
  }

  @BeforeEach
  void start() throws IOException {
    host.addName("station", LOOPBACK);
    adapter = new DfsiProvider().create(settings("nac", "293"));
    adapter.start(host);
    channel = adapter.join(GROUP, radios);
    host.advanceMillis(0);
  }

  private void answerConnect(String resultAndData) {
    List<String> connects = sentTo(STATION).stream().filter(hex -> hex.startsWith("0001")).toList();
    control("02010001" + connects.get(connects.size() - 1).substring(4, 6) + resultAndData);
  }

  private void connect() {
    answerConnect("000301a605");
    host.takeSent();
  }

  private void control(String hex) {
    host.deliver(HEX.parseHex(hex), STATION, OURS);
  }

  private List<String> sentTo(InetSocketAddress recipient) {
    return host.takeSent().stream()
        .filter(sent -> sent.recipient().equals(recipient))
        .map(Datagram::hex)
        .toList();
  }

  private List<String> voiceSent() {
    return sentTo(STATION_VOICE).stream().map(hex -> hex.substring(2 * RtpHeader.SIZE)).toList();
  }

  private static Word.LinkControl call(int talkgroup, int unit) {
    return new Word.LinkControl(false, talkgroup, unit, false, false);
  }

  /** The opening, the frames and the end. */
  private static List<Payload> stream(int algorithm, Word.LinkControl call, int frames) {
    var header = new Word.Header(algorithm, call.toUnit() ? 0 : call.destination());
    var writer = new StreamWriter(0x293, header, call);
    List<Payload> stream = new ArrayList<>(writer.opening());
    Stream.generate(() -> writer.voice(FRAME)).limit(frames).forEach(stream::add);
    stream.add(END);
    return stream;
  }

  private static List<Payload> from(int frame, List<Payload> stream) {
    return stream.subList(OPENING + frame, stream.size());
  }

  private void hear(List<Payload> payloads) {
    payloads.forEach(payload -> hear(sequence++, payload));
  }

  private void hear(int number, Payload payload) {
    ByteBuffer packet = ByteBuffer.allocate(RtpHeader.SIZE + payload.toBytes().length);
    new RtpHeader(false, Payload.TYPE, number, 160 * number, 7).write(packet);
    host.deliver(packet.put(payload.toBytes()).array(), STATION_VOICE, OUR_VOICE);
    host.advanceMillis(20);
  }

  private static List<Datagram> captured(InetSocketAddress sender) {
    return Pcap.read(Samples.path("lmr/dfsi-connect-and-calls.pcap")).stream()
        .filter(datagram -> datagram.sender().getPort() == sender.getPort())
        .toList();
  }

  @Test
  void hearsDvmhostAndSaysItsCallBackInTheSameBytes() {
    connect();
    List<Datagram> capture = captured(STATION_VOICE);
    host.replay(capture.subList(0, OPENING + 163), STATION_VOICE, OUR_VOICE);
    assertEquals("unknown unit, 7 voice, unit 1001, 155 voice, unkeyed", radios.story());
    assertEquals(List.of(), host.drops());
    assertEquals(Set.of("418e"), Set.copyOf(voiceSent()));

    Transmission back = channel.transmit(Talker.of(1001), new Recorder());
    radios.frames().forEach(back::send);
    back.end();
    assertEquals(
        capture.stream().limit(OPENING + 163).map(one -> one.hex().substring(24)).toList(),
        voiceSent());
  }

  @Test
  void connectsAndKeepsTheConnectionWithHeartbeats() {
    String connect = sentTo(STATION).get(0);
    assertTrue(connect.matches("0001004e22.{8}0505"), connect);
    control("0201000107000301a605");
    assertFalse(host.isLinkUp(), "that answers another tag");
    control("0201000100000301a605");
    for (int i = 0; i < 10; i++) {
      host.advanceMillis(4000);
      control("010100");
    }
    assertTrue(host.isLinkUp());
    assertEquals(Collections.nCopies(9, "0101"), sentTo(STATION));

    host.advanceMillis(15_000);
    assertEquals("the station's heartbeats have stopped", host.linkDownCause());
    Recorder answers = new Recorder();
    channel.transmit(Talker.of(5), answers).end();
    assertEquals("refused UNAVAILABLE", answers.story());
    connect();
    assertTrue(host.isLinkUp());
  }

  @Test
  void saysWhyTheStationRefusesAndTriesAgain() {
    answerConnect("0200");
    assertEquals("the station refuses: it is connected to another host", host.linkDownCause());
    host.advanceMillis(1000);
    connect();
    assertTrue(host.isLinkUp());
    control("090133");
    assertEquals(List.of("02010901330000"), sentTo(STATION));
    assertEquals("the station has disconnected", host.linkDownCause());
  }

  @Test
  void connectsAgainOnlyWhenATransmissionIsNotAcknowledged() {
    connect();
    Transmission heard = channel.transmit(Talker.of(5), new Recorder());
    heard.send(FRAME);
    hear(List.of(Payload.of(Block.Signal.START_ACKNOWLEDGED)));
    heard.end();
    host.advanceMillis(1500);
    assertEquals(List.of(), sentTo(STATION));

    channel.transmit(Talker.of(5), new Recorder()).send(FRAME);
    host.advanceMillis(1000);
    connect();
    assertEquals("", host.linkDownCause());
  }

  @Test
  void marksAnEmergencyFillsTheLastLduAndTakesLeave() {
    connect();
    Transmission talk =
        channel.transmit(Talker.of(5).withUrgency(Urgency.EMERGENCY), new Recorder());
    talk.send(FRAME);
    talk.end();
    host.advanceMillis(100);
    List<String> sent = voiceSent();
    assertEquals("42808964040cfd7bfb7df27b3d9e45000500008400293500", sent.get(OPENING + 2));
    assertEquals(List.of("418a", "418a", "418a"), sent.subList(OPENING + 9, sent.size()));

    var unused = adapter.stop();
    assertEquals(List.of("090102"), sentTo(STATION));
    assertEquals(Set.of(), host.openSockets());
    assertEquals(0, host.pendingTasks());
  }

  @Test
  void losesNoFrameOfALateEntry() {
    hear(from(5, stream(Word.CLEAR, new Word.LinkControl(false, GROUP, 51, true, false), 36)));
    assertEquals("unit 51 (pre-emptive), EMERGENCY, 31 voice, unkeyed", radios.story());
  }

  @Test
  void isNotCutByAnOddWordWithTalkgroupZero() {
    List<Payload> stream = stream(Word.CLEAR, call(GROUP, 51), 54);
    List<Payload> odd = stream(Word.CLEAR, call(0, 77), 54);
    for (int i = OPENING + 18; i < OPENING + 27; i++) {
      stream.set(i, odd.get(i));
    }
    hear(stream);
    assertEquals("unknown unit, 7 voice, unit 51, 47 voice, unkeyed", radios.story());
  }

  @Test
  void passesNothingOfOtherTalkgroupsOrOfPrivateCalls() {
    hear(stream(Word.CLEAR, call(102, 51), 18));
    hear(from(9, stream(Word.CLEAR, call(102, 51), 36)));
    hear(stream(Word.CLEAR, new Word.LinkControl(true, GROUP, 51, false, false), 18));
    assertEquals("", radios.story());
    assertEquals(Collections.nCopies(63, "other-talkgroup"), host.drops());
  }

  @Test
  void hearsAnAllCallAndARadioThatNamesNoTalkgroup() {
    hear(stream(Word.CLEAR, call(0xFFFF, 51), 9));
    hear(stream(Word.CLEAR, call(0, 52), 54));
    assertEquals(
        "unknown unit, 7 voice, unit 51, 2 voice, unkeyed, unit 52, 54 voice, unkeyed",
        radios.story());
  }

  @ParameterizedTest
  @ValueSource(ints = {-OPENING, 0, 4, 9, 17})
  void neverGivesEncryptedVoiceAsSpeechButPassesItsEmergency(int firstFrame) {
    hear(from(firstFrame, stream(AES, new Word.LinkControl(false, GROUP, 51, true, true), 54)));
    assertEquals(
        "unit 51 (pre-emptive), EMERGENCY encrypts, unit 51 declares EMERGENCY", radios.story());
  }

  @Test
  void believesTheAlgorithmOverAClearServiceOption() {
    hear(stream(AES, call(GROUP, 51), 54));
    assertEquals("unit 51 encrypts", radios.story());
  }

  @Test
  void doesNotTakeTheNextRadioToBeClearWhenAnEndIsLost() {
    hear(stream(Word.CLEAR, call(GROUP, 51), 9).subList(0, OPENING + 9));
    host.advanceMillis(400);
    hear(from(0, stream(AES, new Word.LinkControl(false, GROUP, 52, false, true), 18)));
    assertEquals(
        "unknown unit, 7 voice, unit 51, 2 voice, unkeyed, unit 52 encrypts", radios.story());
  }

  @Test
  void ordersPacketsAndNamesTheTalkerDespiteALostOne() {
    List<Payload> stream = stream(Word.CLEAR, call(GROUP, 51), 9);
    for (int number : new int[] {0, 1, 2, 4, 3, 5, 5, 6, 8, 9, 10, 11, 12}) {
      hear(number, stream.get(number));
    }
    host.advanceMillis(100);
    assertEquals(
        "unknown unit, 4 voice, 1 lost, 2 voice, unit 51, 2 voice, unkeyed", radios.story());
  }

  @Test
  void dropsTruncatedPacketsAndStrangers() throws IOException {
    byte[] whole = HEX.parseHex("80640020594892a2000186a04280896344a1fdbff00b00bfc004950005293500");
    for (int length = 0; length < whole.length; length++) {
      host.deliver(Arrays.copyOf(whole, length), STATION_VOICE, OUR_VOICE);
    }
    assertEquals(Collections.nCopies(whole.length, "malformed"), host.drops());
    host.deliver(whole, new InetSocketAddress("127.0.0.9", 42501), OUR_VOICE);
    assertEquals("stranger", host.drops().get(whole.length));
  }

  @ParameterizedTest
  @CsvSource({"nac, 1000", "nac, 29g", "heartbeat, 1500ms", "heartbeat, 256s"})
  void rejectsWhatTheWireCannotSay(String key, String value) {
    FakeSettings settings = settings(key, value);
    var unused = new DfsiProvider().create(settings);
    assertEquals(Set.of(key), settings.faults().keySet());
  }
}
