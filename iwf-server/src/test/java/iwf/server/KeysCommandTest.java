package iwf.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Providers;
import iwf.config.SettingsFile;
import iwf.security.KeyMaterial;
import iwf.security.SharedKey;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysCommandTest {
  private static final String IWF = "sip:iwf@lmr.example.org";
  private static final String GMK = "000102030405060708090a0b0c0d0e0f";

  private final Path folder;
  private final StringWriter said = new StringWriter();

  KeysCommandTest(@TempDir Path folder) {
    this.folder = folder;
    assertEquals(0, iwf("keys create ./kms kms.lmr.example.org"));
    assertEquals(0, iwf("keys issue ./kms ./keys --periods 2 " + IWF));
  }

  /** A word that starts with {@code ./} is a path in the test's folder. */
  private int iwf(String line) {
    return Main.commandLine()
        .setOut(new PrintWriter(said))
        .setErr(new PrintWriter(said))
        .execute(
            Stream.of(line.split(" "))
                .map(word -> word.startsWith("./") ? folder + word.substring(1) : word)
                .toArray(String[]::new));
  }

  private int check(String keys) throws IOException {
    String example =
        Files.readString(Path.of(System.getProperty("iwf.root"), "config/gateway.yaml"));
    Files.writeString(folder.resolve("site.yaml"), example + "\nkeys: " + keys + "\n");
    return iwf("check ./site.yaml");
  }

  @Test
  void whatItIssuesPassesTheCheckAndIsForItsOwnerOnly() throws IOException {
    for (String file : said.toString().lines().toList()) {
      assertEquals(
          "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(Path.of(file))));
    }
    assertEquals(4, said.toString().lines().count());
    assertEquals(0, check("keys"), said::toString);
    assertTrue(said.toString().contains("keys of " + IWF + ": until 2"), said::toString);
    assertFalse(said.toString().matches("(?s).*\\p{XDigit}{24}.*"), said::toString);
  }

  @Test
  void theCheckWarnsOfKeysThatHaveRunOutAndRefusesAMissingFile() throws IOException {
    assertEquals(0, iwf("keys issue ./kms ./old --periods 1 --from 2020-01-01 " + IWF));
    assertEquals(0, check("[old]"));
    assertTrue(said.toString().contains(IWF + " has no key set from "), said::toString);
    assertEquals(2, check("[keys, gone.xml]"));
    assertTrue(said.toString().contains("gone.xml does not exist"), said::toString);
  }

  @Test
  void wrapsAGivenGmkAndWrapsItAgainForOthers() throws Exception {
    Files.writeString(folder.resolve("gmk.txt"), "00112233 " + GMK + "\r\n" + GMK + "\r\n");
    assertEquals(
        0, iwf("keys gmk ./kms ./far fire sip:far@b.example --key ./gmk.txt"), said::toString);
    assertEquals(
        0, iwf("keys gmk ./kms ./keys fire " + IWF + " --key ./far/fire.far@b.example.mikey"));

    byte[] octets = HexFormat.of().parseHex(GMK);
    String message = Files.readString(folder.resolve("keys/fire.iwf@lmr.example.org.mikey"));
    assertEquals(
        new SharedKey(0x00112233, octets, octets),
        KeyMaterial.read(List.of(folder.resolve("keys"))).groupKey(message));
    assertFalse(said.toString().contains(GMK));
  }

  @Test
  void aRandomKeyIsWrittenAndWhatIsPrintedIsItsSetting() throws Exception {
    said.getBuffer().setLength(0);
    assertEquals(0, iwf("keys random spk ./it's/spk.txt"));
    assertEquals(0, iwf("keys random gmk ./gmk.txt"));
    List<String> printed = said.toString().lines().toList();
    Path file =
        Files.writeString(
            folder.resolve("site.yaml"),
            """
            gateway: {domain: lmr.example.org}
            sip: {listen: udp://127.0.0.1:5060}
            media: {address: 127.0.0.1, ports: 20000-20999}
            mcptt:
              county: {address: udp://127.0.0.1:5070, domain: b.example, controlling: sip:c@b.example, protect: all, %s}
            groups: [{id: sip:fire@b.example, %s}]
            """
                .formatted(printed.get(0), printed.get(1)));

    SharedKey spk =
        SettingsFile.read(file, Map.of(), new Providers(List.of(), List.of()))
            .servers()
            .get(0)
            .policy()
            .spk();
    Path written = folder.resolve("it's/spk.txt");
    String key = Files.readString(written).strip();
    assertTrue(spk.is(SharedKey.Purpose.SPK));
    assertEquals(key, HexFormat.of().formatHex(spk.key()));
    assertEquals(SharedKey.OCTETS, spk.rand().length);
    assertEquals(
        "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(written)));
    assertFalse(said.toString().contains(key));
  }

  @Test
  void theGatewayUeExampleIsGoodOnceTheCommandsAtItsHeadHaveRun() throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    Path example =
        Files.copy(
            Path.of(System.getProperty("iwf.root"), "config/gateway-ue.yaml"),
            site.resolve("gateway-ue.yaml"));
    assertEquals(2, iwf("check ./site/gateway-ue.yaml"));

    for (String line : Files.readAllLines(example)) {
      if (line.startsWith("#   ./iwf ")) {
        assertEquals(0, iwf(line.substring(10).replace(" config/", " ./site/")), said::toString);
      }
    }
    assertTrue(said.toString().contains("gateway-ue.yaml is good."), said::toString);
    assertTrue(said.toString().contains("as a gateway UE, authorised by PUBLISH"), said::toString);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "create ./kms kms.other.example                | kms.secret exists, and is never overwritten",
        "create ./new kms<x>                           | is not a domain name",
        "create ./new kms.example --days 0             | --days must be from 1",
        "issue ./kms ./keys --periods 2 " + IWF + "    | .xml exists",
        "issue ./kms ./keys alice                      | is not an MCPTT identity",
        "issue ./keys ./keys sip:a@b                   | kms.secret does not exist",
        "random spk ./kms/kms.secret                   | kms.secret exists, and is never overwritten",
        "random csk ./csk.txt                          | is neither spk nor gmk",
        "gmk ./kms ./keys g sip:a@b --key ./kms/kms.secret | should hold a GMK-ID"
      })
  void explainsWhatItWillNotDo(String line, String cause) throws IOException {
    String secret = Files.readString(folder.resolve("kms/kms.secret"));
    assertEquals(2, iwf("keys " + line));
    assertTrue(said.toString().contains(cause), said::toString);
    assertEquals(secret, Files.readString(folder.resolve("kms/kms.secret")));
  }
}
