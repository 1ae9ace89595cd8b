package iwf.server;

import static org.junit.jupiter.api.Assertions.assertEquals;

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
import iwf.lmr.api.VoiceFrame;
import java.net.DatagramSocket;
import java.net.InetAddress;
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
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A vendor's adapter that throws is unkeyed, and the group's other systems keep talking. */
class FaultyAdapterTest {
  private final Map<String, Adapter> adapters = new ConcurrentHashMap<>();
  private Gateway gateway;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    int sipPort;
    try (var free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      sipPort = free.getLocalPort();
    }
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
                .formatted(sipPort));
    gateway = new Gateway(SettingsFile.read(file, Map.of(), List.of(new Provider())));
    gateway.start();
  }

  @AfterEach
  void stop() {
    gateway.stop();
  }

  private void say(int frames, boolean unkey) {
    Adapter talking = adapters.get("talking");
    talking.host.execute(
        () -> {
          for (int i = 0; i < frames; i++) {
            byte[] loud = new byte[320];
            Arrays.fill(loud, (byte) 9);
            talking.events.voice(VoiceFrame.of(Codec.PCM_8K, loud));
          }
          if (unkey) {
            talking.events.unkeyed();
          }
        });
  }

  private void expect(String system, String... commands) throws InterruptedException {
    for (String command : commands) {
      assertEquals(command, adapters.get(system).commands.take());
    }
  }

  @Test
  void aThrowInSendEndsThatTransmissionOnly() throws InterruptedException {
    adapters.get("faulty").throwsIn = "send";
    say(3, true);
    expect("faulty", "transmit", "send", "end");
    expect("sound", "transmit", "send", "send", "send", "end");
  }

  @Test
  void afterAThrowInTransmitTheNextTransmissionWorks() throws InterruptedException {
    adapters.get("faulty").throwsIn = "transmit";
    say(1, true);
    expect("faulty", "transmit");
    expect("sound", "transmit", "send", "end");
    say(1, true);
    expect("faulty", "transmit", "send", "end");
  }

  @Test
  void stoppingUnkeysBeforeTheAdapterIsStopped() throws InterruptedException {
    say(200, false);
    expect("sound", "transmit", "send");
    gateway.stop();
    List<String> rest =
        adapters.get("sound").commands.stream().filter(c -> !c.equals("send")).toList();
    assertEquals(List.of("end", "stop"), rest);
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
    volatile String throwsIn = "";
    AdapterHost host;
    ChannelEvents events;

    /** It throws once. */
    private void told(String command) {
      boolean fails = throwsIn.equals(command);
      throwsIn = fails ? "" : throwsIn;
      commands.add(command);
      if (fails) {
        throw new NoClassDefFoundError("the vendor's SDK");
      }
    }

    @Override
    public Abilities abilities() {
      return Abilities.speaking(Codec.PCM_8K);
    }

    @Override
    public void start(AdapterHost given) {
      host = given;
      adapters.put(host.systemName(), this);
      host.linkUp();
    }

    @Override
    public Channel join(int talkgroup, ChannelEvents given) {
      events = given;
      return this;
    }

    @Override
    public CompletionStage<Void> stop() {
      told("stop");
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public Transmission transmit(Talker talker, Transmission.Events answers) {
      told("transmit");
      answers.granted();
      return this;
    }

    @Override
    public void send(VoiceFrame frame) {
      told("send");
    }

    @Override
    public void end() {
      told("end");
    }
  }
}
