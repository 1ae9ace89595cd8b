package iwf.lmr.roip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Recorder;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The box's SIP is written out by hand, and sent over loopback. The clock is fake. */
class SipLinkTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String ALAW = "m=audio 4000 RTP/AVP 8 101\n";

  private final FakeHost host = new FakeHost();
  private final BlockingQueue<String> received = new LinkedBlockingQueue<>();
  private DatagramSocket box;
  private InetSocketAddress gateway;
  private RadioAdapter adapter;
  private Channel channel;
  private int branch;

  private void start(String key, String value) throws Exception {
    box = new DatagramSocket(0, LOOPBACK);
    try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
      gateway = new InetSocketAddress(LOOPBACK, free.getLocalPort());
    }
    new Thread(this::listen).start();
    host.addName("box", LOOPBACK);
    Map<String, String> keys = new HashMap<>(Map.of("link", "sip", key, value));
    keys.put("listen", "udp://127.0.0.1:" + gateway.getPort());
    keys.put("peer", "udp://box:" + box.getLocalPort());
    adapter = new RoipProvider().create(new FakeSettings(keys));
    adapter.start(host);
    channel = adapter.join(1, new Recorder());
    host.advanceMillis(0);
  }

  @AfterEach
  void stop() {
    CompletableFuture<Void> stopped = adapter.stop().toCompletableFuture();
    host.advanceMillis(500);
    stopped.join();
    box.close();
  }

  private void listen() {
    try {
      while (true) {
        var packet = new DatagramPacket(new byte[4096], 4096);
        box.receive(packet);
        received.add(new String(packet.getData(), 0, packet.getLength(), UTF_8).replace("\r", ""));
        host.execute(() -> {});
      }
    } catch (IOException closed) {
      received.clear();
    }
  }

  private String expect(String start, String containing) throws InterruptedException {
    Predicate<String> wanted = text -> text.startsWith(start) && text.contains(containing);
    host.runUntil(() -> received.stream().anyMatch(wanted));
    String found = received.stream().filter(wanted).findFirst().orElseThrow();
    received.removeIf(found::equals);
    return found;
  }

  private static String line(String message, String header) {
    return message.lines().filter(one -> one.startsWith(header + ":")).findFirst().orElseThrow()
        + "\n";
  }

  private void send(String head, String media) throws IOException {
    String body =
        media.isEmpty()
            ? ""
            : "v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\n" + media;
    body = body.replace("\n", "\r\n");
    head +=
        "Contact: <sip:radio@127.0.0.1>\n"
            + (body.isEmpty() ? "" : "Content-Type: application/sdp\n");
    byte[] bytes =
        (head.replace("\n", "\r\n") + "Content-Length: " + body.length() + "\r\n\r\n" + body)
            .getBytes(UTF_8);
    box.send(new DatagramPacket(bytes, bytes.length, gateway));
  }

  private void request(String method, String call, int cseq, String to, String media)
      throws IOException {
    send(
        """
        %s sip:iwf@127.0.0.1 SIP/2.0
        Via: SIP/2.0/UDP 127.0.0.1:%d;branch=z9hG4bK%d
        Max-Forwards: 70
        From: <sip:radio@127.0.0.1>;tag=box
        Call-ID: %s
        CSeq: %d %s
        """
                .formatted(method, box.getLocalPort(), branch++, call, cseq, method)
            + to,
        media);
  }

  private String invite(String call, String media, int status) throws Exception {
    request("INVITE", call, 1, "To: <sip:iwf@127.0.0.1>\n", media);
    return expect("SIP/2.0 " + status, call);
  }

  private void respond(String request, int status, String media) throws IOException {
    String to = line(request, "To");
    send(
        "SIP/2.0 "
            + status
            + " Said\n"
            + line(request, "Via")
            + line(request, "From")
            + line(request, "Call-ID")
            + line(request, "CSeq")
            + (to.contains("tag=") ? to : to.strip() + ";tag=box\n"),
        media);
  }

  /** The port and the payload type of our voice. */
  private List<Integer> route() {
    channel.transmit(Talker.UNKNOWN, new Recorder()).send(VoiceFrame.lost(Codec.PCMU));
    Datagram sent = host.takeSent().get(0);
    return List.of(sent.recipient().getPort(), RtpHeader.read(sent.payload()).payloadType());
  }

  @Test
  void answersInTheBoxsLawDeclinesOtherStreamsAndFollowsAHold() throws Exception {
    start("user", "iwf");
    String ok = invite("first", "m=video 4002 RTP/AVP 96\n" + ALAW, 200);
    assertTrue(ok.contains("m=video 0 RTP/AVP 96\nm=audio 20002 RTP/AVP 8\n"), ok);
    assertEquals(List.of(4000, 8), route());
    request("ACK", "first", 1, line(ok, "To"), "");

    request("INVITE", "first", 2, line(ok, "To"), ALAW + "a=sendonly\n");
    expect("SIP/2.0 200", "a=recvonly");
    assertEquals("the box has put the call on hold", host.linkDownCause());
  }

  @Test
  void keepsItsCallWhenABadOneIsRefusedAndGivesItUpForAGoodOne() throws Exception {
    start("user", "iwf");
    request("ACK", "first", 1, line(invite("first", ALAW, 200), "To"), "");
    assertTrue(invite("second", "m=audio 4004 RTP/AVP 18\n", 488).contains("no G.711"));
    assertEquals(List.of(4000, 8), route());

    String offer = invite("third", "", 200);
    assertTrue(offer.contains("RTP/AVP 0 8\n"), offer);
    expect("BYE", "first");
    request("ACK", "third", 1, line(offer, "To"), "m=audio 4006 RTP/AVP 0\n");
    request("OPTIONS", "third", 2, line(offer, "To"), "");
    expect("SIP/2.0 200", "2 OPTIONS");
    assertEquals(List.of(4006, 0), route());
  }

  @Test
  void callsAgainAfterARefusalAndAfterTheBoxHasForgottenTheCall() throws Exception {
    start("call", "radio");
    respond(expect("INVITE sip:radio@127.0.0.1:", ""), 486, "");
    host.runUntil(() -> host.linkDownCause().equals("the box refuses the call with SIP 486"));
    host.advanceMillis(1000);
    respond(expect("INVITE", ""), 200, ALAW);
    host.runUntil(host::isLinkUp);

    host.advanceMillis(10_000);
    respond(expect("INVITE", "tag=box"), 481, "");
    host.runUntil(() -> host.linkDownCause().equals("the box has forgotten the call"));
    host.advanceMillis(1000);
    respond(expect("INVITE", "CSeq: 1 "), 200, "m=audio 4008 RTP/AVP 0\n");
    host.runUntil(host::isLinkUp);
    assertEquals(List.of(4008, 0), route());

    host.advanceMillis(14_000);
    assertFalse(host.isLinkUp());
    assertEquals("the box does not answer", host.linkDownCause());
  }
}
