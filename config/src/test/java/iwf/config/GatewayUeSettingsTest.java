package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayUeSettingsTest extends Fixture {
  private static final String FILE =
      MINIMAL
          + """
          mcptt:
            county:
              address: udp://127.0.0.1:5070
              domain: m.example
              participating: sip:psi@m.example
              gateway_ue:
                oauth: {token_endpoint: https://idms.example/token, client_id: iwf, client_secret: hush-1}
                gateway: {mcptt_id: sip:gw1@m.example, access_token_file: token}
                fronts:
                  - user: sip:engine5@lmr.example.org
                    mcptt_id: sip:e5@m.example
                    public_identity: sip:+15550105@ims.example
                    password: hush-2
                    refresh_token: hush-3
                    profile_index: 2
          radios:
            p25: {adapter: trunked, listen: udp://127.0.0.1:5062, peer: udp://rfss.invalid:4123}
          groups:
            - {id: sip:fire@m.example, talkgroups: {p25: 1}}
          users:
            - {id: sip:engine5@lmr.example.org, units: {p25: 51}}
          """;

  @BeforeEach
  void writeToken() throws IOException {
    Files.writeString(folder.resolve("token"), "a-token");
  }

  @Test
  void readsAccountsFillsInTheirDefaultsAndShowsNoSecret() throws Exception {
    Settings settings = read(FILE);
    Settings.Server county = settings.servers().get(0);
    GatewayUe ue = county.gatewayUe();
    assertEquals(List.of(), settings.warnings());
    assertFalse(ue.byRegister() || county.callAsTalker() || county.talkerInFloorRequest());

    McpttId gw1 = McpttId.of("sip:gw1@m.example");
    var file = new GatewayUe.TokenFile(folder.resolve("token"));
    assertEquals(
        new GatewayUe.Account(
            settings.gateway().identity(), gw1, gw1, "gw1@m.example", null, file, 0),
        ue.gateway());

    GatewayUe.Account engine = ue.fronted().get(0);
    var refresh = (GatewayUe.RefreshToken) engine.tokens();
    assertEquals("+15550105@ims.example", engine.username());
    assertEquals(2, engine.profileIndex());
    assertEquals("hush-1", refresh.oauth().clientSecret().reveal());
    assertEquals("hush-2", engine.password().reveal());
    assertEquals("hush-3", refresh.token().reveal());
    assertNull(refresh.oauth().scope());
    assertFalse(settings.toString().contains("hush"));
  }

  @Test
  void aTokenFileThatIsNotThereYetOnlyWarns() throws Exception {
    Files.delete(folder.resolve("token"));
    assertTrue(read(FILE).warnings().get(0).contains("'token' cannot be read yet"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          https://idms              | http://idms                      | is not an https URL
          https://idms              | https://me:hush-4@idms           | is not an https URL
          oauth: {                  | oauth: # {                       | has nowhere to be sent
          sip:e5@m.example          | sip:gw1@m.example                | mcptt_id is the same as on line
          sip:e5@m.example          | sip:e5@other.example             | is not in that system's domain
          user: sip:engine5         | user: sip:iwf                    | is the gateway itself
          user: sip:engine5         | user: sip:nobody                 | is neither a user nor a radio of ours
          , access_token_file: token| ""                               | access_token_file
          file: token               | file: token, refresh_token: hush | are both given
          sip:fire@m.example        | sip:e5@m.example                 | as if it were somebody else
          {p25: 1}                  | {p25: 1}, affiliate_as: sip:x@lmr.example.org | has no account at county
          sip:fire@m.example        | sip:ems@lmr.example.org, members: sip:bob@m.example | which controls no calls
          gateway_ue:               | call_as: talker~gateway_ue:      | cannot work with gateway_ue
          gateway_ue:               | spk: {}~gateway_ue:              | unknown key 'spk'
          """)
  void namesEachFaultAndShowsNoSecret(String piece, String replacement, String cause) {
    assertTrue(FILE.contains(piece));
    String faults = faults(FILE.replace(piece, replacement.replace("~", "\n    "))).toString();
    assertTrue(faults.contains(cause), faults);
    assertFalse(faults.contains("hush"), faults);
  }
}
