package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.radio.Heard;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lmr.testkit.Programs;
import iwf.lmr.testkit.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * None of the MCPTT side is ours: SIPp signals, floor messages are another server's captured bytes,
 * GStreamer talks and ffmpeg listens.
 */
class SippTest extends GatewayFixture {
  private static final String GROUPS =
      FIRE
          + """
        - id: sip:fire2@mcptt.example.com
          talkgroups: {p25: 2}
      """;

  // Lines of the capture.
  private static final int IDLE = 0;
  private static final int GRANTED = 4;
  private static final int TAKEN = 6;
  private static final int CAPTURED_SSRC = 0x93a1937f;

  private static final int REQUEST = 0;
  private static final int RELEASE = 4;
  private static final int ACK = 10;

  private final Site site = new Site("SIPp's media");
  private final Queue<ByteBuffer> rtp = new ConcurrentLinkedQueue<>();
  private final Mailbox<ByteBuffer> floorMessages = new Mailbox<>("the floor socket");
  private final Site.Socket speech = site.open(0, (packet, at) -> rtp.add(packet));
  private final Site.Socket floor = site.open(0, (packet, at) -> floorMessages.put(packet));

  SippTest() throws IOException {}

  @AfterEach
  void closeMedia() {
    site.close();
  }

  /** SIPp takes no TCP in the first case, so the INVITE, too large for UDP, has to fall back. */
  @ParameterizedTest
  @CsvSource({"udp, u1, amr-wb, 0", "tcp, t1, amr-wb-octet-aligned, 1"})
  void aCallEachWay(String scheme, String mode, String codec, int aligned) throws Exception {
    testbed = new Testbed(codec);
    String media =
        "-t %s -key speech_port %d -key floor_port %d -key aligned %d"
            .formatted(mode, speech.address().getPort(), floor.address().getPort(), aligned);
    String calling =
        media + " -key callee sip:iwf@lmr.example.org -m 1 127.0.0.1:" + testbed.sipPort();
    try (Sipp server = new Sipp(folder, "server.xml", testbed.serverPort(), media)) {
      startGateway(
          testbed.settings().replace("address: udp:", "address: " + scheme + ":") + GROUPS);
      server.await("notified");
      server.await("notified");
      radiosCall(server, aligned == 1);

      try (Sipp brief = new Sipp(folder, "focus.xml", FreePorts.one(), calling)) {
        brief.assertEveryCallPassed();
        gateway.awaitLog("fire2@mcptt.example.com: call ended: released", 1, PATIENCE);
      }
      try (Sipp focus = new Sipp(folder, "focus.xml", FreePorts.one(), calling + " -set stay 1")) {
        aPhoneTalks(focus.await("answered"));
        assertEquals(0, gateway.terminate());
        focus.assertEveryCallPassed();
      }
      server.await("released");
      server.finish();
      server.assertEveryCallPassed();
    }
  }

  @Test
  void givesUpItsCallWithAServerThatWasKilledAndAffiliatesAgain() throws Exception {
    testbed = new Testbed("amr-wb");
    String keys =
        "-key speech_port %d -key floor_port %d -key aligned 0"
            .formatted(speech.address().getPort(), floor.address().getPort());
    try (Sipp server = new Sipp(folder, "server.xml", testbed.serverPort(), keys)) {
      startGateway(testbed.settings() + FIRE);
      server.await("notified");
      await(p25.talk(radio(51, Phrases.RESPONDING)));
      gateway.awaitLog("call started", 1, PATIENCE);
    }
    gateway.awaitLog("county is down", 1, PATIENCE);
    gateway.awaitLog("call ended", 1, PATIENCE);
    try (Sipp server = new Sipp(folder, "server.xml", testbed.serverPort(), keys)) {
      server.await("notified");
    }
  }

  private void radiosCall(Sipp server, boolean aligned) throws Exception {
    Future<?> first = p25.talk(radio(51, Phrases.ON_SCENE));
    int[] offered = server.await("offered");
    awaitFloor(RELEASE);
    sendCaptured(IDLE, offered[1]);
    await(first);
    assertWhole(Phrases.ON_SCENE.sound(), decode(offered[0], aligned));

    Future<?> second = p25.talk(radio(52, Phrases.DONT_ENTER));
    assertTrue(UTF_8.decode(awaitFloor(REQUEST)).toString().contains("sip:52@lmr.example.org"));
    sendCaptured(GRANTED, offered[1]);
    awaitFloor(ACK);
    awaitFloor(RELEASE);
    sendCaptured(IDLE, offered[1]);
    await(second);
    assertTrue(rtp.stream().allMatch(packet -> packet.getInt(8) == CAPTURED_SSRC));
    assertWhole(Phrases.DONT_ENTER.sound(), decode(offered[0], aligned));
  }

  private void aPhoneTalks(int[] ports) throws Exception {
    Sound spoken = Phrases.SECOND_ALARM.sound();
    spoken.writeWav(folder.resolve("spoken.wav"));
    Programs.runLine(folder, "gst-inspect-1.0 voamrwbenc"); // The first run is slow.
    sendCaptured(TAKEN, ports[1]);
    // The gateway takes speech only from the port in the SDP.
    var gatewayPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), ports[0]);
    Site.Socket relay = site.open(0, (packet, at) -> speech.send(packet, gatewayPort));
    Programs.runLine(
        folder,
        "gst-launch-1.0 -q filesrc location=spoken.wav ! wavparse ! audioconvert ! voamrwbenc band-mode=8 ! rtpamrpay pt=104 ssrc=%d ! udpsink bind-address=127.0.0.1 host=127.0.0.1 port=%d"
            .formatted(Integer.toUnsignedLong(CAPTURED_SSRC), relay.address().getPort()));
    sendCaptured(IDLE, ports[1]);
    Heard heard = p25.awaitHeard(PATIENCE);
    assertEquals(2, heard.talkgroup());
    assertEquals(9999, heard.talker().unit()); // The capture's talker has no unit id.
    assertTrue(heard.ended());
    assertTrue(BandMeasure.of(spoken, sound(heard.frames())).passes());
  }

  private void sendCaptured(int line, int port) throws IOException {
    String hex = Files.readAllLines(Samples.path("mcptt/floor/openmcx-capture.hex")).get(line);
    floor.send(
        ByteBuffer.wrap(HexFormat.of().parseHex(hex)),
        new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
  }

  private ByteBuffer awaitFloor(int subtype) throws Exception {
    ByteBuffer message;
    do {
      message = floorMessages.take(PATIENCE);
    } while ((message.get(0) & 0x0f) != subtype);
    return message;
  }

  /**
   * Takes the RTP so far to ffmpeg, without our unpacker. The answer's mode-set allows 8.85 kbit/s
   * at best: 177 bits, after 10 or 16 of header (RFC 4867 4.3, 4.4).
   */
  private Sound decode(int payloadType, boolean aligned) throws Exception {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write("#!AMR-WB\n".getBytes(UTF_8));
    for (ByteBuffer packet = rtp.poll(); packet != null; packet = rtp.poll()) {
      assertEquals(payloadType, packet.get(1) & 0x7f);
      assertEquals(12 + (aligned ? 25 : 24), packet.limit());
      file.write(1 << 3 | 1 << 2);
      byte[] payload = new byte[25];
      packet.get(12, payload, 0, packet.limit() - 12);
      for (int i = 0; i < 23; i++) {
        file.write(aligned ? payload[i + 2] : payload[i + 1] << 2 | (payload[i + 2] & 0xff) >> 6);
      }
    }
    Files.write(folder.resolve("heard.awb"), file.toByteArray());
    return Sound.ofPcm(16000, Programs.runLine(folder, "ffmpeg -v error -i heard.awb -f s16le -"));
  }
}
