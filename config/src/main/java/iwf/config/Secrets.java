package iwf.config;

import iwf.security.Secret;
import iwf.security.SmallFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Reads a secret from {@code KEY}, usually as {@code ${NAME}}, or from {@code KEY_file}. */
final class Secrets {

  private final Path file;

  Secrets(Path settingsFile) {
    this.file = settingsFile;
  }

  /** Whichever of the two keys is there, to hang a fault on. Never quote it. */
  static Value source(Section keys, String key) {
    Value named = keys.get(key + "_file");
    Value inline = keys.get(key);
    return named.isPresent() ? named : inline;
  }

  Optional<Secret> read(Section keys, String key) {
    Value inline = keys.get(key);
    Value named = keys.get(key + "_file");
    if (inline.isPresent() && named.isPresent()) {
      named.fault(inline.path() + " and " + named.key() + " are both given", "keep one of them");
      return Optional.empty();
    }
    return named.isPresent() ? fromFile(named) : inline.text().map(Secret::new);
  }

  /** The same, with a fault if neither key is there. */
  Optional<Secret> require(Section keys, String key) {
    Value value = source(keys, key);
    if (!value.isPresent()) {
      keys.require(key + "_file", key + ".txt");
    }
    return read(keys, key);
  }

  /** Empty if the key is absent. */
  Optional<Path> path(Value value) {
    return value.text().flatMap(given -> value.pathBeside(file, given));
  }

  /** A small file's text, however its editor saved it. */
  Optional<String> text(Value value) {
    return path(value)
        .flatMap(
            path -> {
              try {
                return Optional.of(SmallFile.text(path));
              } catch (IOException e) {
                return value.refuse(String.valueOf(e.getMessage()), "check the file at " + path);
              }
            });
  }

  private Optional<Secret> fromFile(Value value) {
    return text(value)
        .flatMap(
            text ->
                text.isEmpty()
                    ? value.refuse("is an empty file", "put the secret in it")
                    : Optional.of(new Secret(text)));
  }
}
