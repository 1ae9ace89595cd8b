package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertHeard;
import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.site.Event;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Vocoder;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import iwf.server.plugins.Plugins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What every built-in adapter must do through the running gateway, between its radios and a phone.
 */
abstract class AdapterThroughGateway extends GatewayFixture {
  private static final String PEER_NAME = "peer.test";
  private static final String ROSTER =
      """
      users:
        - {id: "sip:engine5@lmr.example.org", units: {radio: 51}}
        - {id: "sip:dispatch@mcptt.example.com", units: {radio: 1000}}
      groups:
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {radio: 1}}
      """;

  SimulatedSystem system;
  ServerGroup fire;
  private Path hosts;

  abstract String adapter();

  abstract SimulatedSystem newSystem() throws Exception;

  /** The keys that hold a peer's address, and so may hold a name. */
  Set<String> peerKeys() {
    return Set.of("peer");
  }

  /** The adapter's keys. A list of entries is written otherwise than for {@link FakeSettings}. */
  Map<String, String> keysInYaml() {
    return system.settings();
  }

  boolean showsOurTalker() {
    return true;
  }

  /** Whole sections, such as {@code vocoders}. */
  String moreSettings() {
    return "";
  }

  /** The system's codec, as its radios would speak and hear it. */
  Vocoder vocoder() {
    return VOCODERS.require(abilities().codec());
  }

  private Abilities abilities() {
    return new Plugins(folder.resolve("gateway.yaml"), Assertions::fail)
        .providers().adapters().stream()
            .filter(provider -> provider.name().equals(adapter()))
            .findFirst()
            .orElseThrow()
            .create(new FakeSettings(system.settings()))
            .abilities();
  }

  /** The peer is off, and its name does not exist. Names come from a file, and not from DNS. */
  @BeforeEach
  final void startGatewayAlone() throws Exception {
    system = newSystem();
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    hosts = Files.writeString(folder.resolve("hosts"), "");
    StringBuilder radios = new StringBuilder("radios:\n  radio:\n    adapter: " + adapter() + "\n");
    keysInYaml()
        .forEach(
            (key, value) ->
                radios.append(
                    "    %s: %s%n"
                        .formatted(
                            key,
                            peerKeys().contains(key)
                                ? value.replace("127.0.0.1", PEER_NAME)
                                : value)));
    String settings =
        testbed.settings().replaceFirst("(?s)radios:.*", "") + radios + ROSTER + moreSettings();
    gateway = testbed.startGateway(folder, settings, "-Djdk.net.hosts.file=" + hosts);
    awaitAffiliation(1);
    fire = mcptt.group("fire1");
  }

  @AfterEach
  final void switchOff() throws Exception {
    system.cutPower();
  }

  final void connect() throws Exception {
    Files.writeString(hosts, "127.0.0.1 " + PEER_NAME + "\n");
    system.start();
    system.awaitReady(1);
    gateway.awaitLog("Radio system radio is up", 1, PATIENCE);
  }

  @Test
  final void carriesSpeechFromBeforeItsPeerExistsToAfterItRestarts() throws Exception {
    if (!peerKeys().isEmpty()) {
      gateway.awaitLog("Radio system radio is down", 1, PATIENCE);
    }
    connect();
    talkBothWays();

    CompletableFuture<Void> hearing = new CompletableFuture<>();
    mcptt.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            hearing.complete(null);
          }
        });
    var unused = system.talk(1, Talker.of(51), Phrases.ON_SCENE.sound().encode(vocoder()));
    await(hearing);
    system.cutPower();
    fire.awaitHeard(PATIENCE);
    connect();
    talkBothWays();
  }

  private void talkBothWays() throws Exception {
    boolean named = abilities().has(Abilities.Feature.TALKER_ID);
    await(system.talk(1, Talker.of(51), Phrases.RESPONDING.sound().encode(vocoder())));
    assertHeard(
        named ? ENGINE_5 : McpttId.of("sip:radio@lmr.example.org"),
        Phrases.RESPONDING,
        fire.awaitHeard(PATIENCE));

    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    Speech heard = system.awaitHeard();
    assertWhole(Phrases.RESPOND.sound(), Sound.decode(vocoder(), heard.frames()));
    if (named && showsOurTalker()) {
      assertEquals(1000, heard.talker().unit());
    }
  }
}
