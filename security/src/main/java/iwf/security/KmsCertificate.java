package iwf.security;

import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Set;

/**
 * A KMS's public keys, and how it divides time into key periods (TS 33.180 D.3.2).
 *
 * @param length of a key period, in seconds
 * @param offset of the first period from 1900, in seconds
 * @param domains whose users it serves, in lower case; empty if it does not say
 * @param textualUids it gives SAKKE and ECCSI a UID's base64 text, as OpenMCX's KMS does, rather
 *     than its octets
 */
record KmsCertificate(
    String uri,
    long length,
    long offset,
    String zHex,
    String kpakHex,
    Set<String> domains,
    Instant validFrom,
    Instant validTo,
    boolean textualUids) {
  /** From 1900 to 1970. */
  static final long NTP_EPOCH = 2_208_988_800L;

  byte[] z() {
    return HexFormat.of().parseHex(zHex);
  }

  byte[] kpak() {
    return HexFormat.of().parseHex(kpakHex);
  }

  long period(Instant time) {
    return Math.floorDiv(time.getEpochSecond() + NTP_EPOCH - offset, length);
  }

  Instant start(long period) {
    return Instant.ofEpochSecond(period * length + offset - NTP_EPOCH);
  }

  boolean isValidAt(Instant time) {
    return !time.isBefore(validFrom) && !time.isAfter(validTo);
  }

  byte[] uid(String user, long period) {
    return Kdf.uid(user, uri, length, offset, period);
  }

  /** What SAKKE and ECCSI call the identifier. */
  byte[] identifier(byte[] uid) {
    return textualUids ? Base64.getEncoder().encode(uid) : uid;
  }

  KmsCertificate withTextualUids() {
    return new KmsCertificate(
        uri, length, offset, zHex, kpakHex, domains, validFrom, validTo, true);
  }
}
