package iwf.lmr.p25;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Recorder;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;

/** SIP on a real loopback socket, with captured messages for the home. RTP and time are fake. */
@SuppressWarnings("AddressSelection") // the hosts are literals
abstract class SipFixture {
  static final String OUTSIDE = "outside-serving-rfss";

  final FakeHost host = new FakeHost();
  final Recorder heard = new Recorder();
  final Queue<String> inbox = new ArrayDeque<>();
  final DatagramSocket home = socket("127.0.0.1");

  /** Homes in the field send from another port than the one that they listen on. */
  final DatagramSocket homesOtherPort = socket("127.0.0.1");

  RadioAdapter adapter;
  Channel channel;
  volatile SocketAddress gateway;

  SipFixture() throws IOException {}

  @AfterEach
  void stop() throws InterruptedException {
    if (adapter != null) {
      var stopped = adapter.stop().toCompletableFuture();
      host.advanceMillis(1000);
      stopped.join();
    }
    home.close();
    homesOtherPort.close();
  }

  /** Returns the first REGISTER. */
  String start(String homeName, int talkgroup) throws Exception {
    open("f3.001.00001.p25dr", homeName);
    channel = adapter.join(talkgroup, heard);
    return receive();
  }

  void open(String ourName, String homeName) throws IOException {
    listen(home);
    adapter =
        new IssiProvider()
            .create(
                new FakeSettings(
                    Map.of(
                        "listen",
                        "udp://127.0.0.1:0",
                        "rfss",
                        ourName,
                        "home",
                        homeName,
                        "peer",
                        "udp://home.test:" + home.getLocalPort())));
    host.addName("home.test", home.getLocalAddress());
    adapter.start(adaptersHost());
  }

  AdapterHost adaptersHost() {
    return host;
  }

  void register(String homeName, int talkgroup) throws Exception {
    answer(start(homeName, talkgroup), captured(OUTSIDE, "SIP/2.0 200 OK", "g-access"));
    host.runUntil(host::isLinkUp);
  }

  void listen(DatagramSocket socket) {
    var reader =
        new Thread(
            () -> {
              var packet = new DatagramPacket(new byte[4096], 4096);
              try {
                while (true) {
                  socket.receive(packet);
                  gateway = packet.getSocketAddress();
                  String message = new String(packet.getData(), 0, packet.getLength(), UTF_8);
                  host.execute(() -> inbox.add(message));
                }
              } catch (IOException closed) {
                // the test is over
              }
            });
    reader.setDaemon(true);
    reader.start();
  }

  String receive() throws InterruptedException {
    host.runUntil(() -> !inbox.isEmpty());
    return inbox.remove();
  }

  void answer(String request, String response) throws IOException {
    for (String name : List.of("Via", "From", "Call-ID", "CSeq")) {
      response = withHeader(response, name, request);
    }
    send(response);
  }

  void send(String message) throws IOException {
    send(homesOtherPort, message);
  }

  void send(DatagramSocket from, String message) throws IOException {
    byte[] bytes = message.getBytes(UTF_8);
    from.send(new DatagramPacket(bytes, bytes.length, gateway));
  }

  static DatagramSocket socket(String address) throws IOException {
    return new DatagramSocket(new InetSocketAddress(address, 0));
  }

  static String captured(String capture, String start) {
    return captured(capture, start, "");
  }

  static String captured(String capture, String start, String holding) {
    return Pcap.read(Samples.path("lmr/issi-" + capture + ".pcap")).stream()
        .map(datagram -> new String(datagram.bytes(), UTF_8))
        .filter(message -> message.startsWith(start) && message.contains(holding))
        .findFirst()
        .orElseThrow();
  }

  /** A message's lines in any order, without what differs from one message to the next. */
  static Set<String> essentials(String message) {
    String varying = "(Call-ID|Timestamp|Content-Length|o=).*";
    String optional = message.startsWith("BYE") ? "(Contact|Accept).*" : "";
    return message
        .lines()
        .filter(line -> !line.matches(varying) && !line.matches(optional))
        .map(line -> line.replaceAll("(tag=|branch=|audio )\\w+", "$1"))
        .collect(Collectors.toSet());
  }

  static String firstLine(String message) {
    return message.lines().findFirst().orElseThrow();
  }

  static String header(String message, String name) {
    return message
        .lines()
        .filter(line -> line.startsWith(name + ": "))
        .findFirst()
        .orElseThrow()
        .substring(name.length() + 2);
  }

  static String withHeader(String message, String name, String source) {
    String line = "\n" + name + ": ";
    return message.replace(line + header(message, name), line + header(source, name));
  }
}
