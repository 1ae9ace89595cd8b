package iwf.core.directory;

/**
 * A user's entry in a group that is defined here (TS 24.481 7.2.2). A radio's user needs one only
 * to be required.
 *
 * @param priority the highest floor priority that the member may ask for
 * @param required a call waits for this member's answer
 * @param alwaysAffiliated invited without having to affiliate
 */
public record Member(
    McpttId id,
    int priority,
    boolean required,
    boolean alwaysAffiliated,
    boolean receiveOnly,
    boolean mayStart,
    boolean mayJoin) {

  public static final int DEFAULT_PRIORITY = 1;

  /** A member listed by identity alone. */
  public static Member plain(McpttId id) {
    return new Member(id, DEFAULT_PRIORITY, false, false, false, true, true);
  }
}
