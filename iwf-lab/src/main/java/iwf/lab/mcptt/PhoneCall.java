package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.media.FloorOptions;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;

/** A phone's private call with a radio. Any thread may call the public methods. */
public abstract sealed class PhoneCall permits PlacedCall, OfferedCall {
  /** Without floor control, only a pause shows that a transmission is over. */
  private static final Duration PAUSE = Duration.ofMillis(400);

  final Site site;
  final McpttId phone;
  final McpttId radio;
  final Earpiece earpiece;
  final CompletableFuture<Void> ended;
  final CallUrgency urgency;

  private final CallTerms terms;
  private Runnable cancelPause = () -> {};

  PhoneCall(Site site, McpttId phone, McpttId radio, CallTerms terms) {
    this.site = site;
    this.phone = phone;
    this.radio = radio;
    this.terms = terms;
    this.earpiece = new Earpiece(site, phone.user());
    this.ended = site.promise();
    this.urgency = new CallUrgency(site, phone.user() + "'s private call");
    urgency.take(Indicators.declaring(terms.urgency()), null);
  }

  /** As the caller offered them. */
  public final CallTerms terms() {
    return terms;
  }

  /**
   * Talks in real time. With floor control it first gets the floor, and releases it afterwards.
   *
   * @return when each frame was sent; or a {@link RefusedException}
   */
  public final CompletableFuture<List<Long>> talk(List<VoiceFrame> frames) {
    return site.ask(
        () -> {
          if (ended.isDone() || !leg().isAnswered()) {
            return CompletableFuture.failedFuture(new RefusedException(Refusal.NO_SUCH_CALL));
          }
          site.report(Kind.KEYED, phone.user() + " talks to " + radio.user());
          return terms.isDuplex() ? speak(frames, () -> {}) : talkWithFloor(frames);
        });
  }

  /** Takes the oldest finished transmission, waiting for one if need be. */
  public final Reception awaitHeard(Duration timeout)
      throws InterruptedException, TimeoutException {
    return earpiece.heard.take(timeout);
  }

  /**
   * Upgrades the answered call, or cancels its urgency. It fails with a {@link RefusedException}.
   */
  public final CompletableFuture<Void> change(Indicators indicators) {
    return site.ask(() -> leg().change(phone, indicators));
  }

  /** Returns as soon as the call has this urgency. */
  public final void awaitUrgency(Urgency wanted, Duration timeout)
      throws InterruptedException, TimeoutException {
    var unused = urgency.await(wanted, timeout);
  }

  /** Completes when the call is over, for whatever reason. */
  public final CompletableFuture<Void> ended() {
    return ended;
  }

  /** Ends the call, or its ringing. */
  public final void hangUp() {
    site.execute(() -> end(Kind.CALL_CLEARED, phone.user() + " hangs up"));
  }

  abstract Leg leg();

  abstract CompletableFuture<List<Long>> talkWithFloor(List<VoiceFrame> frames);

  /** Fails whatever still waits for the call. */
  abstract void abandon();

  final CompletableFuture<List<Long>> speak(List<VoiceFrame> frames, Runnable then) {
    CompletableFuture<List<Long>> sent = site.promise();
    leg()
        .talk(
            frames,
            phone.hashCode(),
            times -> {
              site.report(Kind.UNKEYED, phone.user() + " stops talking");
              then.run();
              sent.complete(times);
            });
    return sent;
  }

  final void hear(VoiceFrame frame, long arrival) {
    if (terms.isDuplex()) {
      earpiece.begin(radio);
      cancelPause.run();
      cancelPause = site.schedule(PAUSE, earpiece::end);
    }
    earpiece.add(frame, arrival);
  }

  final void end(Kind kind, String text) {
    if (!ended.isDone()) {
      site.report(kind, text);
      leg().hangUp();
      earpiece.end();
      abandon();
      ended.complete(null);
    }
  }

  static FloorOptions options(OptionalInt priority, boolean implicitRequest) {
    return new FloorOptions(
        false, priority, implicitRequest, false, OptionalInt.empty(), OptionalInt.empty());
  }
}
