package iwf.media.srtp;

import iwf.media.rtp.RtpHeader;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;

/** Keys and packets for tests. */
final class Packets {
  static final SharedKey GMK = SharedKey.random(SharedKey.Purpose.GMK);
  static final SharedKey PCK = SharedKey.random(SharedKey.Purpose.PCK);
  static final MediaPolicy.Floor FLOOR =
      new MediaPolicy.Floor(SharedKey.random(SharedKey.Purpose.SPK), 6);
  static final String GATEWAY = "sip:iwf@lmr.example.org";
  static final String ALICE = "sip:alice@example.org";

  private Packets() {}

  static MediaPolicy.Group group(String sender) {
    return new MediaPolicy.Group(List.of(GMK), sender);
  }

  static ByteBuffer rtp(int ssrc, int sequence) {
    ByteBuffer packet = ByteBuffer.allocate(RtpHeader.SIZE + 33);
    new RtpHeader(false, 96, sequence, 320 * sequence, ssrc).write(packet);
    return packet.putLong(0x0123456789ABCDEFL).clear();
  }

  /** A Floor Release. */
  static ByteBuffer floor(int ssrc) {
    return ByteBuffer.allocate(12).putInt(0x84CC0002).putInt(ssrc).putInt(0x4D435054).flip();
  }

  static ByteBuffer copy(ByteBuffer packet) {
    return ByteBuffer.allocate(packet.remaining()).put(packet.duplicate()).flip();
  }

  static ByteBuffer hex(String digits) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(digits.replaceAll("\\s", "")));
  }
}
