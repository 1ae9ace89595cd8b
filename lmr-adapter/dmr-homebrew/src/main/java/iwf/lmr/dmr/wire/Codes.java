package iwf.lmr.dmr.wire;

/** The block codes of TS 102 361-1 annex B.3, each by its generator polynomial. */
final class Codes {
  private static final int HAMMING = 0x13;
  private static final int GOLAY = 0xC75;
  private static final int QUADRATIC_RESIDUE = 0x139;
  private static final int GF_256 = 0x11D;
  private static final int[] REED_SOLOMON = {14, 56, 64};

  private Codes() {}

  /** Hamming (15,11), and shortened, (13,9). */
  static int hamming(int data) {
    return cyclic(data, HAMMING);
  }

  /** Mends one wrong bit in a Hamming code word of this length. */
  static int mendHamming(int word, int length) {
    int syndrome = remainder(word, HAMMING);
    for (int bit = 0; syndrome != 0 && bit < length; bit++) {
      if (remainder(1 << bit, HAMMING) == syndrome) {
        return word ^ (1 << bit);
      }
    }
    return word;
  }

  /** Golay (20,8). */
  static int golay(int data) {
    return withParity(cyclic(data, GOLAY));
  }

  /** Quadratic residue (16,7). */
  static int quadraticResidue(int data) {
    return withParity(cyclic(data, QUADRATIC_RESIDUE));
  }

  static int withParity(int word) {
    return (word << 1) | (Integer.bitCount(word) & 1);
  }

  /** The three check octets of Reed-Solomon (12,9). */
  static int reedSolomon(byte[] data) {
    int check = 0;
    for (byte octet : data) {
      int feedback = (octet ^ (check >> 16)) & 0xFF;
      int product = 0;
      for (int coefficient : REED_SOLOMON) {
        product = (product << 8) | multiply(feedback, coefficient);
      }
      check = ((check << 8) & 0xFFFFFF) ^ product;
    }
    return check;
  }

  private static int multiply(int one, int other) {
    int product = 0;
    for (int bit = 0; bit < 8; bit++) {
      product ^= ((other >> bit) & 1) * (one << bit);
    }
    return remainder(product, GF_256);
  }

  private static int cyclic(int data, int generator) {
    int shifted = data << degree(generator);
    return shifted | remainder(shifted, generator);
  }

  private static int remainder(int word, int generator) {
    int rest = word;
    while (degree(rest) >= degree(generator)) {
      rest ^= generator << (degree(rest) - degree(generator));
    }
    return rest;
  }

  private static int degree(int polynomial) {
    return 31 - Integer.numberOfLeadingZeros(polynomial);
  }
}
