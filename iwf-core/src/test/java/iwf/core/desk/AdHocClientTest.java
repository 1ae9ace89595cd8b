package iwf.core.desk;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertMessage.Participants;
import iwf.core.alert.AlertMessage.Receipt;
import iwf.core.alert.Answer;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Alarm;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A radio's client, and its participating function (TS 24.379 12.1a.1, 12.1a.2, G.5a). */
class AdHocClientTest extends DeskRig {
  private static final Alarm ALARM = Alarm.adHoc("police", 7);
  private static final McpttId INCIDENT = theirs("incident");
  private static final Particulars AD_HOC = Particulars.adHoc("crew", "");

  private void serverControls() {
    adHocDomain = "mcptt";
    restart();
  }

  private void receipt(boolean alert) {
    receive(
        new Receipt(
            MEDIC, INCIDENT, Directory.clientIdOf(MEDIC), true, Indicators.NONE.withAlert(alert)));
  }

  private void initiated() {
    serverControls();
    alarm(ALARM);
    after(0);
    receipt(true);
    seen();
  }

  @Test
  void underOurControlItPassesThroughAllFourStates() {
    alarm(ALARM);
    expectOf("state", "state 7 CONFIRM_PENDING", "state 7 INITIATED");
    cancelAlarm(ALARM, 7);
    expect(
        "state 7 CANCEL_PENDING",
        "notify carol on adhoc: medic alert=false",
        "dissolve adhoc",
        "state 7 NO_ALERT",
        "done");
  }

  @Test
  void aRadioThatMayNotIsToldSoAndOneOutsideTheRosterGoesThrough() {
    user(ours("trainee"), Map.of("ws", 9), "new");
    restart();
    alarm(Alarm.adHoc("police", 9));
    expect("failed", "state 9 NO_ALERT");
    alarm(Alarm.adHoc("police", 4242));
    expectOf("notify", "notify carol on adhoc: 4242.ws alert=true");
    alarm(Alarm.adHoc("police", 8));
    seen();
    cancelAlarm(Alarm.adHoc("police", 8), 8);
    expect("failed", "state 8 INITIATED");
  }

  @Test
  void theReceiptNamesTheGroupAndEndsTheCancellation() {
    initiated();
    cancelAlarm(ALARM, 7);
    expect("request incident: medic alert=false", "state 7 CANCEL_PENDING", "done");
    receipt(false);
    expect("200", "state 7 NO_ALERT");
  }

  @Test
  void aReceiptOrARefusalMaySayThatTheAlertStands() {
    initiated();
    cancelAlarm(ALARM, 7);
    seen();
    receipt(true);
    after(60_000);
    expect("200", "state 7 INITIATED");
    for (Answer answer : List.of(DENIED, REFUSED)) {
      far = line -> answer;
      cancelAlarm(ALARM, 7);
      expectOf("state", "state 7 CANCEL_PENDING", "state 7 INITIATED");
    }
  }

  @Test
  void withNoReceiptOfItsOwnThe200IsEnough() {
    initiated();
    cancelAlarm(ALARM, 7);
    seen();
    receive(new Receipt(MEDIC, INCIDENT, "another client", true, Indicators.NONE.withAlert(true)));
    after(AlertClient.RECEIPT_PATIENCE.toMillis());
    expect("200", "state 7 NO_ALERT");
  }

  @Test
  void itKeepsTryingAfterAFailureButNotAfterARefusal() {
    serverControls();
    far = line -> DOWN;
    alarm(ALARM);
    after(600_000);
    expectOf("state", "state 7 CONFIRM_PENDING");
    far = line -> REFUSED;
    after(600_000);
    expect("request adhoc: medic alert=true", "state 7 NO_ALERT");
    assertEquals(0, active);
  }

  @Test
  void anotherUsersCancellationReturnsItToNoAlert() {
    initiated();
    receive(new Notification(LADDER, INCIDENT, News.raising(MEDIC, null, AD_HOC)));
    expect("announce medic/7 to 8", "200");
    receive(new Participants(MEDIC, INCIDENT, List.of(MEDIC, BOB), List.of(BOB)));
    expect("logged [bob]", "200");
    receive(new Notification(MEDIC, INCIDENT, News.cancelling(MEDIC, CHIEF, AD_HOC)));
    expect("withdraw medic/7 to 8", "state 7 NO_ALERT", "200");
  }

  @Test
  void cancellingAnothersAlertChangesNoStateOfItsOwn() {
    receive(new Notification(MEDIC, INCIDENT, News.raising(ALICE, null, AD_HOC)));
    seen();
    cancelAlarm(Alarm.adHoc("crew", 901), 7);
    expect("request incident: medic alert=false of alice", "withdraw alice/901 to 7", "done");
    receipt(false);
    assertEquals(0, active);
  }

  @Test
  void eachRadioIsToldAndUntoldByItself() {
    for (McpttId user : List.of(MEDIC, LADDER, ours("nobody"))) {
      receive(new Notification(user, INCIDENT, News.raising(ALICE, HERE, AD_HOC)));
    }
    expect(
        "announce alice/901 to 7 here",
        "announce alice/901 to 8 here",
        "200",
        "200",
        "CALLEE_NOT_FOUND");
    receive(new Notification(MEDIC, INCIDENT, News.cancelling(ALICE, ALICE, AD_HOC)));
    expect("withdraw alice/901 to 7", "200");
    receive(new Notification(LADDER, INCIDENT, News.cancelling(ALICE, ALICE, AD_HOC)));
    expect("withdraw alice/901 to 8", "200");
    assertEquals(0, active);
  }

  @Test
  void oneForTheGatewayGoesToTheRadiosBehindIt() {
    receive(new Notification(IWF, INCIDENT, News.raising(ALICE, null, AD_HOC)));
    expect("announce alice/901 on 2", "tone p25 fire", "200");
  }

  @Test
  void aRequestOfAUserOfOursIsPassedToTheControllingFunction() {
    serverControls();
    request(null, News.raising(MEDIC, HERE, AD_HOC));
    expect("request adhoc: medic alert=true here", "200");
  }

  @Test
  void oneThatNamesNoGroupStillReachesTheRadio() {
    request(MEDIC, News.raising(CAROL, null, Particulars.adHoc("", "")));
    expect("announce carol/999 to 7", "200");
  }

  @Test
  void aReceiptForNobodyIsRefused() {
    receive(new Receipt(ours("nobody"), INCIDENT, null, true, Indicators.NONE.withAlert(true)));
    expect("CALLEE_NOT_FOUND");
  }
}
