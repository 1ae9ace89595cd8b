package iwf.bench;

import iwf.lab.audio.Phrases;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.p25.Talk;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Vocoders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Delays through the whole gateway, run as a process with its shipped options. Each is from just
 * before a send to just after a receive in this process, so it includes loopback and a wake-up.
 */
public final class DelayBenchmark {
  private static final String ROSTER =
      """
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {repeater: 1}
        - id: sip:fire2@mcptt.example.com
          talkgroups: {p25: 1}
      """;

  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final int WARM_UP_TALKS = 5;
  private static final int MEASURED_TALKS = 20;
  private static final int LOST_TERMINATORS = 5;

  /** Frames that may have waited for the grant. */
  private static final int UNMEASURED_FRAMES = 5;

  private final Vocoders vocoders = Vocoders.builtIn();
  private final Testbed testbed;
  private final McpttSystem mcptt;

  private DelayBenchmark(Testbed testbed, McpttSystem mcptt) {
    this.testbed = testbed;
    this.mcptt = mcptt;
  }

  public static void main(String[] arguments) throws Exception {
    Path folder = Files.createDirectories(Path.of("build", "delay-benchmark"));
    try (Testbed testbed = new Testbed("amr-wb")) {
      DelayBenchmark benchmark = new DelayBenchmark(testbed, testbed.startMcptt());
      GatewayProcess gateway = testbed.startGateway(folder, testbed.settings() + ROSTER);
      gateway.awaitLog("is affiliated", 2, PATIENCE);
      testbed.p25().awaitRegistration(1, PATIENCE);
      System.out.println("Measuring, for about two minutes.");
      benchmark.warmUp();
      try (BareEcho echo = new BareEcho()) {
        print("USRP frame in to AMR-WB RTP out", benchmark.usrpToRtp());
        print("Meanwhile, an echo with no gateway", echo.delays());
      }
      print("Last P25 frame, no End, to Floor Release", benchmark.lostTerminators());
    }
  }

  private void warmUp() throws Exception {
    for (int talk = 0; talk < WARM_UP_TALKS; talk++) {
      testbed.repeater().talk(encode(Phrases.ON_SCENE, Codec.PCM_8K)).get();
      mcptt.group("fire1").awaitHeard(PATIENCE);
    }
  }

  private List<Long> usrpToRtp() throws Exception {
    List<VoiceFrame> frames = encode(Phrases.ON_SCENE, Codec.PCM_8K);
    List<Long> delays = new ArrayList<>();
    for (int talk = 0; talk < MEASURED_TALKS; talk++) {
      List<Long> sentAt = testbed.repeater().talk(frames).get();
      List<Long> arrivals = mcptt.group("fire1").awaitHeard(PATIENCE).arrivals();
      if (arrivals.size() < sentAt.size()) {
        throw new IllegalStateException(
            sentAt.size() + " frames went in, and " + arrivals.size() + " came out");
      }
      for (int i = UNMEASURED_FRAMES; i < sentAt.size(); i++) {
        delays.add(arrivals.get(i) - sentAt.get(i));
      }
    }
    return delays;
  }

  private List<Long> lostTerminators() throws Exception {
    Talk talk = Talk.of(1, 51, encode(Phrases.RESPONDING, Codec.IMBE)).withoutTerminator();
    List<Long> delays = new ArrayList<>();
    for (int i = 0; i < LOST_TERMINATORS; i++) {
      List<Long> sentAt = testbed.p25().talk(talk).get();
      delays.add(
          mcptt.group("fire2").awaitHeard(PATIENCE).endedAt() - sentAt.get(sentAt.size() - 1));
    }
    return delays;
  }

  private List<VoiceFrame> encode(Phrases phrase, Codec codec) {
    return phrase.sound().encode(vocoders.find(codec).orElseThrow());
  }

  private static void print(String name, List<Long> nanos) {
    double[] millis = nanos.stream().mapToDouble(one -> one / 1e6).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%-42s n %5d   p50 %7.2f   p99 %7.2f   max %7.2f ms%n",
        name,
        millis.length,
        percentile(millis, 0.5),
        percentile(millis, 0.99),
        percentile(millis, 1));
  }

  private static double percentile(double[] sorted, double fraction) {
    return sorted[(int) Math.ceil(fraction * sorted.length) - 1];
  }
}
