package iwf.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.core.directory.McpttId;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as editors save them, and files that are not settings at all. */
class SettingsTextTest extends Fixture {
  private static final String NAME = "Löschzug – Süd €";
  private static final String TEXT =
      USUAL + "  - id: sip:a@lmr.example.org\n    name: " + NAME + "\n";

  private static String name(Settings settings) {
    return settings.directory().user(McpttId.of("sip:a@lmr.example.org")).orElseThrow().name();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "UTF-32BE, false",
    "windows-1252, false"
  })
  void readsAnyEncodingAndLineEnd(Charset charset, boolean mark) throws Exception {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text = (mark ? "\uFEFF" : "") + TEXT.replace("\n", end);
      assertEquals(NAME, name(read(text.getBytes(charset))));
      assertEquals("28", faults((text + "x: 1").getBytes(charset)).get(0).substring(0, 2));
    }
  }

  @Test
  void saysWhereItGuessedTheEncodingAndKeepsTheOtherLines() throws Exception {
    String asOctets = new String(TEXT.getBytes(UTF_8), ISO_8859_1);
    Settings settings = read((asOctets + "# geändert\n# geprüft\n").getBytes(ISO_8859_1));
    assertEquals(NAME, name(settings));
    assertEquals(
        List.of(
            "28: this line is not UTF-8, and was read as Windows-1252. Save the file as plain text in UTF-8."),
        withoutFile(settings.warnings()));
  }

  @Test
  void refusesToGarbleALineThatIsInTwoEncodings() throws Exception {
    String asOctets = new String(TEXT.strip().getBytes(UTF_8), ISO_8859_1);
    assertEquals(
        List.of(
            "27: this line mixes UTF-8 with another encoding. Retype its accents, and save the file as plain text in UTF-8."),
        faults((asOctets + " é").getBytes(ISO_8859_1)));
    // The last two octets happen to be valid UTF-8.
    assertEquals(
        "„Groß“",
        name(read(TEXT.replace(NAME, "„Groß“").getBytes(Charset.forName("windows-1252")))));
  }

  @Test
  void ignoresWhatEditorsLeaveBehind() throws Exception {
    String text =
        "---\n\t\n\t# note\n"
            + TEXT.replace("ports: ", "ports:\t")
                .replace("name: ", "name:\u00A0")
                .replace("{p25: 1}", "{p25: 1}\t\t# note")
                .replace("users:", "\uFEFFusers:\t")
            + "---\n\u001A";
    assertEquals(NAME, name(read(text)));
  }

  @Test
  void namesWhatIsNotText() {
    assertEquals(
        List.of(
            "8: this line has the control character U+0007. Remove it, and save the file as plain text in UTF-8."),
        faults(MINIMAL + "a\u0007: b\n"));
    assertEquals(
        List.of(
            "8: this line is neither UTF-8 nor Windows-1252. Save the file as plain text in UTF-8."),
        faults((MINIMAL + "# \u0081\n").getBytes(ISO_8859_1)));
    byte[] wide = MINIMAL.getBytes(UTF_16LE);
    assertEquals(
        List.of(
            "7: the file starts as UTF-16LE but does not go on as that. Save the file as plain text in UTF-8."),
        faults(Arrays.copyOf(wide, wide.length - 1)));
  }

  @Test
  void namesAFileThatCannotBeRead() throws Exception {
    assertEquals(file() + ":1: there is no such file. Check its name and folder.", refusal(file()));
    assertEquals(folder + ":1: this is a folder. Name the settings file in it.", refusal(folder));
    for (String empty : List.of("", "\uFEFF", "# nothing\n", "---\n")) {
      assertEquals(
          List.of("1: the file has no settings. Add the sections gateway, sip and media."),
          faults(empty));
    }
    try (RandomAccessFile sparse = new RandomAccessFile(file().toFile(), "rw")) {
      sparse.setLength(SettingsText.MAX_SIZE + 1L);
    }
    assertEquals(
        file() + ":1: the file is larger than 64 MiB. Check that it is a settings file.",
        refusal(file()));
  }

  private String refusal(Path path) {
    return assertThrows(
            SettingsException.class,
            () -> SettingsFile.read(path, environment, new Providers(providers, vocoders)))
        .getMessage();
  }

  @Test
  void boundsLinesDepthAndAliases() {
    assertEquals(
        List.of("1: this line has more than 1048576 characters. Break it up."),
        faults("a".repeat(SettingsText.MAX_LINE + 1)));
    assertEquals(
        List.of("1: this is nested more than 20 deep. Check the brackets."),
        faults("[".repeat(500) + "]".repeat(500)));
    StringBuilder text = new StringBuilder("- &a0 x\n");
    for (int level = 1; level < 10; level++) {
      text.append("- &a" + level + " [" + ("*a" + (level - 1) + ", ").repeat(10) + "]\n");
    }
    assertEquals(
        List.of("8: the file expands to more than 10000000 values. Use fewer aliases."),
        faults(text.toString()));
  }
}
