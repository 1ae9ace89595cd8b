package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Trail;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import java.util.List;

/** The two lists of who has forwarded a call, in an INVITE or a MESSAGE (TS 24.379 F.1.3). */
final class Trails {
  private Trails() {}

  static Trail read(McpttInfo info) {
    return new Trail(
        Contents.identities(info.get(InfoKey.IMMEDIATE_FORWARDINGS).orElse(List.of())),
        Contents.identities(info.get(InfoKey.OTHER_FORWARDINGS).orElse(List.of())));
  }

  static void write(Trail trail, McpttInfo.Builder info) {
    write(InfoKey.IMMEDIATE_FORWARDINGS, trail.immediate(), info);
    write(InfoKey.OTHER_FORWARDINGS, trail.other(), info);
  }

  private static void write(
      InfoKey<List<String>> key, List<McpttId> users, McpttInfo.Builder info) {
    if (!users.isEmpty()) {
      info.set(key, users.stream().map(McpttId::toString).toList());
    }
  }
}
