package iwf.server.tokens;

import iwf.core.directory.McpttId;
import iwf.security.Secret;
import iwf.security.SmallFile;
import iwf.server.store.SecretFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An account's latest refresh token. One that has been rotated is spent, so its successor must
 * outlast the process. The file says which token of the settings it descends from: when the
 * operator puts a new one there, that wins. For one thread, which may block.
 */
final class RefreshTokenFile {
  private static final Logger LOG = LoggerFactory.getLogger(RefreshTokenFile.class);

  private final Path file;
  private final Secret configured;
  private final String heading;
  private @Nullable Secret latest;
  private boolean unsaved;

  RefreshTokenFile(Path state, McpttId account, Secret configured) {
    this.file = state.resolve("refresh-token-" + hash(account.toString()).substring(0, 16));
    this.configured = configured;
    this.heading = account + " " + hash(configured.reveal()) + "\n";
  }

  /** A file that cannot be read fails it: to send a spent token may get them all revoked. */
  Secret latest() {
    if (latest == null) {
      try {
        String text = Files.notExists(file) ? "" : SmallFile.text(file);
        latest =
            text.startsWith(heading) ? new Secret(text.substring(heading.length())) : configured;
      } catch (IOException e) {
        throw TokenSources.failure("the file " + file + " " + e.getMessage());
      }
    }
    return latest;
  }

  /** If the disk fails, the token is still used, and the next call saves it. */
  void keep(Secret token) {
    unsaved |= !token.equals(latest);
    latest = token;
    try {
      if (unsaved) {
        SecretFile.write(file, heading + token.reveal() + "\n");
        unsaved = false;
      }
    } catch (IOException e) {
      LOG.warn("A new refresh token will not survive a restart: {}", e.toString());
    }
  }

  private static String hash(String text) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      return HexFormat.of().formatHex(sha.digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
