package iwf.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.fuzz.ParserFuzz;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The settings file as far as its tree. Its values are left out, since they name other files. */
class YamlFuzzTest extends ParserFuzz {
  private final Path file = scratch("yaml").resolve("gateway.yaml");

  YamlFuzzTest() throws IOException {}

  @Override
  protected List<byte[]> samples() {
    String text =
        "a: &x {b: [1, 'c', \"d\\n\"], e: ~}\nf:\n  <<: *x\n  g: |\n    h\ni:\n  - j: k # l\n";
    return List.of(
        text.getBytes(UTF_8),
        text.getBytes(StandardCharsets.UTF_16),
        hex("28dd0000").get(0), // Half a surrogate pair, in UTF-32.
        "a: \"\\UFFFFFFFF\"".getBytes(UTF_8),
        "%YAML 99999999999.1\n---\na: b".getBytes(UTF_8));
  }

  @Override
  protected boolean takes(byte[] input) throws IOException {
    Findings findings = new Findings(Files.write(file, input));
    try {
      YamlTree.parse(SettingsText.read(file, findings), findings);
      return true;
    } catch (SettingsException refused) {
      return false;
    }
  }
}
