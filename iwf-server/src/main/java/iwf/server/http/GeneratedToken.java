package iwf.server.http;

import iwf.security.Secret;
import iwf.security.SmallFile;
import iwf.server.store.SecretFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The operator's token of a gateway whose settings have none. Each method blocks. */
public final class GeneratedToken {
  private static final int OCTETS = 24;

  private GeneratedToken() {}

  public static Path file(Path state) {
    return state.resolve("admin-token");
  }

  public static Secret read(Path state) throws IOException {
    try {
      String text = SmallFile.text(file(state));
      if (text.isEmpty()) {
        throw new IOException("is empty. Delete it, and the gateway makes another when it starts");
      }
      return new Secret(text);
    } catch (IOException e) {
      throw new IOException("the token file " + file(state) + " " + e.getMessage(), e);
    }
  }

  static Secret readOrMake(Path state) throws IOException {
    if (Files.notExists(file(state))) {
      byte[] random = new byte[OCTETS];
      new SecureRandom().nextBytes(random);
      try {
        SecretFile.write(file(state), HexFormat.of().formatHex(random) + "\n");
      } catch (IOException e) {
        throw new IOException("cannot write the token file " + file(state) + ": " + e, e);
      }
    }
    return read(state);
  }
}
