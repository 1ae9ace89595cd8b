package iwf.lmr.p25;

import iwf.lmr.p25.Signalling.Answer;
import iwf.lmr.p25.wire.Party;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one talkgroup registered. A home that restarts says nothing, and just stops calling us, so
 * the registration is renewed far sooner than it expires. That is also the link's keep-alive.
 */
final class Registration {
  private static final Logger log = LoggerFactory.getLogger(Registration.class);

  static final Duration EXPIRES = Duration.ofDays(1);
  private static final Duration LEAST_REFRESH = Duration.ofMillis(500);

  /** Time for the request and three retransmissions (RFC 3261 17.1.2.2). */
  static final Duration PATIENCE = Duration.ofSeconds(4);

  private final Home home;
  private final Party talkgroup;
  private final Renewals turns;
  private final Runnable registered;
  private final Alarm alarm;
  private final Backoff backoff = new Backoff();
  private int attempt;
  private boolean pending;
  private boolean closed;
  private int lastStatus;

  Registration(Home home, int talkgroup, Renewals turns, Runnable registered) {
    this.home = home;
    this.turns = turns;
    this.talkgroup = Party.talkgroup(talkgroup);
    this.registered = registered;
    this.alarm = new Alarm(home.host());
  }

  Party talkgroup() {
    return talkgroup;
  }

  /** Registers now, even if a request is under way. */
  void renew() {
    if (closed || home.peer().address() == null) {
      return;
    }
    int thisAttempt = ++attempt;
    long sentAt = home.host().nanoTime();
    pending = true;
    turns.sent(this);
    alarm.set(PATIENCE, () -> timedOut(sentAt));
    home.signalling().register(talkgroup, EXPIRES, answer -> answered(thisAttempt, answer));
  }

  /** Registers now, out of turn, unless a request is under way. */
  void check() {
    if (!pending) {
      renew();
    }
  }

  /** Whether the last request was answered, even if with a refusal. */
  boolean isAnswered() {
    return lastStatus != 0;
  }

  /** Returns whether the home may have it, so that it should be deregistered. */
  boolean close() {
    closed = true;
    alarm.cancel();
    return attempt > 0;
  }

  private void answered(int answeredAttempt, Answer answer) {
    if (closed) {
      return;
    }
    home.heard();
    if (answeredAttempt != attempt) {
      return;
    }
    pending = false;
    turns.settled(this);
    logChange(answer);
    if (answer.isSuccess()) {
      backoff.reset();
      alarm.set(refresh(answer.expires(), turns.book()), () -> turns.routine(this));
      registered.run();
    } else {
      home.host().dropped("registration-refused");
      alarm.set(backoff.next(), () -> turns.due(this));
    }
  }

  private void timedOut(long sentAt) {
    pending = false;
    lastStatus = 0;
    alarm.set(backoff.next(), () -> turns.due(this));
    home.unanswered(sentAt);
    turns.settled(this);
  }

  /** When to renew: as wanted, unless that is more than half of what was granted. */
  static Duration refresh(Duration granted, Duration wanted) {
    Duration half = granted.dividedBy(2);
    if (half.compareTo(wanted) >= 0) {
      return wanted;
    }
    return half.compareTo(LEAST_REFRESH) > 0 ? half : LEAST_REFRESH;
  }

  private void logChange(Answer answer) {
    if (answer.status() == lastStatus) {
      return;
    }
    lastStatus = answer.status();
    String system = home.host().systemName();
    if (answer.isSuccess()) {
      log.info("{}: {} is registered with {}", system, talkgroup, home.settings().home());
    } else {
      log.warn(
          "{}: {} refuses {} ({}) with {}. Its radios cannot be heard until that RFSS"
              + " allows the group for {}; still trying",
          system,
          home.settings().home(),
          talkgroup,
          talkgroup.user(home.settings().home()),
          answer.reason(),
          home.settings().rfss());
    }
  }
}
