package iwf.core.signalling;

import iwf.core.directory.McpttId;
import java.util.List;

/**
 * Who has forwarded a call so far.
 *
 * @param immediate {@code <forwarding-immediate-list>}
 * @param other {@code <forwarding-other-list>}
 */
public record Trail(List<McpttId> immediate, List<McpttId> other) {
  public static final Trail NONE = new Trail(List.of(), List.of());
}
