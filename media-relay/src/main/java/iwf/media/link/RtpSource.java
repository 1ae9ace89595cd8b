package iwf.media.link;

import iwf.lmr.api.AdapterThread;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;

/** Numbers and stamps the RTP that an adapter sends, on a clock of 8 kHz (RFC 3550 5.1). */
public final class RtpSource {
  private static final long NANOS_PER_SAMPLE = 125_000;

  private final AdapterThread clock;
  private final long born;
  private final int ssrc = ThreadLocalRandom.current().nextInt();
  private final int firstTimestamp = ThreadLocalRandom.current().nextInt();
  private int sequence = ThreadLocalRandom.current().nextInt();
  private long samples;

  public RtpSource(AdapterThread clock) {
    this.clock = clock;
    this.born = clock.nanoTime();
  }

  public int ssrc() {
    return ssrc;
  }

  /** Moves the timestamp over a pause. It never goes back, even after speech was sent in haste. */
  public void resume() {
    samples = Math.max(samples, (clock.nanoTime() - born) / NANOS_PER_SAMPLE);
  }

  /** The next packet, whose payload lasts so many samples. */
  public ByteBuffer packet(int payloadType, boolean marker, byte[] payload, int duration) {
    ByteBuffer out = ByteBuffer.allocate(RtpHeader.SIZE + payload.length);
    new RtpHeader(marker, payloadType, sequence++, firstTimestamp + (int) samples, ssrc).write(out);
    samples += duration;
    return out.put(payload).flip();
  }
}
