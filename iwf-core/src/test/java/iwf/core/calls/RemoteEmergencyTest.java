package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.DISPATCH;
import static iwf.core.calls.Rig.ENGINE;
import static iwf.core.calls.Rig.ENGINE_IN_TROUBLE;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static iwf.lmr.api.Urgency.EMERGENCY;
import static iwf.lmr.api.Urgency.IMMINENT_PERIL;
import static iwf.lmr.api.Urgency.NORMAL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorMessage.Request;
import iwf.core.floor.FloorPacket;
import iwf.core.signalling.Change;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.Talker;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Emergency and imminent peril on an MCPTT system's group (TS 24.379 6.2.8.1). */
class RemoteEmergencyTest {
  private static final Indicators HELP = Indicators.declaring(EMERGENCY);
  private static final Indicators ALL_CLEAR = Indicators.cancelling(EMERGENCY);

  private static final FloorMessage BUSY =
      new FloorMessage.Deny(FloorMessage.Deny.ANOTHER_HAS_PERMISSION);

  private final Rig rig = new Rig();
  private final FakeRadio p25 = rig.p25;

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  private void serverComesUp() {
    rig.group.serverUp("county");
    rig.affiliations.get(rig.affiliations.size() - 1).affiliated();
    rig.settle();
  }

  private FakePeer radioCallsForHelp() {
    rig.participating();
    serverComesUp();
    p25.press(ENGINE_IN_TROUBLE);
    p25.say("r", 10);
    return rig.lastInvited();
  }

  private void radioCancels() {
    rig.group.radio("p25").declared(ENGINE_UNIT, NORMAL);
    rig.settle();
  }

  @Test
  void aRadiosEmergencyIsOneCallInItsNameAndAnAlert() {
    FakePeer server = radioCallsForHelp().answers(GRANTED);
    p25.letGo();
    rig.pass(300);
    assertEquals(List.of(server), rig.invited);
    assertEquals(ENGINE, server.invitation.caller());
    assertEquals(HELP, server.invitation.indicators());
    assertEquals(words("r", 0, 10), server.port.heard);
    assertEquals(FloorPacket.EMERGENCY_CALL, server.indicator());
    assertEquals(1, rig.journal("desk.raise").size());
    p25.press(ENGINE_IN_TROUBLE);
    assertEquals(List.of(), server.changes);
  }

  @Test
  void inMidCallTheUpgradeGoesBeforeTheFloorRequest() {
    FakePeer server = rig.participating().serverInvites();
    server.announces(ALICE);
    p25.press(ENGINE_IN_TROUBLE);
    p25.say("r", 5);
    assertEquals("", server.gotKinds());
    assertEquals(new Change(ENGINE, HELP, false), server.answersChange(null));
    assertEquals(new Request(OptionalInt.of(10), ENGINE), server.got(Request.class));
    server.grants();
    rig.pass(200);
    assertEquals(words("r", 0, 5), server.port.heard);
  }

  @Test
  void anUpgradeThatIsSlowOrFailsDoesNotKeepTheWordsBackAndIsTriedAgain() {
    FakePeer server = rig.participating().serverInvites();
    p25.press(ENGINE_IN_TROUBLE);
    p25.say("r", 50);
    assertEquals("Request", server.gotKinds());
    server.grants();
    server.answersChange(Refusal.NO_RESOURCES);
    p25.say("r", 50);
    assertEquals(HELP, server.answersChange(null).indicators());
  }

  /** Alice talks, and the radio's request overtakes its upgrade, as after glare. */
  private FakePeer requestOvertakesUpgrade() {
    FakePeer server = rig.participating().serverInvites();
    server.announces(ALICE);
    p25.press(ENGINE_IN_TROUBLE);
    p25.say("r", 50);
    assertEquals("Request", server.gotKinds());
    return server;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void wordsThatWereDeniedOrQueuedBeforeTheUpgradeAskAgainAfterIt(boolean denied) {
    FakePeer server = requestOvertakesUpgrade();
    server.sends(denied ? BUSY : new FloorMessage.QueuePositionInfo(1, 10));
    p25.say("r", 55);
    p25.letGo();
    server.answersChange(null);
    assertEquals("Request", server.gotKinds());
    server.grants();
    rig.pass(3000);

    assertEquals(words("r", 0, 105), server.port.heard);
  }

  @Test
  void aDenialAfterTheUpgradeStands() {
    FakePeer server = requestOvertakesUpgrade();
    server.sends(BUSY);
    server.answersChange(null);
    server.sends(BUSY);

    assertEquals(1, rig.journal("radioNotHeard").size());
  }

  @Test
  void wordsDoNotWaitForEverForAnUpgrade() {
    FakePeer server = requestOvertakesUpgrade();
    server.sends(BUSY);
    p25.letGo();
    rig.pass(10_000);
    server.answersChange(null);

    assertEquals("", server.gotKinds());
    assertEquals(1, rig.journal("radioNotHeard").size());
  }

  @Test
  void anEmergencyThatTheServerForbidsIsHeardAsAnOrdinaryCall() {
    radioCallsForHelp().refuses(Refusal.URGENCY_NOT_ALLOWED);
    FakePeer server = rig.lastInvited().answers(GRANTED);
    rig.pass(300);
    assertEquals(Indicators.NONE, server.invitation.indicators());
    assertEquals(words("r", 0, 10), server.port.heard);
    assertEquals(NORMAL, p25.urgency);
    assertEquals(1, rig.journal("urgencyRefused").size());
  }

  @Test
  void anEmergencyThatTheServerMissedIsDeclaredWhenItReturns() {
    radioCallsForHelp().refuses(Refusal.UNREACHABLE);
    p25.letGo();
    rig.group.serverDown("county");
    rig.pass(1000);
    rig.lastInvited().refuses(Refusal.UNREACHABLE);
    assertEquals(2, rig.invited.size());
    serverComesUp();
    assertEquals(3, rig.invited.size());
    assertEquals(HELP, rig.lastInvited().invitation.indicators());
    assertEquals(ENGINE, rig.lastInvited().answers(PLAIN).invitation.caller());
    rig.pass(60_000);
    assertEquals(3, rig.invited.size());
  }

  @Test
  void anEmergencyWhileAnOrdinaryCallIsBeingPlacedFollowsItsAnswer() {
    rig.participating();
    serverComesUp();
    p25.press(777);
    p25.say("x", 5);
    p25.press(ENGINE_IN_TROUBLE);
    p25.say("r", 5);
    FakePeer server = rig.lastInvited().answers(GRANTED);
    assertEquals("Release", server.gotKinds());
    server.answersChange(null);
    assertEquals(ENGINE, server.got(Request.class).user());
    server.grants();
    rig.pass(200);
    assertEquals(words("r", 5, 10), server.port.heard);
  }

  @Test
  void aPhonesEmergencyReachesTheRadiosAsOneAndAnswersToItDoNot() {
    FakePeer server = rig.participating().serverInvites(Indicators.stating(EMERGENCY, true));
    server.announces(ALICE);
    server.port.say("a", 2);
    server.announces(BOB);
    server.port.say("b", 5);
    assertEquals(List.of(EMERGENCY, NORMAL), p25.keyUps.stream().map(Talker::urgency).toList());
    assertEquals(EMERGENCY, p25.urgency);
  }

  @Test
  void theServersWordChangesTheStateAndTheEndOfTheCallDoesNot() {
    FakePeer server = rig.participating().serverInvites();
    assertNull(server.asks(ALICE, Indicators.stating(IMMINENT_PERIL, true), false).refusal);
    assertEquals(IMMINENT_PERIL, p25.urgency);
    server.asks(BOB, Indicators.stating(EMERGENCY, true).withImminentPeril(false), false);
    server.leaves();
    rig.group.indicated(DISPATCH, Indicators.cancelling(IMMINENT_PERIL));
    assertEquals(EMERGENCY, p25.urgency);
    rig.group.indicated(DISPATCH, ALL_CLEAR);
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void anOrdinaryInvitationShowsThatWeMissedTheCancel() {
    rig.participating().serverInvites(HELP).leaves();
    rig.serverInvites();
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void aRadioCancelsItsOwnOnlyOnceTheServerAgrees() {
    FakePeer server = radioCallsForHelp().answers(GRANTED);
    radioCancels();
    server.answersChange(Refusal.URGENCY_NOT_ALLOWED);
    assertEquals(EMERGENCY, p25.urgency);
    radioCancels();
    assertEquals(new Change(ENGINE, ALL_CLEAR, false), server.answersChange(null));
    assertEquals(NORMAL, p25.urgency);
  }

  @Test
  void itsEmergencyThatComesBackInTheGatewaysNameIsStillItsOwnToCancel() {
    FakePeer server = radioCallsForHelp();
    rig.group.indicated(Rig.GATEWAY, HELP);
    server.answers(GRANTED);
    rig.group.indicated(Rig.GATEWAY, HELP);

    radioCancels();
    assertEquals(new Change(ENGINE, ALL_CLEAR, false), server.answersChange(null));
    assertEquals(NORMAL, p25.urgency);

    rig.group.indicated(Rig.GATEWAY, HELP);
    assertEquals(EMERGENCY, p25.urgency);
  }

  @Test
  void withNoCallItsCancelGoesByMessage() {
    FakePeer server = radioCallsForHelp().answers(GRANTED);
    p25.letGo();
    rig.pass(300);
    server.leaves();
    radioCancels();
    assertEquals(
        List.of("desk.requestCancel[" + rig.id + ", " + ENGINE + ", EMERGENCY]"),
        rig.journal("desk.requestCancel"));
    assertEquals(1, rig.invited.size());
  }

  @Test
  void aRadioCannotCancelAnothers() {
    FakePeer server = rig.participating().serverInvites(HELP);
    radioCancels();
    assertEquals(List.of(), server.changes);
    assertEquals(EMERGENCY, p25.urgency);
  }

  @Test
  void anInfoCorrectsWhatWeAskedFor() {
    rig.participating();
    p25.press(Talker.of(ENGINE_UNIT).withUrgency(IMMINENT_PERIL));
    rig.lastInvited()
        .answers(GRANTED)
        .events
        .reported(Report.of(Indicators.stating(EMERGENCY, true).withImminentPeril(false)));
    assertEquals(EMERGENCY, p25.urgency);
  }

  @Test
  void aRegroupedGroupsRadiosCallTheTemporaryGroupThroughIt() {
    McpttId temporary = McpttId.of("sip:storm@mcptt.test");
    rig.participating().group.regroup(temporary);
    p25.press(ENGINE_UNIT);
    assertEquals(temporary, rig.lastInvited().invitation.group());
    assertEquals(
        new Constituent(rig.id, Constituent.Leg.MEMBER),
        rig.lastInvited().invitation.constituent());
  }
}
