package iwf.lmr.p25.wire;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The name of a radio subsystem, such as {@code f1.002.00002.p25dr}. It is not in the DNS. */
public record RfssName(int rfss, int system, int wacn) {
  private static final Pattern NAME =
      Pattern.compile(
          "(\\p{XDigit}{2})\\.(\\p{XDigit}{3})\\.(\\p{XDigit}{5})\\.p25dr",
          Pattern.CASE_INSENSITIVE);

  public static Optional<RfssName> parse(String text) {
    Matcher name = NAME.matcher(text);
    return name.matches()
        ? Optional.of(new RfssName(hex(name.group(1)), hex(name.group(2)), hex(name.group(3))))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return "%02x.%03x.%05x.p25dr".formatted(rfss, system, wacn);
  }

  private static int hex(String digits) {
    return Integer.parseInt(digits, 16);
  }
}
