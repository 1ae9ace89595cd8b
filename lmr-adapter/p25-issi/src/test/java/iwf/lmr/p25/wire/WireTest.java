package iwf.lmr.p25.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.media.rtp.RtpHeader;
import iwf.sip.stack.SipRequest;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  private static final InetAddress SENDER = InetAddress.getLoopbackAddress();

  /** From equipment of 2008. */
  private static final String PROGRESS =
      "83 81000004 8b000008 8000000e 02000700 bee07ad50000cc04 c9 050c7f7f7fbff3fffffffd 0000";

  @Test
  void writesWhatTheTestToolWrites() {
    assertBytes(
        "01 81000004 0a04000a", PttPacket.of(PacketType.HEARTBEAT_QUERY, 0).withInterval(10));
    assertBytes("81 81000004 0104040a", PttPacket.of(PacketType.GRANT, 2).withInterval(10));
    assertBytes(
        "01 81000004 8904080a",
        PttPacket.of(PacketType.HEARTBEAT, 4).withInterval(10).withMuted(true));
    assertBytes(
        "02 81000004 8b000008 00040400 0000100100003304",
        PttPacket.of(PacketType.REQUEST, 2).withTalker(new ControlWord(1, 1, 51, false, 4)));
  }

  @Test
  void readsAndRewritesAFieldPacket() {
    PttPacket packet = PttPacket.read(bytes(PROGRESS));
    assertEquals(new ControlWord(0xbee07, 0xad5, 204, false, 4), packet.talker());
    assertEquals(3, packet.tsn());
    assertEquals(7, packet.voice().get(0).position());
    assertEquals("IMBE 050c7f7f7fbff3fffffffd", packet.voice().get(0).frame().toString());
    assertBytes(PROGRESS, packet);
  }

  @Test
  void readsAConsoleAndSkipsAMakersBlockWithTheTopBitsClear() {
    String console = "0000200200006424" + "00".repeat(16);
    var packet = PttPacket.read(bytes("03 01000004 3f000002 0f000018 04040200 abcd" + console));
    assertEquals(new ControlWord(2, 2, 100, true, 4), packet.talker());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0100", "0200"})
  void aFrameMarkedLostOrMutedIsLost(String status) {
    String marked = PROGRESS.substring(0, PROGRESS.length() - 4) + status;
    assertTrue(PttPacket.read(bytes(marked)).voice().get(0).frame().isLost());
  }

  @Test
  void refusesEveryTruncationAndSurvivesEveryWrongByte() {
    int size = bytes(PROGRESS).limit();
    for (int at = 0; at < size; at++) {
      assertNull(PttPacket.read(bytes(PROGRESS).limit(at)));
      for (int value = 0; value < 256; value++) {
        PttPacket packet = PttPacket.read(bytes(PROGRESS).put(at, (byte) value));
        if (at > size - 14) {
          assertNotNull(packet, "any speech and status is valid");
        }
      }
    }
  }

  @Test
  void namesGroupsInTheHomesSystem() {
    RfssName home = RfssName.parse("01.534.BEE08.p25dr").orElseThrow();
    assertEquals("01.534.bee08.p25dr", home.toString());
    assertEquals("bee08534070c", Party.talkgroup(1804).user(home));
    assertEquals(Optional.of(Party.talkgroup(1804)), party("BEE08534070C", home));
    assertEquals(Optional.of(Party.unit(29050)), party("bee0853400717a", home));
    assertEquals(Optional.empty(), party("bee08535070c", home));
    assertEquals(Optional.empty(), party("bee085340717a", home));
  }

  @Test
  void findsTheFullRateStream() {
    String text =
        """
        v=0
        o=- 1218040004 1218040004 IN IP4 09.002.abcde.p25dr
        s=TIA-P25-GroupCall
        c=IN IP4 10.10.50.112
        t=3427028804 0
        m=audio 17586 RTP/AVP 0 101
        c=IN IP4 09.002.abcde.p25dr
        a=rtpmap:101 x-tia-p25-fullrate/8000
        """;
    assertEquals(
        Optional.of(new Sdp(new InetSocketAddress(SENDER, 17586), 101, "x-tia-p25-fullrate")),
        Sdp.read(text, Sdp.USUAL_CODEC, SENDER));
    assertEquals(Optional.empty(), Sdp.read(text.replace("full", "half"), "other", SENDER));
    assertFalse(Sdp.read(text.replace("17586", "0"), "other", SENDER).orElseThrow().isActive());
    assertTrue(Sdp.read(text.replace("full", "own"), "X-TIA-P25-OwnRate", SENDER).isPresent());
  }

  private static void assertBytes(String hex, PttPacket packet) {
    ByteBuffer datagram = packet.toBytes(new RtpHeader(false, 100, 0, 0, 2));
    assertEquals(bytes(hex), datagram.position(RtpHeader.SIZE));
  }

  private static ByteBuffer bytes(String hex) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  private static Optional<Party> party(String user, RfssName home) {
    String uri = "sip:" + user + "@p25dr";
    return Party.of(SipRequest.of("INVITE", uri, uri, uri).to(), home);
  }
}
