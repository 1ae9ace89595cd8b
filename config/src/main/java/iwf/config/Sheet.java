package iwf.config;

import iwf.config.Columns.Column;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** A roster in CSV: a header, and under it a row for each user or group. */
final class Sheet {
  private static final int MAX_TITLE_ROWS = 50;
  private static final Set<String> LISTS =
      Set.of(
          "tags",
          "may",
          "aliases",
          "members",
          "private_calls.from",
          "acknowledged_setup.required_systems");
  private static final Set<String> IDENTITIES =
      Set.of("id", "aliases", "members", "private_calls.from", "forwarding.to", "affiliate_as");
  private static final Set<String> NUMBERS =
      Set.of(
          "priority",
          "radio_priority",
          "preempt_priority",
          "queue_size",
          "max_participants",
          "acknowledged_setup.minimum");
  private static final String BETWEEN_ITEMS = ",;|\n";

  /** A control character, so no clean cell has it. */
  private static final String BETWEEN_CELLS = "\0";

  private static final Pattern FORMULA_ERROR =
      Pattern.compile("#(N/A|REF!|VALUE!|NAME\\?|DIV/0!|NUM!|NULL!|#{2,})");

  private record Header(char separator, int row, List<String> cells, Columns columns) {}

  private final RosterKind kind;
  private final Header header;
  private final List<Column> columns;
  private final String domain;
  private final boolean idsNameTheirSystem;
  private final Findings findings;
  private final List<RosterEntry> entries = new ArrayList<>();
  private boolean empty = true;

  private Sheet(
      RosterKind kind, Header header, Columns.Wishes wishes, String domain, Findings findings) {
    this.kind = kind;
    this.header = header;
    this.columns = header.columns().all();
    this.domain = domain;
    this.idsNameTheirSystem = Columns.namingTalkers(wishes.systems()).size() > 1;
    this.findings = findings;
  }

  static List<RosterEntry> read(
      byte[] bytes, RosterKind kind, Columns.Wishes wishes, String domain, Findings findings)
      throws SettingsException {
    CsvRows rows = new CsvRows(bytes, findings);
    Header header = header(rows, kind, wishes).orElseThrow(() -> noHeader(kind, findings));
    header.columns().check(header.row(), findings);
    Sheet sheet = new Sheet(kind, header, wishes, domain, findings);
    rows.read(header.separator(), sheet::take);
    if (sheet.empty) {
      findings.warn(header.row(), "there is no row under this header", "check the export");
    }
    return sheet.entries;
  }

  /** The row and the separator that give the most known headings. */
  private static Optional<Header> header(CsvRows rows, RosterKind kind, Columns.Wishes wishes) {
    List<Header> candidates = new ArrayList<>();
    for (char separator : CsvRows.SEPARATORS) {
      rows.skim(
          separator,
          (row, cells) -> {
            candidates.add(new Header(separator, row, cells, new Columns(cells, kind, wishes)));
            return row <= MAX_TITLE_ROWS;
          });
    }
    return candidates.stream()
        .filter(one -> one.columns().score() > 0)
        .min(
            Comparator.comparingInt((Header one) -> -one.columns().score())
                .thenComparingInt(one -> -width(one.cells()))
                .thenComparingInt(Header::row));
  }

  private static SettingsException noHeader(RosterKind kind, Findings findings) {
    return findings.fatal(
        1,
        "no header row has a column of ids or " + kind.radioKey(),
        "head one id or %s.SYSTEM, or in the settings add columns: {%1$s.SYSTEM: HEADING}"
            .formatted(kind.radioKey()));
  }

  /** Up to the last cell that holds anything. */
  private static int width(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private boolean take(int row, List<String> cells) {
    int width = width(cells);
    boolean comment = width == 1 && cells.get(0).startsWith("# ");
    if (row <= header.row() || width == 0 || comment || cells.equals(header.cells())) {
      return true;
    }
    empty = false;
    if (width > width(header.cells())) {
      findings.fault(
          row,
          "this row has more cells than the header has headings",
          "put quotes round a cell that holds the separator, or head the last column");
      return true;
    }
    String[] values = new String[columns.size()];
    boolean sound = true;
    for (int i = 0; i < values.length; i++) {
      Column column = columns.get(i);
      Optional<String> value =
          value(row, column, column.index() < width ? cells.get(column.index()) : "");
      sound &= value.isPresent();
      values[i] = value.orElse("");
    }
    if (sound) {
      // Kept as one string, which the collector walks past in one step.
      String packed = String.join(BETWEEN_CELLS, values);
      id(row, values)
          .ifPresent(id -> entries.add(new RosterEntry(id, findings, () -> keys(row, id, packed))));
    }
    return true;
  }

  /** Empty after a fault. */
  private Optional<String> value(int row, Column column, String cell) {
    BiConsumer<String, String> refusal =
        (is, remedy) ->
            findings.fault(
                row,
                Value.quote(cell) + " under " + Value.quote(column.heading()) + " " + is,
                remedy);
    if (cell.startsWith("#") && FORMULA_ERROR.matcher(cell).matches()) {
      refusal.accept("is a spreadsheet's error", "mend the cell, and save the file again");
      return Optional.empty();
    }
    boolean number =
        column.system() != null
            || NUMBERS.contains(column.key())
            || (column.key().equals("id") && RadioNumber.isMangled(cell));
    return number && !cell.isEmpty()
        ? RadioNumber.read(cell, column.hex(), refusal)
        : Optional.of(cell);
  }

  /** With no id of its own, a radio keeps the one that it would have with no entry. */
  private Optional<String> id(int row, String[] values) {
    String given = "";
    String number = "";
    String system = "";
    for (int i = values.length - 1; i >= 0; i--) {
      Column column = columns.get(i);
      if (column.key().equals("id")) {
        given = values[i];
      } else if (column.system() != null && !values[i].isEmpty()) {
        number = withoutLeadingZeros(values[i]);
        system = column.system();
      }
    }
    if (given.isEmpty() && number.isEmpty()) {
      findings.fault(
          row,
          "this row has neither an id nor " + kind.radioKey(),
          "fill one in, or remove the row");
      return Optional.empty();
    } else if ((RadioNumber.isDigits(given) || given.startsWith("0x")) && !given.equals(number)) {
      // It is a unit id or a serial number. As an identity it could be another radio's.
      findings.fault(
          row,
          "the id " + Value.quote(given) + " is a number, but its column holds MCPTT identities",
          "in the settings, add columns: {" + kind.radioKey() + ".SYSTEM: ID} or ignore: [ID]");
      return Optional.empty();
    }
    String made = kind.namePrefix() + number + (idsNameTheirSystem ? "." + system : "");
    return Optional.of(identity(given.isEmpty() ? made : given));
  }

  private static String withoutLeadingZeros(String digits) {
    return digits.startsWith("0") ? new BigInteger(digits).toString() : digits;
  }

  private Node keys(int row, String id, String packed) {
    String[] values = packed.split(BETWEEN_CELLS, -1);
    Draft entry = new Draft(row);
    entry.put("id", Draft.text(row, id));
    for (int i = 0; i < values.length; i++) {
      String key = columns.get(i).key();
      if (!values[i].isEmpty() && !key.equals("id")) {
        entry.put(
            key, LISTS.contains(key) ? list(row, key, values[i]) : scalar(row, key, values[i]));
      }
    }
    return entry.node();
  }

  private Node list(int row, String key, String cell) {
    List<Node> items = new ArrayList<>();
    for (StringTokenizer parts = new StringTokenizer(cell, BETWEEN_ITEMS);
        parts.hasMoreTokens(); ) {
      String item = Value.strip(parts.nextToken());
      if (!item.isEmpty()) {
        items.add(scalar(row, key, item));
      }
    }
    return new Node.Sequence(row, items);
  }

  private Node scalar(int row, String key, String text) {
    return Draft.text(row, IDENTITIES.contains(key) ? identity(text) : text.replace('\n', ' '));
  }

  /** A cell may leave out {@code sip:}, and our own domain. */
  private String identity(String text) {
    int at = text.indexOf('@');
    int colon = text.indexOf(':');
    boolean hasScheme = colon >= 0 && (at < 0 || colon < at);
    return (hasScheme ? "" : "sip:") + text + (at < 0 ? "@" + domain : "");
  }
}
