package iwf.config;

import iwf.core.directory.McpttId;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What one key holds. A reading is empty if the key is absent, or if its value is bad. A bad value
 * is recorded, once, so the caller falls back on a default and reads on.
 */
final class Value {
  private static final Pattern REFERENCE = Pattern.compile("(\\$?)\\$\\{(?:([A-Za-z_]\\w*+)})?");
  private static final Pattern OUTER_SPACE =
      Pattern.compile("^[\\h\\v]++|(?<![\\h\\v])[\\h\\v]++$");
  private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9]{1,100}");
  private static final Pattern TIME =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,3})?)\\h?(ms|s|m|min|h)");
  private static final int MAX_QUOTED = 80;

  private final String key;
  private final String above;
  private final int line;
  private final @Nullable Node node;
  private final Map<String, String> environment;
  private final Findings findings;
  private boolean faulty;

  private Value(
      String key,
      String above,
      int line,
      @Nullable Node node,
      Map<String, String> environment,
      Findings findings) {
    this.key = key;
    this.above = above;
    this.line = line;
    this.node = node;
    this.environment = environment;
    this.findings = findings;
  }

  static Value root(Node node, Map<String, String> environment, Findings findings) {
    return new Value("", "", node.line(), node, environment, findings);
  }

  /** An absent key has its section's line. */
  Value child(String key, Node.@Nullable Entry entry) {
    String here = this.key.isEmpty() ? above : path();
    if (entry == null) {
      return new Value(key, here, line, null, environment, findings);
    }
    Findings file = Objects.requireNonNullElse(entry.file(), findings);
    return new Value(key, here, entry.line(), entry.value(), environment, file);
  }

  /** An item of this list, which may come from another file. */
  Value item(Node item, Findings file) {
    return new Value(key, above, item.line(), item, environment, file);
  }

  @Nullable Node node() {
    return node;
  }

  Place place() {
    return new Place(findings, line);
  }

  Observer observer() {
    return findings.observer();
  }

  String key() {
    return key;
  }

  /** For messages: {@code groups.members.priority}. */
  String path() {
    return !above.isEmpty() ? above + "." + key : key.isEmpty() ? "the file" : key;
  }

  int line() {
    return line;
  }

  boolean isPresent() {
    return node != null;
  }

  boolean isSection() {
    return node instanceof Node.Mapping;
  }

  /** Whether a fault explains this value, so that nothing more should be said of it. */
  boolean isFaulty() {
    return faulty;
  }

  /** Takes a fault that was reported elsewhere, such as a misspelt key, to explain this value. */
  void excuse() {
    faulty = true;
  }

  /** Records a fault, unless this value has one. */
  void fault(String cause, String remedy) {
    if (!faulty) {
      faulty = true;
      findings.fault(line, cause, remedy);
    }
  }

  /** Records that the value {@code is} wrong in some way: "is not a number". */
  void reject(String is, String remedy) {
    fault(this + " " + is, remedy);
  }

  /** The same, as a reading. */
  <T> Optional<T> refuse(String is, String remedy) {
    reject(is, remedy);
    return Optional.empty();
  }

  void warn(String cause, String remedy) {
    findings.warn(line, cause, remedy);
  }

  /** As the file has it, so never with what came from the environment. */
  String written() {
    return node instanceof Node.Scalar scalar ? scalar.text() : "";
  }

  /** Somebody else's message, without what this value took from the environment. */
  String redact(String message) {
    String clean = message;
    for (Matcher reference = REFERENCE.matcher(written()); reference.find(); ) {
      String secret =
          reference.group(2) == null
              ? ""
              : environment.getOrDefault(reference.group(2), "").strip();
      clean = secret.isEmpty() ? clean : clean.replace(secret, reference.group());
    }
    return clean;
  }

  static String quote(String text) {
    return "'" + (text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
  }

  @Override
  public String toString() {
    return node instanceof Node.Scalar ? path() + " " + quote(written()) : path();
  }

  /** Absent, or a key with nothing under it. */
  boolean isEmpty() {
    return node == null
        || (node instanceof Node.Scalar scalar
            && scalar.plain()
            && List.of("", "~", "null").contains(scalar.text()));
  }

  Section section() {
    observer().readAs(this, Observer.Form.SECTION);
    if (node instanceof Node.Mapping mapping) {
      return new Section(this, mapping.entries());
    } else if (!isEmpty()) {
      String found = node instanceof Node.Sequence ? "a list" : "a single value";
      fault(
          path() + " should hold keys, not " + found,
          "write each as key: value, with a space after the colon and no dash before it");
    }
    return new Section(this, Map.of());
  }

  /** The keys of an item in a list of groups or users. */
  Section entry() {
    if (!isSection()) {
      fault("an item of " + path() + " should hold keys", "write it as - id: sip:name@domain");
    }
    return section();
  }

  /** The items of a list. A single value is a list of one. */
  List<Value> list() {
    observer().readAs(this, Observer.Form.LIST);
    if (node instanceof Node.Sequence sequence) {
      List<Value> items = new ArrayList<>(sequence.items().size());
      sequence.items().forEach(item -> items.add(item(item, findings)));
      return items;
    } else if (isSection()) {
      fault(path() + " should be a list", "start each item with a dash and a space");
      return List.of();
    }
    return isEmpty() ? List.of() : List.of(this);
  }

  /** The same, for a list that is of no use when empty. */
  List<Value> nonEmptyList() {
    List<Value> items = list();
    if (items.isEmpty() && isPresent()) {
      fault(path() + " is empty", "give at least one");
    }
    return items;
  }

  /** The text as it is, with {@code ${NAME}} replaced. It is empty only if it was quoted. */
  Optional<String> exactText() {
    observer().readAs(this, Observer.Form.TEXT);
    if (node == null || faulty) {
      return Optional.empty();
    } else if (!(node instanceof Node.Scalar scalar)) {
      String found = isSection() ? "keys" : "a list";
      fault(
          path() + " should be a single value, not " + found,
          "write one value, in quotes if it has brackets or a colon");
      return Optional.empty();
    } else if (scalar.plain() && scalar.text().isEmpty()) {
      fault(path() + " has no value", "give one, in quotes if it starts with # or &");
      return Optional.empty();
    }
    String text =
        written().contains("${")
            ? REFERENCE
                .matcher(written())
                .replaceAll(
                    found ->
                        Matcher.quoteReplacement(
                            expand(found.group(), found.group(1), found.group(2))))
            : written();
    return faulty ? Optional.empty() : Optional.of(text);
  }

  private String expand(String whole, String escape, @Nullable String name) {
    if (!escape.isEmpty()) {
      return whole.substring(1);
    } else if (name == null) {
      fault(
          path() + " has a ${ that is not a variable",
          "write ${NAME}, or $${ for the characters themselves");
      return "";
    }
    String value = environment.get(name);
    if (value == null) {
      // Past fault(), so that each unset variable of one value is named.
      findings.fault(
          line,
          path() + " needs the environment variable " + name + ", which is not set",
          "set it, or write the value here");
      faulty = true;
      return "";
    }
    return value;
  }

  /** Text that is not blank, without the white space around it. */
  Optional<String> text() {
    Optional<String> exact = exactText();
    if (exact.isEmpty()) {
      return exact;
    }
    String text = strip(exact.get());
    return text.isEmpty() ? refuse("is empty", "give a value") : Optional.of(text);
  }

  /** Unlike {@link String#strip}, it also takes off no-break spaces. */
  static String strip(String text) {
    boolean bare =
        text.isEmpty() || (isGraphic(text.charAt(0)) && isGraphic(text.charAt(text.length() - 1)));
    return bare ? text : OUTER_SPACE.matcher(text).replaceAll("");
  }

  private static boolean isGraphic(char c) {
    return c > ' ' && c <= '~';
  }

  Optional<String> lowerCase() {
    return text().map(text -> text.toLowerCase(Locale.ROOT));
  }

  /** Always decimal: {@code 010} is ten. */
  Optional<Integer> number(int min, int max) {
    return number(min, max, "is out of range");
  }

  Optional<Integer> number(int min, int max, String isTooLarge) {
    observer().readAsNumber(this, min, max);
    String text = text().orElse(null);
    if (text == null) {
      return Optional.empty();
    }
    String is = "is not a whole number in decimal digits";
    if (RadioNumber.isDigits(text) || NUMBER.matcher(text).matches()) {
      // Every int is exact as a double, and no number of digits overflows one.
      double number = Double.parseDouble(text);
      if (number >= min && number <= max) {
        return Optional.of((int) number);
      }
      is = number > max ? isTooLarge : "is out of range";
    }
    return refuse(is, "use a decimal number from " + min + " to " + max);
  }

  Optional<Boolean> flag() {
    observer().readAs(this, Observer.Form.FLAG);
    return lowerCase()
        .flatMap(
            text ->
                switch (text) {
                  case "true", "yes", "on" -> Optional.of(true);
                  case "false", "no", "off" -> Optional.of(false);
                  default -> refuse("is neither true nor false", "write true or false");
                });
  }

  /** One of these words, which are in lower case. */
  Optional<String> oneOf(List<String> words) {
    observer().readAsWord(this, words);
    return lowerCase()
        .flatMap(
            text ->
                words.contains(text)
                    ? Optional.of(text)
                    : refuse("is not known", NearMiss.remedy(text, words)));
  }

  Optional<Duration> duration(Duration min, Duration max) {
    return lowerCase()
        .flatMap(
            text -> {
              Matcher time = TIME.matcher(text);
              if (!time.matches()) {
                return refuse("is not a time with a unit", "write it like 500ms, 30s, 5m or 1h");
              }
              long unit =
                  switch (time.group(2)) {
                    case "ms" -> 1;
                    case "s" -> 1000;
                    case "h" -> 3_600_000;
                    default -> 60_000;
                  };
              Duration duration =
                  Duration.ofMillis(
                      new BigDecimal(time.group(1)).multiply(BigDecimal.valueOf(unit)).longValue());
              return duration.compareTo(min) < 0 || duration.compareTo(max) > 0
                  ? refuse("is out of range", "use a time from " + spell(min) + " to " + spell(max))
                  : Optional.of(duration);
            });
  }

  private static String spell(Duration time) {
    long millis = time.toMillis();
    return millis % 3_600_000 == 0
        ? time.toHours() + "h"
        : millis % 1000 == 0 ? time.toSeconds() + "s" : millis + "ms";
  }

  /** A path, which if it is relative starts at the folder of this file. */
  Optional<Path> pathBeside(Path file, String usual) {
    try {
      return Optional.of(file.toAbsolutePath().resolveSibling(text().orElse(usual)).normalize());
    } catch (InvalidPathException e) {
      return refuse("is not a path: " + e.getReason(), "use other characters");
    }
  }

  Optional<McpttId> identity() {
    return text()
        .flatMap(
            text ->
                McpttId.parse(text)
                    .or(
                        () ->
                            refuse(
                                "is not an MCPTT identity",
                                "write sip:name@domain, in at most "
                                    + McpttId.MAX_LENGTH
                                    + " ASCII characters with no spaces")));
  }
}
