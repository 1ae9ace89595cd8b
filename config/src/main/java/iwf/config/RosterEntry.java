package iwf.config;

import java.util.function.Supplier;

/**
 * What one file says of one user or group.
 *
 * @param id as written, for finding what other files say of the same
 * @param keys made at each call, since a row of cells is a fifth of the size of its keys
 */
record RosterEntry(String id, Findings file, Supplier<Node> keys) {}
