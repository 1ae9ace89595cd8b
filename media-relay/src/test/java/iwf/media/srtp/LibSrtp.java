package iwf.media.srtp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import iwf.security.SrtpKeys;
import java.nio.ByteBuffer;

/** One SSRC's stream in Cisco's libsrtp 2, with AEAD_AES_128_GCM and an MKI. */
final class LibSrtp implements AutoCloseable {
  private static final NativeLibrary LIBRARY = NativeLibrary.getInstance("libsrtp2.so.1");

  // The offsets in srtp_policy_t, on a 64-bit machine.
  private static final int SSRC_TYPE = 0;
  private static final int SSRC = 4;
  private static final int RTP = 8;
  private static final int RTCP = 32;
  private static final int KEYS = 64;
  private static final int KEY_COUNT = 72;
  private static final int SPECIFIC_SSRC = 1;

  static {
    call("srtp_init");
  }

  private final Pointer session;
  private final int ssrc;

  LibSrtp(SrtpKeys master, ByteBuffer mki, int ssrc) {
    this.ssrc = ssrc;
    try (Memory policy = new Memory(256);
        Memory key = new Memory(256)) {
      // The list of keys, its one srtp_master_key_t, the key with its salt, and the MKI.
      key.clear();
      key.setPointer(0, key.share(8));
      key.setPointer(8, key.share(64));
      key.setPointer(16, key.share(128));
      key.setInt(24, mki.capacity());
      key.write(64, master.key(), 0, 16);
      key.write(80, master.salt(), 0, 12);
      for (int i = 0; i < mki.capacity(); i++) {
        key.setByte(128 + i, mki.get(i));
      }

      policy.clear();
      policy.setInt(SSRC_TYPE, SPECIFIC_SSRC);
      policy.setInt(SSRC, ssrc);
      for (int flow : new int[] {RTP, RTCP}) {
        LIBRARY
            .getFunction("srtp_crypto_policy_set_aes_gcm_128_16_auth")
            .invokeVoid(new Object[] {policy.share(flow)});
      }
      policy.setPointer(KEYS, key);
      policy.setLong(KEY_COUNT, 1);
      PointerByReference created = new PointerByReference();
      call("srtp_create", created, policy);
      this.session = created.getValue();
    }
  }

  void setRolloverCounter(int counter) {
    call("srtp_set_stream_roc", session, ssrc, counter);
  }

  ByteBuffer protect(ByteBuffer packet) {
    return transform("srtp_protect_mki", packet);
  }

  ByteBuffer unprotect(ByteBuffer packet) {
    return transform("srtp_unprotect_mki", packet);
  }

  ByteBuffer protectRtcp(ByteBuffer packet) {
    return transform("srtp_protect_rtcp_mki", packet);
  }

  ByteBuffer unprotectRtcp(ByteBuffer packet) {
    return transform("srtp_unprotect_rtcp_mki", packet);
  }

  private ByteBuffer transform(String function, ByteBuffer packet) {
    try (Memory buffer = new Memory(2048)) {
      buffer.write(0, Packets.copy(packet).array(), 0, packet.remaining());
      IntByReference size = new IntByReference(packet.remaining());
      if (function.contains("unprotect")) {
        call(function, session, buffer, size, /* use_mki */ 1);
      } else {
        call(function, session, buffer, size, /* use_mki */ 1, /* mki_index */ 0);
      }
      return ByteBuffer.wrap(buffer.getByteArray(0, size.getValue()));
    }
  }

  private static void call(String function, Object... arguments) {
    assertEquals(0, LIBRARY.getFunction(function).invokeInt(arguments), function);
  }

  @Override
  public void close() {
    call("srtp_dealloc", session);
  }
}
