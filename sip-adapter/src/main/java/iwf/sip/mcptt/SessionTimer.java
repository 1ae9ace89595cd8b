package iwf.sip.mcptt;

import iwf.sip.stack.Loop;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.Locale;

/** One leg's session timer (RFC 4028), which clears a call whose peer has vanished. */
final class SessionTimer {
  /** Min-SE, unless the settings ask for a shorter interval still. */
  private static final long MIN_SE = 90;

  private static final long BYE_LEAD_SECONDS = 32;

  private final Loop loop;
  private final Runnable refresh;
  private final Runnable expire;
  private final long shortestAccepted;
  private long minSe;
  private long interval;
  private boolean weRefresh;
  private boolean running;
  private boolean peerKeepsTime;
  private boolean peerHasWaited;
  private Timer peerTimer = Timer.NONE;
  private Timer refreshTimer = Timer.NONE;
  private Timer expiryTimer = Timer.NONE;

  /** Left to choose, the participating side refreshes (TS 24.379 6.3.3.2.3.2). */
  SessionTimer(
      Loop loop, Duration preferred, boolean participating, Runnable refresh, Runnable expire) {
    this.loop = loop;
    this.refresh = refresh;
    this.expire = expire;
    this.interval = preferred.toSeconds();
    this.shortestAccepted = Math.min(MIN_SE, interval);
    this.minSe = shortestAccepted;
    this.weRefresh = participating;
  }

  /** Refuses an interval that is too short, if the sender would understand (9). */
  void check(SipRequest request) throws Rejection {
    if (supports(request)
        && request.number("Session-Expires").orElse(shortestAccepted) < shortestAccepted) {
      throw new Rejection(422, "session_too_short", "")
          .with("Min-SE", Long.toString(shortestAccepted));
    }
  }

  /** Settles the terms in our 2xx to an INVITE or UPDATE, and starts a new interval (9). */
  void answer(SipRequest request, SipResponse ok) {
    minSe = Math.max(minSe, request.number("Min-SE").orElse(0));
    long asked = request.number("Session-Expires").orElse(Math.max(interval, minSe));
    interval = Math.max(asked, shortestAccepted);
    peerKeepsTime = supports(request);
    String refresher = refresher(request);
    weRefresh =
        !peerKeepsTime || refresher.equals("uas") || (weRefresh && !refresher.equals("uac"));
    ok.add("Session-Expires", interval + ";refresher=" + (weRefresh ? "uas" : "uac"));
    if (peerKeepsTime) {
      ok.add("Require", "timer");
    }
    restart();
    peerHasWaited = false;
    peerTimer.cancel();
    peerTimer =
        loop.schedule(
            Duration.ofSeconds(interval).multipliedBy(2).dividedBy(5), () -> peerHasWaited = true);
  }

  /** Whether the peer refreshes, and nearly half an interval has passed since it last asked. */
  boolean isPeersRefreshDue() {
    return !weRefresh && peerHasWaited;
  }

  /** Proposes terms in our INVITE or UPDATE (7.1, 7.4). */
  void propose(SipRequest request) {
    String refresher = weRefresh ? ";refresher=uac" : ";refresher=uas";
    request.add("Session-Expires", interval + (running ? refresher : ""));
    if (minSe != MIN_SE) {
      request.add("Min-SE", Long.toString(minSe));
    }
  }

  /** Takes a 422. True if there is a longer interval to ask for (7.3). */
  boolean lengthen(SipResponse tooShort) {
    long wanted = tooShort.number("Min-SE").orElse(0);
    if (wanted <= interval) {
      return false;
    }
    minSe = wanted;
    interval = wanted;
    return true;
  }

  /** Takes the terms of a 2xx, and starts a new interval. With none, we refresh alone (7.2). */
  void answered(SipResponse ok) {
    long granted = ok.number("Session-Expires").orElse(0);
    peerKeepsTime = granted > 0;
    interval = peerKeepsTime ? granted : interval;
    weRefresh = !peerKeepsTime || !refresher(ok).equals("uas");
    restart();
  }

  /** Our refresh was turned down, though the peer knows the call. */
  void refreshRefused() {
    if (peerKeepsTime) {
      retryLater();
    } else {
      restart();
    }
  }

  /** Leaves room for three more tries before the session expires. */
  void retryLater() {
    retryIn(Duration.ofSeconds(interval).dividedBy(8));
  }

  void retryIn(Duration delay) {
    refreshTimer.cancel();
    if (weRefresh) {
      refreshTimer = loop.schedule(delay, refresh);
    }
  }

  void stop() {
    peerTimer.cancel();
    refreshTimer.cancel();
    expiryTimer.cancel();
  }

  /** Section 10. */
  private void restart() {
    expiryTimer.cancel();
    running = true;
    retryIn(Duration.ofSeconds(interval).dividedBy(2));
    long lead = weRefresh ? 0 : Math.min(BYE_LEAD_SECONDS, interval / 3);
    expiryTimer = loop.schedule(Duration.ofSeconds(interval - lead), expire);
  }

  private static boolean supports(SipRequest request) {
    return request.lists("Supported", "timer") || request.lists("Require", "timer");
  }

  private static String refresher(SipMessage message) {
    return message
        .value("Session-Expires")
        .flatMap(value -> value.parameter("refresher"))
        .orElse("")
        .toLowerCase(Locale.ROOT);
  }
}
