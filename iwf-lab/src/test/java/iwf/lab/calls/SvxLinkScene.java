package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertHeard;
import static iwf.lab.calls.GatewayFixture.assertWhole;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.site.Event;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;

/**
 * The gateway, Debian's svxreflector, and its svxlink as a node. The node has UDP for a sound card,
 * and a pseudo-terminal for a squelch.
 */
final class SvxLinkScene extends GatewayFixture {
  static final Path PROGRAMS =
      Path.of(
          System.getenv()
              .getOrDefault(
                  "IWF_SVXLINK", System.getProperty("user.home") + "/.cache/iwf/svxlink"));

  private static final int RATE = 16_000;
  private static final int RECEIVER_PORT = 5301;
  private static final int TRANSMITTER_PORT = 5302;
  private static final String REFLECTOR =
      """
      [GLOBAL]
      LISTEN_PORT=5300
      CODECS=%s
      [USERS]
      NODE1=All
      IWF=All
      [PASSWORDS]
      All="testkey"
      """;
  private static final String NODE =
      """
      [GLOBAL]
      LOGICS=Radio,Network
      LINKS=Link
      CARD_SAMPLE_RATE=16000
      [Radio]
      TYPE=Simplex
      RX=Rx
      TX=Tx
      CALLSIGN=NODE1
      EVENT_HANDLER=events.tcl
      RGR_SOUND_DELAY=-1
      [Network]
      TYPE=Reflector
      HOST=127.0.0.1
      CALLSIGN=NODE1
      AUTH_KEY="testkey"
      JITTER_BUFFER_DELAY=300
      [Link]
      CONNECT_LOGICS=Radio,Network
      DEFAULT_ACTIVE=1
      [Rx]
      TYPE=Local
      AUDIO_DEV=udp:127.0.0.1:5301
      AUDIO_CHANNEL=0
      SQL_DET=PTY
      PTY_PATH=squelch
      DTMF_DEC_TYPE=NONE
      [Tx]
      TYPE=Local
      AUDIO_DEV=udp:127.0.0.1:5302
      AUDIO_CHANNEL=0
      PTT_TYPE=NONE
      """;
  private static final String SETTINGS =
      """
      radios:
        radio:
          adapter: svxlink
          peer: tcp://127.0.0.1:5300
          callsign: IWF
          password: testkey
          nodes: [{callsign: NODE1, unit: 51}]
      users:
        - {id: "sip:engine5@lmr.example.org", units: {radio: 51}}
      groups:
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {radio: 1}}
      """;

  private final Site soundCard = new Site("the sound card");
  private final ByteArrayOutputStream transmitted = new ByteArrayOutputStream();
  private final Site.Socket socket = soundCard.open(TRANSMITTER_PORT, this::transmitted);
  private final List<Program> programs = new ArrayList<>();
  private ServerGroup fire;
  private Program node;

  private SvxLinkScene() throws IOException {}

  public static void main(String[] arguments) throws Exception {
    assertEquals(
        List.of("lo"),
        NetworkInterface.networkInterfaces().map(NetworkInterface::getName).toList());
    SvxLinkScene scene = new SvxLinkScene();
    scene.folder = Path.of(arguments[0]);
    try {
      scene.play();
    } finally {
      scene.switchOff();
      System.out.println(scene.gateway == null ? "" : scene.gateway.log());
      scene.stop();
    }
  }

  private void play() throws Exception {
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    gateway =
        testbed.startGateway(
            folder, testbed.settings().replaceFirst("(?s)radios:.*", "") + SETTINGS);
    awaitAffiliation(1);
    fire = mcptt.group("fire1");
    gateway.awaitLog("Radio system radio is down", 1, PATIENCE);
    switchOn("S16", 1);
    talkBothWays();

    CompletableFuture<Void> hearing = new CompletableFuture<>();
    mcptt.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            hearing.complete(null);
          }
        });
    Future<?> cut = receive(Phrases.RESPONDING.sound());
    await(hearing);
    switchOff();
    fire.awaitHeard(PATIENCE);
    await(cut);
    switchOn("OPUS", 2);
    talkBothWays();
  }

  private void switchOn(String codec, int times) throws Exception {
    Files.writeString(folder.resolve("events.tcl"), "proc unknown {args} {}\n");
    Files.deleteIfExists(folder.resolve("squelch"));
    Program reflector = new Program("svxreflector", REFLECTOR.formatted(codec));
    gateway.awaitLog("Radio system radio is up", times, PATIENCE);
    reflector.await("IWF: Login OK");
    node = new Program("svxlink", NODE);
    node.await("Using audio codec \"" + codec + "\"");
  }

  private void switchOff() throws InterruptedException {
    for (Program program : programs) {
      program.process.destroyForcibly().waitFor();
    }
  }

  private void talkBothWays() throws Exception {
    await(receive(Phrases.RESPONDING.sound()));
    squelch("Z");
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));

    transmitted.reset();
    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    node.await("Turning the transmitter OFF");
    assertWhole(Phrases.RESPOND.sound(), Sound.ofPcm(RATE, transmitted.toByteArray()));
  }

  /** Opens the node's squelch, and plays to its receiver. The squelch is left open. */
  private Future<?> receive(Sound speech) throws Exception {
    squelch("O");
    node.await("The squelch is OPEN");
    Duration margin = Duration.ofMillis(160);
    List<TimedPacket> packets = new ArrayList<>();
    for (short[] frame :
        speech.resample(RATE).slice(margin.negated(), speech.duration().plus(margin)).frames()) {
      ByteBuffer stereo = ByteBuffer.allocate(4 * frame.length).order(ByteOrder.LITTLE_ENDIAN);
      for (short sample : frame) {
        stereo.putShort(sample).putShort(sample);
      }
      packets.add(new TimedPacket(VoiceFrame.DURATION.multipliedBy(packets.size()), stereo.flip()));
    }
    CompletableFuture<Void> done = soundCard.promise();
    InetSocketAddress receiver =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), RECEIVER_PORT);
    soundCard.replay(packets, packet -> socket.send(packet, receiver), () -> done.complete(null));
    return done;
  }

  private void squelch(String command) throws IOException {
    Files.writeString(folder.resolve("squelch"), command, StandardOpenOption.WRITE);
  }

  /** Keeps the left channel. */
  private void transmitted(ByteBuffer stereo, long arrival) {
    for (int at = 0; at < stereo.limit(); at += 4) {
      transmitted.write(stereo.get(at));
      transmitted.write(stereo.get(at + 1));
    }
  }

  private final class Program {
    final Process process;
    private final Mailbox<String> lines;

    Program(String name, String configuration) throws IOException {
      Path file = Files.writeString(folder.resolve(name + ".conf"), configuration);
      process =
          new ProcessBuilder(PROGRAMS.resolve("usr/bin/" + name).toString(), "--config=" + file)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      programs.add(this);
      lines = new Mailbox<>(name + "'s log");
      Thread reader = new Thread(() -> process.inputReader(UTF_8).lines().forEach(this::logged));
      reader.setDaemon(true);
      reader.start();
    }

    private void logged(String line) {
      System.out.println(line);
      lines.put(line);
    }

    /** Passes over every line before it. */
    void await(String text) throws InterruptedException, TimeoutException {
      String line;
      do {
        line = lines.take(PATIENCE);
      } while (!line.contains(text));
    }
  }
}
