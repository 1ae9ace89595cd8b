package iwf.bench;

import iwf.lab.audio.Sound;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.Talk;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWb;
import iwf.media.codec.imbe.Imbe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * From launching the gateway to its "Ready", and a call as soon as a system can place one. Starts
 * take turns at a radio's call and a phone's. The talker hums, so that there is no pause to cut,
 * and every frame that is missing was speech.
 */
final class StartBenchmark {
  private static final String GROUPS =
      "groups: [{id: 'sip:fire1@mcptt.example.com', talkgroups: {p25: 1}}]\n";
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final int HUM_FRAMES = 75;
  private static final int HUM_PERIOD = 128;
  private static final double AUDIBLE_DBFS = -35;

  private final Vocoder imbe = new Imbe();
  private final Vocoder amrWb = AmrWb.load();
  private final List<VoiceFrame> fromRadio = hum().encode(imbe);
  private final List<VoiceFrame> fromPhone = hum().encode(amrWb);
  private final List<Double> seconds = new ArrayList<>();
  private final List<Double> cpuSeconds = new ArrayList<>();
  private long lost;

  private StartBenchmark() {}

  static List<Figure> measure(Run run) throws Exception {
    StartBenchmark benchmark = new StartBenchmark();
    benchmark.start(Files.createDirectories(run.folder().resolve("unprepared")), true);
    Figure unprepared =
        Figure.of("Start to ready, before iwf prepare", benchmark.seconds.remove(0), "s")
            .noting("CPU " + Report.number(benchmark.cpuSeconds.remove(0)) + " s");
    if (new ProcessBuilder(run.launcher().toString(), "prepare").inheritIO().start().waitFor()
        != 0) {
      throw new IOException("iwf prepare failed");
    }
    int starts = run.either(3, 1);
    for (int i = 0; i < starts; i++) {
      benchmark.start(Files.createDirectories(run.folder().resolve("start-" + i)), i % 2 == 1);
    }
    return List.of(
        unprepared,
        Figure.of("Start to ready", Collections.max(benchmark.seconds), "s")
            .atMost(3)
            .noting(
                "slowest of %d; fastest %s; CPU up to %s s"
                    .formatted(
                        starts,
                        Report.number(Collections.min(benchmark.seconds)),
                        Report.number(Collections.max(benchmark.cpuSeconds)))),
        Figure.of("First call: frames lost", (double) benchmark.lost, "")
            .atMost(0)
            .noting("of " + (starts + 1) * HUM_FRAMES));
  }

  private void start(Path folder, boolean radioCalls) throws Exception {
    try (Testbed testbed = new Testbed("amr-wb")) {
      ServerGroup group = testbed.startMcptt().group("fire1");
      long began = System.nanoTime();
      GatewayProcess gateway = testbed.startGateway(folder, testbed.settings() + GROUPS);
      seconds.add((System.nanoTime() - began) / 1e9);
      cpuSeconds.add(gateway.cpu().toMillis() / 1e3);
      try {
        Sound heard = radioCalls ? radioCalls(testbed, group) : phoneCalls(testbed, group);
        lost += Math.max(0, HUM_FRAMES - audibleFrames(heard));
      } catch (TimeoutException unheard) {
        lost += HUM_FRAMES;
      } finally {
        Files.writeString(folder.resolve("gateway.log"), gateway.log() + "\n");
      }
    }
  }

  private Sound radioCalls(Testbed testbed, ServerGroup group) throws Exception {
    testbed.p25().awaitRegistration(1, PATIENCE);
    testbed.p25().talk(Talk.of(1, 51, fromRadio)).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    return Sound.decode(amrWb, group.awaitHeard(PATIENCE).frames());
  }

  private Sound phoneCalls(Testbed testbed, ServerGroup group) throws Exception {
    group.affiliated().get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    group.talk(McpttSystem.id("alice"), fromPhone).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    return Sound.decode(imbe, testbed.p25().awaitHeard(PATIENCE).frames());
  }

  private static long audibleFrames(Sound sound) {
    return sound.frames().stream()
        .filter(frame -> Sound.of(sound.rate(), frame).levelDbfs() > AUDIBLE_DBFS)
        .count();
  }

  private static Sound hum() {
    short[] samples = new short[HUM_FRAMES * 320];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (short) (i % HUM_PERIOD * 16_000 / HUM_PERIOD - 8000);
    }
    return Sound.of(16_000, samples);
  }
}
