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
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code radios} section. */
final class RadioReader {
  private static final int DEFAULT_UNIT = 9999;
  private static final int MAX_GAIN = 30;
  private static final Pattern DECIBELS =
      Pattern.compile("([-+]?[0-9]{1,9}(?:\\.[0-9]{1,9})?)(?:\\h?db)?");

  private record Made(String name, Supplier<RadioAdapter> adapters, Abilities abilities) {}

  private final Installed<AdapterProvider> installed;
  private final Identities identities;
  private final Ports ports;
  private final RadioIds ids;
  private final VocoderReader vocoders;
  private final Path file;

  RadioReader(
      List<AdapterProvider> providers,
      Identities identities,
      Ports ports,
      RadioIds ids,
      VocoderReader vocoders,
      Path file) {
    this.vocoders = vocoders;
    this.installed =
        new Installed<>("adapter", providers, AdapterProvider::name, AdapterProvider::apiVersion);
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

    Optional<McpttId> talker =
        identities.ours(keys.get("talker"), Section.isName(name) ? name : "radio");
    Value unit = keys.get("default_unit");
    Section gain = keys.get("gain").section();
    double fromRadio = decibels(gain.get("from_radio")).orElse(0.0);
    double toRadio = decibels(gain.get("to_radio")).orElse(0.0);
    gain.finish();

    AdapterKeys settings = new AdapterKeys(keys, ports, file);
    Optional<Made> made = installed.make(keys, settings, provider -> make(provider, settings));

    Optional<Abilities> abilities = made.map(Made::abilities);
    int maxUnit = abilities.map(Abilities::maxUnit).orElse(Integer.MAX_VALUE);
    int defaultUnit =
        unit.number(1, maxUnit, "is too large for this system")
            .orElse(Math.min(DEFAULT_UNIT, maxUnit));
    ids.addSystem(name, abilities.orElse(null), defaultUnit);
    if (made.isEmpty() || talker.isEmpty()) {
      return Optional.empty();
    }
    RadioSystem system =
        new RadioSystem(name, vocoders.usable(made.get().abilities()), talker.get(), defaultUnit);
    return Optional.of(
        new Radio(system, made.get().name(), made.get().adapters(), fromRadio, toRadio));
  }

  private static Made make(AdapterProvider provider, AdapterKeys settings) {
    RadioAdapter adapter =
        Objects.requireNonNull(provider.create(settings), "create() returned null");
    return new Made(
        provider.name(),
        () -> provider.create(settings.again()),
        Objects.requireNonNull(adapter.abilities(), "abilities() returned null"));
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
