package iwf.media.srtp;

import iwf.media.rtp.RtpHeader;
import iwf.security.Kdf;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Group speech (TS 33.180 7.5). Each packet carries its rollover counter (RFC 4771 mode 3).
 *
 * <pre>
 * | RTP header | ciphertext | tag (16) | GMK-ID | GUK-ID | rollover counter |
 * </pre>
 *
 * <p>No other leg has this leg's rollover counter, and under it the sequence number only rises.
 */
final class GroupGuard extends Guard {
  private static final int CS_ID = 4;
  private static final int TRAILER = 12;

  private final List<SharedKey> gmks;
  private final int[] ownGukIds;
  private final SessionKey sending;
  private final Indexes indexes;
  private long rollover = Indexes.NONE;
  private int lastSequence;

  GroupGuard(MediaPolicy.Group keys, Indexes indexes, History history, Consumer<Fault> faults) {
    super(history, faults);
    this.gmks = keys.gmks();
    this.ownGukIds = gmks.stream().mapToInt(gmk -> Kdf.gukId(gmk, keys.sender())).toArray();
    this.sending = SessionKey.ofRtp(gmks.get(0), CS_ID, ownGukIds[0]);
    this.indexes = indexes;
  }

  @Override
  public @Nullable ByteBuffer seal(ByteBuffer packet, long now) {
    int sequence = outward.load(packet).getChar(2);
    if (rollover == Indexes.NONE || sequence <= lastSequence) {
      rollover = indexes.rolloverCounter();
    }
    if (rollover == Indexes.NONE) {
      return refuse(Fault.NO_INDEX);
    }
    lastSequence = sequence;
    return outward
        .sealRtp(sending, rollover << 16 | sequence)
        .putInt(gmks.get(0).id())
        .putInt(ownGukIds[0])
        .putInt((int) rollover)
        .flip();
  }

  @Override
  public @Nullable ByteBuffer open(ByteBuffer datagram, long now) {
    ByteBuffer packet = inward.load(datagram);
    int end = packet.limit() - TRAILER;
    if (end < RtpHeader.SIZE || end < inward.rtpHeaderSize() + Gcm.TAG) {
      return refuse(Fault.MALFORMED);
    }
    long mki = packet.getLong(end);
    int ssrc = packet.getInt(8);
    Stream stream = streams.find(mki, ssrc);
    if (stream == null) {
      int which = indexOf((int) (mki >>> 32));
      if (which < 0) {
        return refuse(Fault.UNKNOWN_KEY);
      }
      if ((int) mki == ownGukIds[which]) {
        return refuse(Fault.REFLECTED);
      }
      stream = new Stream(mki, ssrc, SessionKey.ofRtp(gmks.get(which), CS_ID, (int) mki));
    }
    long index = Integer.toUnsignedLong(packet.getInt(end + Long.BYTES)) << 16 | packet.getChar(2);
    return admit(inward.openRtp(stream.key, index, end), stream, index, /* mayFanOut= */ true, now);
  }

  private int indexOf(int gmkId) {
    for (int i = 0; i < gmks.size(); i++) {
      if (gmks.get(i).id() == gmkId) {
        return i;
      }
    }
    return -1;
  }
}
