package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The SIP of talkgroups. */
@SuppressWarnings("AddressSelection") // the hosts are literals
class SipTest extends SipFixture {
  SipTest() throws IOException {}

  @Test
  void registersAsTheTestToolsOwnRfssDoes() throws Exception {
    String first = start("f1.002.00002.p25dr", 1);
    String theirs = captured(OUTSIDE, "REGISTER sip:f1.").replace("f2.001", "f3.001");
    assertEquals(essentials(theirs), essentials(first));

    answer(first, captured("field-3", "SIP/2.0 200 OK", "g-ag:fffff fffffff"));
    host.runUntil(host::isLinkUp);
    host.advanceMillis(10_000);
    String second = receive();
    assertEquals(header(first, "Call-ID"), header(second, "Call-ID"));
    assertEquals("2 REGISTER", header(second, "CSeq"));

    var unused = adapter.stop();
    assertEquals("0", header(receive(), "Expires"));
    host.advanceMillis(1000);
  }

  @Test
  void callsAndClearsAsTheTestToolAccepted() throws Exception {
    register("f1.002.00002.p25dr", 1);
    channel.transmit(Talker.of(51), heard);
    String invite = receive();
    assertEquals(
        essentials(captured(OUTSIDE, "INVITE sip:000020020001@p25dr")), essentials(invite));

    answer(invite, captured(OUTSIDE, "SIP/2.0 200 OK", "multipart/mixed"));
    assertEquals("ACK sip:000020020001@p25dr;user=TIA-P25-SG SIP/2.0", firstLine(receive()));
    assertEquals(25004, host.takeSent().get(0).recipient().getPort());

    var unused = adapter.stop();
    assertEquals(essentials(captured(OUTSIDE, "BYE")), essentials(receive()));
    host.advanceMillis(1000);
  }

  @Test
  void marksAnEmergencyAsTheTestToolDoesAndEndsItWithAReinvite() throws Exception {
    register("f1.002.00002.p25dr", 1);
    channel.urgencyChanged(Urgency.EMERGENCY);
    channel.transmit(Talker.of(51).withUrgency(Urgency.EMERGENCY), heard);
    String invite = receive();
    assertEquals(
        header(captured("emergency-call", "INVITE"), "Priority"), header(invite, "Priority"));
    String ok = captured(OUTSIDE, "SIP/2.0 200 OK", "multipart/mixed");
    answer(invite, ok);
    assertEquals("1 ACK", header(receive(), "CSeq"));

    channel.urgencyChanged(Urgency.NORMAL);
    String reinvite = receive();
    assertEquals(firstLine(invite), firstLine(reinvite));
    assertEquals(header(invite, "Call-ID"), header(reinvite, "Call-ID"));
    assertEquals("4;a", header(reinvite, "Priority"));
    answer(reinvite, ok);
    assertEquals("2 ACK", header(receive(), "CSeq"));
  }

  @ParameterizedTest
  @CsvSource({
    "field-1, 02.ad5.bee07.p25dr, 819, 10.0.2.25, 25000",
    "field-2, 01.534.bee08.p25dr, 1804, 10.8.121.9, 4650"
  })
  void takesACallFromOtherMakersEquipment(
      String capture, String homeName, int talkgroup, String rtpHost, int rtpPort)
      throws Exception {
    register(homeName, talkgroup);
    send(captured(capture, "INVITE"));
    String ok = receive();
    assertEquals("SIP/2.0 200 OK", firstLine(ok));
    assertTrue(ok.contains("m=audio 20002 RTP/AVP 100\r\na=rtpmap:100 X-TIA-P25-IMBE/8000"), ok);
    assertEquals(new InetSocketAddress(rtpHost, rtpPort), host.takeSent().get(0).recipient());

    send(withHeader(captured(capture, "ACK"), "To", ok));
    send(withHeader(captured(capture, "BYE"), "To", ok));
    assertEquals("SIP/2.0 200 OK", firstLine(receive()));
    assertEquals(Set.of(), host.openSockets());
    assertEquals(List.of(), host.drops());
  }

  @Test
  void readsAnEmergencyFromAMultipartInviteAndFollowsAReinvite() throws Exception {
    register("f1.002.00002.p25dr", 1);
    String invite = captured("emergency-call", "INVITE sip:000020020001@f2");
    send(invite);
    String ok = receive();
    Datagram query = host.takeSent().get(0);
    List<Datagram> rtp =
        Pcap.read(Samples.path("lmr/issi-emergency-call.pcap")).stream()
            .filter(datagram -> datagram.recipient().getPort() == 25006)
            .toList();
    host.replay(rtp.subList(1, 3), query.recipient(), query.sender());
    assertEquals("unit 51 (pre-emptive), EMERGENCY, 3 voice", heard.story());

    send(
        withHeader(invite, "To", ok)
            .replace("1 INVITE", "2 INVITE")
            .replace("z9hG4bK", "z9hG4bK2")
            .replaceAll("m=audio \\d+", "m=audio 26002"));
    assertEquals("2 INVITE", header(receive(), "CSeq"));
    List<Datagram> sent = host.takeSent();
    assertEquals(26002, sent.get(sent.size() - 1).recipient().getPort());
  }

  @Test
  void registersAgainAfterThe404OfAHomeThatHasRestarted() throws Exception {
    register("01.002.abcde.p25dr", 1);
    channel.transmit(Talker.of(51), heard);
    answer(receive(), captured("field-3", "SIP/2.0 404"));
    assertTrue(receive().startsWith("ACK"));
    answer(receive(), captured("field-3", "SIP/2.0 200 OK", "g-ag"));
    assertTrue(receive().startsWith("INVITE"));
  }

  @ParameterizedTest
  @CsvSource({
    "bee08534070c, bee08534070d, 404, sip-unknown-group",
    "bee08534070c, bee09534070c, 404, sip-unknown-group",
    "070c@p25dr;user=TIA-P25-SG, 00717a@p25dr;user=TIA-P25-SU, 404, sip-callee-not-here",
    "X-TIA-P25-IMBE, X-TIA-P25-AMBE, 488, sip-codec",
    "INVITE, MESSAGE, 405, sip-method"
  })
  void refuses(String good, String bad, int status, String reason) throws Exception {
    register("01.534.bee08.p25dr", 1804);
    send(captured("field-2", "INVITE").replace(good, bad));
    assertTrue(receive().startsWith("SIP/2.0 " + status));
    assertEquals(List.of(reason), host.drops());
    assertEquals(Set.of(), host.openSockets());
  }

  @Test
  void refusesAStranger() throws Exception {
    register("01.534.bee08.p25dr", 1804);
    try (DatagramSocket stranger = socket("127.0.0.2")) {
      String via = "UDP 127.0.0.2:" + stranger.getLocalPort();
      send(stranger, captured("field-2", "INVITE").replace("UDP 01.534.bee08.p25dr", via));
      listen(stranger);
      assertTrue(receive().startsWith("SIP/2.0 403"));
    }
    assertEquals(List.of("sip-unknown-host"), host.drops());
  }
}
