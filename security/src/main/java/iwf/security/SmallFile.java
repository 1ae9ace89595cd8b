package iwf.security;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file that holds a key, a token or a certificate. */
public final class SmallFile {
  private static final int MAX_SIZE = 1 << 20;

  private SmallFile() {}

  /**
   * Its text, in UTF-8 or UTF-16, without a byte order mark or the white space around it.
   *
   * @throws IOException whose message completes "The file ...", and quotes nothing of it
   */
  public static String text(Path file) throws IOException {
    byte[] octets = octets(file);
    if (octets.length > MAX_SIZE) {
      throw new IOException("is larger than 1 MiB");
    }
    boolean wide = octets.length > 1 && (octets[0] & 0xFE) == 0xFE;
    return new String(octets, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
        .replace("\uFEFF", "")
        .strip();
  }

  private static byte[] octets(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_SIZE + 1);
    } catch (NoSuchFileException e) {
      throw new IOException("does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IOException("may not be read by this user", e);
    } catch (IOException e) {
      throw new IOException("cannot be read: " + e.getMessage(), e);
    }
  }
}
