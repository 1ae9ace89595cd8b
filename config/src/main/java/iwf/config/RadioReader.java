package iwf.config;

import iwf.config.Settings.Radio;
import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.RadioAdapter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code radios} section. */
final class RadioReader {
  private static final int DEFAULT_UNIT = 9999;
  private static final int MAX_GAIN = 30;
  private static final Pattern DECIBELS =
      Pattern.compile("([-+]?[0-9]{1,9}(?:\\.[0-9]{1,9})?)(?:\\h?db)?");

  private record Made(String name, RadioAdapter adapter, Abilities abilities) {}

  private final List<AdapterProvider> providers;
  private final Identities identities;
  private final Ports ports;
  private final RadioIds ids;
  private final Path file;

  RadioReader(
      List<AdapterProvider> providers,
      Identities identities,
      Ports ports,
      RadioIds ids,
      Path file) {
    this.providers = providers;
    this.identities = identities;
    this.ports = ports;
    this.ids = ids;
    this.file = file;
  }

  List<Radio> read(Value section) {
    List<Radio> radios = new ArrayList<>();
    section.section().named().forEach(entry -> radio(entry).ifPresent(radios::add));
    if (section.isFaulty()) {
      ids.someSystemIsUnknown();
    }
    return List.copyOf(radios);
  }

  private Optional<Radio> radio(Value entry) {
    String name = entry.key();
    Section keys = entry.section();
    Value adapter = keys.require("adapter", providers.isEmpty() ? "" : providers.get(0).name());
    Optional<McpttId> talker =
        identities.ours(keys.get("talker"), Section.isName(name) ? name : "radio");
    Value unit = keys.get("default_unit");
    Section gain = keys.get("gain").section();
    double fromRadio = decibels(gain.get("from_radio")).orElse(0.0);
    double toRadio = decibels(gain.get("to_radio")).orElse(0.0);
    gain.finish();

    Optional<Made> made = provider(adapter).flatMap(provider -> make(provider, adapter, keys));
    if (made.isPresent()) {
      keys.finish();
    } else {
      keys.finishRequired(); // With no adapter to ask, its keys cannot be told from unknown ones.
    }

    Optional<Abilities> abilities = made.map(Made::abilities);
    int maxUnit = abilities.map(Abilities::maxUnit).orElse(Integer.MAX_VALUE);
    int defaultUnit =
        unit.number(1, maxUnit, "is too large for this system")
            .orElse(Math.min(DEFAULT_UNIT, maxUnit));
    ids.addSystem(name, abilities.orElse(null), defaultUnit);
    if (made.isEmpty() || talker.isEmpty()) {
      return Optional.empty();
    }
    RadioSystem system = new RadioSystem(name, made.get().abilities(), talker.get(), defaultUnit);
    return Optional.of(
        new Radio(system, made.get().name(), made.get().adapter(), fromRadio, toRadio));
  }

  private Optional<AdapterProvider> provider(Value value) {
    return value
        .text()
        .flatMap(
            name -> {
              List<AdapterProvider> found =
                  providers.stream().filter(provider -> name.equals(provider.name())).toList();
              if (found.isEmpty()) {
                List<String> names =
                    providers.stream().map(AdapterProvider::name).sorted().toList();
                return value.refuse(
                    "is not an installed adapter",
                    names.isEmpty() ? "install its jar" : NearMiss.remedy(name, names));
              } else if (found.size() > 1) {
                return value.refuse(
                    "is the name of " + found.size() + " installed adapters",
                    "remove all but one of their jars");
              }
              return Optional.of(found.get(0));
            });
  }

  private Optional<Made> make(AdapterProvider provider, Value value, Section keys) {
    AdapterKeys settings = new AdapterKeys(keys, ports, file);
    try {
      if (provider.apiVersion() > AdapterProvider.API_VERSION) {
        return value.refuse(
            "was built for version "
                + provider.apiVersion()
                + " of the adapter API, and this gateway has "
                + AdapterProvider.API_VERSION,
            "upgrade the gateway, or use an older build of the adapter");
      }
      RadioAdapter adapter =
          Objects.requireNonNull(provider.create(settings), "create() returned null");
      return Optional.of(
          new Made(
              provider.name(),
              adapter,
              Objects.requireNonNull(adapter.abilities(), "abilities() returned null")));
    } catch (Exception | LinkageError | AssertionError e) {
      // If it was handed a placeholder, that is the likely reason, and is reported as such.
      return settings.hasFaults()
          ? Optional.empty()
          : value.refuse(
              "failed while reading its settings: " + settings.redact(e.toString()),
              "check its keys, and report this to the adapter's maker");
    }
  }

  private static Optional<Double> decibels(Value value) {
    return value
        .lowerCase()
        .flatMap(
            text -> {
              Matcher gain = DECIBELS.matcher(text.replace('\u2212', '-'));
              if (!gain.matches()) {
                return value.refuse("is not a gain in dB", "write it like 6, -3.5 or +6dB");
              }
              double decibels = Double.parseDouble(gain.group(1));
              return Math.abs(decibels) > MAX_GAIN
                  ? value.refuse(
                      "is out of range", "use a gain from -" + MAX_GAIN + " to " + MAX_GAIN + " dB")
                  : Optional.of(decibels);
            });
  }
}
