package iwf.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What each part of a settings file says, whatever its layout, and with no secret to be read back.
 * A part is a key of a section, such as {@code radios.p25}, or a section that has no keys.
 */
public final class Digests {
  /** They are compared as the directory has them. */
  private static final Set<String> LISTS = Set.of("version", "users", "groups");

  private final Map<String, String> byPart = new HashMap<>();

  Digests(Node document) {
    entriesOf(document)
        .forEach(
            (section, node) -> {
              if (node instanceof Node.Mapping) {
                entriesOf(node)
                    .forEach((key, value) -> byPart.put(section + "." + key, digest(value)));
              } else if (!LISTS.contains(section) && !isEmpty(node)) {
                byPart.put(section, digest(node));
              }
            });
  }

  /** The parts that were added, removed or changed, in order. */
  public Set<String> differences(Digests other) {
    Set<String> parts = new TreeSet<>(byPart.keySet());
    parts.addAll(other.byPart.keySet());
    parts.removeIf(part -> Objects.equals(byPart.get(part), other.byPart.get(part)));
    return parts;
  }

  private static boolean isEmpty(Node node) {
    return node instanceof Node.Scalar scalar && scalar.text().isEmpty();
  }

  private static Map<String, Node> entriesOf(Node node) {
    Map<String, Node> entries = new TreeMap<>();
    if (node instanceof Node.Mapping mapping) {
      mapping.entries().forEach((key, entry) -> entries.put(key, entry.value()));
    }
    return entries;
  }

  private static String digest(Node node) {
    String text;
    if (node instanceof Node.Scalar scalar) {
      text = "=" + scalar.text();
    } else if (node instanceof Node.Sequence list) {
      text = list.items().stream().map(Digests::digest).toList().toString();
    } else {
      Map<String, String> keys = new TreeMap<>();
      entriesOf(node).forEach((key, value) -> keys.put(key, digest(value)));
      text = keys.toString();
    }
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has it", e);
    }
  }
}
