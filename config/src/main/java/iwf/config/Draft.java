package iwf.config;

import java.util.LinkedHashMap;

/** An entry of a roster, built key by key in the shape that the settings file would give it. */
final class Draft {
  private final Node.Mapping mapping;

  Draft(int line) {
    mapping = new Node.Mapping(line, new LinkedHashMap<>());
  }

  /** Text that stays as it is: a roster reads no environment variable. */
  static Node text(int line, String text) {
    return new Node.Scalar(line, text.replace("${", "$${"), false);
  }

  /** Sets a key, or one within a section, as in {@code units.p25}. */
  void put(String path, Node value) {
    int dot = path.indexOf('.');
    Node.Mapping section = dot < 0 ? mapping : section(path.substring(0, dot), value.line());
    section.entries().put(path.substring(dot + 1), new Node.Entry(value.line(), value));
  }

  private Node.Mapping section(String key, int line) {
    return (Node.Mapping)
        mapping
            .entries()
            .computeIfAbsent(key, absent -> new Node.Entry(line, new Draft(line).node()))
            .value();
  }

  Node.Mapping node() {
    return mapping;
  }
}
