package iwf.media.srtp;

import iwf.media.rtp.RtpHeader;
import iwf.security.MediaPolicy;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A private call's speech (TS 33.180 7.5). Each direction has its own key, which serves this leg
 * alone.
 *
 * <pre>
 * | RTP header | ciphertext | tag (16) | PCK-ID |
 * </pre>
 *
 * <p>The receiver must work each SSRC's rollover counter out from 0. So each SSRC is numbered by
 * itself here, and one that returns goes on from where it stopped.
 */
final class PrivateGuard extends Guard {
  /** Those that we send with: one for each grant of the floor. Beyond them, the last one stays. */
  static final int MAX_SSRCS = 4096;

  private static final int FROM_CALLER = 0;
  private static final int FROM_CALLEE = 1;

  private final int keyId;
  private final SessionKey sending;
  private final SessionKey receiving;

  /** The last index of each SSRC, as of when it was left. None is ever forgotten. */
  private final Map<Integer, Long> left = new HashMap<>();

  private int ssrc;
  private long index = -1;
  private int lastSequence;

  PrivateGuard(MediaPolicy.Private keys, History history, Consumer<Fault> faults) {
    super(history, faults);
    this.keyId = keys.pck().id();
    this.sending = SessionKey.ofRtp(keys.pck(), keys.weCalled() ? FROM_CALLER : FROM_CALLEE, keyId);
    this.receiving =
        SessionKey.ofRtp(keys.pck(), keys.weCalled() ? FROM_CALLEE : FROM_CALLER, keyId);
  }

  @Override
  public ByteBuffer seal(ByteBuffer clear, long now) {
    ByteBuffer packet = outward.load(clear);
    int wanted = packet.getInt(8);
    int sequence = packet.getChar(2);
    if (index < 0 || (wanted != ssrc && (left.size() < MAX_SSRCS || left.containsKey(wanted)))) {
      turnTo(wanted, sequence);
    } else {
      // A gap is kept, since it tells the far end to conceal a frame.
      index += Math.max(1, (short) (sequence - lastSequence));
    }
    lastSequence = sequence;
    packet.putChar(2, (char) index).putInt(8, ssrc);
    return outward.sealRtp(sending, index).putInt(keyId).flip();
  }

  /** A new SSRC starts far from a rollover, which a receiver that lost packets would miss. */
  private void turnTo(int next, int sequence) {
    if (index >= 0) {
      left.put(ssrc, index);
    }
    Long before = left.get(next);
    ssrc = next;
    index = before == null ? sequence & Short.MAX_VALUE : before + 1;
  }

  @Override
  public @Nullable ByteBuffer open(ByteBuffer datagram, long now) {
    ByteBuffer packet = inward.load(datagram);
    int end = packet.limit() - Integer.BYTES;
    if (end < RtpHeader.SIZE || end < inward.rtpHeaderSize() + Gcm.TAG) {
      return refuse(Fault.MALFORMED);
    }
    if (packet.getInt(end) != keyId) {
      return refuse(Fault.UNKNOWN_KEY);
    }
    Stream stream = streams.find(keyId, packet.getInt(8));
    if (stream == null) {
      stream = new Stream(keyId, packet.getInt(8), receiving);
    }
    long estimate = stream.estimate(packet.getChar(2));
    // Nothing precedes the first rollover, so this is a leap ahead.
    long at = estimate < 0 ? packet.getChar(2) : estimate;
    return admit(inward.openRtp(receiving, at, end), stream, at, /* mayFanOut= */ false, now);
  }
}
