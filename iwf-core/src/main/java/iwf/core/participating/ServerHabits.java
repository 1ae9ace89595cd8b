package iwf.core.participating;

/**
 * What one MCPTT system expects of an IWF (TS 23.283 10.6.2.1).
 *
 * @param talkerInFloorRequest it takes the radio's user from a Floor Request's User ID
 * @param callAsTalker it accepts calls from radio users who are not affiliated themselves
 */
public record ServerHabits(boolean talkerInFloorRequest, boolean callAsTalker) {}
