package iwf.lmr.p25;

import iwf.lmr.p25.Signalling.Answer;
import iwf.lmr.p25.wire.Party;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One unit's registration. It says when it is due, and {@link Units} gives it its turn. */
final class UnitRegistration {
  /** What became of a REGISTER. */
  enum Result {
    REGISTERED,
    REFUSED,
    UNANSWERED
  }

  /** Whoever paces the registrations. */
  interface Turns {
    void due(UnitRegistration registration);

    void sent(UnitRegistration registration);
  }

  private static final Logger log = LoggerFactory.getLogger(UnitRegistration.class);

  private static final Duration FIRST_RETRY = Duration.ofSeconds(2);

  /** Between two tries, and between two renewals: the last resort after an unseen restart. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(15);

  private final Home home;
  private final Party unit;
  private final Turns turns;
  private final Alarm alarm;
  private final List<Consumer<Result>> waiting = new ArrayList<>(0); // calls, for 4 s at most
  private final Backoff backoff = new Backoff(FIRST_RETRY, LONGEST_WAIT);
  private int attempt;
  private int lastStatus;
  private boolean pending;
  private boolean registered;
  private boolean closed;

  UnitRegistration(Home home, int unit, Turns turns) {
    this.home = home;
    this.unit = Party.unit(unit);
    this.turns = turns;
    this.alarm = new Alarm(home.host());
  }

  Party unit() {
    return unit;
  }

  boolean isRegistered() {
    return registered;
  }

  boolean isPending() {
    return pending;
  }

  /** Whether it was refused, and is waiting out its back-off. */
  boolean isBackingOff() {
    return lastStatus >= 300 && alarm.isSet();
  }

  /** The home no longer has it. */
  void forget() {
    registered = false;
  }

  /** For a caller, who does not wait for a turn. The result may be given at once. */
  void whenRegistered(Consumer<Result> then) {
    if (registered) {
      then.accept(Result.REGISTERED);
    } else {
      waiting.add(then);
      renew();
    }
  }

  /** Registers now, unless a request is under way. */
  void renew() {
    turns.sent(this);
    if (pending) {
      return;
    }
    int thisAttempt = ++attempt;
    pending = true;
    alarm.set(Registration.PATIENCE, this::timedOut);
    home.signalling().register(unit, Registration.EXPIRES, answer -> answered(thisAttempt, answer));
  }

  /** Returns whether the home may have it, so that it should be deregistered. */
  boolean close() {
    closed = true;
    alarm.cancel();
    return attempt > 0 && (pending || lastStatus < 300);
  }

  private void answered(int answeredAttempt, Answer answer) {
    if (closed) {
      return;
    }
    home.heard();
    if (answeredAttempt != attempt) {
      return;
    }
    logChange(answer);
    registered = answer.isSuccess();
    if (registered) {
      backoff.reset();
      settle(Result.REGISTERED, Registration.refresh(answer.expires(), LONGEST_WAIT));
    } else {
      home.host().dropped("unit-registration-refused");
      settle(Result.REFUSED, backoff.next());
    }
  }

  private void timedOut() {
    lastStatus = 0;
    home.host().dropped("unit-registration-unanswered");
    settle(Result.UNANSWERED, backoff.next());
  }

  private void settle(Result result, Duration untilDue) {
    pending = false;
    alarm.set(untilDue, () -> turns.due(this));
    List<Consumer<Result>> told = List.copyOf(waiting);
    waiting.clear();
    told.forEach(each -> each.accept(result));
  }

  private void logChange(Answer answer) {
    String system = home.host().systemName();
    IssiSettings settings = home.settings();
    if (!answer.isSuccess() && answer.status() != lastStatus) {
      log.warn(
          "{}: {} refuses {} ({}) with {}. It has no private calls until that RFSS allows the unit"
              + " for {}; still trying",
          system,
          settings.home(),
          unit,
          unit.user(settings.home()),
          answer.reason(),
          settings.rfss());
    } else if (answer.isSuccess() && lastStatus >= 300) {
      log.info("{}: {} is now registered with {}", system, unit, settings.home());
    }
    lastStatus = answer.status();
  }
}
