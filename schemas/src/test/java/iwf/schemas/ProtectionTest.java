package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** XML encryption and signatures, against OpenMCX's bodies and xmlsec1. */
class ProtectionTest {
  private static final byte[] ENCRYPTING =
      HexFormat.of().parseHex("cc31ea68d22862176f98a52e5a80ae68");
  private static final byte[] SIGNING = HexFormat.of().parseHex("91fdf6756fd52f67659100bbc7cb7bf6");
  private static final XmlKey KEY = new XmlKey(0x20000001, ENCRYPTING);
  private static final XmlKey SIGNER = new XmlKey(0x20000001, SIGNING);
  private static final String SECRET = "sip:secret&co@example.org";
  private static final byte[] INFO =
      McpttInfo.builder().set(InfoKey.REQUEST_URI, SECRET).build().toBytes();

  @Test
  void decryptsAnotherImplementationsBodies() throws Exception {
    assertEquals(
        text(McpttInfo.read(sample("info-clear")).toBytes()),
        text(McpttInfo.read(decrypt(sample("info-encrypted"))).toBytes()));
    assertEquals(
        text(ResourceList.read(sample("list-clear")).toBytes()),
        text(ResourceList.read(decrypt(sample("list-encrypted"))).toBytes()));
  }

  @Test
  void verifiesAnotherImplementationsSignatures() throws Exception {
    var bodies =
        Map.of(
            "mcptt-info@example.org",
            sample("info-clear"),
            "resource-lists@example.org",
            sample("list-clear"));
    byte[] signatures = sample("signatures");
    assertEquals(
        bodies.keySet(), XmlSignatures.verify(signatures, null, bodies, List.of(KEY, SIGNER)));
    refused(
        "under another key", () -> XmlSignatures.verify(signatures, null, bodies, List.of(KEY)));
  }

  @Test
  void xmlsec1DecryptsAndVerifiesOurs(@TempDir Path folder) throws Exception {
    byte[] body = XmlEncryption.encrypt(INFO, null, KEY);
    Path file = Files.write(folder.resolve("info.xml"), body);
    String key = Files.write(folder.resolve("key"), ENCRYPTING).toString();
    String clear = Xmllint.run(body, "xmlsec1", "decrypt", "--aeskey:IAAAAQ==", key, "-");
    assertTrue(clear.contains("<mcpttURI>sip:secret&amp;co@example.org</mcpttURI>"), clear);

    Files.write(folder.resolve("key"), SIGNING);
    byte[] signatures = XmlSignatures.sign(Map.of("info@iwf", body), SIGNER);
    String[] verify = {
      "xmlsec1", "verify", "--hmackey:IAAAAQ==", key, "--url-map:cid:info@iwf", file.toString(), "-"
    };
    String verdict = Xmllint.run(signatures, verify);
    assertTrue(verdict.lines().anyMatch("OK"::equals), verdict);
    Files.write(file, INFO);
    assertFalse(Xmllint.run(signatures, verify).lines().anyMatch("OK"::equals));
  }

  static Stream<byte[]> bodies() {
    List<String> some = List.of(SECRET, SECRET + ".uk");
    return Stream.of(
        McpttInfo.builder()
            .set(InfoKey.ACCESS_TOKEN, "secret <token>\r\n\uD83D\uDE92")
            .set(InfoKey.CALLING_USER_ID, SECRET)
            .set(InfoKey.ASSOCIATED_GROUP_ID, SECRET)
            .set(InfoKey.FUNCTIONAL_ALIAS, SECRET)
            .set(InfoKey.FORWARDING_TARGET, SECRET)
            .set(InfoKey.NON_ACKNOWLEDGED_USERS, some)
            .set(InfoKey.ADHOC_PARTICIPANTS, some)
            .set(InfoKey.EMERGENCY, true)
            .build()
            .toBytes(),
        ResourceList.of(some).toBytes(),
        AffiliationDocument.about(SECRET)
            .with(SECRET, List.of(Affiliation.ofClient(SECRET)))
            .toBytes(),
        new ConferenceInfo(SECRET, 1, 2, some).toBytes(),
        LocationInfo.Report.ofEmergency(new Coordinate(7654321, 7654321)).toBytes(),
        new RegroupDocument(true, SECRET, SECRET, some, some).toBytes(),
        new FloorRequest(SECRET, 1, 2, null).toBytes());
  }

  @ParameterizedTest
  @MethodSource("bodies")
  void hidesWhatABodyTellsAndDemandsThat(byte[] body) throws Exception {
    assertHiddenAndRestored(body);
    assertEquals(BodyException.Kind.UNPROTECTED, refused("is not encrypted", () -> decrypt(body)));
  }

  @Test
  void hidesTheIdsInAFilterAndInSettings() throws Exception {
    assertHiddenAndRestored(new AffiliationFilter(List.of(SECRET)).toBytes());
    assertHiddenAndRestored(new PocSettings(SECRET, PocSettings.AnswerMode.MANUAL, 0).toBytes());
  }

  private static void assertHiddenAndRestored(byte[] body) throws Exception {
    byte[] hidden = XmlEncryption.encrypt(body, null, KEY);
    assertFalse(text(hidden).matches("(?s).*(secret|7654321|>true<).*"), text(hidden));
    assertTrue(XmlEncryption.seemsEncrypted(hidden, null));
    assertEquals(canonical(body), canonical(decrypt(hidden)));
    refused("another key", () -> XmlEncryption.decrypt(hidden, null, List.of(SIGNER), true));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 255})
  void knowsHowLongAHiddenUriCanBe(int octets) throws Exception {
    byte[] list =
        XmlEncryption.encrypt(ResourceList.of(List.of("x".repeat(octets))).toBytes(), null, KEY);
    assertTrue(
        ResourceList.read(list).uris().get(0).length() <= XmlEncryption.hiddenUriOctets(octets));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<EncryptedData    | <mcpttURI>sip:eve@x</mcpttURI><EncryptedData                                  | is not encrypted",
        "<EncryptedData    | sip:eve@x<EncryptedData                                                       | is not encrypted",
        "<EncryptedData    | <mcpttURI/><EncryptedData                                                     | more than its encrypted",
        "</mcptt-Params>   | <anyExt><mcptt-request-uri>sip:eve@x</mcptt-request-uri></anyExt></mcptt-Params> | is not encrypted",
        "aes128-gcm        | aes128-cbc                                                                    | not AES-128-GCM",
        "<CipherValue>     | <CipherValue>AAAA                                                             | was changed",
        "<CipherValue>[^<]* | <CipherValue>AAAA                                                            | too short",
        "<CipherValue>.*</CipherValue> | <CipherReference URI='cid:other'/>                                | too short"
      })
  void refusesAChangedBody(String pattern, String replacement, String cause) throws Exception {
    String changed =
        text(XmlEncryption.encrypt(INFO, null, KEY)).replaceFirst(pattern, replacement);
    refused(cause, () -> decrypt(changed.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<!DOCTYPE a [<!ENTITY secret 'b'>]><a>&secret;</a> | ENTITY",
        "<mcpttURI>&secret;</mcpttURI>                      | ENTITY",
        "</mcptt-request-uri><mcptt-request-uri>secret      | OTHER",
        "<secret>                                           | OTHER"
      })
  void refusesBadContentWithoutQuotingIt(String content, BodyException.Kind kind) throws Exception {
    byte[] body = holding(content);
    BodyException fault = assertThrows(BodyException.class, () -> decrypt(body));
    assertEquals(kind, fault.kind());
    assertFalse(fault.toString().contains("secret"));
  }

  @Test
  void contentSeesThePrefixesAroundIt() throws Exception {
    String body =
        text(holding("<m:mcpttURI>sip:a@b</m:mcpttURI>"))
            .replace("<mcptt-Params", "<mcptt-Params xmlns:m='" + InfoTree.NAMESPACE + "'");
    assertEquals(
        Optional.of("sip:a@b"),
        McpttInfo.read(decrypt(body.getBytes(StandardCharsets.UTF_16))).get(InfoKey.REQUEST_URI));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cid:a@iwf        | cid:b@iwf                                                     | was changed",
        "cid:a@iwf        | #here                                                         | was changed",
        "hmac-sha256\"/>  | hmac-sha256\"><HMACOutputLength>128</HMACOutputLength></SignatureMethod> | not HMAC-SHA256",
        "<DigestMethod    | <Transforms><Transform Algorithm='http://www.w3.org/2000/09/xmldsig#base64'/></Transforms><DigestMethod | not HMAC-SHA256",
        "<SignatureValue>.*</SignatureValue> | <SignatureValue/>                          | was changed",
        "<SignedInfo>.*</SignedInfo>         | ''                                         | malformed"
      })
  void refusesAChangedSignature(String pattern, String replacement, String cause) {
    byte[] changed =
        text(XmlSignatures.sign(Map.of("a@iwf", INFO), SIGNER))
            .replaceFirst(pattern, replacement)
            .getBytes(UTF_8);
    refused(
        cause,
        () ->
            XmlSignatures.verify(
                changed, null, Map.of("a@iwf", INFO, "b@iwf", INFO), List.of(SIGNER)));
  }

  @Test
  void aReferenceThatIsOnlyCarriedInASignatureSignsNothing() throws Exception {
    String carried =
        "<Object><Manifest><Reference URI='cid:b@iwf'><DigestMethod Algorithm='http://www.w3.org/2001/04/xmlenc#sha256'/><DigestValue>AA==</DigestValue></Reference></Manifest></Object></Signature>";
    byte[] changed =
        text(XmlSignatures.sign(Map.of("a@iwf", INFO), SIGNER))
            .replace("</Signature>", carried)
            .getBytes(UTF_8);
    assertEquals(
        Set.of("a@iwf"),
        XmlSignatures.verify(changed, null, Map.of("a@iwf", INFO, "b@iwf", INFO), List.of(SIGNER)));
  }

  private static byte[] holding(String content) throws Exception {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(Cipher.ENCRYPT_MODE, KEY.secret, new GCMParameterSpec(128, new byte[12]));
    String value =
        "A".repeat(16)
            + Base64.getEncoder().encodeToString(cipher.doFinal(content.getBytes(UTF_8)));
    return text(XmlEncryption.encrypt(INFO, null, KEY))
        .replaceFirst("(?<=<CipherValue>)[^<]*", value)
        .getBytes(UTF_8);
  }

  private static BodyException.Kind refused(String cause, Executable step) {
    BodyException fault = assertThrows(BodyException.class, step);
    assertTrue(fault.toString().contains(cause), fault::toString);
    return fault.kind();
  }

  private static String canonical(byte[] body) throws Exception {
    return Xmllint.run(body, "xmllint", "--nonet", "--exc-c14n", "-")
        .replace(" type=\"Normal\"", "");
  }

  private static byte[] decrypt(byte[] body) throws BodyException {
    return XmlEncryption.decrypt(body, null, List.of(KEY), true);
  }

  private static byte[] sample(String name) throws IOException {
    return Files.readAllBytes(Samples.path("mcptt/crypto/" + name + ".xml"));
  }

  private static String text(byte[] body) {
    return new String(body, UTF_8);
  }
}
