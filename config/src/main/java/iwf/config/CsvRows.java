package iwf.config;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvReader.CsvReaderBuilder;
import de.siegmar.fastcsv.reader.StringArrayHandler;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** A CSV file's rows of clean cells, whatever its encoding. Rows count from 1, as on the screen. */
final class CsvRows {
  static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  /** The first octets of .xlsx and .ods, and of .xls. */
  private static final Pattern WORKBOOK = Pattern.compile("PK\\x03\\x04|\\xD0\\xCF\\x11\\xE0");

  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}&&[^\\n]]++");

  /**
   * A last, empty row. The library takes an unclosed quote as closed, but this shows in its cell.
   */
  private static final String END = "\n\u0003";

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
    String rows = withoutInvisibles(String.join("\n", SettingsText.decode(bytes, findings)));
    if (rows.isBlank()) {
      throw findings.fatal(1, "the file is empty", "export it again");
    }
    this.text = rows + END;
    this.findings = findings;
  }

  /** Byte order marks, and the marks of width and direction that come with pasted text. */
  private static String withoutInvisibles(String text) {
    return text.replace("\uFEFF", "")
        .replace("\u200B", "")
        .replace("\u200E", "")
        .replace("\u200F", "");
  }

  /** For trying a separator, when misplaced quotes may only mean that it is the wrong one. */
  void skim(char separator, Reader reader) {
    read(format(separator).allowExtraCharsAfterClosingQuote(true), reader);
  }

  void read(char separator, Reader reader) throws SettingsException {
    // That takes a slower parser, so it is on only if it may matter.
    boolean spaced = text.contains(" \"") || text.contains("\" ");
    OptionalInt broken = read(format(separator).trimWhitespacesAroundQuotes(spaced), reader);
    if (broken.isPresent()) {
      throw findings.fatal(
          broken.getAsInt(),
          "a cell here opens with a quote, and does not end with one",
          "put the whole cell in quotes, and double each quote inside it");
    }
  }

  private static CsvReaderBuilder format(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .skipEmptyLines(false)
        .allowExtraFields(true)
        .allowMissingFields(true);
  }

  /** Gives the row whose quotes stopped it. */
  private OptionalInt read(CsvReaderBuilder format, Reader reader) {
    int row = 1;
    try {
      for (String[] cells : format.build(StringArrayHandler.of(), text)) {
        if (cells[cells.length - 1].endsWith(END)) {
          return OptionalInt.of(row);
        }
        Arrays.setAll(cells, i -> clean(cells[i]));
        if (!reader.take(row++, Arrays.asList(cells))) {
          break;
        }
      }
      return OptionalInt.empty();
    } catch (CsvParseException e) {
      return OptionalInt.of(row);
    }
  }

  /** {@code ="007"} is how an export keeps Excel from taking text for a number. */
  private static String clean(String cell) {
    boolean guarded = cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"");
    String text = guarded ? cell.substring(2, cell.length() - 1) : cell;
    return Value.strip(hasControls(text) ? CONTROLS.matcher(text).replaceAll(" ") : text);
  }

  private static boolean hasControls(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }
}
