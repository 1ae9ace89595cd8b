package iwf.server.plugins;

import iwf.config.Providers;
import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.VocoderProvider;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Finds the plugins: each jar, or each folder of jars, gets a class loader of its own. */
public final class Plugins {
  /** The launcher names the folder that it stands in. */
  public static final String HOME = "iwf.home";

  private final List<AdapterProvider> adapters = new ArrayList<>();
  private final List<VocoderProvider> vocoders = new ArrayList<>();
  private final List<String> found = new ArrayList<>();
  private final Consumer<String> warnings;

  /**
   * Looks in {@code plugins} beside the settings file, and beside the launcher.
   *
   * @param warnings told of each plugin that cannot be used. Only settings that need it are faulty
   */
  public Plugins(Path settingsFile, Consumer<String> warnings) {
    this.warnings = warnings;
    Providers builtIn = Providers.builtIn();
    adapters.addAll(builtIn.adapters());
    vocoders.addAll(builtIn.vocoders());
    Set<Path> seen = new HashSet<>();
    List<Path> folders =
        new ArrayList<>(List.of(settingsFile.toAbsolutePath().resolveSibling("plugins")));
    Optional.ofNullable(System.getProperty(HOME))
        .ifPresent(home -> folders.add(Path.of(home, "plugins")));
    for (Path folder : folders) {
      try {
        if (Files.exists(folder) && seen.add(folder.toRealPath())) {
          entriesOf(folder).stream()
              .filter(entry -> isJar(entry) || Files.isDirectory(entry))
              .forEach(this::load);
        }
      } catch (IOException e) {
        warnings.accept(folder + " cannot be read as a folder of plugins: " + e);
      }
    }
  }

  public Providers providers() {
    return new Providers(List.copyOf(adapters), List.copyOf(vocoders));
  }

  /** A line for each provider that a plugin has brought. */
  public List<String> descriptions() {
    return List.copyOf(found);
  }

  private void load(Path plugin) {
    try {
      List<URL> jars = new ArrayList<>();
      for (Path jar : Files.isDirectory(plugin) ? entriesOf(plugin) : List.of(plugin)) {
        if (isJar(jar)) {
          // The class loader would pass over a damaged one in silence.
          new JarFile(jar.toFile()).close();
          jars.add(jar.toUri().toURL());
        }
      }
      ClassLoader loader =
          new URLClassLoader(plugin.toString(), jars.toArray(URL[]::new), new ApiOnly());
      int before = found.size();
      for (AdapterProvider adapter : ServiceLoader.load(AdapterProvider.class, loader)) {
        note(plugin, "adapter", adapter.name(), adapter.apiVersion());
        adapters.add(adapter);
      }
      for (VocoderProvider vocoder : ServiceLoader.load(VocoderProvider.class, loader)) {
        note(plugin, "vocoder", vocoder.name(), vocoder.apiVersion());
        vocoders.add(vocoder);
      }
      if (found.size() == before) {
        warn(
            plugin,
            "lists no adapter or vocoder in META-INF/services",
            "If it is a plugin's library, put both in a folder of their own");
      }
    } catch (IOException e) {
      warn(plugin, "cannot be read as a jar: " + e.getMessage(), "Copy it again");
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      explain(plugin, e);
    }
  }

  private void explain(Path plugin, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof UnsupportedClassVersionError) {
      warn(
          plugin,
          "needs a newer Java than " + Runtime.version().feature(),
          "Ask its maker for a build for Java 17");
    } else if (message.replace('/', '.').contains(AdapterProvider.class.getPackageName())
        && (cause instanceof ClassNotFoundException || cause instanceof LinkageError)) {
      warn(
          plugin,
          "was built for another version of the adapter API than this gateway's "
              + AdapterProvider.API_VERSION
              + ": "
              + message,
          "Upgrade the gateway, or the plugin");
    } else if (cause instanceof ClassNotFoundException) {
      warn(
          plugin,
          "needs the class " + message,
          "Put it and its libraries in a folder of their own under plugins");
    } else {
      warn(plugin, "failed to load: " + cause, "Report this to its maker");
    }
  }

  private void note(Path plugin, String kind, String name, int version) {
    Objects.requireNonNull(name, "name() returned null");
    found.add("%s %s, for API version %d, from %s".formatted(kind, name, version, plugin));
  }

  private void warn(Path plugin, String cause, String remedy) {
    warnings.accept("the plugin " + plugin + " " + cause + ". " + remedy + ".");
  }

  /** Hidden ones are what file managers and unfinished copies leave behind. */
  private static List<Path> entriesOf(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    }
  }

  private static boolean isJar(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".jar") && !Files.isDirectory(file);
  }
}
