package iwf.lab.adapters;

import iwf.lab.radio.Heard;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import iwf.media.rtp.RtpHeader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** What the simulated systems need to stand in the adapter contract. */
public final class Simulators {
  private Simulators() {}

  public static Speech speech(Heard heard) {
    return new Speech(heard.talkgroup(), heard.talker(), heard.frames(), heard.ended());
  }

  public static String udp(int port) {
    return "udp://127.0.0.1:" + port;
  }

  public static <T> T await(Future<T> step) throws Exception {
    return step.get(SimulatedSystem.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  /** Sends one payload every 20 ms. */
  static Future<?> play(Site site, List<byte[]> payloads, Consumer<ByteBuffer> send) {
    List<TimedPacket> packets =
        IntStream.range(0, payloads.size())
            .mapToObj(
                i ->
                    new TimedPacket(
                        VoiceFrame.DURATION.multipliedBy(i), ByteBuffer.wrap(payloads.get(i))))
            .toList();
    CompletableFuture<Void> done = site.promise();
    site.replay(packets, send, () -> done.complete(null));
    return done;
  }

  /** A packet of 20 ms at 8 kHz. */
  static ByteBuffer rtp(int payloadType, int sequence, int ssrc, ByteBuffer payload) {
    ByteBuffer packet = ByteBuffer.allocate(RtpHeader.SIZE + payload.remaining());
    new RtpHeader(false, payloadType, sequence, 160 * sequence, ssrc).write(packet);
    return packet.put(payload).flip();
  }
}
