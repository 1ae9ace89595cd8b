package iwf.sip.mcptt;

import iwf.core.clients.Binding;
import iwf.security.SharedKey;
import iwf.sip.stack.BodyPart;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;

/**
 * A client's CSK, as its binding keeps it.
 *
 * @param message a hash of the I_MESSAGE that brought it. A client may repeat that in each refresh
 */
record ClientKey(SharedKey key, String message) {
  private static final HexFormat HEX = HexFormat.of();

  static String hash(BodyPart mikey) {
    try {
      return HEX.formatHex(MessageDigest.getInstance("SHA-256").digest(mikey.content()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  static Optional<ClientKey> of(Binding binding) {
    String[] fields = binding.key().split(":", -1);
    if (fields.length != 4) {
      return Optional.empty();
    }
    int id = HexFormat.fromHexDigits(fields[0]);
    return Optional.of(
        new ClientKey(
            new SharedKey(id, HEX.parseHex(fields[1]), HEX.parseHex(fields[2])), fields[3]));
  }

  String write() {
    return String.join(
        ":",
        HEX.toHexDigits(key.id()),
        HEX.formatHex(key.key()),
        HEX.formatHex(key.rand()),
        message);
  }

  /** As an encrypted element or a signature names it. */
  String name() {
    return Base64.getEncoder()
        .encodeToString(ByteBuffer.allocate(Integer.BYTES).putInt(key.id()).array());
  }
}
