package iwf.fuzz;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.svxlink.SvxLinkProvider;
import iwf.lmr.testkit.FakeHost;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

class SvxLinkFuzzTest extends AdapterFuzz {
  private static final String NODE = "0005" + "4e4f444531";

  @Override
  AdapterProvider provider() {
    return new SvxLinkProvider();
  }

  @Override
  Map<String, String> settings() {
    return Map.of("peer", "tcp://peer.test:5006", "callsign", "N0CALL", "password", "fuzz");
  }

  @Override
  void logIn(FakeHost host) {
    host.connections().get(0).accept();
  }

  /** Way 0 is UDP, and way 1 the TCP stream. */
  @Override
  void deliver(FakeHost host, int way, byte[] message) {
    if (way == 0) {
      List.copyOf(host.openSockets()).forEach(socket -> host.deliver(message, PEER, socket));
    } else if (!host.connections().get(0).isClosed()) {
      host.connections().get(0).deliver(message);
    }
  }

  @Override
  protected List<byte[]> samples() {
    return List.of(
        session("0003533136", "0280" + "22".repeat(640)),
        session("00044f505553", "0003" + "48ffff"));
  }

  private static byte[] session(String codec, String audio) {
    byte[] tcp =
        series(
            1,
            hex(
                told("000a0014" + "75".repeat(20)),
                told("000c"),
                told("0064" + "00000001" + "0001" + NODE + "0001" + codec),
                told("0068" + NODE)));
    byte[] udp = series(0, hex("000100010000", "006500010001" + audio, "006600010002"));
    return ByteBuffer.allocate(tcp.length + udp.length).put(tcp).put(udp).array();
  }

  private static String told(String message) {
    return "%08x".formatted(message.length() / 2) + message;
  }
}
