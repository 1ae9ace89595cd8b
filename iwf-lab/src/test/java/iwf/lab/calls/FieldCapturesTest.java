package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.lab.audio.BandMeasure;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Reception;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.P25System;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/**
 * Calls between other makers' equipment. The caller's SIP and RTP go into the gateway with their
 * own timing, and only the addresses and the callee's tag are changed.
 */
class FieldCapturesTest extends GatewayFixture {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @Test
  void oneFrameAPacketWithTheTalkerUnknownAtFirst() throws Exception {
    List<Datagram> capture = Pcap.read(Samples.path("lmr/issi-field-1.pcap"));
    ServerGroup fire =
        replay(capture, "10.0.2.25", "03.ad5.bee07.p25dr", "02.ad5.bee07.p25dr", 0x333);
    assertCarried(204, voice(capture, "10.0.2.25", 25000), 162, fire.awaitHeard(PATIENCE));
    assertEquals(1, gateway.metric("iwf_transmissions_total"));
  }

  @Test
  void threeFramesAPacketInTwoCallsOfWhichTheLastIsCutOff() throws Exception {
    List<Datagram> capture = Pcap.read(Samples.path("lmr/issi-field-2.pcap"));
    ServerGroup fire =
        replay(capture, "10.8.121.9", "01.534.bee08.p25dr", "02.15a.bee00.p25dr", 0x70c);
    assertCarried(29050, voice(capture, "10.8.121.9", 2406), 126, fire.awaitHeard(PATIENCE));
    assertCarried(29050, voice(capture, "10.8.121.9", 2412), 57, fire.awaitHeard(PATIENCE));
    assertEquals(2, gateway.metric("iwf_transmissions_total"));
  }

  private static void assertCarried(int unit, List<VoiceFrame> spoken, int count, Reception heard) {
    assertEquals(McpttId.of("sip:" + unit + "@lmr.example.org"), heard.talker());
    assertEquals(count, spoken.size());
    BandMeasure measure = BandMeasure.of(sound(spoken), sound(heard.frames()));
    System.out.printf(
        "unit %d: %d frames in, %d out, %s%n", unit, count, heard.frames().size(), measure);
    assertTrue(measure.passes(), measure::toString);
    if (measure.delay().isNegative()) {
      double skipped = sound(spoken).slice(Duration.ZERO, measure.delay().negated()).levelDbfs();
      assertTrue(skipped < -55, "time was won back in something louder than a pause: " + skipped);
    }
  }

  /** Read here, and not by the adapter's parser: a voice block is a type byte and then IMBE. */
  private static List<VoiceFrame> voice(List<Datagram> capture, String caller, int port) {
    List<VoiceFrame> frames = new ArrayList<>();
    for (Datagram datagram : capture) {
      if (isFrom(caller, datagram) && datagram.recipient().getPort() == port) {
        ByteBuffer rtp = datagram.payload();
        int blocks = rtp.get(12) & 0x3f;
        for (int i = 0, at = 13 + 4 * blocks; i < blocks; i++) {
          int header = rtp.getInt(13 + 4 * i);
          if ((header >> 24 & 0x7f) == 0) {
            frames.add(
                VoiceFrame.of(Codec.IMBE, Arrays.copyOfRange(datagram.bytes(), at + 1, at + 12)));
          }
          at += header & 0x3ff;
        }
      }
    }
    return frames;
  }

  private static boolean isFrom(String host, Datagram datagram) {
    return datagram.sender().getAddress().getHostAddress().equals(host);
  }

  private ServerGroup replay(
      List<Datagram> capture, String caller, String callerName, String calleeName, int talkgroup)
      throws Exception {
    testbed = new Testbed("amr-wb");
    ServerGroup fire = testbed.startMcptt().group("fire1");
    try (Caller rfss = new Caller(caller)) {
      String settings =
          testbed
              .settings()
              .replace(P25System.NAME.toString(), callerName)
              .replace(P25System.GATEWAY_NAME.toString(), calleeName)
              .replace(
                  "127.0.0.1:" + testbed.p25().port(), "127.0.0.1:" + rfss.sip.address().getPort());
      gateway =
          testbed.startGateway(
              folder, settings + FIRE.replace("{p25: 1}", "{p25: " + talkgroup + "}"));
      gateway.awaitLog("talkgroup " + talkgroup + " is registered", 1, PATIENCE);
      awaitAffiliation(1);
      rfss.play(capture);
    }
    return fire;
  }

  /** Stands where the capture's caller stood. The captures begin after registration. */
  private final class Caller implements AutoCloseable {
    private final String host;
    private final Site site = new Site("the field equipment");
    private final Site.Socket sip =
        site.open(0, (message, at) -> received(UTF_8.decode(message).toString()));
    private final Site.Socket rtp = site.open(0, (packet, at) -> {});
    private final Mailbox<String> answers = new Mailbox<>("the caller");
    private final InetSocketAddress issi = new InetSocketAddress(LOOPBACK, testbed.issiPort());

    Caller(String host) throws IOException {
      this.host = host;
    }

    private void received(String message) {
      if (message.startsWith("REGISTER")) {
        send(
            "SIP/2.0 200 OK"
                + message
                    .substring(message.indexOf("\r\n"))
                    .replaceFirst("(?m)^To: .*", "$0;tag=1"));
      } else if (message.startsWith("SIP/2.0 200") && message.contains("m=audio")) {
        answers.put(message);
      }
    }

    /** Each call runs from its INVITE, since the gateway answers at its own speed. */
    void play(List<Datagram> capture) throws Exception {
      List<Datagram> sent = capture.stream().filter(datagram -> isFrom(host, datagram)).toList();
      for (int first = 0, next; first < sent.size(); first = next) {
        for (next = first + 1; next < sent.size() && !text(sent.get(next)).startsWith("INVITE"); ) {
          next++;
        }
        call(text(sent.get(first)), sent.subList(first + 1, next));
      }
    }

    private void call(String invite, List<Datagram> rest) throws Exception {
      String[] parts = invite.split("\r\n\r\n", 2);
      String sdp =
          parts[1]
              .replace(host, "127.0.0.1")
              .replaceFirst("audio \\d+", "audio " + rtp.address().getPort());
      send(parts[0].replaceFirst("Length: +\\d+", "Length: " + sdp.length()) + "\r\n\r\n" + sdp);

      String ok = answers.take(PATIENCE);
      String to = ok.lines().filter(line -> line.startsWith("To:")).findFirst().orElseThrow();
      InetSocketAddress media =
          new InetSocketAddress(
              LOOPBACK, Integer.parseInt(ok.replaceFirst("(?s).*m=audio (\\d+).*", "$1")));
      CompletableFuture<Void> done = new CompletableFuture<>();
      List<TimedPacket> packets =
          rest.stream()
              .filter(datagram -> datagram.recipient().getPort() % 2 == 0) // not RTCP
              .map(datagram -> new TimedPacket(datagram.time(), datagram.payload()))
              .toList();
      site.replay(
          packets,
          packet -> {
            if (packet.get(0) < 0) { // RTP's version bits
              rtp.send(packet, media);
            } else {
              send(UTF_8.decode(packet).toString().replaceFirst("(?m)^To: .*", to));
            }
          },
          () -> done.complete(null));
      done.get(1, TimeUnit.MINUTES);
    }

    private static String text(Datagram datagram) {
      return new String(datagram.bytes(), UTF_8);
    }

    private void send(String message) {
      sip.send(UTF_8.encode(message), issi);
    }

    @Override
    public void close() {
      site.close();
    }
  }
}
