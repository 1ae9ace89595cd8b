package iwf.server.meters;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertJournal;
import iwf.core.alert.AlertJournal.Trouble;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.Answer;
import iwf.core.alert.Delivery;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Alarms;
import iwf.server.history.AlertTracer;
import iwf.server.logs.CallLog;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Puts every step of an alert into the log and the metrics. */
public final class AlertLog implements AlertJournal {
  private static final Logger log = LoggerFactory.getLogger(AlertLog.class);

  /** Of a delivery that keeps failing, the first attempt is logged, and then one in so many. */
  private static final int LOGGED_FAILURES = 10;

  private final Meters meters;
  private final AlertTracer tracer;
  private final AtomicInteger active;
  private final AtomicInteger pending;

  public AlertLog(Meters meters) {
    this.meters = meters;
    this.tracer = meters.records().alerts();
    this.active = meters.alertsActive();
    this.pending = meters.alertDeliveriesPending();
  }

  @Override
  public void raised(Alert alert, int recipients) {
    meters.alertEvent("raised");
    meters.show(new Sighting.AlertStands(alert, true));
    Alert.Origin origin = alert.origin();
    log.atWarn()
        .addKeyValue(CallLog.CALL, tracer.raised(alert, recipients))
        .log(
            "{} is raised{}{}, at {}. Recipients: {}",
            alert.subject(),
            origin == null ? "" : " on " + origin.system(),
            alert.isAdHoc() ? ", ad hoc for '" + oneLine(alert.particulars().criteria()) + "'" : "",
            where(alert),
            recipients);
  }

  @Override
  public void repeated(Alert alert, boolean sentAgain) {
    meters.alertEvent("repeated");
    meters.show(new Sighting.AlertStands(alert, false));
    log.atLevel(sentAgain ? Level.INFO : Level.DEBUG)
        .log(
            "{} is repeated{}, at {}",
            alert.subject(),
            sentAgain ? " and sent again" : "",
            where(alert));
  }

  @Override
  public void stands(Alert alert) {
    meters.show(new Sighting.AlertStands(alert, false));
    log.info(
        "{} stands: {}{}",
        alert.subject(),
        alert.state() == Alarms.State.NO_ALERT
            ? "refused by its controlling function"
            : Meters.label(alert.state()),
        alert.isAdHoc() ? ". Users: " + alert.addressees().all().size() : "");
  }

  @Override
  public void ended(Alert alert, McpttId by) {
    meters.alertEvent("ended");
    tracer.ended(alert.subject(), by);
    meters.show(new Sighting.AlertEnded(alert));
    log.info("{} is ended by {}", alert.subject(), by);
  }

  @Override
  public void refused(@Nullable McpttId target, McpttId user, Refusal refusal) {
    meters.drops("alerts").accept(Meters.label(refusal));
    log.warn(
        "{}a request of {} about an emergency is refused: {}",
        target == null ? "" : target + ": ",
        user,
        Meters.label(refusal));
  }

  @Override
  public void attempted(Object errand, Answer answer, int attempts, boolean last) {
    meters.alertAttempt(answer.verdict());
    if (errand instanceof Delivery.Errand delivery && (last || attempts % LOGGED_FAILURES == 1)) {
      tracer.attempted(delivery.key(), delivery.isAlert(), answer, attempts);
    }
    if (answer.is(Answer.Verdict.DELIVERED)) {
      log.info("{} is delivered", errand);
    } else if (last) {
      meters.drops("alerts").accept("undelivered");
      log.warn("{} is not delivered, and waits no longer: {}", errand, answer.cause());
    } else if (attempts % LOGGED_FAILURES == 1) {
      log.warn("{} is not delivered yet, at attempt {}: {}", errand, attempts, answer.cause());
    }
  }

  @Override
  public void listed(AlertMessage.Participants lists) {
    log.info(
        "{}: {} is told of {} participants. Not acknowledged: {}",
        lists.group(),
        lists.addressee(),
        lists.all().size(),
        lists.unacknowledged());
  }

  @Override
  public void trouble(Trouble trouble, String about) {
    meters.alertEvent(Meters.label(trouble));
    String text = oneLine(about);
    switch (trouble) {
      case NO_GROUP -> log.error("{} reaches nobody: no group has that talkgroup", text);
      case CRITERION_IGNORED -> log.warn("{} cannot be judged, and is left out", text);
      case NOBODY_MATCHES -> log.warn("{} matches nobody, so stand-ins are told", text);
      case NOBODY_TO_TELL -> log.error("{} matches nobody, and nobody can stand in", text);
      case STRANDED -> log.warn("{}. It stays in the database", text);
      case NOT_STORED ->
          log.error("Alerts are delivered but not acknowledged: {} could not be stored", text);
    }
  }

  @Override
  public void alertsActive(int count) {
    active.set(count);
  }

  @Override
  public void deliveriesPending(int count) {
    pending.set(count);
  }

  private static Object where(Alert alert) {
    return alert.location() == null ? "an unknown location" : alert.location();
  }

  /** A user's text cannot forge a line of the log. */
  private static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }
}
