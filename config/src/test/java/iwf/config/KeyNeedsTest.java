package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Abilities.Feature;
import iwf.security.LocalKms;
import java.io.IOException;
import java.nio.file.Files;
import java.security.KeyPairGenerator;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Protection that lacks its key material is found by the check, not by the first call. */
class KeyNeedsTest extends Fixture {
  private static final String IWF = "sip:iwf@lmr.example.org";
  private static final String ENGINE = "sip:engine5@lmr.example.org";
  private static final String RADIOS =
      MINIMAL
          + """
          radios: {p25: {adapter: calling}}
          users: [{id: sip:engine5@lmr.example.org, units: {p25: 51}}]
          emergencies: {adhoc_gmk: {id: 00000001, key: 000102030405060708090a0b0c0d0e0f}}
          """;
  private static final String PEER =
      RADIOS
          + """
          mcptt:
            county:
              address: udp://127.0.0.1:5070
              domain: m.example
              participating: sip:psi@m.example
              protect: speech
          """;
  private static final String AS_UE =
      PEER
          + """
              gateway_ue:
                gateway: {mcptt_id: sip:gw1@m.example, access_token_file: gateway.yaml}
                fronts: [{user: sip:engine5@lmr.example.org, mcptt_id: sip:e5@m.example, access_token_file: gateway.yaml}]
          """;

  private final LocalKms kms = LocalKms.create("kms.example.org");

  @BeforeEach
  void addASystemWithPrivateCalls() {
    var abilities =
        TRUNKED
            .with(Feature.HALF_DUPLEX_CALLS)
            .with(Feature.CALLER_TALKS_FIRST)
            .with(Feature.AUTOMATIC_ANSWER);
    providers.add(new Provider("calling", 1, keys -> new Adapter(abilities, List.of())));
  }

  /** Adds to those issued earlier. */
  private String withKeysOf(String identity, String settings) throws IOException {
    kms.issue(folder.resolve("keys"), Instant.now(), 2, identity);
    return settings + "keys: keys\n";
  }

  private static void assertOnly(String text, List<String> findings) {
    assertEquals(1, findings.size(), findings::toString);
    assertTrue(findings.get(0).contains(text), findings::toString);
  }

  @Test
  void eachAccountOfAGatewayUeNeedsAKeySet() throws Exception {
    String floor = AS_UE.replace("speech", "floor");
    assertOnly("of sip:gw1@m.example, sip:e5@m.example, so no CSK can be sent", faults(floor));
    assertOnly(
        "of sip:e5@m.example, so private calls with 'county' fail",
        faults(withKeysOf("sip:gw1@m.example", AS_UE)));
    assertEquals(List.of(), read(withKeysOf("sip:e5@m.example", floor)).warnings());
    assertEquals(List.of(), read(AS_UE.replace("speech", "none")).warnings());
  }

  @Test
  void servingClientsNeedsTheGatewaysKeySetToReadTheirCsks() throws Exception {
    var key = (RSAPublicKey) KeyPairGenerator.getInstance("RSA").generateKeyPair().getPublic();
    Files.writeString(
        folder.resolve("jwks"),
        "{\"keys\": [{\"kty\": \"RSA\", \"e\": \"AQAB\", \"n\": \"%s\"}]}"
            .formatted(Base64.getUrlEncoder().encodeToString(key.getModulus().toByteArray())));
    String clients =
        RADIOS
            + "clients: {cores: udp://127.0.0.1:5070, tokens: {issuer: i, keys: jwks}, protect: all}\n";

    assertOnly(
        "of " + IWF + ", so no client's CSK can be read", faults(withKeysOf(ENGINE, clients)));
    Settings settings = read(withKeysOf(IWF, clients));
    assertEquals(List.of(), settings.warnings());
    assertEquals(List.of(settings.clients().link()), settings.links());
    assertEquals(IWF, settings.clients().link().participating());
  }

  @Test
  void aRadioThatHasPrivateCallsNeedsItsKeySetOrTheGateways() throws Exception {
    assertOnly("of " + ENGINE + ", nor of the gateway, so private calls", faults(PEER));
    assertOnly(
        "radios that are not under users have no private calls",
        read(PEER.replace("51}", "51}, private_calls: {allowed: false}")).warnings());
    assertEquals(List.of(), read(PEER.replace("calling", "analog")).warnings());
    assertOnly("must be keyed for the gateway", read(withKeysOf(IWF, PEER)).warnings());
    assertEquals(List.of(), read(withKeysOf(ENGINE, PEER)).warnings());
  }
}
