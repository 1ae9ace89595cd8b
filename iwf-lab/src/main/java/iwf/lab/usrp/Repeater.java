package iwf.lab.usrp;

import iwf.lab.radio.Heard;
import iwf.lab.radio.Radios;
import iwf.lab.site.Event;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.usrp.UsrpPacket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A simulated analog repeater, which speaks USRP on loopback. Any thread may call it.
 *
 * <pre>{@code
 * try (Repeater repeater = Repeater.start(gatewayPort)) {
 *   // Start a gateway that listens on gatewayPort, and whose peer is repeater.port().
 *   List<Long> sentAt = repeater.talk(frames).get();
 *   Heard reply = repeater.awaitHeard(Duration.ofSeconds(10));
 * }
 * }</pre>
 */
public final class Repeater implements AutoCloseable {
  private final Site site = new Site("the repeater");
  private final Radios radios = new Radios(site);
  private final InetSocketAddress gateway;
  private final Site.Socket socket;
  private Radios.@Nullable Recording hearing;
  private int sequence;

  private Repeater(int gatewayPort, int port) throws IOException {
    this.gateway = new InetSocketAddress(InetAddress.getLoopbackAddress(), gatewayPort);
    this.socket = site.open(port, this::received);
  }

  /** Starts on a free port. The gateway listens, or will, on {@code gatewayPort}. */
  public static Repeater start(int gatewayPort) throws IOException {
    return start(gatewayPort, 0);
  }

  /** Starts on a given port, such as that of a repeater that has been closed. */
  public static Repeater start(int gatewayPort, int port) throws IOException {
    return new Repeater(gatewayPort, port);
  }

  /** The port for the gateway's {@code peer} setting. */
  public int port() {
    return socket.address().getPort();
  }

  /** Adds a listener. It runs on the repeater's thread, and must not block. */
  public void onEvent(Consumer<Event> listener) {
    site.onEvent(listener);
  }

  /**
   * A radio talks in real time, starting now, and then unkeys.
   *
   * @param frames of {@link Codec#PCM_8K}
   * @return when each frame was sent; complete once the radio has stopped
   */
  public CompletableFuture<List<Long>> talk(List<VoiceFrame> frames) {
    return talk(frames, 1);
  }

  /** As {@link #talk(List)}, with so many release packets: 0 for a lost one, or 2 for a copy. */
  public CompletableFuture<List<Long>> talk(List<VoiceFrame> frames, int releases) {
    if (!frames.stream().allMatch(frame -> frame.codec().equals(Codec.PCM_8K))) {
      throw new IllegalArgumentException("a repeater talks in " + Codec.PCM_8K.name());
    }
    var talk = new Talk(List.copyOf(frames), releases);
    site.execute(talk::keyUp);
    return talk.done;
  }

  /** Sends captured packets byte for byte, with their own spacing. */
  public CompletableFuture<Void> replay(List<TimedPacket> packets) {
    CompletableFuture<Void> done = site.promise();
    site.replay(packets, packet -> socket.send(packet, gateway), () -> done.complete(null));
    return done;
  }

  /** Takes the oldest finished transmission from the gateway, waiting for one if need be. */
  public Heard awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    return radios.awaitHeard(timeout);
  }

  /** Vanishes, as in a power cut. A talk that is under way is cancelled. */
  @Override
  public void close() {
    site.close();
  }

  private void received(ByteBuffer datagram, long arrival) {
    UsrpPacket packet = UsrpPacket.read(datagram);
    if (packet == null) {
      return;
    }
    if (packet.keyed() && packet.voice() != null) {
      if (hearing == null) {
        hearing = radios.record(0, Talker.UNKNOWN, () -> hearing = null);
      }
      hearing.add(packet.voice(), arrival);
    } else if (hearing != null) {
      hearing.finish(true);
      hearing = null;
    }
  }

  private final class Talk {
    final CompletableFuture<List<Long>> done = site.promise();
    private final List<VoiceFrame> frames;
    private final int releases;
    private final List<Long> sentAt = new ArrayList<>();

    Talk(List<VoiceFrame> frames, int releases) {
      this.frames = frames;
      this.releases = releases;
    }

    void keyUp() {
      site.report(Kind.KEYED, "a radio keys the repeater");
      next(System.nanoTime());
    }

    private void next(long due) {
      if (sentAt.size() < frames.size()) {
        ByteBuffer packet = UsrpPacket.voice(sequence++, frames.get(sentAt.size())).toBytes();
        sentAt.add(System.nanoTime());
        socket.send(packet, gateway);
        long nextDue = due + VoiceFrame.DURATION.toNanos();
        site.at(nextDue, () -> next(nextDue));
        return;
      }
      for (int i = 0; i < releases; i++) {
        socket.send(UsrpPacket.release(sequence++).toBytes(), gateway);
      }
      site.report(
          Kind.UNKEYED, releases > 0 ? "the radio unkeys" : "the radio stops with no unkey");
      done.complete(List.copyOf(sentAt));
    }
  }
}
