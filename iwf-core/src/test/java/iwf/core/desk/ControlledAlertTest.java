package iwf.core.desk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.alert.AlertJournal;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.Answer;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.emergency.Condition;
import iwf.core.group.Formation;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Alerts on a group of ours (TS 24.379 12.1.3), and those for one user. */
class ControlledAlertTest extends DeskRig {
  private static final Condition EMERGENCY = Condition.NORMAL.declaredBy(ALICE, Urgency.EMERGENCY);

  private void aliceRaises() {
    request(EMS, raising(ALICE));
    seen();
  }

  @Test
  void reachesAffiliatedPhonesAndEverySystemsRadios() {
    request(EMS, News.raising(ALICE, HERE, Particulars.of(Particulars.Scope.GROUP)));
    expect(
        "notify bob on ems: alice alert=true here",
        "announce alice/901 on 1 here",
        "tone p25 ems",
        "200",
        "receipt alice on ems: alert=true");
    assertEquals("County", ((Notification) messages.get(0)).news().particulars().organization());
    assertTrue(whereabouts.isAffiliated(EMS, ALICE));
    assertEquals(List.of(1, 0), List.of(active, pending));
  }

  @Test
  void refusesWhatItMust() {
    request(EMS, raising(MUTE));
    request(EMS, raising(theirs("stranger")));
    request(TEMPLATE, raising(ALICE));
    request(ours("nothing"), raising(ALICE));
    request(EMS, raising(ours("nobody")));
    request(EMS, raising(ALICE).with(Indicators.NONE.withEmergency(true)));
    request(EMS, cancelling(theirs("stranger"), theirs("stranger")));
    expectOf(
        "",
        "URGENCY_NOT_ALLOWED alert=false",
        "NOT_AFFILIATED",
        "ALERT_ON_PRECONFIGURED_GROUP",
        "UNKNOWN_GROUP",
        "UNKNOWN_USER",
        "INVALID_INDICATORS",
        "NOT_AFFILIATED");
    assertEquals(0, active);
  }

  @Test
  void aRadiosAlarmIsNotShownToItsOwnSystem() {
    alarm(Alarm.on(1, 7));
    expect(
        "state 7 CONFIRM_PENDING",
        "notify bob on ems: medic alert=true",
        "tone p25 ems",
        "state 7 INITIATED",
        "done");
    cancelAlarm(Alarm.on(1, 7), 7);
    expect(
        "state 7 CANCEL_PENDING",
        "notify bob on ems: medic alert=false",
        "state 7 NO_ALERT",
        "done");
    assertTrue(storedAlerts.isEmpty() && storedDeliveries.isEmpty());
  }

  @Test
  void aRadioOutsideTheRosterOrWithNoIdGoesThrough() {
    alarm(Alarm.on(1, 4242));
    alarm(Alarm.on(1, Talker.UNKNOWN_UNIT));
    expectOf("notify", "notify bob on ems: 4242.ws alert=true", "notify bob on ems: ws alert=true");
  }

  @Test
  void anAlarmOnATalkgroupThatNoGroupHasFailsLoudly() {
    alarm(Alarm.on(77, 7));
    expect("failed", "state 7 NO_ALERT");
    assertEquals(List.of(AlertJournal.Trouble.NO_GROUP), troubles);
  }

  @Test
  void anEmergencyCallRaisesOneAlert() {
    desk.raise(EMS, ENGINE, "p25", null);
    desk.raise(EMS, ENGINE, "p25", null);
    expect("notify bob on ems: engine alert=true", "announce engine/999 on 1");
    desk.cancel(EMS, ENGINE, ENGINE);
    expect("notify bob on ems: engine alert=false", "withdraw engine/999 on 1");
  }

  @Test
  void thoseWhoAffiliateLaterAreToldAndSoIsTheCancellation() {
    aliceRaises();
    desk.affiliation(EMS, CAROL, true);
    desk.affiliation(EMS, MEDIC, true);
    desk.affiliation(FIRE, LADDER, true);
    desk.heard(EMS, ENGINE);
    expect("notify carol on ems: alice alert=true", "announce alice/901 on 1 to 7");
    desk.affiliation(EMS, CAROL, false);
    request(EMS, cancelling(ALICE, ALICE));
    expect(
        "notify bob on ems: alice alert=false",
        "notify carol on ems: alice alert=false",
        "withdraw alice/901 on 1",
        "withdraw alice/901 on 1 to 7",
        "200",
        "receipt alice on ems: alert=false");
    desk.affiliation(EMS, CHIEF, true);
    expect();
  }

  @Test
  void onlyOneWhoMayCancelsAnothersAlert() {
    aliceRaises();
    request(EMS, cancelling(ALICE, BOB));
    cancelAlarm(Alarm.on(1, 901), 7);
    expect("URGENCY_NOT_ALLOWED alert=true", "failed");
    request(EMS, cancelling(BOB, BOB));
    expect("200", "receipt bob on ems: alert=false");
    after(Duration.ofDays(30).toMillis());
    assertEquals(1, active);

    request(EMS, cancelling(ALICE, CHIEF));
    expectOf(
        "notify",
        "notify bob on ems: chief alert=false of alice",
        "notify alice on ems: chief alert=false of alice");
    assertEquals(0, active);
  }

  @Test
  void aMessageEndsTheGroupsEmergencyOnlyFromOneWhoMay() {
    desk.conditionChanged(
        EMS, EMERGENCY, ALICE, Indicators.declaring(Urgency.EMERGENCY), List.of(BOB));
    expect("notify bob on ems: alice emergency=true");
    Indicators over = Indicators.NONE.withEmergency(false);
    request(EMS, raising(BOB).with(over));
    expect("URGENCY_NOT_ALLOWED emergency=true");
    request(EMS, raising(BOB).with(over.withAlert(false)));
    expect(
        "200",
        "receipt bob on ems: alert=false emergency=true",
        "indicated ems: bob emergency=false");
    request(EMS, raising(CHIEF).with(over));
    expect("indicated ems: chief emergency=false", "200", "receipt chief on ems: emergency=false");
  }

  @Test
  void aMessageEndsImminentPeril() {
    Condition peril = Condition.NORMAL.declaredBy(ALICE, Urgency.IMMINENT_PERIL);
    desk.conditionChanged(EMS, peril, ALICE, Indicators.NONE, List.of());
    request(EMS, raising(ALICE).with(Indicators.NONE.withImminentPeril(false)));
    expect("indicated ems: alice peril=false", "200", "receipt alice on ems: peril=false");
  }

  @Test
  void aConditionSurvivesAndOldNewsOfItIsNeverTheLastWord() {
    far = line -> DOWN;
    desk.conditionChanged(
        EMS, EMERGENCY, ALICE, Indicators.declaring(Urgency.EMERGENCY), List.of(BOB));
    after(0);
    restart();
    expect("restore ems EMERGENCY [alice]", "notify bob on ems: alice emergency=true");
    far = line -> Answer.DELIVERED;
    desk.conditionChanged(
        EMS, Condition.NORMAL, CHIEF, Indicators.cancelling(Urgency.EMERGENCY), List.of());
    after(60_000);
    expect("notify bob on ems: chief emergency=false");
    restart();
    expect();
  }

  @Test
  void anAlertOnARegroupedGroupOrOnItsRegroupGoesThrough() {
    McpttId regroup = ours("regroup");
    temporaries.form(
        new Formation(regroup, TEMPLATE, List.of(Member.plain(CAROL)), List.of(EMS), Map.of()));
    temporaries.regroup(EMS, regroup);
    request(EMS, raising(ALICE));
    expectOf("notify", "notify bob on ems: alice alert=true");
    request(regroup, raising(BOB));
    expect(
        "notify alice on regroup: bob alert=true",
        "notify carol on regroup: bob alert=true",
        "announce bob/999 on 1",
        "tone p25 ems",
        "200",
        "receipt bob on regroup: alert=true");

    temporaries.regroup(EMS, null);
    temporaries.dissolve(regroup);
    user(ours("boss"), Map.of("ws", 9), "command", Permission.CANCEL_EMERGENCY);
    restart();
    cancelAlarm(Alarm.on(1, 999), 9);
    expectOf("withdraw", "withdraw bob/999 on 1");
  }

  @Test
  void aPrivateCallsAlertGoesToTheOtherPartyAlone() {
    desk.raise(ALICE, ENGINE, "p25", HERE);
    desk.raise(MEDIC, ALICE, null, null);
    desk.raise(ENGINE, BOB, null, null);
    expect("notify alice on -: engine alert=true here", "announce alice/901 to 7");
    desk.cancel(ALICE, ENGINE, ENGINE);
    desk.cancel(MEDIC, ALICE, ALICE);
    desk.cancel(ENGINE, BOB, BOB);
    expect("notify alice on -: engine alert=false", "withdraw alice/901 to 7");
    assertEquals(0, active);
  }

  @Test
  void aMessageForOneRadiosUserGoesToThatRadio() {
    request(MEDIC, raising(ALICE));
    expect("announce alice/901 to 7", "200");
    request(MEDIC, cancelling(ALICE, ALICE));
    expect("withdraw alice/901 to 7", "200");
  }
}
