package iwf.core.directory;

import iwf.lmr.api.Abilities;

/**
 * A radio system as the core knows it.
 *
 * @param talker stands in when the system does not say who talks
 * @param defaultUnit what radios see for a talker with no unit id on this system
 */
public record RadioSystem(String name, Abilities abilities, McpttId talker, int defaultUnit) {}
