package iwf.sip.mcptt;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The name of a dialog that a new call takes over (RFC 3891). Its parts are safe in a header. */
record Replaces(String callId, String fromTag, String toTag) {
  private static final Pattern CALL_ID =
      Pattern.compile("[\\w.!%*+`'~()<>:\\\\\"/\\[\\]?{}@-]{1,255}");
  private static final Pattern TAG = Pattern.compile("[\\w.!%*+`'~-]{1,255}");

  /**
   * Reads the header, or {@code <replaces-header-value>}, whose tags may come without their names
   * (TS 24.379 F.1.3).
   */
  static Optional<Replaces> parse(String text) {
    List<String> fields = Stream.of(text.split(";", -1)).map(String::strip).toList();
    if (fields.size() < 3) {
      return Optional.empty();
    }
    String from = named("from-tag", fields).orElse(fields.get(1));
    String to = named("to-tag", fields).orElse(fields.get(2));
    return CALL_ID.matcher(fields.get(0)).matches()
            && TAG.matcher(from).matches()
            && TAG.matcher(to).matches()
        ? Optional.of(new Replaces(fields.get(0), from, to))
        : Optional.empty();
  }

  private static Optional<String> named(String name, List<String> fields) {
    return fields.stream()
        .map(field -> field.split("=", 2))
        .filter(pair -> pair.length == 2 && pair[0].strip().equalsIgnoreCase(name))
        .map(pair -> pair[1].strip())
        .findFirst();
  }

  String header() {
    return callId + ";from-tag=" + fromTag + ";to-tag=" + toTag;
  }
}
