package iwf.core.regroup;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.regroup.RegroupStore.Row;
import iwf.core.regroup.RegroupSwitchboard.Request;
import iwf.core.signalling.Refusal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RegroupsTest extends RegroupRig {
  private static final Regroup OURS = ofGroups(TEMP, NORTH, SOUTH);
  private static final Regroup MIXED = ofGroups(TEMP, NORTH, FIRE, STATE_GROUP);
  private static final Regroup THEIRS = ofGroups(THEIR_TEMP, NORTH, FIRE, id("police@county"));

  @Test
  void storesThenFormsThenAnswersThenTellsMembers() {
    whereabouts.affiliation(NORTH, ALICE, true);
    whereabouts.affiliation(SOUTH, ALICE, true);
    whereabouts.affiliation(NORTH, id("52@lmr"), true);
    ask(true, OURS, DISPATCH);
    expect();
    flush();
    expect("form temp [alice, engine]", "north in temp", "south in temp", "200", "create alice");
    assertEquals(new Member(ALICE, 7, true, false, false, true, true), formed.members().get(0));
    assertEquals(TEMPLATE, formed.template());
    assertEquals(List.of(new Row(OURS, true, Set.of())), List.copyOf(disk.values()));
  }

  @Test
  void followsAffiliationsAndTellsWhoeverWasToldOfTheRemoval() {
    create(OURS);
    whereabouts.affiliation(NORTH, ALICE, true);
    whereabouts.affiliation(SOUTH, BOB, true);
    pass(0);
    expect("create alice", "create bob", "form temp [alice, engine, bob]");
    answerAll();
    whereabouts.affiliation(NORTH, ALICE, false);
    pass(0);
    expect("form temp [engine, bob]");
    ask(false, OURS, DISPATCH);
    flush();
    expect("dissolve temp", "north in null", "south in null", "remove alice", "remove bob", "200");
    assertEquals(Map.of(), disk);
    whereabouts.affiliation(NORTH, ALICE, true);
    pass(0);
    expect();
  }

  @Test
  void refusesACreationWithItsCause() {
    assertRefused(Refusal.MAY_NOT_REGROUP, true, OURS, ALICE);
    assertRefused(Refusal.NO_SUCH_GROUP, ofGroups(TEMP, NORTH, id("west@lmr")));
    assertRefused(Refusal.NO_SUCH_GROUP, new Regroup(TEMP, FIRE, List.of(NORTH), List.of()));
    assertRefused(Refusal.GROUP_PRECONFIGURED, ofGroups(TEMP, TEMPLATE));
    assertRefused(Refusal.UNKNOWN_USER, ofUsers(TEMP, id("nobody@lmr")));
    for (McpttId used : List.of(SOUTH, ENGINE, id("52@lmr"), id("iwf@lmr"))) {
      assertRefused(Refusal.REGROUP_ID_IN_USE, ofGroups(used, NORTH));
    }
    emergencies.add(SOUTH);
    assertRefused(Refusal.CONSTITUENT_IN_EMERGENCY, OURS);
    create(ofGroups(TEMP, NORTH));
    assertRefused(Refusal.REGROUP_ID_IN_USE, OURS);
    assertRefused(Refusal.GROUP_REGROUPED, ofGroups(id("other@lmr"), NORTH));
  }

  @Test
  void aRepeatChangesNothing() {
    create(OURS);
    ask(true, ofGroups(TEMP, SOUTH, NORTH), DISPATCH);
    expect("200");
  }

  @Test
  void anEmergencyIsRemovedOnlyByOneWhoMayCancelIt() {
    assertRefused(Refusal.NO_SUCH_GROUP, false, OURS, DISPATCH);
    create(OURS);
    assertRefused(Refusal.MAY_NOT_REMOVE_REGROUP, false, OURS, ALICE);
    emergencies.add(TEMP);
    assertRefused(Refusal.REGROUP_IN_EMERGENCY, false, OURS, DISPATCH);
    ask(false, OURS, CHIEF);
    flush();
    expect("dissolve temp", "north in null", "south in null", "200");
  }

  @Test
  void waitsForEveryOtherSystem() {
    ask(true, MIXED, DISPATCH);
    flush();
    expect("create county", "create state");
    assertRefused(Refusal.GROUP_REGROUPED, ofGroups(id("other@lmr"), NORTH));
    assertRefused(Refusal.NO_RESOURCES, MIXED);
    answer(null);
    flush();
    expect();
    answer(null);
    flush();
    expect("form temp [engine]", "north in temp", "fire in temp", "patrol in temp", "200");
    assertEquals(new Row(MIXED, true, Set.of()), disk.get(TEMP));
  }

  @Test
  void rollsBackWhenOneSystemRefuses() {
    ask(true, MIXED, DISPATCH);
    flush();
    answer(null);
    answer(Refusal.GROUP_REGROUPED);
    expect("create county", "create state", "GROUP_REGROUPED", "remove county");
    answerAll();
    assertEquals(Map.of(), disk);
    create(OURS);
  }

  @Test
  void aSilentSystemIsToldOfTheRollBackUntilItHearsAcrossARestart() {
    ask(true, ofGroups(TEMP, NORTH, FIRE), DISPATCH);
    flush();
    answer(Refusal.UNREACHABLE);
    expect("create county", "NOBODY_AVAILABLE", "remove county");
    for (int i = 0; i < 100; i++) {
      answer(Refusal.UNREACHABLE);
      pass(30_000);
      expect("remove county");
    }
    restart();
    expect("remove county");
    answerAll();
    assertEquals(Map.of(), disk);
  }

  @Test
  void aCrashWhileOtherSystemsAreAskedIsRolledBack() {
    ask(true, ofGroups(TEMP, NORTH, FIRE), DISPATCH);
    flush();
    restart();
    expect("create county", "remove county");
  }

  @Test
  void aCreationNeverOvertakesTheRemovalBeforeIt() {
    Regroup regroup = ofGroups(TEMP, FIRE);
    create(regroup);
    ask(false, regroup, DISPATCH);
    flush();
    ask(true, regroup, DISPATCH);
    flush();
    expect("dissolve temp", "fire in null", "remove county", "200");
    answer(null);
    expect("create county");
    answerAll();
    pass(60_000);
    expect("form temp []", "fire in temp", "200");
    assertEquals(new Row(regroup, true, Set.of()), disk.get(TEMP));
  }

  @Test
  void aCreationThatIsUnderWayCanBeRemoved() {
    ask(true, ofGroups(TEMP, FIRE), DISPATCH);
    flush();
    ask(false, OURS, DISPATCH);
    flush();
    answerAll();
    expect("create county", "NOBODY_AVAILABLE", "200", "remove county");
    assertEquals(Map.of(), disk);
  }

  @Test
  void anEmergencyThatBeginsMeanwhileStopsTheCreation() {
    ask(true, OURS, DISPATCH);
    emergencies.add(NORTH);
    flush();
    expect("CONSTITUENT_IN_EMERGENCY");
    assertEquals(Map.of(), disk);
  }

  @Test
  void aFailingDiskStopsACreationButNotARemoval() {
    create(OURS);
    diskWorks = false;
    ask(false, OURS, DISPATCH);
    flush();
    expect("dissolve temp", "north in null", "south in null", "200");
    assertRefused(Refusal.NO_RESOURCES, ofGroups(id("other@lmr"), NORTH));
    diskWorks = true;
    pass(30_000);
    flush();
    assertEquals(Map.of(), disk);
  }

  @Test
  void isRestoredUnlessTheSettingsNoLongerAllowIt() {
    create(ofGroups(TEMP, SOUTH));
    Regroup outdated = ofGroups(id("old@lmr"), id("gone@lmr"), FIRE);
    disk.put(outdated.id(), new Row(outdated, true, Set.of()));
    restart();
    expect("form temp []", "south in temp", "old is outdated", "remove county");
    answerAll();
    assertEquals(Set.of(TEMP), disk.keySet());
  }

  @Test
  void aMemberIsToldAgainForAWhile() {
    create(OURS);
    whereabouts.affiliation(SOUTH, BOB, true);
    while (!sent.isEmpty()) {
      answer(Refusal.UNREACHABLE);
      pass(30_000);
    }
    assertEquals(RegroupState.ATTEMPTS_TO_TELL, Collections.frequency(events, "create bob"));
    assertEquals("member-not-told", events.get(events.size() - 1));
  }

  @Test
  void aUserRegroupBorrowsTheTalkgroupOfARadioThatCannotBeCalled() {
    whereabouts.heard(NORTH, ENGINE);
    ask(true, ofUsers(TEMP, BOB, ENGINE), DISPATCH);
    flush();
    expect("form temp [bob, engine]", "200", "create bob");
    assertEquals(Map.of("p25", Set.of(NORTH)), formed.borrowed());
    whereabouts.heard(SOUTH, ENGINE);
    pass(0);
    assertEquals(Map.of("p25", Set.of(SOUTH)), formed.borrowed());
  }

  @Test
  void isNonControllingAndAMemberInAnotherSystemsRegroup() {
    whereabouts.affiliation(NORTH, ALICE, true);
    from("county", true, THEIRS);
    expect("north in incident", "fire in incident", "200", "create alice");
    answerAll();
    from("county", true, THEIRS);
    expect("200");
    restart();
    expect("north in incident", "fire in incident");
    whereabouts.affiliation(NORTH, ALICE, true);
    answerAll();
    from("county", false, THEIRS);
    from("county", false, THEIRS);
    expect("create alice", "north in null", "fire in null", "remove alice", "200", "200");
  }

  @Test
  void asNonControllingRefusesWithTheCause() {
    from("state", true, ofGroups(THEIR_TEMP, NORTH));
    from("county", true, ofGroups(THEIR_TEMP, id("west@lmr")));
    from("county", true, ofGroups(THEIR_TEMP, id("police@county")));
    from("county", true, ofUsers(THEIR_TEMP, ENGINE));
    emergencies.add(NORTH);
    from("county", true, THEIRS);
    expect(
        "MAY_NOT_REGROUP",
        "NO_SUCH_GROUP",
        "NO_SUCH_GROUP",
        "RADIO_UNABLE",
        "CONSTITUENT_IN_EMERGENCY");
    create(ofGroups(TEMP, SOUTH));
    from("county", true, ofGroups(THEIR_TEMP, SOUTH));
    expect("GROUP_REGROUPED");
  }

  @Test
  void aThirdSystemSpeaksOnlyForItsOwnGroups() {
    Regroup regroup = ofGroups(id("storm@state"), NORTH, FIRE);
    from("county", true, regroup);
    expect("fire in storm", "200");
    from("state", true, regroup);
    expect("north in storm", "200");
    from("county", false, regroup);
    expect("fire in null", "200");
    from("county", false, regroup);
    expect("MAY_NOT_REMOVE_REGROUP");
    ask(false, regroup, DISPATCH);
    flush();
    expect("north in null", "200");
  }

  @Test
  void aGroupsOwnSystemOverridesARegroupWhoseRemovalWeMissed() {
    from("county", true, ofGroups(THEIR_TEMP, FIRE));
    from("county", true, ofGroups(id("next@county"), FIRE));
    expect("fire in incident", "200", "fire in null", "fire in next", "200");
    assertEquals(Set.of(id("next@county")), disk.keySet());
  }

  @Test
  void aRegroupThatItsOwnSystemDeniesIsGivenUpOnceItHasHadTimeToForm() {
    from("county", true, THEIRS);
    events.clear();
    pass(31_999);
    regroups.missing(THEIR_TEMP);
    expect();
    pass(1);
    regroups.missing(THEIR_TEMP);
    flush();
    expect("removal-missed", "north in null", "fire in null");
    assertEquals(Map.of(), disk);
    from("county", true, THEIRS);
    restart();
    events.clear();
    regroups.missing(THEIR_TEMP);
    expect("removal-missed", "north in null", "fire in null");
  }

  @Test
  void theEchoOfOurOwnRegroupChangesNothing() {
    create(MIXED);
    regroups.requested(new Request(false, MIXED, "county", DISPATCH, id("iwf@lmr")), reply);
    expect("200");
  }

  @Test
  void isBounded() {
    McpttId[] many =
        IntStream.rangeClosed(0, Regroups.MAX_GROUPS)
            .mapToObj(i -> id(i + "@county"))
            .toArray(McpttId[]::new);
    assertRefused(Refusal.CALL_FULL, ofGroups(TEMP, many));
    for (int i = 0; i <= Regroups.MAX_REMEMBERED; i++) {
      Regroup regroup = ofGroups(id("t" + i + "@lmr"), FIRE);
      ask(true, regroup, DISPATCH);
      flush();
      ask(false, regroup, DISPATCH);
      flush();
    }
    assertEquals(Regroups.MAX_REMEMBERED, disk.size());
    assertEquals(1, Collections.frequency(events, "removal-undelivered"));
    for (int i = 0; i < Regroups.MAX_REGROUPS; i++) {
      create(ofUsers(id("u" + i + "@lmr"), BOB));
    }
    assertRefused(Refusal.NO_RESOURCES, OURS);
  }
}
