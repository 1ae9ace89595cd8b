package iwf.lmr.testkit;

import iwf.lmr.api.Outcome;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The gateway's end of one channel or call: it keeps what the adapter says, for a test to await.
 */
final class Probe implements PrivateCall.Events, Transmission.Events, Outcome {
  private final LiveHost host;
  private final List<String> events = new ArrayList<>();
  private final List<VoiceFrame> frames = new ArrayList<>();
  private Talker talker = Talker.UNKNOWN;

  Probe(LiveHost host) {
    this.host = host;
  }

  /** Waits for an event that starts so, and forgets it. */
  synchronized void await(String event) throws InterruptedException {
    awaitUntil(() -> events.removeIf(one -> one.startsWith(event)), event);
  }

  synchronized void awaitFrames(int count) throws InterruptedException {
    awaitUntil(() -> frames.size() >= count, count + " frames");
  }

  /** The frames so far, which it then forgets. */
  synchronized List<VoiceFrame> takeFrames() {
    List<VoiceFrame> taken = List.copyOf(frames);
    frames.clear();
    events.remove("unkeyed");
    return taken;
  }

  /** The best that is known of the last talker. */
  synchronized Talker talker() {
    return talker;
  }

  private void awaitUntil(BooleanSupplier happened, String what) throws InterruptedException {
    long deadline = System.nanoTime() + SimulatedSystem.PATIENCE.toNanos();
    while (!happened.getAsBoolean()) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new AssertionError(
            "the adapter did not report "
                + what
                + ", only "
                + events
                + " and "
                + frames.size()
                + " frames");
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  synchronized void note(String event) {
    host.checkThread();
    events.add(event);
    notifyAll();
  }

  @Override
  public synchronized void keyedUp(Talker named) {
    talker = named.isKnown() ? named : talker;
    events.removeIf("unkeyed"::equals);
    note("keyed up");
  }

  @Override
  public synchronized void voice(VoiceFrame frame) {
    host.checkThread();
    frames.add(frame);
    notifyAll();
  }

  @Override
  public void unkeyed() {
    note("unkeyed");
  }

  @Override
  public void affiliated(int unit, boolean present) {
    note(unit + (present ? " joined" : " left"));
  }

  @Override
  public void granted() {
    note("granted");
  }

  @Override
  public void refused(Transmission.Refusal refusal) {
    note("channel refused " + refusal);
  }

  @Override
  public void refused(PrivateCall.Refusal refusal) {
    note("call refused " + refusal);
  }

  @Override
  public void ringing() {
    note("ringing");
  }

  @Override
  public void answered() {
    note("answered");
  }

  @Override
  public void forwarded(int unit) {
    note("forwarded");
  }

  @Override
  public void ended() {
    note("ended");
  }

  @Override
  public void done() {
    note("done");
  }

  @Override
  public void failed() {
    note("failed");
  }
}
