package iwf.lmr.dmr.wire;

/** Fields that do not keep to octets. Bit 0 is the top bit of the first octet. */
final class Bits {
  private Bits() {}

  static long get(byte[] from, int at, int count) {
    long value = 0;
    for (int bit = at; bit < at + count; bit++) {
      value = (value << 1) | ((from[bit / 8] >> (7 - bit % 8)) & 1);
    }
    return value;
  }

  static int getInt(byte[] from, int at, int count) {
    return (int) get(from, at, count);
  }

  /** Puts the value's low bits where there were zeros. */
  static void put(byte[] to, int at, int count, long value) {
    for (int i = 0; i < count; i++) {
      int bit = at + i;
      to[bit / 8] |= (byte) (((value >> (count - 1 - i)) & 1) << (7 - bit % 8));
    }
  }

  static void copy(byte[] from, int at, byte[] to, int place, int count) {
    for (int i = 0; i < count; i++) {
      put(to, place + i, 1, get(from, at + i, 1));
    }
  }
}
