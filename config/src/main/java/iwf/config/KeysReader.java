package iwf.config;

import iwf.security.KeyException;
import iwf.security.KeyMaterial;
import iwf.security.SakkeKeyring;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The {@code keys} setting: files, or folders, of what a KMS gave us. */
final class KeysReader {
  private KeysReader() {}

  /** No material, if the key is absent or faulty. */
  static KeyMaterial read(Value value, Secrets secrets) {
    List<Path> sources =
        value.nonEmptyList().stream().flatMap(one -> secrets.path(one).stream()).toList();
    if (sources.isEmpty()) {
      return KeyMaterial.NONE;
    }
    try {
      KeyMaterial material = KeyMaterial.read(sources);
      if (material.identities().isEmpty()) {
        value.fault(
            "keys names no key set", "add your KMS's .xml files, or make some with iwf keys");
      }
      warnOfExpiry(value, material);
      return material;
    } catch (KeyException e) {
      value.fault(
          "in keys, " + e.getMessage(),
          "give the KMS's certificate and key sets, with their keys in clear");
      return KeyMaterial.NONE;
    }
  }

  /** Not a fault: calls that need no new key must go on. */
  private static void warnOfExpiry(Value value, KeyMaterial material) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    for (String identity : material.identities()) {
      Instant end = material.lastsUntil(identity, now);
      if (end.isBefore(now.plus(SakkeKeyring.NOTICE))) {
        value.warn(identity + " has no key set from " + end, "add one; it needs no restart");
      }
    }
  }
}
