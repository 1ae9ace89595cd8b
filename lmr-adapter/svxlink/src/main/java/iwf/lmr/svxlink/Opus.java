package iwf.lmr.svxlink;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** libopus, mono at 16 kHz. Its state lies in memory that the garbage collector frees. */
final class Opus {
  private static final String PATH_PROPERTY = "iwf.opus";
  private static final int RATE = 16_000;
  private static final int APPLICATION_AUDIO = 2049;

  // RFC 6716 3.2.1 and 3.2.5.
  private static final int MAX_FRAME_OCTETS = 1275;
  private static final int MAX_PACKET_SAMPLES = RATE * 120 / 1000;

  private static boolean loaded;

  private Opus() {}

  static final class Functions {
    private Functions() {}

    static native int opus_encoder_get_size(int channels);

    static native int opus_encoder_init(Pointer state, int rate, int channels, int application);

    static native int opus_encode(
        Pointer state, short[] samples, int count, byte[] packet, int room);

    static native int opus_decoder_get_size(int channels);

    static native int opus_decoder_init(Pointer state, int rate, int channels);

    static native int opus_decode(
        Pointer state, byte[] packet, int length, short[] samples, int room, int fec);
  }

  static synchronized void load() throws IOException {
    String name = System.getProperty(PATH_PROPERTY, "libopus.so.0");
    try {
      if (!loaded) {
        Native.register(Functions.class, NativeLibrary.getInstance(name));
        loaded = true;
      }
    } catch (LinkageError e) {
      throw new IOException(
          "the reflector's codec is Opus, which needs "
              + name
              + ". On Debian or Ubuntu: apt-get install libopus0. Elsewhere, give its path with -D"
              + PATH_PROPERTY,
          e);
    }
  }

  static UnaryOperator<byte[]> newEncoder() {
    Memory state = new Memory(Functions.opus_encoder_get_size(1));
    check(Functions.opus_encoder_init(state, RATE, 1, APPLICATION_AUDIO));
    byte[] packet = new byte[MAX_FRAME_OCTETS];
    return pcm -> {
      short[] samples = new short[pcm.length / 2];
      view(pcm).get(samples);
      return Arrays.copyOf(
          packet,
          check(Functions.opus_encode(state, samples, samples.length, packet, packet.length)));
    };
  }

  static UnaryOperator<byte[]> newDecoder() {
    Memory state = new Memory(Functions.opus_decoder_get_size(1));
    check(Functions.opus_decoder_init(state, RATE, 1));
    short[] samples = new short[MAX_PACKET_SAMPLES];
    return packet -> {
      // An empty packet would ask for concealment.
      int count =
          packet.length == 0
              ? 0
              : Functions.opus_decode(state, packet, packet.length, samples, samples.length, 0);
      byte[] pcm = new byte[2 * Math.max(0, count)];
      view(pcm).put(samples, 0, pcm.length / 2);
      return pcm;
    };
  }

  private static ShortBuffer view(byte[] pcm) {
    return ByteBuffer.wrap(pcm).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
  }

  private static int check(int result) {
    if (result < 0) {
      throw new IllegalStateException("libopus gave error " + result);
    }
    return result;
  }
}
