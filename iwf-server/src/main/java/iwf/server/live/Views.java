package iwf.server.live;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the API says of each live thing. {@code openapi.yaml} describes the fields. */
public final class Views {
  private Views() {}

  /** A user or a group. */
  public record Party(McpttId id, String name) {}

  public record Gateway(String domain, Instant started, boolean draining) {}

  public record Link(
      String name,
      Side side,
      @Nullable String adapter,
      State state,
      @Nullable String cause,
      Instant since) {
    public enum Side {
      RADIO,
      MCPTT
    }

    public enum State {
      STARTING,
      UP,
      DOWN,
      OUT_OF_SERVICE
    }
  }

  /** A {@code system} of null is the MCPTT side. */
  public record Talker(@Nullable Party user, @Nullable String system, Instant since) {}

  public record Trouble(Instant at, String text) {}

  public record Group(
      McpttId id,
      String name,
      boolean temporary,
      @Nullable String server,
      boolean enabled,
      Map<String, Integer> talkgroups,
      List<Party> patchedWith,
      boolean inCall,
      Urgency urgency,
      @Nullable Talker talker,
      @Nullable Talker lastTalker,
      int affiliated,
      @Nullable Trouble trouble) {}

  public record Call(
      Party target,
      boolean privateCall,
      Party caller,
      Instant since,
      Urgency urgency,
      @Nullable Talker talker) {}

  public record Affiliations(Party group, List<Party> users) {}

  public record Emergency(
      String id,
      iwf.server.store.Emergency.Kind kind,
      Party target,
      @Nullable Party user,
      Instant since,
      boolean active,
      @Nullable String system,
      String text,
      @Nullable Location location,
      iwf.server.store.Emergency.@Nullable Acknowledgement acknowledged) {}
}
