package iwf.server.history;

import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Calls as RFC 4180 rows that a spreadsheet opens without running anything. */
final class Csv {
  private static final String HEADER =
      "call,kind,call_started,call_ended,outcome,reason,urgency,caller,caller_name,target,"
          + "target_name,transmission_started,talker,talker_name,side,waited_ms,length_ms,losses";

  /** Without it, Excel reads the file in the local code page. */
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private final Writer out;

  Csv(Writer out) throws IOException {
    this.out = out;
    out.write(BYTE_ORDER_MARK + HEADER + "\r\n");
  }

  void write(CallRecord.Summary call, List<CallRecord.Transmission> transmissions)
      throws IOException {
    String first =
        String.join(
            ",",
            cell(call.id()),
            word(call.kind()),
            cell(call.started()),
            cell(call.ended()),
            word(call.outcome()),
            cell(call.reason()),
            word(call.urgency()),
            cells(call.caller()),
            cells(call.target()));
    if (transmissions.isEmpty()) {
      out.write(first + ",,,,,,,\r\n");
    }
    for (CallRecord.Transmission one : transmissions) {
      out.write(
          String.join(
              ",",
              first,
              cell(one.started()),
              cells(one.talker()),
              cell(one.side()),
              millis(one.waited()),
              millis(one.length()),
              cell(String.join(" ", one.losses()))));
      out.write("\r\n");
    }
  }

  private static String cells(CallRecord.@Nullable Party party) {
    return party == null ? "," : cell(party.id()) + "," + cell(party.name());
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String millis(@Nullable Duration time) {
    return time == null ? "" : Long.toString(time.toMillis());
  }

  /**
   * Where the list separator is a semicolon, a spreadsheet splits there whatever our quotes say. So
   * a formula is disarmed after one of those too, and after a tab or a line break.
   */
  private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\"]*[=+@-])");

  static String cell(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    String text = FORMULA.matcher(value.toString()).replaceAll("$1'");
    boolean plain = text.chars().noneMatch(c -> c < ' ' || c == ',' || c == '"' || c == ';');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
