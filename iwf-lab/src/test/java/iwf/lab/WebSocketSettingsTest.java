package iwf.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Providers;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Codec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The websocket adapter's keys, through the real reader. */
class WebSocketSettingsTest {
  private static final String SECRET = "0123456789abcdef";
  private static final String FILE =
      """
      gateway: {domain: lmr.example.org}
      sip: {listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5061]}
      media: {address: 127.0.0.1, ports: 20000-20999}
      radios:
        ws: {adapter: websocket, %s}
      """;
  private static final String USUAL = "listen: 'ws://127.0.0.1:5060', token: '${TOKEN}'";

  @TempDir Path folder;

  private Abilities read(String keys) throws Exception {
    Path file = Files.writeString(folder.resolve("gateway.yaml"), FILE.formatted(keys));
    Map<String, String> environment = Map.of("TOKEN", SECRET + "\n", "EMPTY", "");
    return SettingsFile.read(file, environment, Providers.builtIn())
        .radios()
        .get(0)
        .system()
        .abilities();
  }

  @Test
  void anAddressAndATokenAreEnough() throws Exception {
    Abilities usual = read(USUAL);
    assertEquals(Codec.PCM_8K, usual.codec());
    assertTrue(
        usual.has(Feature.ALARMS) && usual.has(Feature.TALKER_ID) && usual.hasPrivateCalls());
    assertFalse(usual.has(Feature.AFFILIATION) || usual.hasRadioControl());
  }

  @Test
  void theKeysGiveTheAbilities() throws Exception {
    Abilities given =
        read(USUAL + ", codec: AMR-WB, features: [location], max_talkgroup: 15, max_unit: 255");
    assertEquals(
        List.of(Codec.AMR_WB, 15, 255),
        List.of(given.codec(), given.maxTalkgroup(), given.maxUnit()));
    assertEquals(
        List.of(Feature.LOCATION), Stream.of(Feature.values()).filter(given::has).toList());
    assertFalse(read(USUAL + ", features: []").has(Feature.ALARMS));
  }

  @Test
  void pemFilesAreFoundBesideTheSettings() throws Exception {
    String keys = USUAL.replace("ws:", "wss:") + ", certificate: cert.pem, private_key: key.pem";
    Files.createFile(folder.resolve("cert.pem"));
    assertFault(folder.resolve("key.pem") + " is not a file that can be read", keys);
    Files.createFile(folder.resolve("key.pem"));
    assertEquals(Codec.PCM_8K, read(keys).codec());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "radios.ws.token is missing          | listen: 'ws://127.0.0.1:1'",
        "radios.ws.listen is missing         | token: '${TOKEN}'",
        "16 to 512 ASCII characters          | listen: 'ws://127.0.0.1:1', token: '${EMPTY}'",
        "16 to 512 ASCII characters          | listen: 'ws://127.0.0.1:1', token: 0123456789abcde",
        "16 to 512 ASCII characters          | listen: 'ws://127.0.0.1:1', token: 0123456789abcde f",
        "is already used by sip.listen       | listen: 'ws://127.0.0.1:5061', token: '${TOKEN}'",
        "Write ws://host:port or wss://      | listen: 'udp://127.0.0.1:1', token: '${TOKEN}'",
        "radios.ws.certificate is missing    | listen: 'wss://127.0.0.1:1', token: '${TOKEN}', private_key: gateway.yaml",
        "only wss:// uses it                 | USUAL, certificate: gateway.yaml",
        "Did you mean 'alarms'?              | USUAL, features: [alarm]",
        "Did you mean 'pcm-8k'?              | USUAL, codec: pcm8k",
        "Add automatic-answer, manual-answer | USUAL, features: [duplex-calls]",
        "Add caller-talks-first, callee      | USUAL, features: [half-duplex-calls, manual-answer]",
        "from 100ms to 5m                    | USUAL, ping_interval: 10ms"
      })
  void aMistakeIsOneFaultThatHidesTheToken(String fault, String keys) {
    assertFault(fault, keys.replace("USUAL", USUAL));
  }

  private void assertFault(String fault, String keys) {
    String message = assertThrows(SettingsException.class, () -> read(keys)).getMessage();
    assertEquals(
        1, message.lines().filter(line -> line.contains("gateway.yaml:")).count(), message);
    assertTrue(message.contains(fault), message);
    assertFalse(message.contains(SECRET.substring(0, 15)), message);
  }
}
