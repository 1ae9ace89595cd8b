package iwf.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A CSV file's rows of clean cells, whatever its encoding. Rows count from 1, as on the screen. */
final class CsvRows {
  static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  /** The first octets of .xlsx and .ods, and of .xls. */
  private static final Pattern WORKBOOK = Pattern.compile("PK\\x03\\x04|\\xD0\\xCF\\x11\\xE0");

  private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\u200E\\u200F]");

  /** Takes a row, and says whether it wants the next. */
  interface Reader {
    boolean take(int row, List<String> cells);
  }

  private final String text;
  private final Findings findings;

  CsvRows(byte[] bytes, Findings findings) throws SettingsException {
    if (WORKBOOK
        .matcher(new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1))
        .matches()) {
      throw findings.fatal(1, "this is a workbook, not text", "save its sheet as CSV UTF-8");
    }
    this.text =
        INVISIBLE.matcher(String.join("\n", SettingsText.decode(bytes, findings))).replaceAll("");
    this.findings = findings;
  }

  /** For trying a separator, when misplaced quotes may only mean that it is the wrong one. */
  void skim(char separator, Reader reader) {
    read(format(separator).setTrailingData(true).setLenientEof(true).get(), reader);
  }

  void read(char separator, Reader reader) throws SettingsException {
    OptionalInt broken = read(format(separator).get(), reader);
    if (broken.isPresent()) {
      throw findings.fatal(
          broken.getAsInt(),
          "a cell here opens with a quote, and does not end with one",
          "put the whole cell in quotes, and double each quote inside it");
    }
  }

  private static CSVFormat.Builder format(char separator) {
    return CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true);
  }

  /** Gives the row whose quotes stopped it. */
  private OptionalInt read(CSVFormat format, Reader reader) {
    int row = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord cells : parser) {
        String[] values = cells.values();
        Arrays.setAll(values, i -> clean(values[i]));
        if (!reader.take(row++, Arrays.asList(values))) {
          break;
        }
      }
      return OptionalInt.empty();
    } catch (IOException | UncheckedIOException e) {
      return OptionalInt.of(row);
    }
  }

  /** {@code ="007"} is how an export keeps Excel from taking text for a number. */
  private static String clean(String cell) {
    boolean guarded = cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"");
    return Value.strip(guarded ? cell.substring(2, cell.length() - 1) : cell);
  }
}
