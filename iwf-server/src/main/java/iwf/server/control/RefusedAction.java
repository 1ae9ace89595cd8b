package iwf.server.control;

import iwf.core.directory.McpttId;
import java.util.List;

/** Why an operator's action was not carried out. The message is a sentence for that operator. */
public final class RefusedAction extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whose trouble it is. */
  public enum Kind {
    /** It names a group, user, system or emergency that does not exist. */
    UNKNOWN,
    /** It makes no sense as things stand. */
    CONFLICT,
    /** It, or the settings file, has faults. */
    INVALID,
    /** It could not be stored. */
    FAILED
  }

  private final Kind kind;
  private final transient List<String> details;

  public RefusedAction(Kind kind, String message) {
    this(kind, message, List.of());
  }

  public RefusedAction(Kind kind, String message, List<String> details) {
    super(message, null, false, false);
    this.kind = kind;
    this.details = List.copyOf(details);
  }

  public static RefusedAction noGroup(McpttId id) {
    return new RefusedAction(Kind.UNKNOWN, "There is no group " + id + ".");
  }

  public Kind kind() {
    return kind;
  }

  /** For a settings file, each fault. */
  public List<String> details() {
    return details;
  }
}
