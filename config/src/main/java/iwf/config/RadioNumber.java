package iwf.config;

import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A whole number, such as a unit id, as a spreadsheet or radio programming software writes it. */
final class RadioNumber {
  private static final Pattern HEX = Pattern.compile("(?i)(0x)?(\\p{XDigit}{1,15})");
  private static final Pattern MANGLED =
      Pattern.compile("(?i)[0-9]++([.,][0-9]++E[-+]?|E[-+])[0-9]++");
  private static final Pattern ZERO_FRACTION = Pattern.compile("[.,]00?$");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9][0-9]{0,2}([.,'\u2019\\h])[0-9]{3}(\\1[0-9]{3})*+");
  private static final Pattern THOUSAND_OR_ONE = Pattern.compile("[0-9]{1,3}[.,]000");
  private static final String AS_TEXT = "format the column as text, and enter the numbers again";

  private RadioNumber() {}

  /** In decimal digits; or empty, once {@code refusal} has been given a cause and a remedy. */
  static Optional<String> read(String cell, boolean hex, BiConsumer<String, String> refusal) {
    if (!hex && isDigits(cell)) {
      return Optional.of(cell);
    } else if (isMangled(cell)) {
      refusal.accept("has been turned into a rounded number by a spreadsheet", AS_TEXT);
      return Optional.empty();
    }
    Matcher digits = HEX.matcher(cell);
    if (digits.matches() && (hex || digits.group(1) != null)) {
      return Optional.of(Long.toString(Long.parseLong(digits.group(2), 16)));
    }
    String whole = ZERO_FRACTION.matcher(cell).replaceFirst("");
    if (THOUSAND_OR_ONE.matcher(cell).matches()) {
      refusal.accept(
          "could have a thousands separator or a decimal point", "write only its digits");
    } else if (!hex && (isDigits(whole) || GROUPED.matcher(whole).matches())) {
      return Optional.of(whole.replaceAll("[^0-9]", ""));
    } else {
      refusal.accept(
          hex ? "is not a hexadecimal number" : "is not a whole number",
          "write it in decimal, as 4711, or in hexadecimal, as 0x1267");
    }
    return Optional.empty();
  }

  static boolean isMangled(String cell) {
    return MANGLED.matcher(cell).matches();
  }

  static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
