package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.lmr.api.Abilities.Feature;
import java.util.LinkedHashMap;
import java.util.Map;

/** A radio system and its link. */
final class Site {
  final RadioSystem system;
  final Map<McpttId, Airway> talkgroups = new LinkedHashMap<>();
  private boolean up = true;

  Site(RadioSystem system) {
    this.system = system;
  }

  String name() {
    return system.name();
  }

  boolean has(Feature feature) {
    return system.abilities().has(feature);
  }

  boolean isUp() {
    return up;
  }

  void link(boolean isUp) {
    up = isUp;
    talkgroups.values().forEach(airway -> airway.taps.forEach(tap -> tap.linkChanged(isUp)));
  }

  @Override
  public String toString() {
    return name();
  }
}
