package iwf.config;

import iwf.config.Settings.Radio;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VocoderProvider;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The {@code vocoders} section, and what a radio system cannot do if its codec has none. */
final class VocoderReader {
  private static final Set<Codec> BUILT_IN =
      Set.of(Codec.AMR_WB, Codec.IMBE, Codec.PCMU, Codec.PCMA, Codec.PCM_8K, Codec.PCM_16K);

  private final Map<Codec, Vocoder> byCodec = new LinkedHashMap<>();
  private final Map<McpttId, Value> talkgroupsOf = new LinkedHashMap<>();
  private boolean complete = true;

  VocoderReader(Value section, List<VocoderProvider> providers, Ports ports, Path file) {
    var installed =
        new Installed<>("vocoder", providers, VocoderProvider::name, VocoderProvider::apiVersion);
    for (Value entry : section.section().named()) {
      Section keys = entry.section();
      AdapterKeys settings = new AdapterKeys(keys, ports, file);
      installed
          .make(keys, settings, provider -> checked(provider.create(settings)))
          .ifPresentOrElse(vocoder -> add(vocoder, entry), () -> complete = false);
    }
  }

  private static Vocoder checked(Vocoder vocoder) {
    Objects.requireNonNull(
        Objects.requireNonNull(vocoder, "create() returned null").codec(), "codec() returned null");
    return vocoder;
  }

  private void add(Vocoder vocoder, Value entry) {
    Codec codec = vocoder.codec();
    if (codec.equals(Codec.AMR_WB)) {
      entry.fault(entry.path() + " is for AMR-WB, whose vocoder cannot be replaced", "remove it");
    } else if (codec.sampleRate() != 8000 && codec.sampleRate() != 16000) {
      entry.fault(
          entry.path() + " works at " + codec.sampleRate() + " Hz, not 8000 or 16000",
          "report this to its maker");
    } else if (byCodec.putIfAbsent(codec, vocoder) != null) {
      entry.fault(entry.path() + " is a second vocoder for " + codec.name(), "keep one of them");
    }
  }

  List<Vocoder> vocoders() {
    return List.copyOf(byCodec.values());
  }

  void note(GroupProfile group, Value talkgroups) {
    talkgroupsOf.put(group.id(), talkgroups);
  }

  /** A private call is always with a phone, so without a vocoder there can be none. */
  Abilities usable(Abilities declared) {
    if (!lacks(declared.codec())) {
      return declared;
    }
    Abilities usable =
        Abilities.speaking(declared.codec())
            .withIdsUpTo(declared.maxTalkgroup(), declared.maxUnit());
    usable = declared.encryptedCodec().map(usable::passingEncrypted).orElse(usable);
    for (Feature feature : Feature.values()) {
      if (declared.has(feature)
          && feature != Feature.HALF_DUPLEX_CALLS
          && feature != Feature.DUPLEX_CALLS) {
        usable = usable.with(feature);
      }
    }
    return usable;
  }

  /** After a fault in the section, nothing is blamed for lacking a vocoder. */
  private boolean lacks(Codec codec) {
    return complete && !BUILT_IN.contains(codec) && !byCodec.containsKey(codec);
  }

  /** Without a vocoder, speech can only pass unchanged to systems of the same codec. */
  void check(Directory directory, List<Radio> radios) {
    talkgroupsOf.forEach(
        (id, talkgroups) ->
            check(directory, directory.group(id).orElseThrow(), talkgroups, radios));
  }

  private void check(
      Directory directory, GroupProfile group, Value talkgroups, List<Radio> radios) {
    List<Radio> carriers =
        radios.stream()
            .filter(radio -> group.talkgroups().containsKey(radio.system().name()))
            .toList();
    for (Radio radio : carriers) {
      Codec codec = codecOf(radio);
      if (group.enabled() && lacks(codec)) {
        needOf(directory, group, radio, carriers)
            .ifPresent(
                need ->
                    talkgroups.fault(
                        "talkgroup %d of %s speaks %s, which needs a vocoder because %s"
                            .formatted(
                                group.talkgroups().get(radio.system().name()),
                                Value.quote(radio.system().name()),
                                codec.name(),
                                need),
                        codec.equals(Codec.AMBE2)
                            ? "add vocoders: {chips: {vocoder: ambeserver, servers: [udp://HOST:2460]}}"
                            : "install one, and add it under vocoders"));
      }
    }
  }

  private static Optional<String> needOf(
      Directory directory, GroupProfile group, Radio radio, List<Radio> carriers) {

    if (group.server() != null
        || group.members().keySet().stream().anyMatch(member -> !directory.isRadioSide(member))) {
      return Optional.of("its group has MCPTT users");
    } else if (radio.gainFromRadio() != 0 || radio.gainToRadio() != 0) {
      return Optional.of("the system has a gain");
    }
    return carriers.stream()
        .filter(other -> !codecOf(other).equals(codecOf(radio)))
        .findFirst()
        .map(
            other ->
                "it is patched to "
                    + Value.quote(other.system().name())
                    + ", which speaks "
                    + codecOf(other).name());
  }

  private static Codec codecOf(Radio radio) {
    return radio.system().abilities().codec();
  }
}
