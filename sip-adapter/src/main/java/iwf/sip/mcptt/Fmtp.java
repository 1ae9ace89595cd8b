package iwf.sip.mcptt;

import iwf.sip.stack.Sdp;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parameters of an a=fmtp line. Servers part them with semicolons, colons or spaces. */
final class Fmtp {
  private static final Pattern PARAMETER =
      Pattern.compile("([\\w-]++)(?: ?= ?((?:[^;:, ]++|, ?(?=\\d))*+))?");

  private Fmtp() {}

  /** By lower-case name; a flag's value is empty. */
  static Map<String, String> of(Sdp.Media media, String format) {
    Map<String, String> parameters = new HashMap<>();
    Matcher next = PARAMETER.matcher(media.value("a=fmtp:" + format + " ").orElse(""));
    while (next.find()) {
      String value = next.group(2);
      parameters.put(next.group(1).toLowerCase(Locale.ROOT), value == null ? "" : value);
    }
    return parameters;
  }
}
