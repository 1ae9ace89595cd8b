package iwf.core.desk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.Answer;
import iwf.core.alert.News;
import iwf.core.directory.Subscribers;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Urgency;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Alerts on a group of an MCPTT system. */
class ParticipatingAlertTest extends DeskRig {
  private static final Alarm ALARM = Alarm.on(2, 7);

  private void serverSays(Function<String, Answer> answer) {
    far = line -> line.startsWith("request") ? answer.apply(line) : Answer.DELIVERED;
  }

  @Test
  void aRadiosAlarmGoesToTheControllingFunctionAndItsEchoToNobody() {
    alarm(ALARM.withLocation(HERE));
    expect(
        "request fire: medic alert=true here",
        "tone p25 fire",
        "state 7 CONFIRM_PENDING",
        "done",
        "state 7 INITIATED");
    receive(new Notification(IWF, FIRE, raising(MEDIC)));
    expect("200");
    cancelAlarm(ALARM, 7);
    expect("request fire: medic alert=false", "state 7 CANCEL_PENDING", "done", "state 7 NO_ALERT");

    receive(new Notification(IWF, FIRE, raising(MEDIC)));
    expect("200");
    alarm(ALARM);
    receive(new Notification(IWF, FIRE, cancelling(MEDIC, MEDIC)));
    assertEquals(1, active, "a late echo revives nothing, and ends nothing");
  }

  @Test
  void itsNotificationsReachEachSystemOnce() {
    receive(new Notification(IWF, FIRE, raising(ALICE)));
    receive(new Notification(MEDIC, FIRE, raising(ALICE)));
    request(FIRE, raising(ALICE));
    expect("announce alice/901 on 2", "tone p25 fire", "200", "200", "200");
    News over = cancelling(ALICE, BOB);
    receive(new Notification(IWF, FIRE, over.with(over.indicators().withEmergency(false))));
    expect(
        "withdraw alice/901 on 2",
        "indicated fire: bob alert=false emergency=false of alice",
        "200");
  }

  @Test
  void aDispatcherCancelsARadiosAlarmAndTheRadioIsToldWhenItsLinkReturns() {
    alarm(ALARM);
    seen();
    desk.linkChanged("ws", false);
    receive(new Notification(IWF, FIRE, cancelling(MEDIC, CHIEF)));
    expect("200", "state 7 NO_ALERT");
    desk.linkChanged("ws", true);
    expect("state 7 NO_ALERT");
  }

  @Test
  void aServerThatDoesNotKnowTheRadioGetsTheGatewaysIdentity() {
    serverSays(line -> line.contains("fire: medic") ? STRANGER : Answer.DELIVERED);
    alarm(ALARM);
    after(60_000);
    cancelAlarm(ALARM, 7);
    expectOf(
        "request",
        "request fire: medic alert=true",
        "request fire: iwf alert=true of medic",
        "request fire: iwf alert=false");
  }

  @Test
  void aServerThatKnowsNobodyYetIsAskedUntilItDoes() {
    serverSays(line -> STRANGER);
    alarm(ALARM);
    after(3_600_000);
    assertFalse(seen().contains("state 7 INITIATED"));
    serverSays(line -> Answer.DELIVERED);
    after(30_000);
    expectOf("state", "state 7 INITIATED");
  }

  @Test
  void underTheGatewaysIdentityOneRadiosCancelLeavesAnothersAlert() {
    wantGatewayIdentity = Set.of("county");
    restart();
    alarm(ALARM);
    alarm(Alarm.on(2, 8));
    expectOf(
        "request",
        "request fire: iwf alert=true of medic",
        "request fire: iwf alert=true of ladder");
    cancelAlarm(ALARM, 7);
    expect("state 7 CANCEL_PENDING", "done", "state 7 NO_ALERT");
    receive(new Notification(IWF, FIRE, cancelling(IWF, CHIEF)));
    expect("200", "state 8 NO_ALERT");
  }

  @Test
  void whereOnlySomeHaveAccountsTheRestShareTheGatewaysAlert() {
    subscribers = Map.of(FIRE.domain(), new Subscribers(IWF, Set.of(ENGINE)));
    restart();
    alarm(ALARM);
    alarm(Alarm.on(2, 8));
    desk.raise(FIRE, ENGINE, "p25", null);
    expectOf(
        "request",
        "request fire: iwf alert=true of medic",
        "request fire: iwf alert=true of ladder",
        "request fire: engine alert=true");
    cancelAlarm(ALARM, 7);
    expectOf("request");
    cancelAlarm(Alarm.on(2, 8), 8);
    expectOf("request", "request fire: iwf alert=false");
  }

  @Test
  void anAlertIsTriedAgainOnlyAsIdentitiesThatHaveAccounts() {
    subscribers = Map.of(FIRE.domain(), new Subscribers(IWF, Set.of(MEDIC)));
    restart();
    serverSays(line -> STRANGER);
    alarm(ALARM);
    alarm(Alarm.on(2, 8));
    expectOf("request", "request fire: medic alert=true", "request fire: iwf alert=true of ladder");
    serverSays(line -> Answer.DELIVERED);
    after(1_000);
    assertEquals(
        Set.of("request fire: iwf alert=true of medic", "request fire: iwf alert=true of ladder"),
        seen().stream().filter(line -> line.startsWith("request")).collect(Collectors.toSet()));
  }

  @Test
  void aDeniedAlarmIsToldSoAndStaysWithTheOtherRadios() {
    serverSays(line -> DENIED);
    alarm(ALARM);
    after(600_000);
    expect(
        "request fire: medic alert=true",
        "tone p25 fire",
        "state 7 CONFIRM_PENDING",
        "done",
        "state 7 NO_ALERT");
    assertEquals(1, active);
    serverSays(line -> Answer.DELIVERED);
    alarm(ALARM);
    expectOf("state", "state 7 CONFIRM_PENDING", "state 7 INITIATED");
  }

  @Test
  void aDeniedCancellationShowsTheAlertAgain() {
    desk.raise(FIRE, ENGINE, "p25", null);
    seen();
    serverSays(line -> DENIED);
    desk.cancel(FIRE, ENGINE, ENGINE);
    expect(
        "request fire: engine alert=false", "withdraw engine/999 on 2", "announce engine/999 on 2");
    assertEquals(1, active);
  }

  @Test
  void aServerThatHasForgottenTheAlertDoesNotKeepItAlive() {
    alarm(ALARM);
    seen();
    serverSays(line -> REFUSED);
    cancelAlarm(ALARM, 7);
    expectOf("state", "state 7 CANCEL_PENDING", "state 7 NO_ALERT");
  }

  @Test
  void aRequestToEndTheGroupsEmergencyIsNotRepeatedForEver() {
    serverSays(line -> DOWN);
    desk.requestCancel(FIRE, ENGINE, Urgency.EMERGENCY);
    after(3_600_000);
    assertEquals(
        Collections.nCopies(Note.MAX_ATTEMPTS, "request fire: engine emergency=false"), seen());
  }

  @Test
  void aRequestOfAUserOfOursIsPassedOn() {
    request(FIRE, raising(MEDIC));
    expectOf("request", "request fire: medic alert=true");
    request(FIRE, raising(MEDIC).with(Indicators.NONE.withEmergency(false).withAlert(false)));
    expectOf("request", "request fire: medic emergency=false", "request fire: medic alert=false");
  }

  @Test
  void refusesANotificationThatItCannotDeliver() {
    receive(new Notification(ours("nobody"), theirs("other"), raising(ALICE)));
    receive(new Notification(IWF, EMS, raising(ALICE)));
    expectOf("", "CALLEE_NOT_FOUND", "FOCUS_ALREADY_ASSIGNED");
  }
}
