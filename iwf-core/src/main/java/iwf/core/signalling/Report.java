package iwf.core.signalling;

import iwf.core.directory.McpttId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an INFO tells the far end of a leg. Ours follow the ACK of our 200.
 *
 * @param indicators how things stand, if not as asked; the 200 then warns 149 (TS 24.379
 *     6.3.3.1.18)
 * @param absent each {@code <non-acknowledged-user>} (6.3.3.3)
 * @param talker who has a non-controlling function's floor; the 200 then says {@code floor-taken}
 */
public record Report(Indicators indicators, List<McpttId> absent, @Nullable Talking talker) {
  public static final Report NONE = of(Indicators.NONE);

  /**
   * The body of the package {@code g.3gpp.mcptt-floor-request}.
   *
   * @param trackInfo as in a floor packet
   */
  public record Talking(McpttId user, int ssrc, int priority, String trackInfo) {}

  public static Report of(Indicators indicators) {
    return new Report(indicators, List.of(), null);
  }
}
