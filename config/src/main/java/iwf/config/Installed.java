package iwf.config;

import iwf.lmr.api.AdapterProvider;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** The adapters, or the vocoders, that a settings file can choose from. */
final class Installed<P> {
  private final String kind;
  private final List<P> providers;
  private final Function<P, String> nameOf;
  private final ToIntFunction<P> versionOf;

  /** {@code kind} is also the key that chooses one. */
  Installed(
      String kind, List<P> providers, Function<P, String> nameOf, ToIntFunction<P> versionOf) {
    this.kind = kind;
    this.providers = providers;
    this.nameOf = nameOf;
    this.versionOf = versionOf;
  }

  /** Has the chosen provider read the section's other keys, and finishes the section. */
  <T> Optional<T> make(Section keys, AdapterKeys settings, Function<P, T> making) {
    Value choice = keys.require(kind, providers.isEmpty() ? "" : nameOf.apply(providers.get(0)));
    Optional<T> made =
        choice
            .text()
            .flatMap(name -> named(name, choice))
            .flatMap(provider -> make(provider, choice, settings, making));
    if (made.isPresent()) {
      settings.finishEntries();
      keys.finish();
    } else {
      keys.finishRequired(); // With no provider to ask, its keys cannot be told from unknown ones.
    }
    return made;
  }

  private Optional<P> named(String name, Value choice) {
    List<P> found =
        providers.stream().filter(provider -> name.equals(nameOf.apply(provider))).toList();
    if (found.isEmpty()) {
      List<String> names = providers.stream().map(nameOf).sorted().toList();
      return choice.refuse(
          "is not an installed " + kind,
          names.isEmpty() ? "install its jar" : NearMiss.remedy(name, names));
    } else if (found.size() > 1) {
      return choice.refuse(
          "is the name of " + found.size() + " installed " + kind + "s",
          "remove all but one of their jars");
    }
    return Optional.of(found.get(0));
  }

  private <T> Optional<T> make(
      P provider, Value choice, AdapterKeys settings, Function<P, T> making) {
    try {
      int version = versionOf.applyAsInt(provider);
      if (version > AdapterProvider.API_VERSION || version < 1) {
        return choice.refuse(
            "was built for version "
                + version
                + " of the adapter API, and this gateway has "
                + AdapterProvider.API_VERSION,
            version < 1
                ? "ask its maker for a build that declares its version"
                : "upgrade the gateway, or use an older build of the " + kind);
      }
      return Optional.of(making.apply(provider));
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      // If it was handed a placeholder, that is the likely reason, and is reported as such.
      return settings.hasFaults()
          ? Optional.empty()
          : choice.refuse(
              "failed while reading its settings: " + settings.redact(e.toString()),
              "check its keys, and report this to the " + kind + "'s maker");
    }
  }
}
