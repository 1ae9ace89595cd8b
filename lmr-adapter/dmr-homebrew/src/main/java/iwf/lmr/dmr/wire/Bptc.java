package iwf.lmr.dmr.wire;

import java.util.Arrays;

/**
 * The block product turbo code (196,96) of TS 102 361-1 B.1.1: 13 rows of 15 bits, with a Hamming
 * code along each row and down each column, interleaved around the middle of a burst.
 */
final class Bptc {
  private static final int ROWS = 13;
  private static final int COLUMNS = 15;
  private static final int DATA_ROWS = 9;
  private static final int CHECK_BITS = 4;
  private static final int RESERVED_BITS = 3;
  private static final int DATA_BITS = 96;

  /** The slot type and the sync. */
  private static final int MIDDLE_BITS = 68;

  /** What the rows mend in one pass, the columns may need in the next. */
  private static final int PASSES = 2;

  private Bptc() {}

  static void encode(byte[] data, byte[] burst) {
    int[] rows = new int[ROWS];
    for (int row = 0, at = 0; row < DATA_ROWS; at += width(row), row++) {
      rows[row] = Codes.hamming(Bits.getInt(data, at, width(row)));
    }
    for (int column = 0; column < COLUMNS; column++) {
      setColumn(rows, column, Codes.hamming(column(rows, column) >> CHECK_BITS));
    }
    for (int row = 0; row < ROWS; row++) {
      for (int column = 0; column < COLUMNS; column++) {
        Bits.put(burst, place(row, column), 1, rows[row] >> (COLUMNS - 1 - column));
      }
    }
  }

  /** The likeliest 12 octets. They have a check of their own. */
  static byte[] decode(byte[] burst) {
    int[] rows = new int[ROWS];
    for (int row = 0; row < ROWS; row++) {
      for (int column = 0; column < COLUMNS; column++) {
        rows[row] = (rows[row] << 1) | Bits.getInt(burst, place(row, column), 1);
      }
    }
    for (int pass = 0; pass < PASSES; pass++) {
      for (int column = 0; column < COLUMNS; column++) {
        setColumn(rows, column, Codes.mendHamming(column(rows, column), ROWS));
      }
      Arrays.setAll(rows, row -> Codes.mendHamming(rows[row], COLUMNS));
    }
    byte[] data = new byte[DATA_BITS / 8];
    for (int row = 0, at = 0; row < DATA_ROWS; at += width(row), row++) {
      Bits.put(data, at, width(row), rows[row] >> CHECK_BITS);
    }
    return data;
  }

  private static int width(int row) {
    return COLUMNS - CHECK_BITS - (row == 0 ? RESERVED_BITS : 0);
  }

  private static int column(int[] rows, int column) {
    int word = 0;
    for (int row : rows) {
      word = (word << 1) | ((row >> (COLUMNS - 1 - column)) & 1);
    }
    return word;
  }

  private static void setColumn(int[] rows, int column, int word) {
    int changes = word ^ column(rows, column);
    for (int row = 0; row < ROWS; row++) {
      rows[row] ^= ((changes >> (ROWS - 1 - row)) & 1) << (COLUMNS - 1 - column);
    }
  }

  private static int place(int row, int column) {
    int interleaved = (1 + row * COLUMNS + column) * 181 % 196;
    return interleaved < 98 ? interleaved : interleaved + MIDDLE_BITS;
  }
}
