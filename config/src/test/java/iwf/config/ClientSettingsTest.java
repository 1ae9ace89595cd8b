package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.ClientProfile;
import iwf.core.directory.ClientRules;
import iwf.core.directory.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ClientSettingsTest extends Fixture {
  private static final String CLIENTS =
      """
      clients:
        cores: [udp://127.0.0.1:5080]
        tokens: {issuer: "https://idms.example.org", keys: idms.json}
      """;
  private static final String ALICE = "  - {id: sip:alice@mcptt.example.com, client: %s}\n";

  @BeforeEach
  void writeKeys() throws IOException {
    Files.writeString(
        folder.resolve("idms.json"),
        """
        \uFEFF{"keys": [{"kty": "EC", "crv": "P-256", "x": "f83OJ3D2xF1Bg8vub9tLe1gHMzV76e8Tus9uPHvRVEU",\r
                   "y": "x_FEzRu9m36HLN_tue659LNpXW6pCyStikYjKIWI5a0"}]}""");
  }

  private void assertFault(String expected, String text) {
    List<String> faults = faults(text);
    assertTrue(faults.stream().anyMatch(fault -> fault.contains(expected)), faults::toString);
  }

  @Test
  void readsLimitsAndProfiles() throws Exception {
    String profiles =
        "{authorisations: 3, profiles: [{index: 2, affiliate: [sip:ems@lmr.example.org]}, {index: 1}]}";
    ClientRules rules =
        read(USUAL + ALICE.formatted(profiles) + CLIENTS).directory().clients().orElseThrow();
    assertEquals(
        new ClientProfile(
            OptionalInt.of(3),
            2,
            Map.of(2, Set.of(McpttId.of("sip:ems@lmr.example.org")), 1, Set.of())),
        rules.of(McpttId.of("sip:alice@mcptt.example.com")));
  }

  @Test
  void eachFaultNamesItsCause() throws Exception {
    assertFault("needs the clients section", USUAL + ALICE.formatted("true"));
    assertFault(
        "is not a group that has this user",
        USUAL + ALICE.formatted("{affiliate: [sip:fire@mcptt.example.com]}") + CLIENTS);
    assertFault(
        "is listed twice",
        USUAL + ALICE.formatted("{profiles: [{index: 1}, {index: 1}]}") + CLIENTS);
    assertFault(
        "has no key, and the clients section protects speech",
        USUAL + CLIENTS + "  protect: speech\n");
    assertFault("cores", USUAL + CLIENTS.replace("cores", "core"));
    Files.writeString(
        folder.resolve("idms.json"), "{\"keys\": [{\"kty\": \"oct\", \"k\": \"c2VjcmV0\"}]}");
    assertFault("has no signing key", USUAL + CLIENTS);
    Files.writeString(folder.resolve("idms.json"), "<html>");
    assertFault("is not a JWK set", USUAL + CLIENTS);
  }
}
