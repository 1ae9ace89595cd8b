package iwf.security;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyMaterialTest {
  private static final String ALICE = "sip:alice@a.example";
  private static final Instant NOW = Instant.parse("2030-01-10T12:00:00Z");
  private static final LocalKms KMS = LocalKms.create("kms.example", Duration.ofDays(1), Set.of());

  private final Path folder;
  private final Path certificate;
  private final Path keys;

  KeyMaterialTest(@TempDir Path folder) throws IOException {
    this.folder = folder;
    List<Path> files = KMS.issue(folder, NOW, 2, ALICE);
    certificate = files.get(0);
    keys = files.get(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void readsAWholeResponseHoweverItWasSaved(String charset) throws Exception {
    String sets =
        Files.readString(keys)
            .replaceFirst("<\\?.*?>", "")
            .replaceAll("(\\p{XDigit}{64})", "$1\n  ");
    String response =
        "\uFEFF<KmsResponse><KmsUri>other</KmsUri><KmsMessage>"
            + sets
            + "</KmsMessage></KmsResponse>\n";
    Files.write(keys, response.replace("\n", "\r\n").getBytes(charset));
    Files.writeString(folder.resolve("notes.txt"), "not XML");
    Files.writeString(folder.resolve("._copied-from-a-mac.xml"), "not XML");

    KeyMaterial material = read();
    material.verify(NOW);
    assertTrue(material.holds("sip:alice@A.example"));
    assertFalse(material.holds("sip:Alice@a.example"));
    assertEquals(Instant.parse("2030-01-12T00:00:00Z"), material.lastsUntil(ALICE, NOW));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(?<=<UserDecryptKey>04).{8}       | 00000000                         | has a damaged UserDecryptKey",
        "(?<=<UserPubTokenPVT>04).         | x                                | has a damaged UserPubTokenPVT",
        "(?<=<UserSigningKeySSK>).{8}      | 00000000                         | does not match the certificate",
        "(?<=<UserDecryptKey>)             | <CipherValue>AA==</CipherValue>  | encrypted under a transport key",
        "<KeyPeriodNo>.*                   | ''                               | KmsKeySet with no KeyPeriodNo",
        "kms.example                       | kms.other                        | whose certificate is in no file",
        "(?<=\\?>)                         | <!DOCTYPE a [<!ENTITY b \"c\">]> | without a DOCTYPE, at line 1",
        "(?s)<KmsKeySet.*</KmsKeySet>      | ''                               | holds no KmsCertificate"
      })
  void namesAFaultWithoutQuotingAKey(String pattern, String replacement, String cause)
      throws IOException {
    Files.writeString(keys, Files.readString(keys).replaceFirst(pattern, replacement));
    String fault =
        assertThrows(KeyException.class, this::read).toString().replace(folder.toString(), "");
    assertTrue(fault.contains(cause), fault);
    assertFalse(fault.matches("(?s).*\\p{XDigit}{16}.*"), fault);
  }

  @Test
  void findsAReceiverKeyOfAnotherPeriod() throws Exception {
    String text = Files.readString(keys);
    List<String> lines = text.lines().filter(line -> line.startsWith("<UserDecryptKey>")).toList();
    Files.writeString(keys, text.replace(lines.get(1), lines.get(0)));
    KeyMaterial material = read();
    assertThrows(KeyException.class, () -> material.verify(NOW));
  }

  @Test
  void aRevocationOutranksAnOlderFile() throws Exception {
    for (Path revoked : List.of(keys, certificate)) {
      Files.writeString(
          folder.resolve("new.xml"),
          Files.readString(revoked).replace("<KmsUri>", "<Revoked>true</Revoked><KmsUri>"));
      assertFalse(read().holds(ALICE));
    }
  }

  @Test
  void keysEndWithTheirCertificate() throws Exception {
    Files.writeString(
        certificate,
        Files.readString(certificate)
            .replace("<KmsUri>", "<ValidTo>2030-01-11T03:00:00+01:00</ValidTo><KmsUri>"));
    assertEquals(Instant.parse("2030-01-11T02:00:00Z"), read().lastsUntil(ALICE, NOW));
  }

  @Test
  void followsAKmsThatUsesTheTextOfAUid() throws Exception {
    var secret = BigInteger.valueOf(0x12345);
    HexFormat hex = HexFormat.of();
    var kms =
        new KmsCertificate(
            "kms.example",
            86400,
            0,
            hex.formatHex(Sakke.publicKey(secret)),
            hex.formatHex(Eccsi.kpak(secret)),
            Set.of(),
            Instant.MIN,
            Instant.MAX,
            true);
    byte[] id = Base64.getEncoder().encode(kms.uid(ALICE, kms.period(NOW)));
    var set =
        new KeySet(
            kms.uri(),
            ALICE,
            kms.period(NOW),
            Sakke.receiverKey(secret, id),
            Eccsi.issue(secret, id, KeyMaterial.RANDOM));
    Files.writeString(certificate, KmsXml.write(kms));
    Files.writeString(keys, KmsXml.write(kms, List.of(set)));

    var mikey = new Mikey(read());
    SharedKey key = SharedKey.random(SharedKey.Purpose.CSK);
    assertEquals(
        key, mikey.open(IMessage.parse(mikey.seal(key, ALICE, ALICE, NOW)), ALICE, ALICE).key());
  }

  private KeyMaterial read() throws KeyException {
    return KeyMaterial.read(List.of(folder));
  }
}
