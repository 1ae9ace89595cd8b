package iwf.media.srtp;

import iwf.media.rtp.RtpHeader;
import iwf.security.SrtpKeys;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import org.jspecify.annotations.Nullable;

/** RFC 7714's transform, for one thread. Each result is valid until the next packet is loaded. */
final class Gcm {
  static final int TAG = 16;
  static final int RTCP_HEADER = 8;

  /** SRTCP's E flag, above its 31-bit index. */
  static final int ENCRYPTED = 0x80000000;

  /** The most that follows a tag: an MKI of eight octets, and a rollover counter. */
  private static final int TRAILER = 12;

  private final Cipher cipher;
  private final ByteBuffer iv = ByteBuffer.allocate(SrtpKeys.SALT_OCTETS);
  private final ByteBuffer indexWord = ByteBuffer.allocate(Integer.BYTES);
  private ByteBuffer in = ByteBuffer.allocate(0);
  private ByteBuffer out = in;

  Gcm() {
    try {
      this.cipher = Cipher.getInstance("AES/GCM/NoPadding");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Copies a packet in. Its octets start at 0 in the result, which may be changed. */
  ByteBuffer load(ByteBuffer packet) {
    int size = packet.remaining();
    if (in.capacity() < size) {
      in = ByteBuffer.allocate(2 * size);
      out = ByteBuffer.allocate(2 * size + TAG + TRAILER);
    }
    return in.clear().put(0, packet, packet.position(), size).limit(size);
  }

  /**
   * The size of a loaded RTP packet's header, with its CSRCs and extension. It may be too large.
   */
  int rtpHeaderSize() {
    int flags = in.get(0);
    int size = RtpHeader.SIZE + 4 * (flags & 0x0F);
    if ((flags & 0x10) == 0) {
      return size;
    }
    return size + 4 + (size + 4 > in.limit() ? 0 : 4 * in.getChar(size + 2));
  }

  /** Gives the header, ciphertext and tag, positioned for what is to follow them. */
  ByteBuffer sealRtp(SessionKey key, long index) {
    return seal(key, in.getInt(8), index, rtpHeaderSize(), false);
  }

  /** The same, with the E flag and the index after the tag (9.2). */
  ByteBuffer sealRtcp(SessionKey key, int index) {
    indexWord.putInt(0, ENCRYPTED | index);
    return seal(key, in.getInt(4), index, RTCP_HEADER, true).putInt(ENCRYPTED | index);
  }

  /** Gives null unless the packet, whose tag ends here, is authentic. */
  @Nullable ByteBuffer openRtp(SessionKey key, long index, int end) {
    return open(key, in.getInt(8), index, rtpHeaderSize(), false, end);
  }

  /** The same. It takes the E flag to be set. */
  @Nullable ByteBuffer openRtcp(SessionKey key, int index, int end) {
    indexWord.putInt(0, ENCRYPTED | index);
    return open(key, in.getInt(4), index, RTCP_HEADER, true, end);
  }

  private ByteBuffer seal(SessionKey key, int ssrc, long index, int header, boolean rtcp) {
    try {
      start(Cipher.ENCRYPT_MODE, key, ssrc, index);
      return finish(header, rtcp, in.limit());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private @Nullable ByteBuffer open(
      SessionKey key, int ssrc, long index, int header, boolean rtcp, int end) {
    try {
      start(Cipher.DECRYPT_MODE, key, ssrc, index);
      return finish(header, rtcp, end).flip();
    } catch (AEADBadTagException e) {
      return null;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The nonce is the salt, xor 16 zero bits, the SSRC and the 48-bit index (8.1, 9.1). */
  private void start(int mode, SessionKey key, int ssrc, long index)
      throws GeneralSecurityException {
    iv.putLong(0, key.saltHigh ^ (Integer.toUnsignedLong(ssrc) << 16 | index >>> 32));
    iv.putInt(Long.BYTES, key.saltLow ^ (int) index);
    cipher.init(mode, key.key, new GCMParameterSpec(Byte.SIZE * TAG, iv.array()));
  }

  private ByteBuffer finish(int header, boolean rtcp, int end) throws GeneralSecurityException {
    cipher.updateAAD(in.array(), 0, header);
    if (rtcp) {
      cipher.updateAAD(indexWord.array());
    }
    int size = cipher.doFinal(in.array(), header, end - header, out.array(), header);
    return out.clear().put(in.array(), 0, header).position(header + size);
  }
}
