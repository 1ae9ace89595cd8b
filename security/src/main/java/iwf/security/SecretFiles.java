package iwf.security;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes files for their owner's eyes only. */
public final class SecretFiles {
  private SecretFiles() {}

  /** If one of them exists, none is written. */
  public static List<Path> write(Map<Path, String> files) throws IOException {
    for (Path file : files.keySet()) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new FileAlreadyExistsException(file.toString());
      }
    }
    for (var file : files.entrySet()) {
      Path folder = Objects.requireNonNull(file.getKey().toAbsolutePath().getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder, permissions("rwx------"));
      }
      Files.writeString(
          Files.createFile(file.getKey(), permissions("rw-------")),
          file.getValue(),
          StandardOpenOption.SYNC);
    }
    return List.copyOf(files.keySet());
  }

  private static FileAttribute<?> permissions(String mode) {
    return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode));
  }
}
