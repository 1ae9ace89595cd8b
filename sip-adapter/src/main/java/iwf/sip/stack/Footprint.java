package iwf.sip.stack;

/**
 * How much heap a message takes once it is parsed. A count of messages would bound nothing: one may
 * be a hundred times the size of another.
 */
final class Footprint {
  private static final int OF_A_MESSAGE = 2048;

  /** It is kept as it came, as a body or as text, and partly in the response. */
  private static final int OF_AN_OCTET = 3;

  /** Each header, list entry and parameter becomes several objects. */
  private static final int OF_A_PIECE = 256;

  private Footprint() {}

  static int ofBody(int octets) {
    return OF_AN_OCTET * octets;
  }

  static int ofHead(int octets, int pieces) {
    return OF_A_MESSAGE + OF_AN_OCTET * octets + OF_A_PIECE * pieces;
  }

  static int piecesIn(byte[] head) {
    int pieces = 0;
    for (byte octet : head) {
      if (octet == '\n' || octet == ',' || octet == ';') {
        pieces++;
      }
    }
    return pieces;
  }
}
