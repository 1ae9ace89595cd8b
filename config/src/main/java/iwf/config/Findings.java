package iwf.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The faults and warnings of one file. Each is kept once, however many aliases repeat it. */
final class Findings {
  /** Of each kind. A roster made by a faulty script would otherwise fill the screen for minutes. */
  static final int LIMIT = 1000;

  private final Path file;
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final Set<Fault> warnings = new LinkedHashSet<>();

  Findings(Path file) {
    this.file = file;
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
    all.sort(Comparator.comparingInt(Fault::line));
    if (all.size() > LIMIT) {
      String cause = "there are more than " + LIMIT + " " + noun;
      all.set(
          LIMIT, new Fault(file, all.get(LIMIT).line(), cause, "correct these to see the rest"));
    }
    return all;
  }
}
