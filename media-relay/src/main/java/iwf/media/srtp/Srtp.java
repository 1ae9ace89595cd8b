package iwf.media.srtp;

import iwf.media.rtp.RtpHeader;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** What all the legs of one gateway share. Any thread may call it. */
public final class Srtp {
  private static final int WARM_UP_PACKETS = 5000;

  private final Indexes indexes;
  private final History history = new History();

  public Srtp(Indexes indexes) {
    this.indexes = indexes;
  }

  /** One whose indexes start afresh, so its keys must too. */
  public static Srtp forFreshKeys() {
    AtomicLong count = new AtomicLong();
    return new Srtp(
        new Indexes() {
          @Override
          public long rolloverCounter() {
            return count.getAndIncrement();
          }

          @Override
          public long srtcpIndex(int keyId) {
            long index = count.getAndIncrement();
            return index < SavedIndexes.FIRST_SRTCP ? index : NONE;
          }
        });
  }

  public Guard speech(MediaPolicy.Speech keys, Consumer<Fault> faults) {
    return keys instanceof MediaPolicy.Group group
        ? new GroupGuard(group, indexes, history, faults)
        : new PrivateGuard((MediaPolicy.Private) keys, history, faults);
  }

  /**
   * Makes the guard of a leg's floor control.
   *
   * @param agreed whether the far end may put this SSRC in a header
   */
  public Guard floor(MediaPolicy.Floor keys, IntPredicate agreed, Consumer<Fault> faults) {
    return new FloorGuard(keys, agreed, indexes, history, faults);
  }

  /** Loads and compiles the ciphers, so that the first call does not wait for that. */
  public static void warmUp() {
    Srtp srtp = forFreshKeys();
    List<SharedKey> gmks = List.of(SharedKey.random(SharedKey.Purpose.GMK));
    Consumer<Fault> fail =
        fault -> {
          throw new IllegalStateException("SRTP does not work: a packet " + fault.cause());
        };
    Guard sender = srtp.speech(new MediaPolicy.Group(gmks, "sender"), fail);
    Guard receiver = srtp.speech(new MediaPolicy.Group(gmks, "receiver"), fail);
    ByteBuffer packet = ByteBuffer.allocate(RtpHeader.SIZE + 33);
    for (int i = 0; i < WARM_UP_PACKETS; i++) {
      new RtpHeader(false, 0, i, 0, i / 20).write(packet.clear());
      receiver.open(Objects.requireNonNull(sender.seal(packet.clear(), 0)), 0);
    }
  }
}
