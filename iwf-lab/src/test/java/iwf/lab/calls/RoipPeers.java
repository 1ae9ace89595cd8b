package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertWhole;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Reception;
import iwf.lmr.api.Codec;
import iwf.lmr.testkit.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/**
 * The gateway between a phone and programs that we did not write. {@link RoipPeersTest} runs it in
 * namespaces of its own, where every port is free and every process ends with this one.
 */
final class RoipPeers extends GatewayFixture {
  private static final String RADIOS =
      """
      radios:
        unicast: {adapter: roip, listen: "udp://127.0.0.1:5004", peer: "udp://127.0.0.1:5006"}
        multicast:
          adapter: roip
          link: multicast
          group: udp://239.1.2.3:5008
          interface: 127.0.0.1
          codec: pcma
          packet_time: 30ms
          keying: voice
          hang_time: 260ms
        called:
          adapter: roip
          link: sip
          listen: udp://127.0.0.1:5100
          peer: udp://127.0.0.1:5110
          call: radio
          hang_time: 260ms
          keep_alive: 1s
        calling:
          adapter: roip
          link: sip
          listen: udp://127.0.0.1:5120
          peer: udp://127.0.0.1:5130
          hang_time: 260ms
      groups:
        - {id: "sip:unicast@mcptt.example.com", talkgroups: {unicast: 1}}
        - {id: "sip:multicast@mcptt.example.com", talkgroups: {multicast: 1}}
        - {id: "sip:called@mcptt.example.com", talkgroups: {called: 1}}
        - {id: "sip:calling@mcptt.example.com", talkgroups: {calling: 1}}
      """;

  /** No account registers, and no module that listens or looks a name up is loaded. */
  private static final String BARESIP =
      """
      sip_listen 127.0.0.1:%d
      net_interface 127.0.0.1
      dns_server 127.0.0.1:53
      rtp_ports 6000-6100
      jitter_buffer_delay 5-10
      audio_source aufile,../hiss.wav
      audio_player aubridge,nowhere
      audio_alert aubridge,nowhere
      snd_path .
      module_path /usr/lib/baresip/modules
      module g711.so
      module aufile.so
      module aubridge.so
      module sndfile.so
      module_tmp account.so
      module_app menu.so
      """;

  private static final Duration STOPPED = Duration.ofMillis(1500);
  private static final int WAV_HEADER = 44;
  private static final Sound RADIO = Phrases.RESPONDING.sound().resample(8000);

  public static void main(String[] arguments) {
    try {
      new RoipPeers().run();
      System.exit(0);
    } catch (Exception | AssertionError e) {
      e.printStackTrace();
      System.exit(1);
    }
  }

  private void run() throws Exception {
    folder = Path.of("").toAbsolutePath();
    RADIO.writeWav(folder.resolve("speech.wav"));
    inHiss(Duration.ofSeconds(1)).writeWav(folder.resolve("short-hiss.wav"));
    inHiss(Duration.ofSeconds(60)).writeWav(folder.resolve("hiss.wav"));
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    gateway =
        testbed.startGateway(folder, testbed.settings().replaceFirst("(?s)radios:.*", "") + RADIOS);
    try {
      for (String system : List.of("unicast", "multicast", "called", "calling")) {
        await(mcptt.group(system).affiliated());
      }
      awaitAffiliation(4);
      withBaresip("called", 5110, "PCMU;ptime=20");
      withBaresip("calling", 5130, "PCMA;ptime=40", "-e", "/dial sip:iwf@127.0.0.1:5120");
      report(
          "unicast",
          gstreamerTalks(
              "unicast", "speech", "mulawenc ! rtppcmupay", 30, "host=127.0.0.1 port=5004"),
          gstreamerListens(
              "unicast", "address=127.0.0.1 port=5006", "PCMU ! rtppcmudepay ! mulawdec"));
      String group = "239.1.2.3 port=5008 multicast-iface=lo";
      report(
          "multicast",
          gstreamerTalks(
              "multicast",
              "short-hiss",
              "alawenc ! rtppcmapay",
              10,
              "bind-address=127.0.0.1 host=" + group),
          gstreamerListens("multicast", "address=" + group, "PCMA ! rtppcmadepay ! alawdec"));

      stop();
    } finally {
      System.err.println(gateway.log());
    }
  }

  /** As an open receiver gives it: a second of hiss, the speech, and more hiss. */
  private static Sound inHiss(Duration after) {
    short[] samples = RADIO.slice(Duration.ofSeconds(-1), RADIO.duration().plus(after)).samples();
    Random random = new Random(1);
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (short) (samples[i] + 15 * random.nextGaussian());
    }
    return Sound.of(8000, samples);
  }

  private void withBaresip(String system, int port, String codec, String... more) throws Exception {
    Path home = Files.createDirectory(folder.resolve(system));
    Files.writeString(home.resolve("config"), BARESIP.formatted(port));
    Files.writeString(
        home.resolve("accounts"),
        "<sip:radio@127.0.0.1>;regint=0;answermode=auto;audio_codecs=" + codec + "\n");
    List<String> command = new ArrayList<>(List.of("baresip", "-4", "-f", "."));
    command.addAll(List.of(more));
    Process baresip = launch(home, command).redirectOutput(home.resolve("log").toFile()).start();
    try {
      Sound fromRadio = phoneHears(system);
      report(system, fromRadio, radioHears(system, home, "-dec.wav", WAV_HEADER));
    } finally {
      baresip.destroyForcibly().waitFor();
      System.err.println(Files.readString(home.resolve("log")));
    }
  }

  private Sound gstreamerTalks(String system, String file, String payloader, int millis, String to)
      throws Exception {
    Programs.runLine(
        Files.createDirectory(folder.resolve(system)),
        "gst-launch-1.0 -q filesrc location=../%s.wav ! wavparse ! %s min-ptime=%3$d000000 max-ptime=%3$d000000 ! udpsink %4$s"
            .formatted(file, payloader, millis, to));
    return phoneHears(system);
  }

  private Sound gstreamerListens(String system, String at, String depayloader) throws Exception {
    String line =
        "gst-launch-1.0 udpsrc %s ! application/x-rtp,media=audio,clock-rate=8000,encoding-name=%s ! filesink buffer-mode=unbuffered location=heard.raw";
    Path home = folder.resolve(system);
    Process gstreamer = launch(home, List.of(line.formatted(at, depayloader).split(" "))).start();
    try {
      assertTrue(gstreamer.inputReader().lines().anyMatch(said -> said.contains("PLAYING")));
      return radioHears(system, home, ".raw", 0);
    } finally {
      gstreamer.destroyForcibly().waitFor();
    }
  }

  private static ProcessBuilder launch(Path home, List<String> command) {
    return new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
  }

  private Sound phoneHears(String system) throws Exception {
    Reception heard = mcptt.group(system).awaitHeard(PATIENCE.multipliedBy(2));
    assertHeard(McpttId.of("sip:" + system + "@lmr.example.org"), Phrases.RESPONDING, heard);
    return sound(heard.frames());
  }

  /**
   * A phone talks. RTP has no unkey, so the program has heard it all once its file stops growing.
   */
  private Sound radioHears(String system, Path home, String suffix, int header) throws Exception {
    Path recording = null;
    try (WatchService changes = home.getFileSystem().newWatchService()) {
      home.register(changes, ENTRY_MODIFY);
      await(mcptt.group(system).talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      for (long left = 1; left > 0; left = deadline - System.nanoTime()) {
        WatchKey key = changes.poll(left, TimeUnit.NANOSECONDS);
        if (key == null) {
          continue;
        }
        for (var change : key.pollEvents()) {
          if (String.valueOf(change.context()).endsWith(suffix)) {
            recording = home.resolve((Path) change.context());
            deadline = System.nanoTime() + STOPPED.toNanos();
          }
        }
        key.reset();
      }
    }
    assertNotNull(recording, system + " heard nothing");
    byte[] bytes = Files.readAllBytes(recording);
    Sound heard = Sound.ofPcm(8000, Arrays.copyOfRange(bytes, header, bytes.length));
    assertWhole(Phrases.RESPOND.sound(), heard);
    return heard;
  }

  private static void report(String system, Sound fromRadio, Sound fromPhone) {
    System.out.printf(
        "%s: bands %.2f to the phone, %.2f to the radio%n",
        system,
        BandMeasure.of(RADIO, fromRadio).bands(),
        BandMeasure.of(Phrases.RESPOND.sound(), fromPhone).bands());
  }
}
