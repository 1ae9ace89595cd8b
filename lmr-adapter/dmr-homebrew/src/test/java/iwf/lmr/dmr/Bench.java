package iwf.lmr.dmr;

import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.LinkControl;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.dmr.wire.StreamWriter;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Recorder;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The adapter on a fake host, with talkgroup 201 on slot 1 and 202 on slot 2. */
abstract class Bench {
  static final InetSocketAddress GATEWAY = address(62030);
  static final InetSocketAddress FAR = address(62031);
  static final int ID = 312_000;
  static final Route FIRE = new Route(1, false, 1001, 201);
  static final Route EMS = new Route(2, false, 1003, 202);

  final FakeHost host = new FakeHost();
  final Recorder fire = new Recorder();
  final Recorder ems = new Recorder();
  RadioAdapter adapter;
  Channel toFire;
  Channel toEms;

  static InetSocketAddress address(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  void start(String... more) throws IOException {
    Map<String, String> keys = new HashMap<>();
    keys.putAll(
        Map.of(
            "listen",
            "udp://127.0.0.1:62030",
            "peer",
            "udp://master.test:62031",
            "password",
            "homebrew"));
    keys.putAll(
        Map.of(
            "id", "" + ID, "callsign", "W1ABC", "slots.0.talkgroup", "201", "slots.0.slot", "1"));
    for (int i = 0; i < more.length; i += 2) {
      keys.put(more[i], more[i + 1]);
    }
    adapter = new HomebrewProvider().create(new FakeSettings(keys));
    adapter.start(host);
    toFire = adapter.join(201, fire);
    toEms = adapter.join(202, ems);
  }

  void logIn(String... more) throws IOException {
    host.addName("master.test", FAR.getAddress());
    start(more);
    host.advanceMillis(0);
    for (int step = 0; step < 3; step++) {
      deliver(Message.RPTACK.with(ID), FAR);
    }
    assertTrue(host.isLinkUp());
    host.takeSent();
  }

  void deliver(ByteBuffer datagram, InetSocketAddress sender) {
    byte[] bytes = new byte[datagram.limit()];
    datagram.get(0, bytes);
    host.deliver(bytes, sender, GATEWAY);
  }

  /** A burst each 60 ms. */
  void play(List<Dmrd> packets) {
    for (Dmrd packet : packets) {
      deliver(packet.toBytes(ID), FAR);
      host.advanceMillis(60);
    }
  }

  /** Lets time pass while the master answers pings. */
  void idle(int seconds) {
    for (int i = 0; i < seconds; i++) {
      deliver(Message.MSTPONG.with(ID), FAR);
      host.advanceMillis(1000);
    }
  }

  /** Two headers, six bursts for each superframe, and a terminator. */
  static List<Dmrd> call(
      Route route, boolean emergency, boolean privacy, String alias, int superframes) {
    List<Dmrd> packets = new ArrayList<>();
    StreamWriter writer =
        new StreamWriter(
            route, 1, LinkControl.voice(route, emergency, privacy), alias, packets::add);
    speech(18 * superframes).forEach(writer::add);
    writer.end();
    return packets;
  }

  static List<Dmrd> call(Route route, int superframes) {
    return call(route, false, false, "", superframes);
  }

  static List<VoiceFrame> speech(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> VoiceFrame.of(Codec.AMBE2, ByteBuffer.allocate(9).putInt(i).array()))
        .toList();
  }

  List<Dmrd> sentBursts() {
    return host.takeSent().stream()
        .map(sent -> Dmrd.read(sent.payload()))
        .filter(Objects::nonNull)
        .toList();
  }

  /** The kind of each packet sent, and its recipient's port. */
  String sent() {
    return host.takeSent().stream()
        .map(sent -> Message.of(sent.payload()) + ">" + sent.recipient().getPort())
        .collect(Collectors.joining(" "));
  }

  static List<Datagram> capture(String name, int from) {
    return Pcap.read(Samples.path("lmr/homebrew-" + name + ".pcap")).stream()
        .filter(one -> one.sender().getPort() == from)
        .toList();
  }
}
