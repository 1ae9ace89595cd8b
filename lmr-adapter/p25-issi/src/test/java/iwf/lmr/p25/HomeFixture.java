package iwf.lmr.p25;

import static iwf.lmr.p25.SipFixture.captured;
import static iwf.lmr.p25.SipFixture.firstLine;
import static iwf.lmr.p25.SipFixture.header;
import static iwf.lmr.p25.SipFixture.withHeader;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.Channel;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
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
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;

/**
 * The adapter as a home. Its serving RFSSs send the SIP of NIST's capture over loopback. RTP and
 * time are fake.
 */
@SuppressWarnings("AddressSelection") // the hosts are literals
abstract class HomeFixture {
  static final String HOME = "f1.002.00002.p25dr";
  static final String F2 = "f2.001.00001.p25dr";
  static final String F3 = "f3.001.00001.p25dr";

  final FakeHost host = new FakeHost();
  final Recorder heard = new Recorder();
  final Recorder answers = new Recorder();
  private final List<Serving> all = new ArrayList<>();
  private final List<Datagram> sent = new ArrayList<>();
  RadioAdapter adapter;
  Channel channel;
  Serving f2;
  Serving f3;
  private int requests;

  /** Both RFSSs have registered talkgroup 1. */
  void start() throws Exception {
    open();
    f2.register();
    f3.register();
  }

  void open() throws Exception {
    f2 = new Serving(F2, 25006);
    f3 = new Serving(F3, 25000);
    open(HOME, 1);
  }

  /** Each RFSS has had our first query. */
  void open(String name, int talkgroup) throws Exception {
    var values =
        new HashMap<>(
            Map.of(
                "role",
                "home",
                "listen",
                "udp://127.0.0.1:0",
                "rfss",
                name,
                "query_every",
                "1m",
                "max_talk",
                "5s"));
    for (int i = 0; i < all.size(); i++) {
      values.put("serving." + i + ".rfss", all.get(i).name);
      values.put("serving." + i + ".peer", "udp://peer.test:" + all.get(i).socket.getLocalPort());
    }
    var settings = new FakeSettings(values);
    adapter = new IssiProvider().create(settings);
    assertEquals(Map.of(), settings.faults());
    host.addName("peer.test", InetAddress.getLoopbackAddress());
    adapter.start(host);
    channel = adapter.join(talkgroup, heard);
    for (Serving rfss : all) {
      rfss.query = rfss.await("REGISTER");
    }
  }

  /** F3 has called, and F2 has answered. */
  void startCall() throws Exception {
    start();
    f3.call(false);
    f2.answer();
  }

  @AfterEach
  void stop() {
    if (adapter != null) {
      adapter.stop().toCompletableFuture().join();
    }
    all.forEach(rfss -> rfss.socket.close());
  }

  final class Serving {
    final String name;
    final InetSocketAddress rtp;
    final DatagramSocket socket = SipFixture.socket("127.0.0.1");
    private final List<String> inbox = new ArrayList<>();
    private final Set<String> seen = new HashSet<>();
    String query;
    InetSocketAddress homeRtp;
    private volatile SocketAddress home;
    private String callAccepted;
    private int sequence;

    Serving(String name, int rtpPort) throws IOException {
      this.name = name;
      this.rtp = new InetSocketAddress("127.0.0.1", rtpPort);
      all.add(this);
      var reader = new Thread(this::read);
      reader.setDaemon(true);
      reader.start();
    }

    private void read() {
      var packet = new DatagramPacket(new byte[4096], 4096);
      try {
        while (true) {
          socket.receive(packet);
          home = packet.getSocketAddress();
          String message = new String(packet.getData(), 0, packet.getLength(), UTF_8);
          if (seen.add(message)) {
            host.execute(() -> inbox.add(message));
          }
        }
      } catch (IOException closed) {
        // the test is over
      }
    }

    /** Takes the oldest message that matches at its start. Retransmissions are left out. */
    String await(String start) throws InterruptedException {
      Predicate<String> wanted = message -> Pattern.compile(start).matcher(message).lookingAt();
      host.runUntil(() -> inbox.stream().anyMatch(wanted));
      String message = inbox.stream().filter(wanted).findFirst().orElseThrow();
      inbox.remove(message);
      return message;
    }

    void send(String message) throws IOException {
      byte[] bytes = message.getBytes(UTF_8);
      socket.send(new DatagramPacket(bytes, bytes.length, home));
    }

    /** Returns the final response. */
    String ask(String request) throws Exception {
      send(request);
      return await("SIP/2.0 [2-6]");
    }

    /** One of F3's captured requests, made new and this RFSS's. */
    String request(String start) {
      return captured("group-call", start, "UDP " + F3)
          .replace(F3, name)
          .replace("audio 25000", "audio " + rtp.getPort())
          .replaceAll("(branch=z9hG4bK|Call-ID: )", "$1" + ++requests + "x");
    }

    String register() throws Exception {
      return ask(request("REGISTER sip:f1"));
    }

    String invite(boolean emergency) {
      return request("INVITE").replace("4;a", emergency ? "4;e" : "4;a");
    }

    void call(boolean emergency) throws Exception {
      call(invite(emergency));
      send(PacketType.HEARTBEAT, 0);
    }

    String call(String invite) throws Exception {
      callAccepted = ask(invite);
      assertEquals("SIP/2.0 200 OK", firstLine(callAccepted));
      homeRtp = media(callAccepted);
      send(
          inCall("ACK")
              .replace("CSeq: 1 ACK", "CSeq: " + header(invite, "CSeq").replace("INVITE", "ACK")));
      settle();
      return callAccepted;
    }

    /** A request in the call that this RFSS placed. */
    String inCall(String method) {
      String request = request(method.equals("BYE") ? "ACK" : method).replace("ACK", method);
      for (String field : List.of("From", "To", "Call-ID")) {
        request = withHeader(request, field, callAccepted);
      }
      return method.equals("ACK") ? request : request.replace("CSeq: 1", "CSeq: " + requests);
    }

    /** Accepts the home's next INVITE, and returns it. */
    String answer() throws Exception {
      String invite = await("INVITE");
      respond(invite, "200 OK");
      await("ACK");
      homeRtp = media(invite);
      send(PacketType.HEARTBEAT, 0);
      return invite;
    }

    void respond(String request, String status) throws IOException {
      String response =
          captured("group-call", "SIP/2.0 200", "audio 25006")
              .replace("200 OK", status)
              .replace("audio 25006", "audio " + rtp.getPort());
      for (String field : List.of("Via", "From", "Call-ID", "CSeq")) {
        response = withHeader(response, field, request);
      }
      send(header(request, "To").contains("tag=") ? withHeader(response, "To", request) : response);
    }

    /** Returns, with what is left in the inbox, once the home has dealt with all that we sent. */
    List<String> settle() throws Exception {
      ask(request("REGISTER sip:f1").replaceAll("(Contact|Expires): .*\r\n", ""));
      return inbox.stream().map(message -> message.split(" ", 2)[0]).toList();
    }

    void send(PacketType type, int tsn) {
      send(PttPacket.of(type, tsn));
    }

    void send(PttPacket packet) {
      ByteBuffer bytes = packet.toBytes(new RtpHeader(false, 100, sequence++, 0, 2));
      host.deliver(new Datagram(Duration.ZERO, rtp, homeRtp, bytes).bytes(), rtp, homeRtp);
    }

    void ask(int tsn, int unit) {
      send(request(tsn, unit, 4));
    }

    PttPacket request(int tsn, int unit, int level) {
      return PttPacket.of(PacketType.REQUEST, tsn)
          .withTalker(new ControlWord(1, 1, unit, false, level));
    }

    /** Sends frames {@code from} up to {@code to} of a transmission, 20 ms apart. */
    void talk(int tsn, int unit, int from, int to) {
      for (int i = from; i < to; i++) {
        send(Bench.progress(tsn, unit, i));
        host.advanceMillis(20);
      }
    }

    /** The RTP that it has been sent since this was last asked. */
    List<Datagram> take() {
      sent.addAll(host.takeSent());
      Predicate<Datagram> ours = datagram -> datagram.recipient().getPort() == rtp.getPort();
      List<Datagram> taken = sent.stream().filter(ours).toList();
      sent.removeIf(ours);
      return taken;
    }

    String takeFloor() {
      return story(take());
    }
  }

  static PttPacket packet(Datagram datagram) {
    return PttPacket.read(datagram.payload().position(RtpHeader.SIZE));
  }

  /** Types and TSNs, with runs counted, but for the link's heartbeats. */
  static String story(List<Datagram> datagrams) {
    List<String> story = new ArrayList<>();
    String last = "";
    int run = 0;
    for (Datagram datagram : datagrams) {
      PttPacket packet = packet(datagram);
      String line =
          packet.type()
              + (packet.muted() ? " muted " : " ")
              + packet.tsn()
              + (packet.isEmergency() ? "!" : "");
      if (line.equals(last)) {
        story.set(story.size() - 1, line + " x" + ++run);
      } else if (packet.tsn() != 0) {
        story.add(line);
        last = line;
        run = 1;
      }
    }
    return String.join(", ", story);
  }

  static InetSocketAddress media(String message) {
    return new InetSocketAddress(
        "127.0.0.1", Integer.parseInt(message.replaceAll("(?s).*m=audio (\\d+).*", "$1")));
  }
}
