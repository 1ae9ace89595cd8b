package iwf.lab.mcptt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.security.AccessTokens;
import iwf.security.TokenException;
import iwf.security.TokenException.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TokenVerificationTest {
  private static final Idms IDMS = new Idms();
  private static final Idms FORGER = new Idms();
  private static final Instant NOW = Instant.ofEpochSecond(1000);
  private static final String ALICE = "sip:alice@lmr.example.org";
  private static final String CLAIMS =
      "{\"iss\": \"%s\", \"mcptt_id\": \"%s\", \"aud\": \"iwf\", \"exp\": 1001}"
          .formatted(Idms.ISSUER, ALICE);

  @TempDir Path folder;
  private Path file;
  private AccessTokens tokens;

  @BeforeEach
  void readKeys() throws IOException {
    file = IDMS.writeKeys(folder.resolve("keys.json"));
    tokens = new AccessTokens(Idms.ISSUER, "iwf", file);
  }

  private Fault faultOf(String token) {
    TokenException refusal = assertThrows(TokenException.class, () -> tokens.userOf(token, NOW));
    assertFalse(token.length() > 20 && refusal.getMessage().contains(token));
    return refusal.fault();
  }

  @Test
  void aGoodTokenNamesItsUser() throws Exception {
    assertEquals(ALICE, tokens.userOf(IDMS.sign(CLAIMS), NOW));
  }

  @ParameterizedTest
  @CsvSource({
    "1001, 1000, EXPIRED",
    "exp, other, EXPIRED",
    "'1001', '2000, \"nbf\": 1061', EXPIRED",
    "idms.example, other.example, ISSUER",
    "iss, other, ISSUER",
    "iwf, other, AUDIENCE",
    "mcptt_id, sub, NO_USER"
  })
  void eachClaimCounts(String good, String bad, Fault fault) {
    assertEquals(fault, faultOf(IDMS.sign(CLAIMS.replace(good, bad))));
  }

  @Test
  void anotherKeyOrChangedClaimsFail() {
    assertEquals(Fault.SIGNATURE, faultOf(FORGER.sign(CLAIMS)));
    assertEquals(
        Fault.SIGNATURE,
        faultOf(
            IDMS.sign(CLAIMS)
                .replace(Idms.encode(CLAIMS), Idms.encode(CLAIMS.replace("alice", "chief")))));
  }

  @Test
  void aTokenCannotChooseToBeUnsigned() {
    assertEquals(
        Fault.ALGORITHM,
        faultOf(Idms.encode("{\"alg\":\"none\"}") + "." + Idms.encode(CLAIMS) + "."));
  }

  @Test
  void thePublicKeyIsNoSecretForHmac() throws Exception {
    String signed = Idms.encode("{\"alg\":\"HS256\"}") + "." + Idms.encode(CLAIMS);
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(IDMS.publicKey(), "HmacSHA256"));
    assertEquals(
        Fault.ALGORITHM, faultOf(signed + "." + Idms.encode(mac.doFinal(signed.getBytes(UTF_8)))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "..",
        "a.b.c",
        "bnVsbA.bnVsbA.AA",
        "e30.e30.AA",
        "a.b.c.d.e",
        "W10.W10.AA"
      })
  void rubbishIsMalformed(String token) {
    assertEquals(Fault.MALFORMED, faultOf(token));
  }

  /** It gets as far as its claims, which are not MCPTT's. */
  @Test
  void theEcdsaExampleOfRfc7515Verifies() throws Exception {
    Files.writeString(
        file,
        """
        {"keys": [{"kty": "EC", "crv": "P-256", "x": "f83OJ3D2xF1Bg8vub9tLe1gHMzV76e8Tus9uPHvRVEU",
                   "y": "x_FEzRu9m36HLN_tue659LNpXW6pCyStikYjKIWI5a0"}]}""");
    tokens = new AccessTokens("joe", null, file);
    String signed =
        "eyJhbGciOiJFUzI1NiJ9.eyJpc3MiOiJqb2UiLA0KICJleHAiOjEzMDA4MTkzODAsDQogImh0dHA6Ly9leGFtcGxlLmNvbS9pc19yb290Ijp0cnVlfQ.";
    assertEquals(
        Fault.NO_USER,
        faultOf(
            signed
                + "DtEhU3ljbEg8L38VWAfUAqOyKAM6-Xx-F4GawxaepmXFCgfTjDxw5djxLa8ISlSApmWQxfKTUJqPP3-Kg6NU1Q"));
    assertEquals(Fault.SIGNATURE, faultOf(signed + Idms.encode(new byte[64])), "r = s = 0");
  }

  @Test
  void newKeysAreTakenUpButAHalfWrittenFileIsNot() throws Exception {
    Files.setLastModifiedTime(Files.writeString(file, "{\"keys\": [{"), FileTime.fromMillis(1000));
    assertEquals(ALICE, tokens.userOf(IDMS.sign(CLAIMS), NOW));

    Files.setLastModifiedTime(FORGER.writeKeys(file), FileTime.fromMillis(2000));
    assertEquals(ALICE, tokens.userOf(FORGER.sign(CLAIMS), NOW));
    assertEquals(Fault.SIGNATURE, faultOf(IDMS.sign(CLAIMS)));
  }
}
