package iwf.core.desk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.alert.AlertJournal.Trouble;
import iwf.core.alert.Answer;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Urgency;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Failures of the disk, of the far side, and of the gateway itself. */
class NothingLostTest extends DeskRig {
  private static final Alarm ON_EMS = Alarm.on(1, 7);
  private static final Alarm ON_FIRE = Alarm.on(2, 7);

  @Test
  void itIsDeliveredAtOnceAndAcknowledgedOnceStored() {
    diskHangs = true;
    alarm(ON_EMS);
    request(EMS, raising(BOB));
    List<String> early = seen();
    assertTrue(early.contains("notify bob on ems: medic alert=true"), early::toString);
    assertFalse(early.contains("done") || early.contains("200"), early::toString);
    diskHangs = false;
    heldWrites.forEach(Runnable::run);
    expect("state 7 INITIATED", "done", "200", "receipt bob on ems: alert=true");
  }

  @Test
  void whileTheDiskFailsItIsDeliveredButNotAcknowledged() {
    diskWorks = false;
    alarm(ON_EMS);
    expect(
        "state 7 CONFIRM_PENDING", "notify bob on ems: medic alert=true", "tone p25 ems", "failed");
    request(EMS, raising(BOB));
    expect("announce bob/999 on 1", "tone p25 ems", "NO_RESOURCES");
    assertTrue(troubles.contains(Trouble.NOT_STORED));
    diskWorks = true;
    after(30_000);
    assertEquals(2, storedAlerts.size());
    alarm(ON_EMS);
    expect("state 7 INITIATED", "done");
  }

  @Test
  void aStormCostsAFewWrites() {
    diskHangs = true;
    for (int unit = 1001; unit <= 3000; unit++) {
      alarm(Alarm.on(2, unit));
      after(1);
    }
    diskHangs = false;
    heldWrites.forEach(Runnable::run);
    assertEquals(2000, Collections.frequency(seen(), "done"));
    assertEquals(List.of(2000, 2), List.of(storedAlerts.size(), writes));
  }

  @Test
  void itArrivesWhenTheServerReturnsEvenAfterARestart() {
    far = line -> line.startsWith("request") ? DOWN : Answer.DELIVERED;
    alarm(ON_FIRE.withLocation(HERE));
    assertTrue(seen().contains("tone p25 fire"));
    restart();
    after(100_000);
    assertFalse(seen().contains("tone p25 fire"));
    assertEquals(1, pending);
    far = line -> Answer.DELIVERED;
    desk.serverUp("mcptt");
    expect("request fire: medic alert=true here", "state 7 INITIATED");
    restart();
    expect("state 7 INITIATED");
  }

  @Test
  void anAdapterThatNeverAnswersIsAskedAgain() {
    far = line -> line.startsWith("announce") ? null : Answer.DELIVERED;
    request(EMS, raising(BOB));
    seen();
    after(Courier.ADAPTER_PATIENCE.toMillis() + 1000);
    expect("announce bob/999 on 1");
  }

  @Test
  void aToneIsPlayedWhenTheLinkReturnsUnlessTheAlertIsOver() {
    far = line -> DOWN;
    desk.raise(EMS, BOB, null, null);
    after(100_000);
    seen();
    desk.linkChanged("p25", true);
    expect("tone p25 ems");
    desk.cancel(EMS, BOB, BOB);
    after(100_000);
    expectOf("tone");
  }

  @Test
  void aCancellationWaitsForItsAlertAndSurvivesARestart() {
    far = line -> line.startsWith("notify") ? null : Answer.DELIVERED;
    alarm(ON_EMS);
    seen();
    cancelAlarm(ON_EMS, 7);
    after(1000);
    expectOf("notify");
    far = line -> DOWN;
    unanswered.get(0).accept(Answer.DELIVERED);
    expect("notify bob on ems: medic alert=false");
    far = line -> Answer.DELIVERED;
    restart();
    expect("notify bob on ems: medic alert=false");
    assertEquals(Map.of(), storedDeliveries);
  }

  @Test
  void aCancellationForTheServerSurvivesARestart() {
    alarm(ON_FIRE);
    seen();
    far = line -> DOWN;
    cancelAlarm(ON_FIRE, 7);
    seen();
    far = line -> Answer.DELIVERED;
    restart();
    expect("request fire: medic alert=false", "state 7 CANCEL_PENDING", "state 7 NO_ALERT");
  }

  @Test
  void aRaiseAfterACancelIsANewAlertAndTheLastWord() {
    alarm(ON_FIRE);
    seen();
    far = line -> line.startsWith("request") ? null : Answer.DELIVERED;
    cancelAlarm(ON_FIRE, 7);
    seen();
    alarm(ON_FIRE);
    expect("tone p25 fire", "state 7 CONFIRM_PENDING", "done");
    far = line -> Answer.DELIVERED;
    unanswered.get(0).accept(Answer.DELIVERED);
    expect("request fire: medic alert=true", "state 7 INITIATED");
  }

  @Test
  void repeatsMakeOneAlertUnlessTheyTellMoreOrComeMuchLater() {
    alarm(ON_FIRE);
    alarm(ON_FIRE);
    expectOf("request", "request fire: medic alert=true");
    alarm(ON_FIRE.withLocation(HERE));
    expect(
        "request fire: medic alert=true here",
        "state 7 CONFIRM_PENDING",
        "done",
        "state 7 INITIATED");
    after(119_000);
    alarm(ON_FIRE.withLocation(NEAR));
    expect("state 7 INITIATED", "done");
    after(1000);
    alarm(ON_FIRE);
    expect(
        "request fire: medic alert=true near",
        "tone p25 fire",
        "state 7 CONFIRM_PENDING",
        "done",
        "state 7 INITIATED");
    alarm(ON_FIRE.withLocation(FAR));
    expectOf("request", "request fire: medic alert=true far");
    assertEquals(1, active);
  }

  @Test
  void aPhoneThatRefusedIsToldWhenItsServerOrItComesBack() {
    far = line -> line.startsWith("notify") ? REFUSED : Answer.DELIVERED;
    alarm(ON_EMS);
    after(600_000);
    expectOf("notify", "notify bob on ems: medic alert=true");
    far = line -> STRANGER;
    desk.serverUp("mcptt");
    after(600_000);
    assertEquals(Deliveries.MAX_TIMES_A_STRANGER, seen().size());
  }

  @Test
  void whatHasLeftTheSettingsIsReportedAndKept() {
    far = line -> DOWN;
    request(EMS, raising(ALICE));
    desk.conditionChanged(
        EMS, Condition.NORMAL.declaredBy(BOB, Urgency.EMERGENCY), BOB, Indicators.NONE, List.of());
    seen();
    groups.remove(0);
    far = line -> Answer.DELIVERED;
    restart();
    expect("notify bob on ems: alice alert=true");
    assertEquals(Collections.nCopies(4, Trouble.STRANDED), troubles);
    assertEquals(
        List.of(1, 3, 1),
        List.of(storedAlerts.size(), storedDeliveries.size(), storedConditions.size()));
    request(EMS, cancelling(ALICE, ALICE));
    expectOf("notify", "notify bob on ems: alice alert=false");
  }

  @Test
  void beyondItsBoundItRefusesAndForgetsNothing() {
    for (int unit = 1; unit <= Alerts.MAX_ALERTS; unit++) {
      desk.raise(ENGINE, theirs("user" + unit), null, null);
    }
    alarm(ON_EMS);
    expect("failed", "state 7 NO_ALERT");
    assertEquals(Alerts.MAX_ALERTS, storedAlerts.size());
  }

  /** The restart lost the cancellation that Bob had, so he must be told of the new alarm. */
  @Test
  void theFirstRepeatAfterARestartIsSentAgainHoweverRecentTheLastDelivery() {
    far = line -> line.startsWith("tone") ? DOWN : Answer.DELIVERED;
    alarm(ON_EMS);
    seen();
    diskHangs = true;
    cancelAlarm(ON_EMS, 7);
    expectOf("notify", "notify bob on ems: medic alert=false");

    diskHangs = false;
    far = line -> Answer.DELIVERED;
    restart();
    expectOf("tone", "tone p25 ems");
    alarm(ON_EMS);
    expectOf("notify", "notify bob on ems: medic alert=true");
  }
}
