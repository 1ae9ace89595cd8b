package iwf.bench.micro;

import iwf.media.rtp.RtpHeader;
import iwf.media.srtp.Guard;
import iwf.media.srtp.Srtp;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * One packet of group speech at 12.65 kbit/s. No packet opens twice, so opening is timed with
 * sealing.
 */
@State(Scope.Thread)
public class SrtpBenchmark {
  private final List<SharedKey> gmks = List.of(SharedKey.random(SharedKey.Purpose.GMK));
  private final Guard sender = guard("sender");
  private final Guard receiver = guard("receiver");
  private final ByteBuffer packet = ByteBuffer.allocate(RtpHeader.SIZE + 33).put(0, (byte) 0x80);
  private char sequence;

  private Guard guard(String identity) {
    return Srtp.forFreshKeys()
        .speech(
            new MediaPolicy.Group(gmks, identity),
            fault -> {
              throw new IllegalStateException(fault.cause());
            });
  }

  @Benchmark
  public ByteBuffer srtpSeal() {
    return Objects.requireNonNull(sender.seal(packet.putChar(2, sequence++), 0));
  }

  @Benchmark
  public ByteBuffer srtpSealAndOpen() {
    return Objects.requireNonNull(receiver.open(srtpSeal(), 0));
  }
}
