package iwf.sip.mcptt;

import iwf.core.signalling.Change;
import iwf.core.signalling.Refusal;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Our upgrades and cancellations on one leg. They go in order, each when the dialog is free. */
final class Changes implements ResponseHandler {
  /** Beyond this the oldest gives way, so that the peer always ends up with the latest. */
  private static final int MAX_WAITING = 16;

  private static final int MAX_TRIES = 16;
  private static final long MAX_RETRY_AFTER_SECONDS = 10;

  private final Endpoint endpoint;
  private final Leg leg;
  private final Deque<Change> waiting = new ArrayDeque<>();
  private @Nullable Change current;
  private int tries;

  /** How many gave way. Their answers follow that of the current one, to keep the order. */
  private int superseded;

  /** The current one is out, or waits to be tried again. */
  private boolean busy;

  /** It waits only so that the peer's re-INVITE, which crossed it, can go first. */
  private boolean givingWay;

  private Timer pause = Timer.NONE;

  Changes(Endpoint endpoint, Leg leg) {
    this.endpoint = endpoint;
    this.leg = leg;
  }

  void add(Change change) {
    if (current == null) {
      current = change;
    } else {
      waiting.add(change);
    }
    if (waiting.size() > MAX_WAITING) {
      waiting.remove();
      superseded++;
      endpoint.meters.dropped("change_superseded");
    }
    proceed();
  }

  /** The dialog may have become free. */
  void proceed() {
    if (current != null && !busy && leg.call != null && leg.call.mayInvite()) {
      busy = true;
      tries++;
      leg.call.change(current, this);
    }
  }

  /** A re-INVITE of the peer's has run its course, so there is nothing left to give way to. */
  void peerHasHadItsTurn() {
    if (givingWay) {
      pause.cancel();
      resume();
    }
  }

  void stop() {
    pause.cancel();
    waiting.clear();
    current = null;
  }

  @Override
  public void response(SipResponse response, Hop source) {
    if (current == null || leg.call == null) {
      return;
    }
    Optional<Duration> delay = leg.call.retryDelay(response).or(() -> askedToWait(response));
    if (response.isSuccess()) {
      answered(null);
    } else if (response.status() == 481) {
      leg.forgotten();
    } else if (delay.isPresent() && tries < MAX_TRIES) {
      givingWay = response.status() == 491;
      // Urgency takes the first moment. Chance is kept for a peer that then crosses us again.
      Duration wait = givingWay && tries == 1 ? leg.call.leastWaitAfterGlare() : delay.get();
      pause = endpoint.loop.schedule(wait, this::resume);
    } else {
      answered(Refusals.of(response, current.indicators(), Refusal.NO_SUCH_CALL));
    }
  }

  /** The peer is still busy with an INVITE (RFC 3261 14.2). */
  private static Optional<Duration> askedToWait(SipResponse response) {
    long seconds = response.number("Retry-After").orElse(Long.MAX_VALUE);
    return response.status() == 500 && seconds <= MAX_RETRY_AFTER_SECONDS
        ? Optional.of(Duration.ofSeconds(seconds))
        : Optional.empty();
  }

  @Override
  public void failed(Failure failure) {
    if (current != null) {
      answered(Refusal.UNREACHABLE);
    }
  }

  private void answered(@Nullable Refusal refusal) {
    if (refusal != null) {
      endpoint.meters.dropped("change_failed");
    }
    leg.events.changeAnswered(refusal);
    for (; superseded > 0; superseded--) {
      leg.events.changeAnswered(Refusal.NO_RESOURCES);
    }
    current = waiting.poll();
    tries = 0;
    resume();
  }

  private void resume() {
    busy = false;
    givingWay = false;
    proceed();
  }
}
