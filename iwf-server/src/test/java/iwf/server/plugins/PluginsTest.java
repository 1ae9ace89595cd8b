package iwf.server.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Providers;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.lmr.api.AdapterProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plugins that are compiled here, as their makers would. */
class PluginsTest {
  private static final String PROVIDER =
      """
      package vendor;
      import iwf.lmr.api.*;
      public class Provider implements AdapterProvider {
        public String name() { %s }
        public int apiVersion() { return %d; }
        public RadioAdapter create(AdapterSettings settings) {
          throw new IllegalStateException("made with " + settings.text("site"));
        }
      }
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** Builds a jar of {@code vendor.Provider}. The other source is compiled, and left out. */
  private void install(String jar, String nameBody, int version, String... absent)
      throws IOException {
    Path work = Files.createTempDirectory(folder, "work");
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", work.toString()));
    arguments.add(
        Files.writeString(work.resolve("Provider.java"), PROVIDER.formatted(nameBody, version))
            .toString());
    for (String source : absent) {
      arguments.add(Files.writeString(work.resolve("Absent.java"), source).toString());
    }
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, arguments.toArray(String[]::new)));
    try (var out = new JarOutputStream(Files.newOutputStream(inPlugins(jar)))) {
      out.putNextEntry(new JarEntry("vendor/Provider.class"));
      Files.copy(work.resolve("vendor/Provider.class"), out);
      out.putNextEntry(new JarEntry("META-INF/services/iwf.lmr.api.AdapterProvider"));
      out.write("vendor.Provider".getBytes(UTF_8));
    }
  }

  private Path inPlugins(String name) throws IOException {
    Path file = folder.resolve("plugins").resolve(name);
    Files.createDirectories(file.getParent());
    return file;
  }

  private Providers load() {
    return new Plugins(folder.resolve("gateway.yaml"), warnings::add).providers();
  }

  private AdapterProvider named(Providers providers, String name) {
    return providers.adapters().stream()
        .filter(one -> one.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  private String faultOf(String adapter) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("gateway.yaml"),
            """
            gateway: {domain: lmr.test}
            sip: {listen: "udp://127.0.0.1:5060"}
            media: {address: 127.0.0.1, ports: 9000-9009}
            radios:
              one: {adapter: %s, site: north}
            """
                .formatted(adapter));
    return assertThrows(SettingsException.class, () -> SettingsFile.read(file, Map.of(), load()))
        .faults()
        .toString();
  }

  private static void assertHas(String text, Object whole) {
    assertTrue(whole.toString().contains(text), whole.toString());
  }

  @Test
  void twoPluginsMayHaveClassesOfOneNameAndSeeNoneOfTheGatewaysLibraries() throws IOException {
    install("north.jar", "return \"north\";", 1);
    install("a folder/SOUTH.JAR", "return \"south\";", 1);
    Files.writeString(inPlugins("._north.jar"), "a file manager's");
    Files.writeString(inPlugins("README.txt"), "notes");

    Providers providers = load();
    assertEquals(List.of(), warnings);
    ClassLoader north = named(providers, "north").getClass().getClassLoader();
    assertNotSame(north, named(providers, "south").getClass().getClassLoader());
    for (String hidden : List.of("io.vertx.core.Vertx", Plugins.class.getName())) {
      assertThrows(ClassNotFoundException.class, () -> north.loadClass(hidden));
    }
    assertHas("made with north", faultOf("south"));
  }

  @Test
  void aNewerApiVersionIsAFaultOfTheSettingsThatUseIt() throws IOException {
    install("next.jar", "return \"next\";", 2);
    assertHas(
        "was built for version 2 of the adapter API, and this gateway has 1", faultOf("next"));
  }

  @Test
  void oneInstalledTwiceIsNotGuessedAt() throws IOException {
    install("acme-1.jar", "return \"acme\";", 1);
    install("acme-2.jar", "return \"acme\";", 1);
    assertHas("is the name of 2 installed adapters", faultOf("acme"));
  }

  @Test
  void eachBrokenOneIsExplainedAndSpoilsNoOther() throws IOException {
    Files.writeString(inPlugins("a.jar"), "half a download");
    install(
        "b.jar",
        "return sdk.Absent.n();",
        1,
        "package sdk; public class Absent { public static String n() { return null; } }");
    install(
        "c.jar",
        "return iwf.lmr.api.Absent.n();",
        1,
        "package iwf.lmr.api; public class Absent { public static String n() { return null; } }");
    install("d.jar", "return null;", 1);
    new JarOutputStream(Files.newOutputStream(inPlugins("e.jar"))).close();
    install("f.jar", "return \"good\";", 1);

    assertEquals(1, named(load(), "good").apiVersion());
    assertEquals(5, warnings.size(), warnings.toString());
    assertHas("a.jar cannot be read as a jar", warnings.get(0));
    assertHas("b.jar needs the class sdk.Absent", warnings.get(1));
    assertHas("c.jar was built for another version of the adapter API", warnings.get(2));
    assertHas("d.jar failed to load", warnings.get(3));
    assertHas("e.jar lists no adapter or vocoder", warnings.get(4));
  }
}
