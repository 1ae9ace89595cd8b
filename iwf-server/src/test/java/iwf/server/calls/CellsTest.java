package iwf.server.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.core.directory.McpttId;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellsTest {
  private static final String NODES =
      "{a: {address: 'tcp://10.0.0.1:5701'}, b: {address: 'tcp://10.0.0.2:5701'}, w: {address: 'tcp://10.0.0.3:5701', witness: true}}";

  @TempDir Path folder;

  private Settings read(String cluster) throws Exception {
    StringBuilder text =
        new StringBuilder(
            """
            gateway: {domain: lmr.test}
            sip: {listen: "udp://127.0.0.1:5060"}
            media: {address: 127.0.0.1, ports: 9000-9009}
            groups:
              - {id: "sip:patch@lmr.test", talkgroups: {s1: 1, s2: 1}}
              - {id: "sip:alone@lmr.test", talkgroups: {s5: 1}}
            users:
              - {id: "sip:chief@lmr.test", units: {s3: 7, s4: 7}, aliases: ["sip:command@lmr.test"]}
            radios:
            """);
    for (int i = 1; i <= 5; i++) {
      text.append(
          "  s%d: {adapter: usrp, listen: 'udp://127.0.0.1:700%<d', peer: 'udp://127.0.0.1:800%<d'}\n"
              .formatted(i));
    }
    return SettingsFile.read(
        Files.writeString(folder.resolve("gateway.yaml"), text + cluster),
        Map.of(),
        Providers.builtIn());
  }

  @Test
  void groupsAndUsersJoinSystemsAndARequestFollowsItsGroupBeforeItsRadio() throws Exception {
    Cells cells = new Cells(read("cluster: {node: a, nodes: " + NODES + "}"));
    assertEquals("[[*], [s1, s2], [s3, s4], [s5]]", cells.all().toString());
    McpttId alias = McpttId.of("sip:command@lmr.test");
    assertEquals("s3", cells.keyOf(List.of(alias)));
    assertEquals("s5", cells.keyOf(List.of(alias, McpttId.of("sip:alone@lmr.test"))));
    assertEquals(Cells.COMMON, cells.keyOf(List.of(McpttId.of("sip:nobody@lmr.test"))));
  }

  @Test
  void theOperatorMayJoinMoreAndAGatewayAloneIsOneCell() throws Exception {
    assertEquals(
        "[[*], [s1, s2, s5], [s3, s4]]",
        new Cells(read("cluster: {node: a, together: [[s5, s1]], nodes: " + NODES + "}"))
            .all()
            .toString());
    assertEquals(1, new Cells(read("")).all().size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "node: a|node: z|is not under cluster.nodes",
        ", w: .*true\\}||add a small machine with witness: true",
        "10.0.0.2:5701|10.0.0.1:5702|two ports of its own",
        "10.0.0.2|0.0.0.0|is the wildcard address",
        "b: \\{|b: {witness: true,|fewer than two nodes can own anything",
        "node: a|node: a, timeout: 1500ms|whole number of seconds",
        "node: a|node: a, together: [[s1, s9]]|is not a radio system"
      })
  void aFaultyClusterIsExplained(String good, String bad, String fault) {
    String cluster =
        ("cluster: {node: a, nodes: " + NODES + "}").replaceFirst(good, bad == null ? "" : bad);
    String faults = assertThrows(SettingsException.class, () -> read(cluster)).faults().toString();
    assertTrue(faults.contains(fault), faults);
  }
}
