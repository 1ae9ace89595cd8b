package iwf.media.mcptt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.NetUtil;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.media.FloorOptions;
import iwf.core.media.RemoteMedia;
import iwf.media.floor.FloorCodec;
import iwf.media.srtp.Guard;
import iwf.media.srtp.Srtp;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Whose packets a leg takes, and where its own go. */
class SourceTest {
  private static final InetSocketAddress SPEECH = at("192.0.2.1", 4000);
  private static final InetSocketAddress FLOOR = at("192.0.2.1", 5000);
  private static final InetSocketAddress NAT = at("198.51.100.1", 61000);
  private static final InetSocketAddress NAT_AGAIN = at("198.51.100.1", 62000);
  private static final InetSocketAddress STRANGER = at("203.0.113.1", 4000);
  private static final MediaPolicy.Floor KEY =
      new MediaPolicy.Floor(SharedKey.random(SharedKey.Purpose.SPK), 6);
  private static final FloorPacket RELEASE = FloorPacket.of(new FloorMessage.Release(null));

  private record Sent(boolean floor, ByteBuffer datagram, InetSocketAddress to, long millis) {}

  private final Bench bench = new Bench();
  private final List<Sent> sent = new ArrayList<>();
  private final Bench.Phone events = bench.new Phone();
  private final Guard farEnd = Srtp.forFreshKeys().floor(KEY, ssrc -> true, fault -> {});
  private final McpttLine line =
      new McpttLine(
          bench.context,
          Srtp.forFreshKeys(),
          new McpttLine.Sockets() {
            @Override
            public InetSocketAddress speechAddress() {
              return Bench.PEER;
            }

            @Override
            public InetSocketAddress floorAddress() {
              return Bench.PEER;
            }

            @Override
            public void send(boolean floor, ByteBuffer datagram, InetSocketAddress recipient) {
              sent.add(new Sent(floor, copy(datagram), recipient, bench.millis()));
            }

            @Override
            public void close() {}
          },
          2);

  private static InetSocketAddress at(String host, int port) {
    return new InetSocketAddress(NetUtil.createInetAddressFromIpAddressString(host), port);
  }

  private static ByteBuffer copy(ByteBuffer datagram) {
    return ByteBuffer.allocate(datagram.remaining()).put(datagram.duplicate()).flip();
  }

  private static MediaPolicy latching(MediaPolicy.Floor key) {
    return new MediaPolicy(null, key, true, Set.of(NAT.getAddress()), false, Set.of());
  }

  private static FloorOptions floorSsrc(int ssrc) {
    return new FloorOptions(
        false, OptionalInt.empty(), false, false, OptionalInt.empty(), OptionalInt.of(ssrc));
  }

  private void connect(MediaPolicy policy, InetSocketAddress floor) {
    line.describe(floorSsrc(1));
    line.connect(
        new RemoteMedia(
            SPEECH, true, Bench.PCMU, List.of(Bench.PCMU), 1, floor, floorSsrc(2), policy),
        events);
    bench.pass(0);
  }

  private static ByteBuffer release(int ssrc) {
    ByteBuf out = Unpooled.buffer();
    FloorCodec.write(RELEASE, ssrc, out);
    return out.nioBuffer();
  }

  private boolean takes(ByteBuffer datagram, InetSocketAddress from) {
    events.floor.clear();
    line.received(true, copy(datagram), from);
    return !events.floor.isEmpty();
  }

  private InetSocketAddress recipient() {
    line.send(RELEASE);
    return sent.get(sent.size() - 1).to();
  }

  @Test
  void withoutLatchingOnlyTheNegotiatedHostAndPortAreHeard() {
    connect(null, FLOOR);

    assertFalse(takes(release(1), at("192.0.2.1", 5002)));
    assertFalse(takes(release(1), at("203.0.113.1", 5000)));
    assertTrue(takes(release(1), FLOOR));
    assertEquals(List.of("unknown-source", "unknown-source"), bench.dropped);
  }

  @Test
  void aClearFlowLatchesToAKnownHostAndMovesOnlyAfterASilence() {
    connect(latching(null), FLOOR);
    assertFalse(takes(release(1), STRANGER));
    assertFalse(takes(ByteBuffer.wrap(new byte[] {1, 2, 3}), NAT));
    assertEquals(FLOOR, recipient());

    assertTrue(takes(release(1), NAT));
    assertFalse(takes(release(1), NAT_AGAIN));
    assertEquals(NAT, recipient());

    bench.pass((int) Flow.SILENCE.toMillis());
    assertFalse(takes(release(1), STRANGER));
    assertTrue(takes(release(1), NAT_AGAIN));
    assertEquals(NAT_AGAIN, recipient());
  }

  @Test
  void aProtectedFlowFollowsOnlyTheNewestAuthenticPacket() {
    connect(latching(KEY), FLOOR);
    ByteBuffer delayed = copy(farEnd.seal(release(1), 0));
    ByteBuffer next = copy(farEnd.seal(release(1), 0));
    assertFalse(takes(release(1), NAT));
    assertEquals(FLOOR, recipient());

    assertTrue(takes(next, NAT));
    assertFalse(takes(next, STRANGER));
    assertTrue(takes(delayed, STRANGER));
    assertFalse(takes(farEnd.seal(release(3), 0), STRANGER));
    assertEquals(NAT, recipient());
    assertEquals(List.of("srtcp-malformed", "srtcp-replayed", "srtcp-other-leg"), bench.dropped);

    assertTrue(takes(farEnd.seal(release(1), 0), NAT_AGAIN));
    assertEquals(NAT_AGAIN, recipient());
  }

  @Test
  void aNewAddressInTheSdpEndsTheLatchAndARefreshDoesNot() {
    connect(latching(null), FLOOR);
    assertTrue(takes(release(1), NAT));
    connect(latching(null), FLOOR);
    assertEquals(NAT, recipient());
    connect(latching(null), at("192.0.2.1", 5002));
    assertEquals(at("192.0.2.1", 5002), recipient());
  }

  @Test
  void aReportOnSpeechNeitherLatchesNorCountsButAKeepAliveLatches() {
    connect(latching(null), FLOOR);
    String report = "80c9000100000001";
    takes(ByteBuffer.wrap(HexFormat.of().parseHex(report + "81ca00020000000101016100")), NAT_AGAIN);
    assertEquals(FLOOR, recipient());
    takes(ByteBuffer.wrap(HexFormat.of().parseHex(report)), NAT);
    assertEquals(NAT, recipient());
    assertEquals(List.of(), bench.dropped);
  }

  @Test
  void behindNatBothPortsSendAtOnceAndNeverRestForLong() {
    connect(new MediaPolicy(null, KEY, false, Set.of(), true, Set.of()), FLOOR);
    assertEquals(List.of(SPEECH, FLOOR), sent.stream().map(Sent::to).toList());
    assertTrue(FloorCodec.isKeepAlive(sent.get(1).datagram()));
    assertTrue(FloorCodec.isKeepAlive(farEnd.open(sent.get(1).datagram(), 0)));
    line.received(false, copy(sent.get(0).datagram()), SPEECH);
    assertEquals(List.of(), bench.dropped);

    bench.pass(20_100);
    line.send(RELEASE);
    bench.pass(100_000);
    for (boolean floor : List.of(false, true)) {
      long last = 0;
      for (Sent packet : sent.stream().filter(one -> one.floor() == floor).toList()) {
        assertTrue(packet.millis() - last <= McpttLine.KEEP_ALIVE.toMillis());
        last = packet.millis();
      }
      assertTrue(bench.millis() - last <= McpttLine.KEEP_ALIVE.toMillis());
    }
    line.close();
    assertTrue(bench.agenda.isEmpty());
  }
}
