package iwf.core.desk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.alert.AlertJournal.Trouble;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.Answer;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The controlling function's part of an ad hoc group emergency alert (TS 24.379 12.1a.3). */
class AdHocControllingTest extends DeskRig {
  private static News adHoc(McpttId user, String criteria) {
    return News.raising(user, null, Particulars.adHoc(criteria, "roof collapse"));
  }

  private static News over(McpttId user, McpttId by) {
    return News.cancelling(user, by, Particulars.adHoc("", ""));
  }

  private static News withEmergencyOver(News news) {
    return news.with(news.indicators().withEmergency(false));
  }

  private McpttId group() {
    return formations.get(formations.size() - 1).id();
  }

  private McpttId raised(McpttId user, String criteria) {
    request(null, adHoc(user, criteria));
    after(5000);
    seen();
    return group();
  }

  private void declare(McpttId group, McpttId user) {
    desk.conditionChanged(
        group,
        Condition.NORMAL.declaredBy(user, Urgency.EMERGENCY),
        user,
        Indicators.NONE,
        List.of());
  }

  @Test
  void notifiesThenAnswersThenSendsTheReceipt() {
    request(null, adHoc(ALICE, "North"));
    expectOf(
        "",
        "form [alice, carol]",
        "notify carol on adhoc: alice alert=true",
        "200",
        "receipt alice on adhoc: alert=true");
    assertEquals(
        Particulars.adHoc("North", "roof collapse").withOrganization("County"),
        ((Notification) messages.get(0)).news().particulars());
    request(null, adHoc(ALICE, "North"));
    expect("200", "receipt alice on adhoc: alert=true");
  }

  @Test
  void refusesAUserWhoMayNotOrIsUnknown() {
    request(null, adHoc(CAROL, "medic"));
    request(null, adHoc(ours("nobody"), "medic"));
    expectOf("", "URGENCY_NOT_ALLOWED alert=false", "UNKNOWN_USER");
  }

  @ParameterizedTest
  @CsvSource({
    "sip:incident@lmr, true",
    "sip:incident@mcptt, false",
    "sip:ems@lmr, false",
    "sip:medic@lmr, false",
    "sip:12.ws@lmr, false",
    "sip:iwf@lmr, false"
  })
  void takesAProposedIdentityOnlyIfItIsFree(String proposed, boolean taken) {
    request(McpttId.of(proposed), adHoc(ALICE, "north"));
    assertEquals(taken, group().equals(McpttId.of(proposed)));
    assertEquals("lmr", group().domain());
    McpttId first = group();
    request(first, adHoc(BOB, "north"));
    assertNotEquals(first, group());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "medic | alice, bob",
        "' MEDIC , south,' | bob",
        "group:ems | bob",
        "Group:sip:ems@lmr, medic | bob",
        "alias:commander | carol",
        "alias:sip:commander@mcptt | carol",
        "within:100m | alice",
        "within:10.5 km | alice, bob",
        "within:11km, south | bob",
        "north, within:far, colour:red, group:nothing | alice, carol"
      })
  void allCriteriaThatCanBeReadMustHold(String criteria, String chosen) {
    whereabouts.located(ALICE, NEAR);
    whereabouts.located(BOB, FAR);
    request(null, News.raising(CHIEF, HERE, Particulars.adHoc(criteria, "")));
    expectOf("form", "form [chief, " + chosen + "]");
    assertEquals(criteria.contains("colour") ? 3 : 0, troubles.size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"astronaut", "", "within:1km", "colour:red"})
  void whenNobodyMatchesOverseersAndTheCallersGroupsStandIn(String criteria) {
    desk.affiliation(EMS, ALICE, true);
    request(null, adHoc(ALICE, criteria));
    expectOf(
        "notify",
        "notify chief on adhoc: alice alert=true",
        "notify bob on adhoc: alice alert=true");
    assertTrue(troubles.contains(Trouble.NOBODY_MATCHES));
  }

  @Test
  void withNobodyAtAllAPhoneIsRefusedAndARadioWaits() {
    users.removeIf(user -> user.id().equals(CHIEF));
    restart();
    request(null, adHoc(ALICE, "group:fire"));
    expect("NOBODY_AVAILABLE");
    alarm(Alarm.adHoc("group:fire", 7));
    expect("form [medic]", "state 7 CONFIRM_PENDING", "done");
    assertEquals(List.of(Trouble.NOBODY_TO_TELL, Trouble.NOBODY_TO_TELL), troubles);
    desk.affiliation(FIRE, LADDER, true);
    after(100);
    expect("announce medic/7 to 8", "form [medic, ladder]", "state 7 INITIATED");
  }

  @Test
  void radiosAreToldByUnitOrByAToneWhereTheyAre() {
    user(ours("base"), Map.of("fm", 1), "truck");
    group(ours("town"), Map.of("fm", 1), Map.of(), false);
    restart();
    request(null, adHoc(ALICE, "truck"));
    expectOf("tone", "tone p25 ems", "tone p25 fire", "tone fm town");
    assertEquals(Map.of("fm", Set.of(ours("town"))), formations.get(0).borrowed());
    desk.heard(FIRE, ENGINE);
    request(null, adHoc(BOB, "truck"));
    expect(
        "form [bob, ladder, engine, base]",
        "announce bob/999 to 8",
        "tone p25 fire",
        "tone fm town",
        "200",
        "receipt bob on adhoc: alert=true");
  }

  @Test
  void thoseWhoMayGetTheListsOnceForEachChange() {
    far = line -> line.startsWith("notify bob") ? null : Answer.DELIVERED;
    request(null, adHoc(CHIEF, "medic"));
    after(10_000);
    expectOf("lists", "lists chief: [chief, alice, bob] [bob]");
    unanswered.get(0).accept(Answer.DELIVERED);
    after(10_000);
    expect("lists chief: [chief, alice, bob] []");
    request(null, adHoc(ALICE, "command"));
    after(10_000);
    expectOf("lists", "lists chief: [alice, chief] []");
  }

  @Test
  void usersComeAndGoWithTheirAffiliations() {
    raised(CHIEF, "group:ems");
    desk.affiliation(EMS, CAROL, true);
    after(2000);
    expect(
        "notify carol on adhoc: chief alert=true",
        "form [chief, bob, carol]",
        "lists chief: [chief, bob, carol] []");
    desk.affiliation(EMS, CAROL, false);
    after(2000);
    expect(
        "notify carol on adhoc: chief alert=false",
        "form [chief, bob]",
        "lists chief: [chief, bob] []");
  }

  @Test
  void usersComeAndGoAsTheyOrTheCallerMove() {
    whereabouts.located(ALICE, HERE);
    whereabouts.located(BOB, NEAR);
    raised(ALICE, "within:1km");
    whereabouts.located(MEDIC, NEAR);
    whereabouts.located(BOB, FAR);
    after(100);
    expect(
        "announce alice/901 to 7", "notify bob on adhoc: alice alert=false", "form [alice, medic]");
    whereabouts.located(ALICE, FAR);
    after(100);
    expect("withdraw alice/901 to 7", "notify bob on adhoc: alice alert=true", "form [alice, bob]");
  }

  @Test
  void afterARestartTheGroupIsBackAndNobodyIsDroppedForBeingUnknown() {
    desk.affiliation(EMS, CAROL, true);
    whereabouts.located(CAROL, NEAR);
    request(null, News.raising(ALICE, HERE, Particulars.adHoc("group:ems,within:1km", "")));
    declare(group(), ALICE);
    seen();
    restart();
    expectOf("", "form [alice, carol]", "restore adhoc EMERGENCY [alice]");
    whereabouts.located(CAROL, NEAR);
    whereabouts.located(ALICE, NEAR);
    after(5000);
    expect();
  }

  @Test
  void theCallerCancels() {
    request(raised(ALICE, "north"), over(ALICE, ALICE));
    expectOf(
        "",
        "dissolve adhoc",
        "notify carol on adhoc: alice alert=false",
        "200",
        "receipt alice on adhoc: alert=false");
    assertEquals(0, active);
  }

  @Test
  void aRepeatedCancellationDoesNotEndTheCallersOtherAlert() {
    McpttId first = raised(ALICE, "north");
    raised(ALICE, "south");
    request(first, over(ALICE, ALICE));
    request(first, over(ALICE, ALICE));
    assertEquals(1, active);
    request(null, over(ALICE, ALICE));
    assertEquals(0, active);
  }

  @Test
  void anotherUserCancelsWithOriginatedBy() {
    request(raised(BOB, "police"), over(BOB, ALICE));
    expectOf(
        "notify",
        "notify carol on adhoc: alice alert=false of bob",
        "notify bob on adhoc: alice alert=false of bob");
  }

  @Test
  void evenTheCallerNeedsLeaveToCancel() {
    McpttId group = raised(BOB, "police");
    request(group, over(BOB, BOB));
    request(group, cancelling(BOB, BOB));
    desk.cancel(group, BOB, BOB);
    expect("URGENCY_NOT_ALLOWED alert=true", "URGENCY_NOT_ALLOWED alert=true");
    declare(group, CAROL);
    request(group, withEmergencyOver(over(BOB, BOB)));
    expect("URGENCY_NOT_ALLOWED alert=true emergency=true");
    assertEquals(1, active);
  }

  @Test
  void theEmergencyMayEndWhileTheAlertMayNot() {
    McpttId group = raised(BOB, "police");
    declare(group, BOB);
    request(group, withEmergencyOver(over(BOB, BOB)));
    expect(
        "indicated adhoc: bob emergency=false",
        "200",
        "receipt bob on adhoc: alert=true emergency=false");
    assertEquals(1, active);
  }

  @Test
  void theEmergencyEndsAloneOrWithTheAlert() {
    McpttId group = raised(ALICE, "police");
    declare(group, ALICE);
    request(group, over(ALICE, ALICE).with(Indicators.NONE.withEmergency(false)));
    expect(
        "indicated adhoc: alice emergency=false", "200", "receipt alice on adhoc: emergency=false");
    request(group, withEmergencyOver(over(ALICE, ALICE)));
    expectOf("notify", "notify carol on adhoc: alice alert=false emergency=false");
    assertEquals(Map.of(), storedConditions);
  }

  @Test
  void aLargeAlertThatNobodyAnswersIsOutInASecondAndStarvesNoOther() {
    for (int i = 0; i < 2500; i++) {
      user(theirs("user" + i), Map.of(), "all");
    }
    restart();
    far = line -> line.startsWith("notify user") ? null : Answer.DELIVERED;
    request(null, adHoc(ALICE, "all"));
    after(100);
    alarm(Alarm.on(2, 7));
    after(Outbox.TICK.toMillis());
    expectOf("request", "request fire: medic alert=true");
    after(890);
    assertEquals(Outbox.MAX_PER_TOPIC, unanswered.size());
    List.copyOf(unanswered).forEach(answer -> answer.accept(Answer.DELIVERED));
    after(200);
    assertEquals(2500, unanswered.size());
  }
}
