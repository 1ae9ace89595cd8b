package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.CAROL;
import static iwf.core.calls.Rig.DISPATCH;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_IN_TROUBLE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static iwf.core.calls.Rig.GATEWAY;
import static iwf.lmr.api.Urgency.EMERGENCY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.controlling.TemporaryGroup;
import iwf.core.directory.CallRules;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Radio;
import iwf.core.floor.FloorMessage.Request;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.TrackInfo;
import iwf.core.group.Formation;
import iwf.core.media.RadioPort;
import iwf.core.radio.Lender;
import iwf.core.radio.RadioLeg;
import iwf.core.radio.UnitCall;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.CallTerms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Calls on an ad hoc alert's group, and on a regroup that we control. */
class TemporaryGroupTest implements Lender {
  private static final McpttId STORM = McpttId.of("sip:storm@lmr.test");
  private static final McpttId NORTH = McpttId.of("sip:north@lmr.test");
  private static final McpttId SOUTH = McpttId.of("sip:south@lmr.test");
  private static final McpttId STATE = McpttId.of("sip:patrol@state.test");
  private static final McpttId TROOPER = McpttId.of("sip:trooper@state.test");

  private final Rig rig = new Rig();
  private final Map<McpttId, FakeRadio> lent = new HashMap<>();
  private final List<FakeUnit> units = new ArrayList<>();
  private TemporaryGroup temporary;
  private boolean gone;

  @AfterEach
  void nothingIsLeft() {
    temporary.group().abort();
    temporary.dissolve();
    rig.assertStopsClean();
    assertTrue(gone && lent.isEmpty() && units.stream().allMatch(unit -> unit.hungUp));
  }

  @Override
  public Loan borrow(McpttId group, String system) {
    RadioLeg[] leg = new RadioLeg[1];
    FakeRadio radio = new FakeRadio(rig, system, () -> leg[0]);
    return new Loan() {
      @Override
      public RadioPort port() {
        return radio;
      }

      @Override
      public void begin(RadioLeg given, boolean exclusive) {
        leg[0] = given;
        lent.put(group, radio);
        rig.agenda.timer(() -> given.linkChanged(true)).start(Duration.ofMillis(1));
      }

      @Override
      public void end() {
        assertFalse(radio.keyed);
        lent.remove(group);
      }
    };
  }

  @Override
  public UnitCall call(int caller, Radio callee, CallTerms terms, UnitCall.Events events) {
    FakeUnit unit = new FakeUnit(rig);
    unit.unit = callee.unit();
    unit.terms = terms;
    unit.events = events;
    units.add(unit);
    return unit;
  }

  private static GroupProfile home(McpttId id) {
    return new GroupProfile(
        id,
        "",
        null,
        GroupType.PREARRANGED,
        true,
        false,
        Map.of("p25", 1),
        GATEWAY,
        Map.of(),
        FloorRules.DEFAULT,
        CallRules.DEFAULT,
        false);
  }

  private void form(Formation formation) {
    if (temporary == null) {
      Directory directory = rig.directory(List.of(home(NORTH), home(SOUTH)));
      temporary =
          new TemporaryGroup(
              rig.context(TemporaryGroup.profileOf(formation, directory), directory),
              formation,
              this,
              () -> gone = true);
      rig.group = temporary.group();
      rig.id = STORM;
    }
    temporary.form(formation);
    rig.pass(300);
  }

  private void adhoc(Map<String, Set<McpttId>> borrowed, McpttId... users) {
    rig.type = GroupType.ADHOC;
    form(
        new Formation(
            STORM, null, Stream.of(users).map(Member::plain).toList(), List.of(), borrowed));
  }

  private void regroup(McpttId... constituents) {
    form(
        new Formation(STORM, NORTH, List.of(Member.plain(ALICE)), List.of(constituents), Map.of()));
  }

  private static void asksFor(FakePeer function, McpttId user, int reference) {
    function.sends(
        new FloorPacket(
            new Request(OptionalInt.of(1), user),
            false,
            0,
            TrackInfo.push(null, false, reference)));
  }

  @Test
  void anAdhocCallReachesPhonesAndCallsEachRadio() {
    rig.trunked =
        rig.trunked
            .with(Abilities.Feature.HALF_DUPLEX_CALLS)
            .with(Abilities.Feature.AUTOMATIC_ANSWER);
    adhoc(Map.of(), ALICE, BOB, ENGINE);
    assertEquals(Refusal.NOT_IN_ADHOC_GROUP, rig.calls(CAROL, PLAIN).refusal);
    FakePeer alice = rig.calls(ALICE, Indicators.declaring(EMERGENCY), GRANTED);
    FakePeer bob = rig.invited(BOB).answers(PLAIN);
    alice.port.say("a", 25);
    FakeUnit engine = units.get(0).answers();
    alice.releases();
    rig.pass(600);
    assertEquals(GroupType.ADHOC, bob.invitation.type());
    assertEquals(ENGINE_UNIT, engine.unit);
    assertEquals(EMERGENCY, engine.terms.urgency());
    assertEquals(words("a", 0, 25), engine.channel.heard);
    engine.channel.say("r", 5);
    assertEquals(words("r", 0, 5), alice.port.heard);
    rig.pass(31_000);
    assertTrue(engine.hungUp);
  }

  @Test
  void aRadioWithNoPrivateCallsIsReachedOnItsTalkgroupForTheLengthOfTheCall() {
    adhoc(Map.of("p25", Set.of(NORTH)), ALICE, ENGINE);
    assertEquals(Map.of(), lent);
    FakePeer alice = rig.calls(ALICE, GRANTED);
    FakeRadio north = lent.get(NORTH);
    north.grantAfterMillis = 600;
    rig.pass(250);
    alice.port.say("a", 5);
    alice.leaves();
    rig.pass(800);
    assertEquals(words("a", 0, 5), north.heard);
    assertEquals(Map.of(), lent);
  }

  @Test
  void whoeverStartsOrStopsMatchingJoinsOrLeavesAndTheCallOutlastsTheAlert() {
    adhoc(Map.of(), ALICE, BOB, CAROL);
    FakePeer alice = rig.calls(ALICE, PLAIN);
    rig.invited(BOB).answers(PLAIN);
    adhoc(Map.of(), ALICE, BOB, DISPATCH);
    assertTrue(rig.invited(CAROL).hungUp);
    assertFalse(rig.invited(DISPATCH).hungUp);
    temporary.dissolve();
    rig.pass(1000);
    assertFalse(alice.hungUp || gone);
    rig.pass(30_000);
    assertTrue(gone);
  }

  @Test
  void twoTalkgroupsOfOneSystemHearEachOtherAndAnAlertGoesToTheRadiosOwnGroup() {
    regroup(NORTH, SOUTH);
    lent.get(NORTH).press(ENGINE_IN_TROUBLE);
    FakePeer alice = rig.invited(ALICE).answers(PLAIN);
    lent.get(NORTH).say("r", 5);
    assertEquals(words("r", 0, 5), lent.get(SOUTH).heard);
    assertEquals(words("r", 0, 5), alice.port.heard);
    assertEquals(List.of(), lent.get(NORTH).keyUps);
    assertEquals(FloorPacket.EMERGENCY_CALL | FloorPacket.TEMPORARY_GROUP, alice.indicator());
    assertEquals(
        List.of("desk.raise[" + NORTH + ", " + ENGINE + ", p25, null]"), rig.journal("desk.raise"));
    temporary.dissolve();
    assertTrue(alice.hungUp && gone);
  }

  @Test
  void anotherSystemsGroupIsOneLegWithASeatForEachTrack() {
    regroup(NORTH, STATE);
    FakePeer alice = rig.calls(ALICE, PLAIN);
    FakePeer state = rig.invited(STATE).answers(PLAIN);
    assertEquals(new Constituent(STATE, Constituent.Leg.FUNCTION), state.invitation.constituent());
    state.got();
    alice.got();
    asksFor(state, TROOPER, 1);
    asksFor(state, CAROL, 2);
    state.port.say("t", 5);
    assertEquals(
        Arrays.asList(TrackInfo.push(null, false, 1), null, TrackInfo.push(null, false, 2)),
        state.port.sent.stream().map(FloorPacket::trackInfo).toList());
    assertEquals("Granted Taken Deny", state.gotKinds());
    assertEquals(TROOPER, alice.got(Taken.class).talker());
    assertEquals(words("t", 0, 5), lent.get(NORTH).heard);
    state.leaves();
    assertEquals("Idle", alice.gotKinds());
  }

  @Test
  void aNonControllingFunctionsRequiredMembersAreWaitedForAndItsTalkerKeepsTheFloor() {
    regroup(NORTH, STATE);
    FakePeer alice = rig.calls(ALICE, PLAIN);
    FakePeer state = rig.invited(STATE);
    state.events.awaitsRequired();
    rig.pass(2000);
    assertNull(alice.acceptance);
    state
        .answers(PLAIN)
        .events
        .reported(
            new Report(
                Indicators.NONE,
                List.of(),
                new Report.Talking(TROOPER, 9, 1, TrackInfo.push(null, false, 1))));
    state.port.say("t", 5);
    assertEquals(words("t", 0, 5), alice.port.heard);
  }

  @Test
  void aNonControllingFunctionCallsForItsMemberAndAStrangerCannot() {
    regroup(NORTH, STATE);
    Function<McpttId, FakePeer> through =
        group ->
            rig.incoming(
                new Invitation(
                    STORM,
                    TROOPER,
                    null,
                    null,
                    GroupType.PREARRANGED,
                    false,
                    null,
                    Indicators.NONE,
                    new Constituent(group, Constituent.Leg.FUNCTION)),
                PLAIN);
    assertEquals(Refusal.NOT_A_MEMBER, through.apply(McpttId.of("sip:other@state.test")).refusal);
    assertNotNull(through.apply(STATE).acceptance);
    assertEquals(
        List.of(ALICE), rig.invited.stream().map(peer -> peer.invitation.invitee()).toList());
    assertEquals(TROOPER, rig.lastInvited().invitation.caller());
  }
}
