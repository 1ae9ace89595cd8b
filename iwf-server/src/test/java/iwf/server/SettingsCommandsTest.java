package iwf.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.vertx.core.json.JsonObject;
import iwf.config.Providers;
import iwf.config.SettingsSchema;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code iwf init}, {@code iwf check --json} and {@code iwf schema}. */
class SettingsCommandsTest {
  private static final Path ROOT = Path.of(System.getProperty("iwf.root"));

  /** A key as the readers and the adapters ask for it. */
  private static final Pattern ASKED =
      Pattern.compile(
          "\\b(?:\\w*[kK]eys|\\w*[sS]ettings|root|source|section|limits|oauth|setup|calls)\\s*\\."
              + "(?:get|require|text|number|flag|words?|duration|secret|path|entries|\\w+Address(?:es)?)"
              + "\\(\\s*\"([a-z][a-z0-9_]*)\"");

  /** Prints the path of each value that Debian's validator refuses. */
  private static final String VALIDATE =
      """
      import json, sys, jsonschema, yaml
      schema = json.load(open(sys.argv[1]))
      jsonschema.Draft7Validator.check_schema(schema)
      for name in sys.argv[2:]:
          for error in jsonschema.Draft7Validator(schema).iter_errors(yaml.safe_load(open(name))):
              print(name.split('/')[-1], jsonschema.exceptions.best_match([error]).json_path)
      """;

  @TempDir Path folder;
  private StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int iwf(Object... arguments) {
    out = new StringWriter();
    return Main.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(Stream.of(arguments).map(Object::toString).toArray(String[]::new));
  }

  private Path init() {
    Path file = folder.resolve("new site/gateway.yaml");
    assertEquals(0, iwf("init", file), err::toString);
    return file;
  }

  @Test
  void initWritesAGoodFileAndNeverOverwritesOne() throws IOException {
    Path file = init();
    assertEquals(0, iwf("check", file));
    assertEquals("", err.toString());

    Files.writeString(file, "mine");
    assertEquals(2, iwf("init", file));
    assertEquals("mine", Files.readString(file));
  }

  @Test
  void checkPrintsARosterAsJsonWithoutSecrets() throws IOException {
    Path file = init();
    String key = "000102030405060708090a0b0c0d0e0f";
    Files.writeString(file.resolveSibling("radios.csv"), "Unit;Alias\n0x33;Médic \"5\"\n");
    Files.writeString(
        file,
        Files.readString(file)
                .replace(
                    "    name: Fire", "    gmk: {id: 00000001, key: " + key + "}\n    name: Fire")
            + "users: [{file: radios.csv}]\n");

    assertEquals(0, iwf("check", "--json", file), err::toString);
    JsonObject user = new JsonObject(out.toString()).getJsonArray("users").getJsonObject(0);
    assertEquals("Médic \"5\"", user.getString("name"));
    assertEquals(51, user.getJsonObject("units").getInteger("repeater"));
    assertFalse(out.toString().contains(key));

    Files.writeString(file.resolveSibling("radios.csv"), "Unit\n\n1.23E+06\n");
    assertEquals(2, iwf("check", "--json", file));
    JsonObject fault = new JsonObject(out.toString()).getJsonArray("faults").getJsonObject(0);
    assertEquals(file.resolveSibling("radios.csv").toString(), fault.getString("file"));
    assertEquals(3, fault.getInteger("line"));
  }

  @Test
  void theSchemaHasEveryKeyThatTheSourcesAskFor() throws IOException {
    assertEquals(0, iwf("schema"));
    Set<String> asked = new TreeSet<>();
    for (String module : List.of("config", "lmr-adapter", "media-relay")) {
      try (Stream<Path> files = Files.walk(ROOT.resolve(module))) {
        for (Path source :
            files.filter(file -> file.toString().matches(".*/src/main/.*\\.java")).toList()) {
          ASKED
              .matcher(Files.readString(source))
              .results()
              .forEach(found -> asked.add(found.group(1)));
        }
      }
    }

    assertTrue(asked.containsAll(List.of("hang_time", "heartbeat", "client_id")), asked::toString);
    String schema = out.toString();
    assertEquals(
        List.of(), asked.stream().filter(key -> !schema.contains("\"" + key + "\" : {")).toList());
  }

  @Test
  void aValidatorTakesTheExamplesAndFindsMistakes() throws Exception {
    Path first = init();
    String text = Files.readString(first);
    List<String> command = new ArrayList<>(List.of("/usr/bin/python3", "-c", VALIDATE));
    command.add(first.resolveSibling("gateway.schema.json").toString());
    command.add(first.toString());
    command.add(
        Files.writeString(folder.resolve("key"), text.replace("peer:", "pear:")).toString());
    command.add(
        Files.writeString(folder.resolve("range"), text + "users: [{id: a, priority: 256}]")
            .toString());
    try (Stream<Path> examples = Files.list(ROOT.resolve("config"))) {
      examples.map(Path::toString).filter(name -> name.endsWith(".yaml")).forEach(command::add);
    }

    Process validator = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertEquals(
        List.of("key $.radios.repeater", "range $.users"),
        validator.inputReader().lines().map(line -> line.replaceFirst("\\[0].*", "")).toList());
    assertEquals(0, validator.waitFor());
  }

  @Test
  void theSchemaTakesItsDescriptionsFromTheManual() throws IOException {
    String schema =
        new JsonObject(SettingsSchema.of(Providers.builtIn(), ROOT.resolve("docs"))).encode();
    assertTrue(schema.contains("T4: how long an idle call lasts"));
    assertTrue(schema.contains("The gateway's RFSS name"));
  }
}
