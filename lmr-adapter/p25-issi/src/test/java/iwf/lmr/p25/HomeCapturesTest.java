package iwf.lmr.p25;

import static iwf.lmr.p25.SipFixture.captured;
import static iwf.lmr.p25.SipFixture.essentials;
import static iwf.lmr.p25.SipFixture.header;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.Talker;
import iwf.lmr.p25.wire.VoiceBlock;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Samples;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The captured serving RFSSs' bytes are played at us, and ours are compared with their home's. */
class HomeCapturesTest extends HomeFixture {
  /** Of a body with call parameters, where ours is plain SDP, as in the field captures. */
  private static final String MULTIPART =
      "(--P25|c-|MIME|Content-Disposition|Content-Type: (multipart|application/x-tia)).*";

  @Test
  void answersARegistrationAsTheTestToolDoes() throws Exception {
    open();
    Set<String> ours = essentials(f3.ask(captured("group-call", "REGISTER sip:f1", F3)));
    Set<String> theirs = essentials(captured("group-call", "SIP/2.0 200", "6ad22b0ef045"));
    assertEquals(
        List.of("Expires: 86400", "g-eprempt:1", "g-intmode:1", "g-pri:4"), only(ours, theirs));
    assertEquals(
        List.of("Expires: 81400", "g-agroup:0B4561A27271", "g-eprempt:0", "g-intmode:0", "g-pri:3"),
        only(theirs, ours));

    String left = f3.ask(captured(SipFixture.OUTSIDE, "REGISTER", "Expires: 0"));
    assertEquals(
        essentials(captured(SipFixture.OUTSIDE, "SIP/2.0 200", "Expires: 0")),
        essentials(received(left)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"group-call | unit 51", "emergency-call | unit 51 (pre-emptive), EMERGENCY"})
  void setsUpAndRelaysACallAsTheTestToolDoes(String capture, String talker) throws Exception {
    start();
    String accepted = f3.call(captured(capture, "INVITE sip:000020020001@p25dr"));
    assertSameSip(captured(capture, "SIP/2.0 200", "audio 25002"), accepted);
    String onward = f2.await("INVITE");
    assertSameSip(captured(capture, "INVITE sip:000020020001@f2"), onward);
    f2.respond(onward, "200 OK");
    assertSameSip(
        captured(capture, "ACK", "UDP f1"), f2.await("ACK").replaceAll("Allow.*\r\n", ""));
    f2.homeRtp = media(onward);

    replay(capture, Map.of(25002, f3, 25004, f2));

    assertEquals(payloads(sentFrom(capture, 25002)), payloads(f3.take()));
    List<Datagram> relayed = f2.take();
    assertEquals(payloads(sentFrom(capture, 25004)), payloads(relayed));
    assertEquals(1, relayed.get(0).payload().getInt(8), "the SSRC");
    assertEquals(capture.startsWith("emergency"), packet(relayed.get(9)).isEmergency());
    assertEquals(talker + ", 168 voice, unkeyed", heard.story());
    assertEquals("a5da60fdaaf06a6a", heard.digest());
    assertEquals(List.of(), host.drops());
  }

  @Test
  void deniesAsTheTestToolDoes() throws Exception {
    open();
    f3.call(captured("floor-denied", "INVITE"));
    channel.transmit(Talker.of(1000), answers);
    replay("floor-denied", Map.of(25002, f3));
    List<Datagram> ours = f3.take();
    assertEquals("START 5 x5, DENY 4", story(ours));
    assertEquals(payloads(sentFrom("floor-denied", 25002)), payloads(ours).subList(1, 2));
    assertEquals("", heard.story());
  }

  /** Unlike the tool, we end the interrupted transmission, and give its rest a new TSN. */
  @Test
  void mutesForAHigherLevelAsTheTestToolDoes() throws Exception {
    start();
    f2.call(f2.invite(false));
    String invite = f3.await("INVITE");
    f3.respond(invite, "200 OK");
    f3.await("ACK");
    f3.homeRtp = media(invite);

    replay("preempted", Map.of(25002, f2, 25004, f3));

    List<Datagram> interrupted = f2.take();
    assertEquals(
        "GRANT 4, MUTE 4, START 5, PROGRESS 5 x2, END 5, UNMUTE 4, END 5 x3", story(interrupted));
    assertEquals(
        payloads(sentFrom("preempted", 25002)).stream()
            .filter(hex -> hex.startsWith("8181"))
            .toList(),
        payloads(interrupted).stream().filter(hex -> hex.startsWith("8181")).toList());
    assertEquals(voice(sentFrom("preempted", 25002)), voice(interrupted));
    assertEquals(voice(sentFrom("preempted", 25004)), voice(f3.take()));
    assertEquals(
        "unit 34, 3 voice, unkeyed, unit 51, 5 voice, unkeyed, unit 34, 159 voice, unkeyed",
        heard.story());
  }

  /** That caller never registers or asks, uses an odd TSN, and names its radio late. */
  @Test
  void hearsEquipmentFromTheField() throws Exception {
    String invite = captured("field-1", "INVITE");
    var caller = new Serving(header(invite, "Via").split("[ ;]", -1)[1], 25000);
    open("01.ad5.bee07.p25dr", 0x333);
    caller.call(invite);
    replay("field-1", Map.of(25000, caller));
    assertEquals("unknown unit, 7 voice, unit 204, 155 voice, unkeyed", heard.story());
    assertEquals("c2d855c09d6dfb52", heard.digest());
  }

  /** Plays what was sent to these ports of the captured home. */
  private void replay(String capture, Map<Integer, Serving> senders) {
    Duration last = null;
    for (Datagram datagram : capture(capture)) {
      Serving from = senders.get(datagram.recipient().getPort());
      if (from != null) {
        host.advance(last == null ? Duration.ZERO : datagram.time().minus(last));
        last = datagram.time();
        host.deliver(datagram.bytes(), from.rtp, from.homeRtp);
      }
    }
    host.advanceMillis(100);
  }

  private static List<Datagram> capture(String name) {
    return Pcap.read(Samples.path("lmr/issi-" + name + ".pcap"));
  }

  private static List<Datagram> sentFrom(String capture, int port) {
    return capture(capture).stream()
        .filter(datagram -> datagram.sender().getPort() == port)
        .toList();
  }

  /**
   * Without heartbeats and repeats. The tool writes its own WACN over the talker's, and its own
   * network id in the header word, and it leaves the emergency service option clear.
   */
  private static List<String> payloads(List<Datagram> datagrams) {
    List<String> all =
        datagrams.stream()
            .filter(datagram -> packet(datagram).tsn() != 0)
            .map(HomeCapturesTest::withoutTimeOffsets)
            .map(
                hex ->
                    hex.replace("0000200100003300", "0000100100003300")
                        .replace("0001f7f030", "0001f7e000"))
            .map(hex -> hex.replaceFirst("^(..(?:8.{7})+0[24])84", "$104"))
            .toList();
    return IntStream.range(0, all.size())
        .filter(i -> i == 0 || !all.get(i).equals(all.get(i - 1)))
        .mapToObj(all::get)
        .toList();
  }

  /** The tool fills them in. Equipment in the field leaves them at 0, as we do. */
  private static String withoutTimeOffsets(Datagram datagram) {
    ByteBuffer payload = ByteBuffer.wrap(datagram.bytes()).position(RtpHeader.SIZE).slice();
    for (int at = 1; at < 4 * (payload.get(0) & 0x3F); at += 4) {
      payload.putInt(at, payload.getInt(at) & 0xFF0003FF);
    }
    return HexFormat.of().formatHex(payload.array()).substring(2 * RtpHeader.SIZE);
  }

  private static List<ByteBuffer> voice(List<Datagram> datagrams) {
    return datagrams.stream()
        .flatMap(datagram -> packet(datagram).voice().stream())
        .map(VoiceBlock::octets)
        .toList();
  }

  private static void assertSameSip(String theirs, String ours) {
    Set<String> expected = new TreeSet<>(essentials(theirs));
    expected.removeIf(line -> line.matches(MULTIPART));
    assertEquals(expected, new TreeSet<>(essentials(received(ours))));
  }

  /** Without what RFC 3261 18.2.1 has us add to a Via. */
  private static String received(String response) {
    return response.replace(";received=127.0.0.1", "");
  }

  private static List<String> only(Set<String> in, Set<String> notIn) {
    return in.stream()
        .map(HomeCapturesTest::received)
        .filter(line -> notIn.stream().map(HomeCapturesTest::received).noneMatch(line::equals))
        .sorted()
        .toList();
  }
}
