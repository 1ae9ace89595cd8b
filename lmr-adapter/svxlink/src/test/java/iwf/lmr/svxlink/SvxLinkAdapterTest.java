package iwf.lmr.svxlink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.FakeConnection;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Recorder;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The login's bytes are those of svxreflector and svxlink 19.09.2. */
class SvxLinkAdapterTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final InetSocketAddress REFLECTOR =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 5300);
  private static final String CHALLENGE = "000a0014" + "75351174cfd97c8db8f564dedd7afefa2ef23e36";
  private static final String NODES = "0064" + "00000001" + "0002" + text("NODE1") + text("PROBE");
  private static final VoiceFrame SPEECH =
      VoiceFrame.of(Codec.PCM_16K, HEX.parseHex("11".repeat(640)));

  private final FakeHost host = new FakeHost();
  private final Recorder radios = new Recorder();
  private final Recorder answers = new Recorder();
  private RadioAdapter adapter;
  private Channel channel;
  private int sequence;

  @BeforeEach
  void start() throws IOException {
    Map<String, String> keys =
        Map.of(
            "peer",
            "tcp://reflector.test:5300",
            "callsign",
            "PROBE",
            "password",
            "testkey",
            "nodes.0.callsign",
            "NODE1",
            "nodes.0.unit",
            "51");
    host.addName("reflector.test", REFLECTOR.getAddress());
    adapter = new SvxLinkProvider().create(new FakeSettings(keys));
    adapter.start(host);
    channel = adapter.join(1, radios);
    host.advanceMillis(0);
    tcp().accept();
  }

  private static String text(String text) {
    return "%04x".formatted(text.length()) + HEX.formatHex(text.getBytes(UTF_8));
  }

  private FakeConnection tcp() {
    return host.connections().get(host.connections().size() - 1);
  }

  private void tell(String message) {
    tcp().deliver(HEX.parseHex("%08x".formatted(message.length() / 2) + message));
  }

  private void talker(String callsign, boolean talking) {
    tell((talking ? "0068" : "0069") + text(callsign));
  }

  private void udp(int type, String body) {
    host.deliver(
        HEX.parseHex("%04x0001%04x".formatted(type, sequence++) + body), REFLECTOR, socket());
  }

  private InetSocketAddress socket() {
    return host.openSockets().iterator().next();
  }

  private void audio(int packets) {
    for (int i = 0; i < packets; i++) {
      udp(Packet.AUDIO, "0280" + "22".repeat(640));
    }
  }

  private void logIn(String codec) {
    tell(CHALLENGE);
    tell("000c");
    tell(NODES + "0001" + text(codec));
    udp(Packet.HEARTBEAT, "");
    host.takeSent();
  }

  /** Each packet's type, or for audio whether it is silence. */
  private String sent() {
    return host.takeSent().stream()
        .map(Datagram::hex)
        .map(
            hex ->
                !hex.startsWith("0065")
                    ? "" + Integer.parseInt(hex.substring(0, 4), 16)
                    : hex.endsWith("0000") ? "silence" : "speech")
        .collect(Collectors.joining(" "));
  }

  @Test
  void logsInAndHearsTheCapturedNode() {
    tell(CHALLENGE);
    assertEquals(
        "00000006000500010000"
            + "0000001f000b000550524f42450014ede6a5924af6e752516b68fe5af848e940cf8f08",
        HEX.formatHex(tcp().takeSent()));
    tell(NODES + "0001" + text("S16"));
    assertEquals("000100010000", host.takeSent().get(0).hex());
    assertFalse(host.isLinkUp(), "UDP has not come back");

    talker("NODE1", true);
    List<Datagram> captured =
        Pcap.read(Samples.path("lmr/svxlink-login-and-calls.pcap")).stream()
            .filter(one -> one.recipient().getPort() == 42403)
            .toList();
    host.replay(captured, REFLECTOR, socket());
    assertTrue(host.isLinkUp());
    assertEquals("unit 51 'NODE1', 140 voice, unkeyed", radios.story());
    assertEquals(
        captured.stream()
                .map(one -> one.hex().substring(Math.min(16, one.hex().length())))
                .collect(Collectors.joining())
            + "00".repeat(512),
        radios.frames().stream()
            .map(frame -> HEX.formatHex(frame.data()))
            .collect(Collectors.joining()));
    assertTrue(sent().contains("103"));
  }

  @Test
  void eachTransmissionGetsItsOwnNameWhicheverComesFirst() {
    logIn("S16");
    audio(1);
    talker("NODE1", true);
    talker("NODE1", false);
    talker("NODE2", true);
    audio(1);
    udp(Packet.FLUSH, "");
    audio(2);
    assertEquals(
        "unknown unit, 1 voice, unit 51 'NODE1', 1 voice, unkeyed, unknown unit 'NODE2', 2 voice",
        radios.story());
  }

  @Test
  void aLostPacketIsConcealedAndALostFlushDoesNotJoinTwoTalkers() {
    logIn("S16");
    talker("NODE1", true);
    audio(1);
    sequence++;
    audio(1);
    host.advanceMillis(100);
    sequence++;
    talker("NODE1", false);
    talker("NODE2", true);
    audio(1);
    host.advanceMillis(100);
    assertEquals(
        "unit 51 'NODE1', 1 voice, 1 lost, 1 voice, unkeyed, unknown unit 'NODE2', 1 voice",
        radios.story());
  }

  @Test
  void noWordIsSentBeforeTheGrantAndTheFlushIsRepeatedUntilItIsAnswered() {
    logIn("S16");
    Transmission first = channel.transmit(Talker.UNKNOWN, answers);
    host.advanceMillis(200);
    assertEquals("", answers.story());
    talker("PROBE", true);
    first.send(SPEECH);
    first.end();
    channel.transmit(Talker.UNKNOWN, answers);
    host.advanceMillis(200);
    assertEquals("silence silence speech 102 102", sent());
    udp(Packet.FLUSHED, "");
    talker("PROBE", false);
    talker("PROBE", true);
    assertEquals(
        "silence; granted, granted; ", sent() + "; " + answers.story() + "; " + radios.story());
  }

  @Test
  void theFloorMayBeLostToAnotherNodeTakenAwayOrNeverGiven() {
    logIn("S16");
    channel.transmit(Talker.UNKNOWN, answers);
    talker("NODE1", true);
    channel.transmit(Talker.UNKNOWN, answers);
    udp(Packet.FLUSHED, "");
    talker("NODE1", false);
    channel.transmit(Talker.UNKNOWN, answers);
    talker("PROBE", true);
    talker("PROBE", false);
    udp(Packet.FLUSHED, "");
    channel.transmit(Talker.UNKNOWN, answers);
    host.advanceMillis(1000);
    assertEquals(
        "refused BUSY, refused BUSY, granted, refused UNAVAILABLE, refused UNAVAILABLE",
        answers.story());
  }

  @Test
  void badOpusIsDroppedAndTheRestIsHeard() {
    logIn("OPUS");
    String packet = HEX.formatHex(Format.OPUS.newEncoder().apply(SPEECH.data()));
    for (String each : List.of(packet, "03", "", packet)) {
      udp(Packet.AUDIO, "%04x".formatted(each.length() / 2) + each);
    }
    udp(Packet.AUDIO, "0009");
    assertEquals("unknown unit, 1 voice, 2 lost, 1 voice", radios.story());
    assertEquals(Collections.nCopies(3, "malformed"), host.drops());
  }

  @ParameterizedTest
  @CsvSource({
    "00000011000d000d4163636573732064656e696564, 'the reflector says: Access denied'",
    "0000000f006400000001000000010003"
        + "47534d, the reflector's codec is GSM; set its CODECS to OPUS or S16",
    "485454502f312e31, the peer does not speak the reflector protocol",
    "0000000400680009, the peer does not speak the reflector protocol"
  })
  void saysWhyItCannotLogInAndTriesAgain(String stream, String cause) {
    tcp().deliver(HEX.parseHex(stream));
    assertEquals(cause, host.linkDownCause());
    assertTrue(tcp().isClosed());
    host.advanceMillis(1000);
    tcp().accept();
    logIn("S16");
    assertTrue(host.isLinkUp());
  }

  @Test
  void aFirewallThatBlocksUdpIsNamed() {
    tell(NODES + "0001" + text("S16"));
    host.advanceMillis(11_000);
    assertEquals("UDP does not get through to the reflector and back", host.linkDownCause());
  }

  @Test
  void sendsHeartbeatsAndGivesUpOnASilentReflector() {
    logIn("S16");
    tcp().takeSent();
    host.advanceMillis(15_000);
    assertEquals(
        "000000020001".repeat(3) + " 1 1 1", HEX.formatHex(tcp().takeSent()) + " " + sent());
    host.advanceMillis(1000);
    assertEquals("the reflector has fallen silent", host.linkDownCause());
    adapter.stop();
    assertEquals("0 []", host.pendingTasks() + " " + host.openSockets());
  }
}
