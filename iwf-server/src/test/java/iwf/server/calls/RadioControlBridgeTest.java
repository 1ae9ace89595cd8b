package iwf.server.calls;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.RadioControl;
import iwf.media.net.PortRange;
import iwf.server.meters.Meters;
import iwf.server.radio.RadioHost;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class RadioControlBridgeTest implements RadioAdapter, RadioControl, Outcome {
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private final EventLoop thread = new DefaultEventLoop();
  private final Semaphore starts = new Semaphore(0);
  private RadioControl.Listener listener;

  @Test
  void aRequestThatThrowsFailsAndAfterTheRestartTheNextIsAnsweredOnTheLoop() throws Exception {
    RadioSystem system = new RadioSystem("vendor", abilities(), McpttId.of("sip:v@lmr.test"), 1);
    RadioHost host =
        new RadioHost(
            new Settings.Radio(system, "vendor", () -> this, 0, 0),
            new PortRange(9000, 9009),
            () -> true,
            new Meters());
    RadioControl bridge =
        new RadioControlBridge(
            host, new CallLoop(thread, fault -> note("fault")), (unit, at) -> note("located"));
    try {
      host.start();
      bridge.select(51, 1, this);
      assertEquals("failed", events.take());
      starts.acquire(2);
      bridge.locate(51, this);
      for (String expected : List.of("located", "done")) {
        assertEquals(expected, events.take());
      }
    } finally {
      host.stop().toCompletableFuture().join();
      thread.shutdownGracefully(0, 1, SECONDS).await();
    }
  }

  private void note(String event) {
    events.add(thread.inEventLoop() ? event : event + " on the wrong thread");
  }

  @Override
  public void done() {
    note("done");
  }

  @Override
  public void failed() {
    note("failed");
  }

  @Override
  public void select(int unit, int talkgroup, Outcome outcome) {
    throw new IllegalStateException("a vendor's bug");
  }

  @Override
  public void locate(int unit, Outcome outcome) {
    listener.located(unit, Location.of(1, 2));
    outcome.done();
  }

  @Override
  public RadioControl radioControl(RadioControl.Listener given) {
    listener = given;
    starts.release();
    return this;
  }

  @Override
  public Abilities abilities() {
    return Abilities.speaking(Codec.PCM_8K);
  }

  @Override
  public void start(AdapterHost host) {}

  @Override
  public Channel join(int talkgroup, ChannelEvents channelEvents) {
    throw new AssertionError("it is in no group");
  }

  @Override
  public CompletionStage<Void> stop() {
    return CompletableFuture.completedFuture(null);
  }
}
