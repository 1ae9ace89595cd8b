package iwf.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.config.Providers;
import iwf.config.SettingsFile;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.api.VoiceFrame;
import iwf.server.operate.Operations;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A vendor's adapter that misbehaves is unkeyed and restarted, and the other systems keep talking.
 */
@Timeout(60)
class FaultyAdapterTest {
  private final Map<String, BlockingQueue<Adapter>> started = new ConcurrentHashMap<>();
  private final CompletableFuture<Void> release = new CompletableFuture<>();
  private DatagramSocket transmitter;
  private InetSocketAddress faultyPort;
  private Gateway gateway;
  private Adapter talking;
  private Adapter sound;
  private Adapter faulty;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    transmitter = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    faultyPort = freePort();
    Path file =
        Files.writeString(
            folder.resolve("gateway.yaml"),
            """
            gateway: {domain: lmr.test}
            sip: {listen: "udp://127.0.0.1:%d"}
            media: {address: 127.0.0.1, ports: 9000-9009}
            radios:
              talking: {adapter: vendor}
              sound: {adapter: vendor}
              faulty: {adapter: vendor}
            groups:
              - {id: "sip:patch@lmr.test", talkgroups: {talking: 1, faulty: 1, sound: 1}}
            """
                .formatted(freePort().getPort()));
    Operations.Source source =
        () -> SettingsFile.read(file, Map.of(), new Providers(List.of(new Provider()), List.of()));
    gateway = new Gateway(source.read(), source);
    gateway.start(false);
    talking = startsOf("talking").take();
    sound = startsOf("sound").take();
    faulty = startsOf("faulty").take();
  }

  @AfterEach
  void stop() {
    release.complete(null);
    gateway.stop();
    transmitter.close();
  }

  private static InetSocketAddress freePort() throws IOException {
    try (var free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      return (InetSocketAddress) free.getLocalSocketAddress();
    }
  }

  private BlockingQueue<Adapter> startsOf(String system) {
    return started.computeIfAbsent(system, none -> new LinkedBlockingQueue<>());
  }

  private void say(int frames, boolean unkey) {
    talking.host.execute(
        () -> {
          for (int i = 0; i < frames; i++) {
            talking.events.voice(loud());
          }
          if (unkey) {
            talking.events.unkeyed();
          }
        });
  }

  private static VoiceFrame loud() {
    byte[] data = new byte[320];
    Arrays.fill(data, (byte) 9);
    return VoiceFrame.of(Codec.PCM_8K, data);
  }

  private static void expect(Adapter adapter, String... commands) throws InterruptedException {
    for (String command : commands) {
      assertEquals(command, adapter.commands.take());
    }
  }

  private void misbehave(String how) {
    switch (how) {
      case "throws" -> throw new NoClassDefFoundError("the vendor's SDK");
      case "hangs" -> {
        // As a native call does, it ignores interrupts.
        release.join();
      }
      case "floods with events" -> {
        while (!release.isDone()) {
          faulty.events.unkeyed();
        }
      }
      case "floods with tasks" ->
          IntStream.range(0, 200_000).forEach(i -> faulty.host.execute(() -> {}));
      case "reports null" -> faulty.events.voice(null);
      default -> CompletableFuture.runAsync(faulty.events::unkeyed).join();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "throws",
        "hangs",
        "floods with events",
        "floods with tasks",
        "reports null",
        "calls from its own thread"
      })
  void inMidTransmissionItIsUnkeyedAndRestarted(String how) throws Exception {
    faulty.onSend = () -> misbehave(how);
    say(3, true);
    expect(sound, "transmit", "send", "send", "send", "end");
    expect(faulty, "transmit", "send", "stop");
    DatagramPacket unkey = new DatagramPacket(new byte[8], 8);
    transmitter.receive(unkey);
    assertEquals("unkey", new String(unkey.getData(), 0, unkey.getLength(), UTF_8));

    Adapter successor = startsOf("faulty").take();
    // A thread that wakes must not be heard.
    faulty.events.voice(loud());
    release.complete(null);
    say(1, true);
    expect(sound, "transmit", "send", "end");
    expect(successor, "transmit", "send");
    assertEquals(List.of(), List.copyOf(faulty.commands));
    assertEquals(List.of(), List.copyOf(talking.commands));
  }

  @Test
  void stoppingUnkeysBeforeTheAdapterIsStopped() throws InterruptedException {
    say(200, false);
    expect(sound, "transmit", "send");

    gateway.stop();
    assertEquals(
        List.of("end", "stop"), sound.commands.stream().filter(c -> !c.equals("send")).toList());
  }

  private final class Provider implements AdapterProvider {
    @Override
    public String name() {
      return "vendor";
    }

    @Override
    public int apiVersion() {
      return API_VERSION;
    }

    @Override
    public RadioAdapter create(AdapterSettings settings) {
      return new Adapter();
    }
  }

  private final class Adapter implements RadioAdapter, Channel, Transmission {
    final BlockingQueue<String> commands = new LinkedBlockingQueue<>();
    volatile Runnable onSend = () -> {};
    AdapterHost host;
    ChannelEvents events;
    UdpSocket socket;

    @Override
    public Abilities abilities() {
      return Abilities.speaking(Codec.PCM_8K);
    }

    /** The faulty one never closes its socket, and its successor needs the port. */
    @Override
    public void start(AdapterHost given) throws IOException {
      host = given;
      if (host.systemName().equals("faulty")) {
        socket = host.openUdp(faultyPort, (datagram, sender) -> {});
      }
    }

    @Override
    public Channel join(int talkgroup, ChannelEvents given) {
      events = given;
      host.execute(
          () -> {
            host.linkUp();
            startsOf(host.systemName()).add(this);
          });
      return this;
    }

    @Override
    public CompletionStage<Void> stop() {
      commands.add("stop");
      if (socket != null) {
        socket.send(UTF_8.encode("unkey"), (InetSocketAddress) transmitter.getLocalSocketAddress());
      }
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public Transmission transmit(Talker talker, Transmission.Events answers) {
      commands.add("transmit");
      answers.granted();
      return this;
    }

    @Override
    public void send(VoiceFrame frame) {
      commands.add("send");
      onSend.run();
    }

    @Override
    public void end() {
      commands.add("end");
    }
  }
}
