package iwf.sip.stack;

import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.parser.ParserFactory;
import java.text.ParseException;

/** Runs one of JAIN-SIP's parsers, which quote their input in errors and may throw anything. */
final class Grammar {
  /** The parsers take quadratic time: a line of 60 kB would hold a thread for 100 ms. */
  private static final int MAX_LINE = 2048;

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

  /** For text of our own, where a fault is the caller's. */
  static <T> T require(String text, Rule<T> rule) {
    try {
      return rule.parse();
    } catch (ParseException e) {
      throw new IllegalArgumentException(e.getMessage() + ": " + text, e);
    }
  }

  /** A parser's input. A backslash can escape one line feed; Via's would then fill the heap. */
  static String line(String text) throws ParseException {
    if (text.length() > MAX_LINE) {
      throw new ParseException("line too long", MAX_LINE);
    }
    return text + "\n\n";
  }

  static SIPHeader header(String name, String value) throws ParseException {
    return parse(name, () -> ParserFactory.createParser(line(name + ": " + value)).parse());
  }

  static SIPHeader ownHeader(String name, String value) {
    return require(value, () -> header(name, value));
  }
}
