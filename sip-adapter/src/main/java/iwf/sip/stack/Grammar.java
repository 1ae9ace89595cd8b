package iwf.sip.stack;

import java.text.ParseException;

/** Runs one of JAIN-SIP's parsers, which quote their input in errors and may throw anything. */
final class Grammar {
  interface Rule<T> {
    T parse() throws ParseException;
  }

  private Grammar() {}

  static <T> T parse(String what, Rule<T> rule) throws ParseException {
    try {
      return rule.parse();
    } catch (ParseException | RuntimeException e) {
      ParseException failure = new ParseException("malformed " + what, 0);
      failure.initCause(e);
      throw failure;
    }
  }
}
