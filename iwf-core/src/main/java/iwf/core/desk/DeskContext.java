package iwf.core.desk;

import iwf.core.alert.AlarmPort;
import iwf.core.alert.AlertJournal;
import iwf.core.alert.AlertSignalling;
import iwf.core.alert.AlertStore;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Subscribers;
import iwf.core.time.Agenda;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Abilities;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * What the alert desk works with. Every callback must come on the desk's own loop.
 *
 * @param adHocDomain whose controlling function takes our users' ad hoc alerts
 * @param wantGatewayIdentity the MCPTT systems, by name, that do not know radios' users
 * @param subscribers by the domain of each MCPTT system that knows only some of our users
 */
public record DeskContext(
    Directory directory,
    String adHocDomain,
    Set<String> wantGatewayIdentity,
    Map<String, Subscribers> subscribers,
    Agenda agenda,
    RandomGenerator random,
    Whereabouts whereabouts,
    Formations groups,
    AlertSignalling signalling,
    AlarmPort alarms,
    AlertStore store,
    AlertJournal journal) {

  boolean hasAlarms(String system) {
    return directory.hasSystem(system)
        && directory.system(system).abilities().has(Abilities.Feature.ALARMS);
  }

  /** Whether the settings or a formation have this group. */
  boolean knows(McpttId group) {
    return directory.group(group).isPresent() || groups.isKnown(group);
  }
}
