package iwf.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The shipped DMR example, and what {@code iwf check} says when its vocoder is missing or wrong.
 */
class VocoderSettingsTest {
  private static final String NEEDS =
      "talkgroup 201 of 'dmr' speaks AMBE+2, which needs a vocoder because ";
  private static final String PATCH =
      """
        other: %s
      groups:
        - {id: "sip:ops@lmr.example.org", talkgroups: {dmr: 201, other: 1}}
      """;
  private static final String DMR =
      "{adapter: dmr-homebrew, role: master, listen: 'udp://127.0.0.1:62040', password: secret%s}";

  @TempDir Path folder;
  private final String example =
      Files.readString(Path.of(System.getProperty("iwf.root"), "config/dmr-homebrew.yaml"));

  VocoderSettingsTest() throws IOException {}

  private Settings read(String text) throws IOException, SettingsException {
    return SettingsFile.read(
        Files.writeString(folder.resolve("gateway.yaml"), text),
        Map.of("IWF_PASSWORD", "secret"),
        Providers.builtIn());
  }

  private void assertFault(String fault, String text) {
    List<?> faults = assertThrows(SettingsException.class, () -> read(text)).faults();
    assertEquals(1, faults.size(), faults.toString());
    assertTrue(faults.get(0).toString().contains(fault), faults.toString());
  }

  private String withoutVocoder() {
    return example.replaceFirst("(?s)\nvocoders:.*?\n\n", "\n");
  }

  private String patchedTo(String other) {
    return withoutVocoder().replaceFirst("(?s)\ngroups:.*", "") + PATCH.formatted(other);
  }

  private static boolean hasPrivateCalls(Settings settings) {
    return settings.directory().system("dmr").abilities().hasPrivateCalls();
  }

  @Test
  void theExampleHasAVocoderAndSoPrivateCalls() throws Exception {
    Settings settings = read(example);
    assertEquals(List.of(Codec.AMBE2), settings.vocoders().stream().map(Vocoder::codec).toList());
    assertTrue(hasPrivateCalls(settings));
  }

  @Test
  void twoDmrSystemsNeedNone() throws Exception {
    assertFalse(hasPrivateCalls(read(patchedTo(DMR.formatted("")))));
  }

  @Test
  void aTalkgroupThatNeedsOneSaysWhy() {
    assertFault(NEEDS + "its group has MCPTT users", withoutVocoder());
    assertFault(
        NEEDS + "it is patched to 'other', which speaks PCM-8k",
        patchedTo(
            "{adapter: usrp, listen: 'udp://127.0.0.1:34001', peer: 'udp://127.0.0.1:32001'}"));
    assertFault("because the system has a gain", patchedTo(DMR.formatted(", gain: {to_radio: 3}")));
  }

  @Test
  void aFaultInTheSectionIsTheOnlyOneReported() {
    assertFault("ambeserver", example.replace("vocoder: ambeserver", "vocoder: ambeservr"));
    assertFault("servers", example.replaceFirst("servers: .*", "servers: []"));
    assertFault("listed twice", example.replace("2461", "2460"));
    assertFault(
        "a second vocoder for AMBE+2",
        example.replace(
            "\nvocoders:",
            "\nvocoders:\n  more: {vocoder: ambeserver, servers: ['udp://127.0.0.1:2462']}"));
  }
}
