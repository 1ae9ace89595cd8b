package iwf.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The faults and warnings of a settings file and its rosters. Each is kept once, however many
 * aliases repeat it.
 */
final class Findings {
  /** Of each kind. A roster made by a faulty script would otherwise fill the screen for minutes. */
  static final int LIMIT = 1000;

  private final Path file;
  private final Path settingsFile;
  private final String lineWord;
  private final Set<Fault> faults;
  private final Set<Fault> warnings;
  private final Observer observer;

  Findings(Path file) {
    this(file, Observer.NONE);
  }

  Findings(Path file, Observer observer) {
    this.file = file;
    this.settingsFile = file;
    this.lineWord = "line";
    this.faults = new LinkedHashSet<>();
    this.warnings = new LinkedHashSet<>();
    this.observer = observer;
  }

  private Findings(Findings all, Path file, String lineWord) {
    this.file = file;
    this.settingsFile = all.settingsFile;
    this.lineWord = lineWord;
    this.faults = all.faults;
    this.warnings = all.warnings;
    this.observer = all.observer;
  }

  /** Adds to these same findings, for a file whose places are each a "line" or a "row". */
  Findings in(Path other, String lineWord) {
    return new Findings(this, other, lineWord);
  }

  Observer observer() {
    return observer;
  }

  /** A place in this file, for a message about the {@code reported} one: "row 7 of a.csv". */
  String place(int line, Findings reported) {
    return lineWord + " " + line + (reported.file.equals(file) ? "" : " of " + file);
  }

  void fault(int line, String cause, String remedy) {
    add(faults, new Fault(file, line, cause, remedy));
  }

  void warn(int line, String cause, String remedy) {
    add(warnings, new Fault(file, line, cause, remedy));
  }

  /** For a fault after which nothing more can be read. */
  SettingsException fatal(int line, String cause, String remedy) {
    fault(line, cause, remedy);
    return new SettingsException(sorted(faults, "faults"));
  }

  void throwIfFaulty() throws SettingsException {
    if (!faults.isEmpty()) {
      throw new SettingsException(sorted(faults, "faults"));
    }
  }

  List<String> warnings() {
    return sorted(warnings, "warnings").stream().map(Fault::toString).toList();
  }

  private static void add(Set<Fault> kind, Fault finding) {
    if (kind.size() <= LIMIT) {
      kind.add(finding);
    }
  }

  private List<Fault> sorted(Set<Fault> kind, String noun) {
    List<Fault> all = new ArrayList<>(kind);
    all.sort(
        Comparator.comparing((Fault fault) -> !fault.file().equals(settingsFile))
            .thenComparing(Fault::file)
            .thenComparingInt(Fault::line));
    if (all.size() > LIMIT) {
      Fault last = all.get(LIMIT);
      String cause = "there are more than " + LIMIT + " " + noun;
      all.set(LIMIT, new Fault(last.file(), last.line(), cause, "correct these to see the rest"));
    }
    return all;
  }
}
