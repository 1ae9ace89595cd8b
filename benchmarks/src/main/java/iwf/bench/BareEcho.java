package iwf.bench;

import iwf.lab.site.Site;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Bounces a datagram off another thread every 20 ms, with no gateway. It shows how much of a delay
 * that was measured at the same time is the machine's own.
 */
final class BareEcho implements AutoCloseable {
  private final Site near = new Site("echo, near end");
  private final Site far = new Site("echo, far end");
  private final List<Long> delays = new CopyOnWriteArrayList<>();
  private final Site.Socket origin =
      near.open(0, (packet, at) -> delays.add(at - packet.getLong()));
  private final Site.Socket mirror = far.open(0, (packet, at) -> reflect(packet));

  BareEcho() throws IOException {
    ping();
  }

  List<Long> delays() {
    return List.copyOf(delays);
  }

  private void ping() {
    origin.send(
        ByteBuffer.allocate(Long.BYTES).putLong(System.nanoTime()).flip(), mirror.address());
    near.schedule(VoiceFrame.DURATION, this::ping);
  }

  private void reflect(ByteBuffer packet) {
    mirror.send(packet, origin.address());
  }

  @Override
  public void close() {
    near.close();
    far.close();
  }
}
