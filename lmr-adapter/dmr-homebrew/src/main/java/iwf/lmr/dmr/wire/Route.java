package iwf.lmr.dmr.wire;

/**
 * Where a transmission goes.
 *
 * @param slot 1 or 2
 * @param individual whether the destination is a unit, and not a talkgroup
 */
public record Route(int slot, boolean individual, int source, int destination) {
  /** Higher addresses are gateways and all-calls (TS 102 361-1 annex A). */
  public static final int MAX_ID = 0xFFFCDF;
}
