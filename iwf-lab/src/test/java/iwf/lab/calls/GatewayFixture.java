package iwf.lab.calls;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.Reception;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.P25System;
import iwf.lab.p25.Talk;
import iwf.lab.radio.Heard;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Vocoders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The real gateway, as a process, between the simulated systems. Each test has its own. */
abstract class GatewayFixture {
  static final Duration PATIENCE = Duration.ofSeconds(20);
  static final Vocoders VOCODERS = Vocoders.builtIn();
  static final McpttId DISPATCH = McpttSystem.id("dispatch");
  static final McpttId ENGINE_5 = McpttId.of("sip:engine5@lmr.example.org");
  static final McpttId EMS = McpttId.of("sip:ems@lmr.example.org");

  static final String USERS =
      """
      users:
        - {id: "sip:engine5@lmr.example.org", units: {p25: 51}}
        - {id: "sip:dispatch@mcptt.example.com", units: {p25: 1000}}
      """;

  /** A group of the MCPTT system, on talkgroup 1. More of its keys may follow. */
  static final String FIRE =
      USERS
          + """
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {p25: 1}
      """;

  @TempDir Path folder;
  Testbed testbed;
  McpttSystem mcptt;
  GatewayProcess gateway;
  P25System p25;

  @RegisterExtension
  final AfterTestExecutionCallback showLog =
      context -> {
        if (gateway != null && context.getExecutionException().isPresent()) {
          System.err.println(gateway.log());
        }
      };

  /** Returns once the gateway has talkgroup 1. */
  void start(String codec, String roster) throws Exception {
    testbed = new Testbed(codec);
    mcptt = testbed.startMcptt();
    startGateway(testbed.settings() + roster);
  }

  void startGateway(String settings) throws Exception {
    p25 = testbed.p25();
    gateway = testbed.startGateway(folder, settings);
    gateway.awaitLog("talkgroup 1 is registered", 1, PATIENCE);
  }

  /** Returns once the gateway is affiliated to the group. */
  ServerGroup startOnFire(String codec) throws Exception {
    start(codec, FIRE);
    awaitAffiliation(1);
    return mcptt.group("fire1");
  }

  void awaitAffiliation(int times) throws Exception {
    gateway.awaitLog("sip:iwf@lmr.example.org is affiliated", times, PATIENCE);
  }

  @AfterEach
  void stop() {
    if (testbed != null) {
      testbed.close();
    }
    if (gateway != null) {
      assertFalse(gateway.log().contains(" ERROR "), gateway.log());
    }
  }

  static <T> T await(Future<T> step) throws Exception {
    return step.get(PATIENCE.toSeconds(), SECONDS);
  }

  static void assertRefused(Object why, Future<?> step) {
    assertEquals(
        why.toString(),
        assertThrows(ExecutionException.class, () -> await(step)).getCause().getMessage());
  }

  static List<VoiceFrame> frames(Phrases phrase, Codec codec) {
    return frames(phrase.sound(), codec);
  }

  static List<VoiceFrame> frames(Sound sound, Codec codec) {
    return sound.encode(VOCODERS.find(codec).orElseThrow());
  }

  static Talk radio(int unit, Phrases phrase) {
    return Talk.of(1, unit, frames(phrase, Codec.IMBE));
  }

  static Sound sound(List<VoiceFrame> frames) {
    return Sound.decode(VOCODERS.find(frames.get(0).codec()).orElseThrow(), frames);
  }

  static void assertHeard(McpttId talker, Phrases phrase, Reception heard) {
    assertEquals(talker, heard.talker());
    assertWhole(phrase.sound(), sound(heard.frames()));
  }

  static void assertHeard(int unit, Phrases phrase, Heard heard) {
    assertEquals(unit, heard.talker().unit());
    assertWhole(phrase, heard);
  }

  static void assertWhole(Phrases phrase, Heard heard) {
    assertTrue(heard.ended(), "the gateway did not unkey");
    assertWhole(phrase.sound(), sound(heard.frames()));
  }

  /**
   * The first and last words are judged by themselves: in the whole, one word counts for little.
   */
  static void assertWhole(Sound spoken, Sound heard) {
    Duration word = Duration.ofMillis(600);
    Duration slack = Duration.ofMillis(400);
    Duration end = spoken.duration();
    BandMeasure first =
        BandMeasure.of(
            spoken.slice(Duration.ZERO, word), heard.slice(Duration.ZERO, word.plus(slack)));
    BandMeasure last =
        BandMeasure.of(
            spoken.slice(end.minus(word), end),
            heard.slice(heard.duration().minus(word).minus(slack), heard.duration()));
    assertTrue(first.passes() && !first.delay().isNegative(), "the first word: " + first);
    assertTrue(last.passes(), "the last word: " + last);
    assertTrue(
        BandMeasure.of(spoken, heard).passes(),
        () -> "the whole: " + BandMeasure.of(spoken, heard));
  }
}
