package iwf.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/** Builds {@link Node}s from SnakeYAML's events, with aliases and merge keys resolved. */
final class YamlTree {
  static final int MAX_DEPTH = 20;

  /** With every alias counted as the nodes that it stands for. */
  static final int MAX_NODES = 10_000_000;

  /**
   * The braces of {@code ${NAME}} would end a scalar inside [ ] or { }. They pass the parser as two
   * private-use characters.
   */
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w++)}");

  private static final Pattern MASKED = Pattern.compile("\\$\uE000(\\w++)\uE001");

  private record Anchor(Node node, long size) {}

  private final List<String> lines;
  private final Findings findings;
  private final StreamReader reader;
  private final Parser parser;
  private final Map<String, Anchor> anchors = new HashMap<>();
  private long size;

  private YamlTree(List<String> lines, Findings findings) {
    this.lines = lines;
    this.findings = findings;
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE); // SettingsText has bounded it.
    String text =
        REFERENCE.matcher(String.join("\n", lines) + "\n").replaceAll("\\$\uE000$1\uE001");
    reader = new StreamReader(text);
    parser = new ParserImpl(reader, options);
  }

  static Node parse(List<String> lines, Findings findings) throws SettingsException {
    YamlTree tree = new YamlTree(lines, findings);
    try {
      return tree.document();
    } catch (MarkedYAMLException e) {
      throw tree.explain(e);
    } catch (NumberFormatException e) {
      // The scanner lets this one out for an escape of eight large digits.
      throw findings.fatal(
          tree.reader.getLine() + 1, "an escape here names no character", "use single quotes");
    }
  }

  private Node document() throws SettingsException {
    Node document = null;
    parser.getEvent();
    while (parser.checkEvent(Event.ID.DocumentStart)) {
      int line = lineOf(parser.getEvent().getStartMark());
      Node node = node(0);
      parser.getEvent();
      if (node instanceof Node.Scalar scalar && scalar.text().isEmpty()) {
        continue;
      } else if (document != null) {
        throw findings.fatal(line, "a second YAML document starts here", "remove the --- line");
      }
      document = node;
    }
    if (document == null) {
      throw findings.fatal(
          1, "the file has no settings", "add the sections gateway, sip and media");
    }
    return document;
  }

  private Node node(int depth) throws SettingsException {
    NodeEvent event = (NodeEvent) parser.getEvent();
    int line = lineOf(event.getStartMark());
    if (depth > MAX_DEPTH) {
      throw findings.fatal(
          line, "this is nested more than " + MAX_DEPTH + " deep", "check the brackets");
    } else if (event instanceof AliasEvent) {
      return alias(event.getAnchor(), line);
    }
    long before = size;
    grow(1, line);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      refuseTag(scalar.getTag(), line);
      String text = scalar.getValue();
      node =
          new Node.Scalar(
              line,
              text.indexOf('$') < 0 ? text : MASKED.matcher(text).replaceAll("\\${$1}"),
              scalar.isPlain());
    } else {
      refuseTag(((CollectionStartEvent) event).getTag(), line);
      node = event.is(Event.ID.SequenceStart) ? sequence(line, depth) : mapping(line, depth);
    }
    // Only now, so that nothing can contain itself.
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchor(node, size - before));
    }
    return node;
  }

  // Neither a tag nor an alias is quoted in a fault: it may be a password that starts with ! or *.
  private void refuseTag(@Nullable String tag, int line) throws SettingsException {
    if (tag != null && !tag.matches("tag:yaml\\.org,2002:(str|int|float|bool|seq|map)")) {
      throw tagFault(line);
    }
  }

  private SettingsException tagFault(int line) {
    return findings.fatal(
        line, "! starts a YAML tag, and settings have none", "put the value in quotes");
  }

  private Node alias(String name, int line) throws SettingsException {
    Anchor anchor = anchors.get(name);
    if (anchor == null) {
      throw findings.fatal(
          line,
          "* starts an alias, and no finished anchor above has that name",
          "mark a value with &name first, or put this one in quotes");
    }
    grow(anchor.size(), line);
    return anchor.node() instanceof Node.Scalar scalar
        ? new Node.Scalar(line, scalar.text(), scalar.plain())
        : anchor.node();
  }

  private void grow(long nodes, int line) throws SettingsException {
    size += nodes;
    if (size > MAX_NODES) {
      throw findings.fatal(
          line, "the file expands to more than " + MAX_NODES + " values", "use fewer aliases");
    }
  }

  private Node sequence(int line, int depth) throws SettingsException {
    List<Node> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(node(depth + 1));
    }
    parser.getEvent();
    return new Node.Sequence(line, items);
  }

  private Node mapping(int line, int depth) throws SettingsException {
    Map<String, Node.Entry> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Node key = node(depth + 1);
      Node value = node(depth + 1);
      if (!(key instanceof Node.Scalar name)) {
        throw findings.fatal(
            key.line(),
            "a list or a section stands where a key should",
            "check the brackets, or put the value in quotes");
      }
      Node.Entry first = entries.putIfAbsent(name.text(), new Node.Entry(key.line(), value));
      if (first != null) {
        findings.fault(
            key.line(),
            "the key " + Value.quote(name.text()) + " is already on line " + first.line(),
            "keep one of them");
        entries.put(name.text(), new Node.Entry(first.line(), union(first.value(), value)));
      }
    }
    parser.getEvent();
    Node.Entry merge = entries.remove("<<");
    if (merge != null) {
      for (Node source :
          merge.value() instanceof Node.Sequence many ? many.items() : List.of(merge.value())) {
        if (!(source instanceof Node.Mapping defaults)) {
          throw findings.fatal(
              merge.line(), "<< can merge only keys with their values", "write <<: *name");
        }
        defaults.entries().forEach(entries::putIfAbsent);
      }
    }
    return new Node.Mapping(line, entries);
  }

  /** Of a key given twice, so that what only the second defines is not reported as unknown. */
  private static Node union(Node first, Node second) {
    if (first instanceof Node.Mapping a && second instanceof Node.Mapping b) {
      Map<String, Node.Entry> both = new LinkedHashMap<>(a.entries());
      b.entries().forEach(both::putIfAbsent);
      return new Node.Mapping(a.line(), both);
    }
    return first;
  }

  private int lineOf(Mark mark) {
    return Math.max(1, Math.min(mark.getLine() + 1, lines.size()));
  }

  /** The library's whole message is not used, since it shows the line, which may hold a secret. */
  private SettingsException explain(MarkedYAMLException e) {
    String problem = Objects.requireNonNullElse(e.getProblem(), "");
    String context = Objects.requireNonNullElse(e.getContext(), "");
    int at = e.getProblemMark() == null ? 1 : lineOf(e.getProblemMark());
    int from = e.getContextMark() == null ? at : lineOf(e.getContextMark());
    if (problem.contains("(TAB)")) {
      return findings.fatal(at, "this line has a tab", "use spaces");
    } else if (problem.contains("tag handle") || context.contains("a tag")) {
      return tagFault(at);
    } else if (lines.get(at - 1).startsWith("```")) {
      return findings.fatal(
          at, "this line is a Markdown code fence", "remove it, and the one that closes it");
    } else if (context.contains("simple key")) {
      return findings.fatal(
          from,
          "this line is not a key with a value",
          "write key: value, with a space after the colon");
    } else if (problem.contains("escape")) {
      return findings.fatal(
          at, "a backslash in double quotes starts an escape", "use single quotes");
    } else if (context.contains("quoted scalar")) {
      return findings.fatal(from, "a quote opens here and is never closed", "close it");
    } else if (context.contains("flow")) {
      return findings.fatal(
          from,
          "what opens here with [ or { is not closed as it should be",
          "check the brackets and commas, and put an IPv6 address in quotes");
    } else if (problem.contains("mapping values are not allowed")) {
      return findings.fatal(
          at,
          "a colon stands where no key can start",
          "check the indentation and the colon of the line above, or put a value that has a colon in quotes");
    } else if (context.contains("block mapping") || context.contains("block collection")) {
      return findings.fatal(
          at,
          "this does not fit the block that starts on line " + from,
          "line it up with its neighbours, and check its quotes");
    }
    return findings.fatal(
        at,
        "this is not valid YAML: " + problem,
        "check the indentation, or put the value in quotes");
  }
}
