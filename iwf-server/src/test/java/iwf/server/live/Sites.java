package iwf.server.live;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A gateway's setup, for tests of the board. */
public final class Sites {
  private Sites() {}

  public static McpttId group(int number) {
    return McpttId.of("sip:group" + number + "@lmr.example.org");
  }

  /** Groups numbered from 0, the radio system p25 and the MCPTT system county. */
  public static Setup withGroups(int count) {
    List<GroupProfile> groups =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new GroupProfile(
                        group(i),
                        "Group " + i,
                        null,
                        GroupType.PREARRANGED,
                        true,
                        false,
                        Map.of("p25", i + 1),
                        group(i),
                        Map.of(),
                        null,
                        null,
                        false))
            .toList();
    return new Setup(
        new Directory("lmr.example.org", List.of(), groups, List.of()),
        Map.of("p25", "p25-issi"),
        List.of("county"),
        Set.of(),
        Map.of(),
        false);
  }
}
