package iwf.media.srtp;

import iwf.security.MediaPolicy;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Floor control, as SRTCP under the link's SPK or CSK (TS 33.180 9.4).
 *
 * <pre>
 * | RTCP header (8) | ciphertext | tag (16) | E, index (31) | key id |
 * </pre>
 *
 * <p>The far end chooses the SSRC, so every packet takes an index that its key has never had.
 */
final class FloorGuard extends Guard {
  private static final int TRAILER = 8;

  private final int keyId;
  private final SessionKey key;
  private final Indexes indexes;
  private final History history;
  private final IntPredicate agreed;
  private History.@Nullable Run sent;
  private int sentSsrc;

  FloorGuard(
      MediaPolicy.Floor keys,
      IntPredicate agreed,
      Indexes indexes,
      History history,
      Consumer<Fault> faults) {
    super(history, faults);
    this.keyId = keys.key().id();
    this.key = SessionKey.ofRtcp(keys);
    this.agreed = agreed;
    this.indexes = indexes;
    this.history = history;
  }

  @Override
  public @Nullable ByteBuffer seal(ByteBuffer packet, long now) {
    long index = indexes.srtcpIndex(keyId);
    if (index == Indexes.NONE) {
      return refuse(Fault.NO_INDEX);
    }
    int ssrc = outward.load(packet).getInt(4);
    if (sent == null || ssrc != sentSsrc) {
      sent = history.begin(key, ssrc, true, index, now);
      sentSsrc = ssrc;
    }
    sent.add(index, now);
    return outward.sealRtcp(key, (int) index).putInt(keyId).flip();
  }

  @Override
  public @Nullable ByteBuffer open(ByteBuffer datagram, long now) {
    ByteBuffer packet = inward.load(datagram);
    int end = packet.limit() - TRAILER;
    if (end < Gcm.RTCP_HEADER + Gcm.TAG) {
      return refuse(Fault.MALFORMED);
    }
    if (packet.getInt(end + Integer.BYTES) != keyId) {
      return refuse(Fault.UNKNOWN_KEY);
    }
    if ((packet.getInt(end) & Gcm.ENCRYPTED) == 0) {
      return refuse(Fault.MALFORMED);
    }
    int ssrc = packet.getInt(4);
    int index = packet.getInt(end) & ~Gcm.ENCRYPTED;
    ByteBuffer opened = inward.openRtcp(key, index, end);
    if (opened != null && sent != null && sent.covers(ssrc, index)) {
      return refuse(Fault.REFLECTED);
    }
    if (opened != null && !agreed.test(ssrc)) {
      return refuse(Fault.OTHER_LEG);
    }
    Stream stream = streams.find(keyId, ssrc);
    if (stream == null) {
      stream = new Stream(keyId, ssrc, key);
    }
    return admit(opened, stream, index, /* mayFanOut= */ false, now);
  }
}
