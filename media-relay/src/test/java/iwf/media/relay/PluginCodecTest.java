package iwf.media.relay;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.media.Burst;
import iwf.core.time.Agenda;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Vocoders;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plugins' codecs run on real threads. The test's thread is the group's loop, on a fake clock. */
class PluginCodecTest implements RelayContext.Loop {
  private static final VoiceFrame CODED = VoiceFrame.of(Codec.AMBE2, new byte[9]);
  private static final VoiceFrame SAMPLES = VoiceFrame.of(Codec.PCM_8K, new byte[320]);
  private static final int FRAMES = 3;

  private final Agenda agenda = new Agenda(0);
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private final List<String> dropped = new CopyOnWriteArrayList<>();
  private final Plugin plugin = new Plugin();
  private final RelayContext context =
      new RelayContext(this, () -> this, Vocoders.builtIn().with(List.of(plugin)), dropped::add);

  @Test
  void anEncoderThatBlocksHoldsUpNoOtherListener() throws Exception {
    CountDownLatch answer = new CountDownLatch(1);
    plugin.coding = () -> answer.await(30, SECONDS) ? CODED : null;
    Burst burst = burstOf(SAMPLES);
    Listener dmr = new Listener(Codec.AMBE2, burst);
    Listener other = new Listener(Codec.PCMU, burst);
    other.awaitEnd();
    assertEquals(List.of(FRAMES, 0), List.of(other.heard.size(), dmr.heard.size()));
    answer.countDown();
    dmr.awaitEnd();
    assertEquals(FRAMES, Collections.frequency(dmr.heard, CODED));
    assertTrue(plugin.closed.tryAcquire(30, SECONDS), "the channel was kept");
  }

  @Test
  void likePassesToLikeWithNoChannel() throws Exception {
    Listener dmr = new Listener(Codec.AMBE2, burstOf(CODED));
    dmr.awaitEnd();
    assertEquals(Collections.nCopies(FRAMES, CODED), dmr.heard);
    assertEquals(0, plugin.opened.get());
  }

  @Test
  void oneDecoderServesEveryListener() throws Exception {
    Burst burst = burstOf(CODED);
    for (Listener each :
        List.of(new Listener(Codec.PCMU, burst), new Listener(Codec.PCMA, burst))) {
      each.awaitEnd();
      assertEquals(FRAMES, each.heard.size());
    }
    assertEquals(1, plugin.opened.get());
    assertTrue(plugin.closed.tryAcquire(30, SECONDS), "the channel was kept");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCodecThatFailsAndThenFailsToCloseStillLetsItsListenerGo(boolean encoding) throws Exception {
    plugin.coding =
        () -> {
          throw new Vocoder.UnavailableException("no channel");
        };
    plugin.closesBadly = true;
    new Listener(encoding ? Codec.AMBE2 : Codec.PCMU, burstOf(encoding ? SAMPLES : CODED))
        .awaitEnd();
    assertEquals(List.of("no-vocoder"), dropped);
  }

  @Test
  void anEncoderThatGivesNoFrameDoesNotReachTheLoop() throws Exception {
    plugin.coding = () -> null;
    new Listener(Codec.AMBE2, burstOf(SAMPLES)).awaitEnd();
    assertEquals(List.of("codec-failed"), dropped);
  }

  private Burst burstOf(VoiceFrame frame) {
    Recording recording = new Recording(context, true, 0, () -> {});
    Collections.nCopies(FRAMES, frame).forEach(recording::add);
    recording.end();
    return recording;
  }

  @Override
  public Agenda agenda() {
    return agenda;
  }

  @Override
  public void handle(Runnable event) {
    event.run();
  }

  @Override
  public void execute(Runnable event) {
    events.add(event);
  }

  /** As a phone: nothing but the codec's progress wakes its player. */
  private final class Listener implements Outlet {
    final List<VoiceFrame> heard = new ArrayList<>();
    private final Codec codec;
    private boolean drained;

    Listener(Codec codec, Burst burst) {
      this.codec = codec;
      Player.start(context, burst, 0, this, () -> drained = true);
    }

    void awaitEnd() throws InterruptedException {
      for (passASecond(); !drained; passASecond()) {
        requireNonNull(events.poll(30, SECONDS), "the listener was left waiting").run();
      }
    }

    private void passASecond() {
      agenda.advanceTo(agenda.now() + SECONDS.toNanos(1));
    }

    @Override
    public Target target() {
      return new Target(codec, 0, 0);
    }

    @Override
    public boolean takes(VoiceFrame frame) {
      return frame.codec().equals(codec);
    }

    @Override
    public boolean isRadio() {
      return false;
    }

    @Override
    public void send(VoiceFrame frame) {
      heard.add(requireNonNull(frame));
    }

    @Override
    public void flush() {}
  }

  private static final class Plugin implements Vocoder, Vocoder.Encoder, Vocoder.Decoder {
    final AtomicInteger opened = new AtomicInteger();
    final Semaphore closed = new Semaphore(0);
    volatile Callable<VoiceFrame> coding = () -> CODED;
    volatile boolean closesBadly;

    @Override
    public VoiceFrame encode(short[] samples) {
      try {
        return coding.call();
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public void decode(VoiceFrame frame, short[] samples) {
      encode(samples);
    }

    @Override
    public void close() {
      closed.release();
      if (closesBadly) {
        throw new IllegalStateException("already gone");
      }
    }

    @Override
    public Codec codec() {
      return Codec.AMBE2;
    }

    @Override
    public Encoder newEncoder() {
      opened.incrementAndGet();
      return this;
    }

    @Override
    public Decoder newDecoder() {
      opened.incrementAndGet();
      return this;
    }

    @Override
    public Duration encoderDelay() {
      return Duration.ZERO;
    }

    @Override
    public Duration decoderDelay() {
      return Duration.ZERO;
    }

    @Override
    public VoiceFrame silence() {
      return CODED;
    }
  }
}
