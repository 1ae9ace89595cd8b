package iwf.config;

import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.VocoderProvider;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;

/** A good settings file to vary, and adapters that only read their keys. */
abstract class Fixture {
  static final String MINIMAL =
      """
      gateway:
        domain: lmr.example.org
      sip:
        listen: udp://127.0.0.1:5060
      media:
        address: 127.0.0.1
        ports: 20000-20999
      """;

  /** Its last line is 25. */
  static final String USUAL =
      MINIMAL
          + """
          mcptt:
            county:
              address: udp://127.0.0.1:5070
              domain: mcptt.example.com
              controlling: sip:psi@mcptt.example.com
          radios:
            p25:
              adapter: trunked
              listen: udp://127.0.0.1:5062
              peer: udp://rfss.invalid:4123
            repeater: {adapter: analog}
          groups:
            - id: sip:fire@mcptt.example.com
              talkgroups: {p25: 1}
            - id: sip:ems@lmr.example.org
              talkgroups: {repeater: 1}
              members: [sip:alice@mcptt.example.com]
          users:
          """;

  static final Abilities TRUNKED =
      Abilities.speaking(Codec.IMBE)
          .with(Abilities.Feature.TALKER_ID)
          .withIdsUpTo(65535, 9_999_999);
  static final Abilities ANALOG =
      Abilities.speaking(Codec.IMBE).with(Abilities.Feature.SINGLE_CHANNEL).withIdsUpTo(10, 255);

  record Provider(String name, int apiVersion, Function<AdapterSettings, RadioAdapter> factory)
      implements AdapterProvider {
    @Override
    public RadioAdapter create(AdapterSettings settings) {
      return factory.apply(settings);
    }
  }

  record Adapter(Abilities abilities, List<Object> read) implements RadioAdapter {
    @Override
    public void start(AdapterHost host) {
      throw new AssertionError("reading settings starts nothing");
    }

    @Override
    public Channel join(int talkgroup, ChannelEvents events) {
      throw new AssertionError("reading settings joins nothing");
    }

    @Override
    public CompletionStage<Void> stop() {
      throw new AssertionError("reading settings stops nothing");
    }
  }

  @TempDir Path folder;
  final List<VocoderProvider> vocoders = new ArrayList<>();
  final Map<String, String> environment = new HashMap<>();
  final List<AdapterProvider> providers =
      new ArrayList<>(
          List.of(
              new Provider("trunked", 1, Fixture::trunked),
              new Provider("analog", 1, keys -> new Adapter(ANALOG, List.of()))));

  private static RadioAdapter trunked(AdapterSettings keys) {
    return new Adapter(
        TRUNKED,
        List.of(
            keys.listenAddress("listen"),
            keys.peerAddress("peer"),
            keys.text("wacn", "none"),
            keys.number("slots", 1, 3, 1),
            keys.flag("strict", false),
            keys.duration("heartbeat", Duration.ofSeconds(10))));
  }

  /** {@link #USUAL} with one piece of text, which must be there, replaced. */
  static String usual(String piece, String replacement) {
    int at = USUAL.indexOf(piece);
    return USUAL.substring(0, at) + replacement + USUAL.substring(at + piece.length());
  }

  Path file() {
    return folder.resolve("gateway.yaml");
  }

  Settings read(byte[] content) throws IOException, SettingsException {
    return SettingsFile.read(
        Files.write(file(), content), environment, new Providers(providers, vocoders));
  }

  Settings read(String text) throws IOException, SettingsException {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Each as {@code LINE: cause. Remedy.} */
  List<String> faults(byte[] content) {
    return withoutFile(assertThrows(SettingsException.class, () -> read(content)).faults());
  }

  List<String> faults(String text) {
    return faults(text.getBytes(StandardCharsets.UTF_8));
  }

  List<String> withoutFile(List<?> findings) {
    return findings.stream().map(finding -> finding.toString().replace(file() + ":", "")).toList();
  }
}
