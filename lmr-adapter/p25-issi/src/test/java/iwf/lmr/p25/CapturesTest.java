package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Other makers' traffic. The units, the counts and the digests of the IMBE bytes were taken from
 * the captures by a separate script.
 */
class CapturesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          field-1 | 25000 | 60 | c2d855c09d6dfb52 | unknown unit, 7 voice, unit 204, 155 voice, unkeyed
          field-2 | 2406  | 60 | 81c5577086f97cb2 | unit 29050, 126 voice, unkeyed
          field-2 | 2412  | 60 | 84969a741f0ff840 | unit 29050, 57 voice
          field-3 | 1290  | 10 | bb05329c0f465c56 | unknown unit, 15 voice, unit 5001, 74 voice, unkeyed
          field-3 | 20002 | 60 | 058e4ac9f22600b6 | unit 6001, 31 voice
          field-3 | 17586 | 60 | 9e5ba3b386586229 | unknown unit, 34 voice
          group-call           | 25006 | 60 | a5da60fdaaf06a6a | unit 51, 168 voice, unkeyed
          outside-serving-rfss | 25004 | 60 | 0481febd402d24fe | unit 51, unit 51, 162 voice, unkeyed
          preempted            | 25000 | 60 | be4ceddd47e56fb1 | unit 51, 5 voice, unkeyed
          preempted            | 25006 | 60 | 3e6558640b0f1e9f | unit 34, 3 voice, 6 lost, 159 voice, unkeyed
          """)
  void hearsWholeTransmissions(String name, int port, int seconds, String digest, String story) {
    var bench = new Bench();
    bench.homeInvites(1, false);
    replay(bench, name, port, seconds);
    assertEquals(story, bench.heard.story());
    assertEquals(digest, bench.heard.digest());
    assertEquals(List.of(), bench.host.drops());
  }

  @Test
  void tellsThreeTalkersApartWhenTwoHaveNoEnd() {
    var bench = new Bench();
    bench.homeInvites(1, false);
    replay(bench, "field-3", 1290, 60);
    assertEquals(
        "unknown unit, 15 voice, unit 5001, 74 voice, unkeyed, "
            + "unit 6001, 31 voice, unkeyed, unknown unit, 34 voice",
        bench.heard.story());
  }

  @Test
  void takesAnEmergencyFromTheInviteAlone() {
    var bench = new Bench();
    bench.homeInvites(1, true);
    replay(bench, "emergency-call", 25006, 60);
    assertEquals("unit 51 (pre-emptive), EMERGENCY, 168 voice, unkeyed", bench.heard.story());
  }

  /** That stream's Request, voice and End were accepted and relayed by NIST's home RFSS. */
  @Test
  void sendsTheBytesThatTheTestToolAccepted() throws IOException {
    var bench = new Bench("home", "f1.001.00001.p25dr", "frames_per_packet", "3").inCall();
    Transmission transmission = bench.channel.transmit(Talker.of(51), bench.answers);
    bench.send(PacketType.GRANT, 2);
    byte[] speech = Files.readAllBytes(Samples.path("lmr/speech.imbe"));
    for (int at = 0; at < speech.length; at += 11) {
      transmission.send(VoiceFrame.of(Codec.IMBE, Arrays.copyOfRange(speech, at, at + 11)));
    }
    transmission.end();

    List<Datagram> accepted =
        capture("outside-serving-rfss").stream()
            .filter(datagram -> datagram.sender().getPort() == 26000)
            .skip(2) // heartbeats
            .toList();
    assertEquals(56, accepted.size());
    assertEquals(payloads(accepted), payloads(bench.host.takeSent()));
  }

  private static List<String> payloads(List<Datagram> datagrams) {
    return datagrams.stream().map(datagram -> datagram.hex().substring(24)).toList();
  }

  private static void replay(Bench bench, String name, int port, int seconds) {
    List<Datagram> stream =
        capture(name).stream()
            .filter(datagram -> datagram.recipient().getPort() == port)
            .filter(datagram -> datagram.time().toSeconds() < seconds)
            .toList();
    bench.host.replay(stream, Bench.HOME_RTP, bench.ourRtp);
    bench.host.advanceMillis(1000);
  }

  private static List<Datagram> capture(String name) {
    return Pcap.read(Samples.path("lmr/issi-" + name + ".pcap"));
  }
}
