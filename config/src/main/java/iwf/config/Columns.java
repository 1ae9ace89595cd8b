package iwf.config;

import iwf.core.directory.RadioSystem;
import iwf.lmr.api.Abilities;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each column of a spreadsheet holds, going by a row that may be its header. */
final class Columns {
  /**
   * What the settings file says of the columns.
   *
   * @param keyByHeading and {@code ignored} have their headings folded
   * @param system that of a column of ids whose heading names none; null if it is not plain which
   */
  record Wishes(
      Map<String, Value> keyByHeading,
      Set<String> ignored,
      Map<String, String> keyByFolded,
      @Nullable String system,
      List<RadioSystem> systems) {

    static Wishes read(Section source, RosterKind kind, List<RadioSystem> systems) {
      List<String> keys = keys(kind, systems);
      Map<String, Value> named = new LinkedHashMap<>();
      for (Value heading : source.get("columns").section().all()) {
        if (!keys.contains(heading.key())) {
          heading.fault(
              "unknown key " + Value.quote(heading.key()) + " in columns",
              NearMiss.remedy(heading.key(), keys));
        }
        heading.text().ifPresent(text -> named.put(fold(text), heading));
      }
      Set<String> ignored = new HashSet<>();
      source
          .get("ignore")
          .list()
          .forEach(one -> one.text().map(Columns::fold).ifPresent(ignored::add));
      List<String> names = systems.stream().map(RadioSystem::name).toList();
      Value system = source.get("system");
      Optional<String> given = system.text();
      given
          .filter(name -> !names.contains(name))
          .ifPresent(name -> system.reject("is not a radio system", NearMiss.remedy(name, names)));
      List<String> likely = names.size() > 1 ? namingTalkers(systems) : names;
      String usual = likely.size() == 1 ? likely.get(0) : null;
      Map<String, String> folded = new HashMap<>();
      keys.forEach(key -> folded.putIfAbsent(fold(key), key));
      return new Wishes(
          named, ignored, folded, given.filter(names::contains).orElse(usual), systems);
    }
  }

  /** How surely a heading stands for a key, the surest first. */
  private enum Match {
    NAMED_IN_SETTINGS,
    EXACT,
    SYNONYM,
    SYNONYM_IN_HEX
  }

  /**
   * A column that is read.
   *
   * @param system null unless it holds unit ids or talkgroups
   */
  record Column(int index, String heading, String key, @Nullable String system, boolean hex) {}

  private record Claim(Column column, Match match) {}

  private static final Pattern NOT_IN_A_WORD = Pattern.compile("[^\\p{L}\\p{N}#]");
  private static final Pattern RADIX = Pattern.compile("(hex(adecimal)?|dec(imal)?)$");
  private static final Pattern SAYS_HEX = Pattern.compile("^hex|hex(adecimal)?$");

  /** Stands for the system of a column whose heading names none, if several could be meant. */
  private static final String WHICH = "?";

  private final List<String> headings;
  private final RosterKind kind;
  private final Wishes wishes;
  private final List<Claim> claims = new ArrayList<>();
  private final Map<String, Claim> chosen = new LinkedHashMap<>();

  Columns(List<String> headings, RosterKind kind, Wishes wishes) {
    this.headings = headings;
    this.kind = kind;
    this.wishes = wishes;
    for (int i = 0; i < headings.size(); i++) {
      claim(i).ifPresent(claims::add);
    }
    for (Claim claim : claims) {
      chosen.merge(
          claim.column().key(), claim, (a, b) -> b.match().compareTo(a.match()) < 0 ? b : a);
    }
  }

  /** Without case, accents, spaces and punctuation. */
  static String fold(String heading) {
    return NOT_IN_A_WORD
        .matcher(Normalizer.normalize(heading, Normalizer.Form.NFKD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  private static List<String> keys(RosterKind kind, List<RadioSystem> systems) {
    return Stream.concat(
            kind.keys().stream(), systems.stream().map(one -> kind.radioKey() + "." + one.name()))
        .toList();
  }

  static List<String> namingTalkers(List<RadioSystem> systems) {
    return systems.stream()
        .filter(system -> system.abilities().has(Abilities.Feature.TALKER_ID))
        .map(RadioSystem::name)
        .toList();
  }

  private Optional<Claim> claim(int index) {
    String heading = fold(headings.get(index));
    Value named = wishes.keyByHeading().get(heading);
    if (named != null) {
      return claim(index, named.key(), Match.NAMED_IN_SETTINGS);
    } else if (heading.isEmpty() || wishes.ignored().contains(heading)) {
      return Optional.empty();
    }
    String key = wishes.keyByFolded().get(heading);
    if (key != null) {
      return claim(index, key, Match.EXACT);
    }
    Optional<String> synonym = kind.keyOf(heading);
    if (synonym.isPresent()) {
      return claim(index, synonym.get(), Match.SYNONYM);
    }
    Match match = SAYS_HEX.matcher(heading).find() ? Match.SYNONYM_IN_HEX : Match.SYNONYM;
    return systemOf(RADIX.matcher(heading).replaceFirst(""))
        .flatMap(system -> claim(index, kind.radioKey() + "." + system, match));
  }

  private Optional<Claim> claim(int index, String key, Match match) {
    String heading = headings.get(index);
    String prefix = kind.radioKey() + ".";
    String system = key.startsWith(prefix) ? key.substring(prefix.length()) : null;
    boolean hex = match != Match.EXACT && SAYS_HEX.matcher(fold(heading)).find();
    return Optional.of(new Claim(new Column(index, heading, key, system, hex), match));
  }

  /** For "P25", "P25 ID" or "P25 unit", that system; for "Radio ID" or "Decimal", the usual one. */
  private Optional<String> systemOf(String heading) {
    for (RadioSystem system : wishes.systems()) {
      String name = fold(system.name());
      if (heading.equals(name)
          || heading.equals(name + "id")
          || (heading.startsWith(name) && kind.isRadioHeading(heading.substring(name.length())))) {
        return Optional.of(system.name());
      }
    }
    return heading.isEmpty() || kind.isRadioHeading(heading)
        ? Optional.of(Objects.requireNonNullElse(wishes.system(), WHICH))
        : Optional.empty();
  }

  /** How like a header the row is. It is none without a column that tells the entries apart. */
  int score() {
    return all().stream().anyMatch(one -> one.key().equals("id") || one.system() != null)
        ? chosen.size()
        : 0;
  }

  List<Column> all() {
    return chosen.values().stream().map(Claim::column).toList();
  }

  /** Refuses a header that leaves a doubt, and warns of the columns that are not read. */
  void check(int row, Findings findings) throws SettingsException {
    Set<String> present = headings.stream().map(Columns::fold).collect(Collectors.toSet());
    for (Map.Entry<String, Value> named : wishes.keyByHeading().entrySet()) {
      if (!present.contains(named.getKey())) {
        throw findings.fatal(
            row,
            "there is no column " + Value.quote(named.getValue().written()),
            "in the settings, " + NearMiss.remedy(named.getValue().written(), headings));
      }
    }
    for (Claim claim : claims) {
      Column column = claim.column();
      Claim best = Objects.requireNonNull(chosen.get(column.key()));
      String heading = Value.quote(column.heading());
      if (WHICH.equals(column.system())) {
        throw findings.fatal(
            row,
            "column " + heading + " does not say which radio system it is for",
            "in the settings, add system: NAME beside this file");
      } else if (!best.equals(claim) && best.match() == claim.match()) {
        throw findings.fatal(
            row,
            "columns %s and %s could both be %s"
                .formatted(Value.quote(best.column().heading()), heading, column.key()),
            "remove one, or in the settings add columns: {" + column.key() + ": HEADING}");
      }
    }
    warnOfUnread(row, findings);
  }

  private void warnOfUnread(int row, Findings findings) {
    List<String> unread = new ArrayList<>(headings);
    all().forEach(column -> unread.remove(column.heading()));
    unread.removeIf(heading -> heading.isEmpty() || wishes.ignored().contains(fold(heading)));
    if (!unread.isEmpty()) {
      findings.warn(
          row,
          "these columns are not read: "
              + unread.stream().map(Value::quote).collect(Collectors.joining(", ")),
          "in the settings, name each under columns or ignore");
    }
  }
}
