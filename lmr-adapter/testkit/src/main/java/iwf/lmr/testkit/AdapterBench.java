package iwf.lmr.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;

/** An adapter, running between a {@link LiveHost} and its system, with what to say through it. */
@SuppressWarnings("NullAway.Init") // JUnit runs startAdapter first.
abstract class AdapterBench {
  /** The talkgroup that is joined, a radio's unit id, and that of an MCPTT user. */
  protected static final int TALKGROUP = 1;

  protected static final int RADIO = 51;
  protected static final int PHONE = 100;

  /** A whole number of P25's and DMR's superframes. */
  static final int FRAMES = 54;

  private static final Map<Codec, Integer> OCTETS =
      Map.of(
          Codec.IMBE,
          11,
          Codec.AMBE2,
          9,
          Codec.PCMU,
          160,
          Codec.PCMA,
          160,
          Codec.PCM_8K,
          320,
          Codec.PCM_16K,
          640);

  SimulatedSystem system;
  LiveHost host;
  RadioAdapter adapter;
  Probe radios;
  Channel channel;
  private boolean stopped;

  protected abstract AdapterProvider provider();

  /** A new one for each test, not yet started. */
  protected abstract SimulatedSystem newSystem() throws Exception;

  /** Frames of the adapter's codec. They are noise, unless the system needs better. */
  protected List<VoiceFrame> speech(int count) {
    Codec codec = adapter.abilities().codec();
    Integer octets = OCTETS.get(codec);
    if (octets == null) {
      throw new AssertionError("override speech() to make frames of " + codec.name());
    }
    return Stream.generate(
            () -> {
              byte[] data = new byte[octets];
              ThreadLocalRandom.current().nextBytes(data);
              return VoiceFrame.of(codec, data);
            })
        .limit(count)
        .toList();
  }

  /**
   * Every frame, in order and bit for bit; padding may stand around them. Override it if the link
   * is lossy.
   */
  protected void assertCarried(List<VoiceFrame> spoken, List<VoiceFrame> heard) {
    assertTrue(
        Collections.indexOfSubList(text(heard), text(spoken)) >= 0,
        () ->
            "the "
                + spoken.size()
                + " frames that were spoken are not among the "
                + heard.size()
                + " that were heard");
  }

  /** False for a protocol in which a transmission just stops. */
  protected boolean signalsUnkey() {
    return true;
  }

  private static List<String> text(List<VoiceFrame> frames) {
    return frames.stream().map(VoiceFrame::toString).toList();
  }

  /** The adapter always starts before its peer. */
  @BeforeEach
  final void startAdapter() throws Exception {
    system = newSystem();
    FakeSettings settings = new FakeSettings(system.settings());
    adapter = provider().create(settings);
    assertEquals(Map.of(), settings.faults());
    host = new LiveHost();
    radios = new Probe(host);
    channel =
        host.call(
            () -> {
              adapter.start(host);
              return adapter.join(TALKGROUP, radios);
            });
  }

  @AfterEach
  final void stopAll() throws Exception {
    try (LiveHost closing = host) {
      if (closing != null) {
        stopAdapter();
      }
    } finally {
      system.cutPower();
    }
  }

  final void stopAdapter() throws Exception {
    if (!stopped) {
      stopped = true;
      await(host.call(adapter::stop).toCompletableFuture());
    }
  }

  final void connect() throws Exception {
    system.start();
    system.awaitReady(TALKGROUP);
    host.awaitLink(SimulatedSystem.PATIENCE);
  }

  final boolean has(Abilities.Feature feature) {
    return adapter.abilities().has(feature);
  }

  final void assume(Abilities.Feature feature) {
    Assumptions.assumeTrue(has(feature), "the adapter does not declare " + feature);
  }

  final void run(Runnable command) throws Exception {
    host.call(Executors.callable(command));
  }

  /** Asks for the channel, and talks as the gateway would. It is left keyed. */
  final Transmission keyAndTalk(Channel on, Talker talker, List<VoiceFrame> frames)
      throws Exception {
    Probe answers = new Probe(host);
    Transmission transmission = host.call(() -> on.transmit(talker, answers));
    answers.await("granted");
    for (int i = 0; i < frames.size(); i++) {
      VoiceFrame frame = frames.get(i);
      host.schedule(VoiceFrame.DURATION.multipliedBy(i), () -> transmission.send(frame));
    }
    host.schedule(VoiceFrame.DURATION.multipliedBy(frames.size()), answers::done);
    answers.await("done");
    return transmission;
  }

  final Speech gatewayTalks(Channel on, Talker talker, Callable<Speech> hearing) throws Exception {
    List<VoiceFrame> spoken = speech(FRAMES);
    run(keyAndTalk(on, talker, spoken)::end);
    Speech heard = hearing.call();
    assertCarried(spoken, heard.frames());
    assertTrue(heard.unkeyed() || !signalsUnkey(), "the adapter did not unkey");
    return heard;
  }

  final void radioTalks(int talkgroup, Talker talker, Probe listener) throws Exception {
    List<VoiceFrame> spoken = speech(FRAMES);
    await(system.talk(talkgroup, talker, spoken));
    expect(spoken, listener);
  }

  final void expect(List<VoiceFrame> spoken, Probe listener) throws InterruptedException {
    listener.awaitFrames(spoken.size());
    if (signalsUnkey()) {
      listener.await("unkeyed");
    }
    assertCarried(spoken, listener.takeFrames());
  }

  static <T> T await(Future<T> step) throws Exception {
    return step.get(SimulatedSystem.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
