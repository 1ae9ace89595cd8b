package iwf.lmr.dfsi.wire;

import com.google.zxing.common.reedsolomon.GenericGF;
import com.google.zxing.common.reedsolomon.ReedSolomonDecoder;
import com.google.zxing.common.reedsolomon.ReedSolomonEncoder;
import com.google.zxing.common.reedsolomon.ReedSolomonException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The codes of TIA-102.BAAA, on words of six-bit symbols that are packed top bit first. */
enum ReedSolomon {
  HEADER(36, 20),
  LINK_CONTROL(24, 12),
  ENCRYPTION_SYNC(24, 16);

  /** P25's field, x^6 + x + 1 with roots from a^1, is also that of the Aztec bar code. */
  private static final GenericGF FIELD = GenericGF.AZTEC_DATA_6;

  private static final int BITS = 6;

  private final int length;
  private final int data;

  ReedSolomon(int length, int data) {
    this.length = length;
    this.data = data;
  }

  /** The message, and then its parity. */
  byte[] encode(byte[] message) {
    int[] symbols = Arrays.copyOf(symbols(message), length);
    new ReedSolomonEncoder(FIELD).encode(symbols, length - data);
    return octets(symbols);
  }

  /** The message, corrected; or null if the word is beyond repair. */
  @Nullable ByteBuffer decode(byte[] word) {
    int[] symbols = symbols(word);
    try {
      new ReedSolomonDecoder(FIELD).decode(symbols, length - data);
    } catch (ReedSolomonException tooManyErrors) {
      return null;
    }
    byte[] message = octets(Arrays.copyOf(symbols, data));
    // The decoder does not check that its repair has made a code word.
    return Arrays.equals(encode(message), octets(symbols)) ? ByteBuffer.wrap(message) : null;
  }

  static int[] symbols(byte[] octets) {
    int[] symbols = new int[octets.length * Byte.SIZE / BITS];
    for (int bit = 0; bit < symbols.length * BITS; bit++) {
      symbols[bit / BITS] = (symbols[bit / BITS] << 1) | ((octets[bit / 8] >> (7 - bit % 8)) & 1);
    }
    return symbols;
  }

  static byte[] octets(int[] symbols) {
    byte[] octets = new byte[symbols.length * BITS / Byte.SIZE];
    for (int bit = 0; bit < symbols.length * BITS; bit++) {
      int value = (symbols[bit / BITS] >> (BITS - 1 - bit % BITS)) & 1;
      octets[bit / 8] = (byte) ((octets[bit / 8] << 1) | value);
    }
    return octets;
  }
}
