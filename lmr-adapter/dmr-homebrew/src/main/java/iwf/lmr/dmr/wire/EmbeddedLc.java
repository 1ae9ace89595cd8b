package iwf.lmr.dmr.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * Link control in the middles of bursts B to E (TS 102 361-1 B.2.1): seven Hamming-coded rows of 16
 * bits and one of parity, read by columns. An instance gathers one transmission's fragments.
 */
public final class EmbeddedLc {
  static final int FRAGMENTS = 4;

  private static final int ROWS = 8;
  private static final int COLUMNS = 16;
  private static final int DATA_COLUMNS = 11;

  /** Each later row gives its last data bit to the checksum. */
  private static final int FULL_ROWS = 2;

  private final ByteBuffer gathered = ByteBuffer.allocate(FRAGMENTS * Integer.BYTES);

  /** Takes each voice burst in turn, and gives the link control that one completes. */
  public Optional<LinkControl> add(int position, Burst burst) {
    if (position == 1) {
      gathered.clear();
    }
    if (position < 1
        || position > FRAGMENTS
        || gathered.position() != (position - 1) * Integer.BYTES) {
      gathered.clear();
      return Optional.empty();
    }
    gathered.putInt(burst.fragment());
    return gathered.hasRemaining() ? Optional.empty() : decode(gathered.array());
  }

  static byte[] encode(LinkControl control) {
    int checksum = checksum(control.octets());
    int[] rows = new int[ROWS];
    for (int row = 0, at = 0; row < ROWS - 1; at += width(row), row++) {
      int data = Bits.getInt(control.octets(), at, width(row));
      if (row >= FULL_ROWS) {
        data = (data << 1) | ((checksum >> (ROWS - 2 - row)) & 1);
      }
      rows[row] = Codes.withParity(Codes.hamming(data));
      rows[ROWS - 1] ^= rows[row];
    }
    byte[] columns = new byte[COLUMNS];
    for (int bit = 0; bit < ROWS * COLUMNS; bit++) {
      Bits.put(columns, bit, 1, rows[bit % ROWS] >> (COLUMNS - 1 - bit / ROWS));
    }
    return columns;
  }

  static Optional<LinkControl> decode(byte[] columns) {
    int[] rows = new int[ROWS];
    for (int bit = 0; bit < ROWS * COLUMNS; bit++) {
      rows[bit % ROWS] = (rows[bit % ROWS] << 1) | Bits.getInt(columns, bit, 1);
    }
    byte[] octets = new byte[LinkControl.OCTETS];
    int checksum = 0;
    int parity = rows[ROWS - 1];
    for (int row = 0, at = 0; row < ROWS - 1; at += width(row), row++) {
      int mended = Codes.mendHamming(rows[row] >> 1, COLUMNS - 1);
      parity ^= Codes.withParity(mended);
      int data = mended >> (COLUMNS - 1 - DATA_COLUMNS);
      if (row >= FULL_ROWS) {
        checksum = (checksum << 1) | (data & 1);
        data >>= 1;
      }
      Bits.put(octets, at, width(row), data);
    }
    // A row that was mended wrongly spoils at least four columns. All zeros is no link control.
    boolean sound = Integer.bitCount(parity) <= 1 && checksum == checksum(octets);
    return sound && !Arrays.equals(octets, new byte[octets.length])
        ? Optional.of(new LinkControl(octets))
        : Optional.empty();
  }

  private static int width(int row) {
    return row < FULL_ROWS ? DATA_COLUMNS : DATA_COLUMNS - 1;
  }

  private static int checksum(byte[] octets) {
    int sum = 0;
    for (byte octet : octets) {
      sum += octet & 0xFF;
    }
    return sum % 31;
  }
}
