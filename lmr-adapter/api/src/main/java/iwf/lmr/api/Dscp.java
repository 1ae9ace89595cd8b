package iwf.lmr.api;

/** The code points, 0 to 63, with which the gateway marks what it sends (RFC 2474). */
public record Dscp(int voice, int signalling) {
  /** EF and CS5, as RFC 4594 has them for telephony. */
  public static final Dscp USUAL = new Dscp(46, 40);

  /** A code point as the socket option {@code IP_TOS} takes it. */
  public static int trafficClass(int codePoint) {
    return codePoint << 2;
  }
}
