package iwf.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Recorder;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A whole adapter on a fake host, which has no real socket. An input is a series of messages from
 * its peer, each after a pause in milliseconds (1 octet), its way (1) and its length (2).
 */
abstract class AdapterFuzz extends ParserFuzz {
  static final InetSocketAddress OURS =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 5004);
  static final InetSocketAddress PEER =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 5006);
  static final int TALKGROUP = 1;

  abstract AdapterProvider provider();

  /** Besides {@code listen} and {@code peer}. */
  Map<String, String> settings() {
    return Map.of();
  }

  void logIn(FakeHost host) {}

  void deliver(FakeHost host, int way, byte[] message) {
    host.deliver(message, PEER, OURS);
  }

  /** Whether any voice came of it. */
  @Override
  protected boolean takes(byte[] input) throws IOException {
    FakeHost host = new FakeHost();
    Recorder heard = new Recorder();
    RadioAdapter adapter = start(host);
    adapter.join(TALKGROUP, heard);
    host.advanceMillis(0);
    logIn(host);
    for (ByteBuffer in = ByteBuffer.wrap(input); in.remaining() >= 4; ) {
      host.advanceMillis(in.get() & 0xFF);
      int way = in.get() & 1;
      byte[] message = new byte[Math.min(in.getChar(), in.remaining())];
      in.get(message);
      deliver(host, way, message);
    }
    host.advanceMillis(2000);
    var stopped = adapter.stop().toCompletableFuture();
    host.advanceMillis(2000);
    assertTrue(stopped.isDone(), "it did not stop");
    assertEquals(Set.of(), host.openSockets());
    return !heard.frames().isEmpty();
  }

  private RadioAdapter start(FakeHost host) throws IOException {
    Map<String, String> keys =
        new HashMap<>(Map.of("listen", "udp://127.0.0.1:5004", "peer", "udp://peer.test:5006"));
    keys.putAll(settings());
    host.addName("peer.test", PEER.getAddress());
    RadioAdapter adapter = provider().create(new FakeSettings(keys));
    adapter.start(host);
    return adapter;
  }

  static byte[] series(int way, List<byte[]> messages) {
    ByteBuffer out = ByteBuffer.allocate(messages.stream().mapToInt(one -> one.length + 4).sum());
    messages.forEach(one -> out.put((byte) 20).put((byte) way).putChar((char) one.length).put(one));
    return out.array();
  }

  static byte[] rtp(int type, int sequence, byte[] payload) {
    ByteBuffer packet = ByteBuffer.allocate(RtpHeader.SIZE + payload.length);
    new RtpHeader(false, type, sequence, 160 * sequence, 7).write(packet);
    return packet.put(payload).array();
  }
}
