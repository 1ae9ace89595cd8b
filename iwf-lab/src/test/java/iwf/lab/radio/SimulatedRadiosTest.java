package iwf.lab.radio;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.p25.P25System;
import iwf.lab.p25.Talk;
import iwf.lab.site.Event;
import iwf.lab.site.TimedPacket;
import iwf.lab.usrp.Repeater;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.IssiProvider;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.LiveHost;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Recorder;
import iwf.lmr.testkit.Samples;
import iwf.lmr.usrp.UsrpProvider;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The simulated systems against the real adapters, on real sockets. */
class SimulatedRadiosTest implements ChannelEvents, Transmission.Events {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final List<VoiceFrame> IMBE = frames(Codec.IMBE, 11);
  private static final List<VoiceFrame> PCM = frames(Codec.PCM_8K, 320);

  private final LiveHost host = new LiveHost();
  private final Recorder received = new Recorder();
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private volatile Talker talker;
  private P25System p25;
  private RadioAdapter adapter;
  private Channel channel;

  @AfterEach
  void stop() throws Exception {
    host.call(adapter::stop).toCompletableFuture().get();
    host.close();
    if (p25 != null) {
      p25.close();
    }
  }

  @Test
  void aRadioTalksAndIsAnsweredInTheSameCall() throws Exception {
    startP25();
    List<Event.Kind> timeline = new CopyOnWriteArrayList<>();
    p25.onEvent(event -> timeline.add(event.kind()));
    Talk talk = Talk.of(1, 51, IMBE).inPacketsOf(3).withRepeatedStartsAndEnds();
    assertEquals(20, p25.talk(talk).get().size());
    expect("unkeyed");
    assertEquals(Talker.of(51), talker);
    assertEquals(IMBE.toString(), host.call(received::frames).toString());

    sendWhenGranted(transmit(Talker.of(9999)), IMBE, true);
    Heard heard = p25.awaitHeard(PATIENCE);
    assertEquals(new Heard(1, Talker.of(9999), heard.frames(), heard.arrivals(), true), heard);
    assertEquals(IMBE.toString(), heard.frames().toString());
    assertEquals(
        "[CALL_SET_UP, KEYED, UNKEYED, REQUESTED, GRANTED, HEARING, HEARD]", timeline.toString());

    var unused = host.call(adapter::stop);
    p25.awaitDeregistration(1, PATIENCE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSlowGrantComesAndThenADenial(boolean withWait) throws Exception {
    startP25();
    p25.delayGrants(Duration.ofMillis(700), withWait);
    sendWhenGranted(transmit(Talker.of(9999)), IMBE, true);
    assertEquals(20, p25.awaitHeard(PATIENCE).frames().size());
    p25.denyRequests();
    transmit(Talker.of(9999));
    expect("BUSY");
  }

  @Test
  void aPreemptiveRadioMutesTheGateway() throws Exception {
    startP25();
    transmit(Talker.of(9999));
    expect("granted");
    p25.talk(Talk.of(1, 51, IMBE).preemptive().withoutTerminator()).get();
    expect("BUSY");
    p25.clearCall(1);
    expect("unkeyed");
    assertEquals(Talker.of(51).withPreemption(true), talker);
  }

  @Test
  void aTalkerGetsThroughToASystemThatHasRestarted() throws Exception {
    startP25();
    p25.talk(Talk.of(1, 51, IMBE)).get();
    expect("unkeyed");
    p25.close();
    p25 = P25System.start(p25.port());
    assertThrows(ExecutionException.class, () -> p25.talk(Talk.of(2, 51, IMBE)).get());
    sendWhenGranted(transmit(Talker.of(9999)), IMBE, false);
    assertFalse(p25.awaitHeard(PATIENCE).ended());
  }

  @Test
  void replaysACapture() throws Exception {
    startP25();
    p25.replay(1, capture("lmr/issi-field-2.pcap", 2406, 3)).get();
    expect("unkeyed");
    assertEquals(Talker.of(29050), talker);
    assertEquals("81c5577086f97cb2", host.call(received::digest));
  }

  @Test
  void theRepeaterTalksAndHears() throws Exception {
    int port;
    try (var free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    try (Repeater repeater = Repeater.start(port)) {
      start(
          new UsrpProvider()
              .create(new FakeSettings(Map.of("listen", udp(port), "peer", udp(repeater.port())))));
      host.awaitLink(PATIENCE);
      sendWhenGranted(transmit(Talker.UNKNOWN), PCM, true);
      Heard heard = repeater.awaitHeard(PATIENCE);
      assertTrue(heard.ended());
      assertEquals(PCM.toString(), heard.frames().toString());

      assertEquals(20, repeater.talk(PCM).get().size());
      expect("unkeyed");
      assertEquals(PCM.toString(), host.call(received::frames).toString());

      repeater.replay(capture("lmr/usrp-from-bridge.pcap", 42110, 3)).get();
      expect("unkeyed");
    }
  }

  private void startP25() throws Exception {
    p25 = P25System.start();
    var settings =
        Map.of(
            "listen", udp(0),
            "rfss", P25System.GATEWAY_NAME.toString(),
            "home", P25System.NAME.toString(),
            "peer", udp(p25.port()));
    start(new IssiProvider().create(new FakeSettings(settings)));
    p25.awaitRegistration(1, PATIENCE);
  }

  private void start(RadioAdapter created) throws Exception {
    adapter = created;
    channel =
        host.call(
            () -> {
              adapter.start(host);
              return adapter.join(1, this);
            });
  }

  private Transmission transmit(Talker ours) throws Exception {
    return host.call(() -> channel.transmit(ours, this));
  }

  private void sendWhenGranted(Transmission transmission, List<VoiceFrame> frames, boolean end)
      throws InterruptedException {
    expect("granted");
    host.execute(() -> frames.forEach(transmission::send));
    if (end) {
      host.execute(transmission::end);
    }
  }

  private void expect(String event) throws InterruptedException {
    assertEquals(event, events.poll(PATIENCE.toSeconds(), SECONDS));
  }

  private static List<TimedPacket> capture(String name, int port, int seconds) {
    return Pcap.read(Samples.path(name)).stream()
        .filter(each -> each.recipient().getPort() == port && each.time().toSeconds() < seconds)
        .map(each -> new TimedPacket(each.time(), each.payload()))
        .toList();
  }

  private static String udp(int port) {
    return "udp://127.0.0.1:" + port;
  }

  private static List<VoiceFrame> frames(Codec codec, int size) {
    return IntStream.range(0, 20)
        .mapToObj(
            index -> {
              byte[] data = new byte[size];
              Arrays.fill(data, (byte) index);
              return VoiceFrame.of(codec, data);
            })
        .toList();
  }

  @Override
  public void keyedUp(Talker radio) {
    talker = radio;
  }

  @Override
  public void voice(VoiceFrame frame) {
    received.voice(frame);
  }

  @Override
  public void unkeyed() {
    events.add("unkeyed");
  }

  @Override
  public void granted() {
    events.add("granted");
  }

  @Override
  public void refused(Transmission.Refusal refusal) {
    events.add(refusal.name());
  }
}
