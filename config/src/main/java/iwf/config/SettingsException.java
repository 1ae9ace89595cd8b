package iwf.config;

import java.util.List;
import java.util.stream.Collectors;

/** A settings file that cannot be used. The message has a line for each fault. */
public final class SettingsException extends Exception {
  private static final long serialVersionUID = 1;

  private final transient List<Fault> faults;

  SettingsException(List<Fault> faults) {
    super(faults.stream().map(Fault::toString).collect(Collectors.joining("\n")));
    this.faults = List.copyOf(faults);
  }

  /** At least one, in the order of their lines. */
  public List<Fault> faults() {
    return faults;
  }
}
