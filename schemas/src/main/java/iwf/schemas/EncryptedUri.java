package iwf.schemas;

import java.util.Locale;

/** An attribute has no room for {@code <EncryptedData>}, so its ciphertext poses as a SIP URI. */
final class EncryptedUri {
  private EncryptedUri() {}

  /** By its parameters, since the domain is a matter of configuration (TS 24.379 6.6). */
  static boolean is(String uri) {
    String lower = uri.toLowerCase(Locale.ROOT);
    return lower.contains(";iv=") && lower.contains(";key-id=");
  }
}
