package iwf.core.calls;

import static iwf.core.calls.FakeVoice.words;
import static iwf.lmr.api.Urgency.EMERGENCY;
import static iwf.lmr.api.Urgency.IMMINENT_PERIL;
import static iwf.lmr.api.Urgency.NORMAL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Change;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Trail;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Location;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Emergency and imminent peril in private calls. The radio system has no alarm message. */
class PrivateEmergencyTest extends PrivateRig {
  private static final Indicators DECLARE = Indicators.declaring(EMERGENCY);
  private static final Indicators CANCEL = Indicators.cancelling(EMERGENCY);
  private static final CallTerms URGENT = CallTerms.USUAL.withUrgency(EMERGENCY);
  private static final String ACCEPTED = "accepted " + Indicators.NONE;
  private static final String ENGINE_ALERTS_ALICE = alert("raise", ALICE, ENGINE, "p25", null);

  PrivateEmergencyTest() {
    features.remove(Feature.ALARMS);
  }

  private static String alert(String command, Object... arguments) {
    return "desk." + command + Arrays.toString(arguments);
  }

  private FakePhone calls(boolean fromFocus, Indicators indicators) {
    return invite(
        invite -> {
          invite.fromFocus = fromFocus;
          invite.indicators = indicators;
        });
  }

  /** The answer to the phone's re-INVITE. */
  private String asks(FakePhone phone, Indicators indicators, boolean forFloor) {
    List<String> answers = new ArrayList<>();
    phone.events.changeRequested(
        new Change(ALICE, indicators, forFloor),
        new Change.Reply() {
          @Override
          public void accept(Report report, boolean floorRequested) {
            answers.add("accepted " + report.indicators());
          }

          @Override
          public void refuse(Refusal refusal, Indicators standing) {
            answers.add(refusal + " " + standing);
          }
        });
    settle();
    return String.join(", ", answers);
  }

  private static List<Indicators> told(FakePhone phone) {
    return phone.changes.stream().map(Change::indicators).toList();
  }

  private static Urgency lastIndicated(FakePhone phone) {
    return phone.port.sent.get(phone.port.sent.size() - 1).urgency();
  }

  @Test
  void aPhonesEmergencyReachesTheRadioWithItsAlertAndIsCancelled() {
    start();
    Location here = Location.of(48.85, 2.35);
    FakePhone phone = calls(false, DECLARE.withAlert(true).withLocation(here));
    assertEquals(EMERGENCY, lastUnit().terms.urgency());
    FakeRadio radio = lastUnit().answers().channel;
    assertEquals(Report.NONE, phone.report);
    assertEquals(List.of(alert("raise", ENGINE, ALICE, null, here)), journal("desk"));
    assertEquals(EMERGENCY, lastIndicated(phone));
    phone.port.say("a", 5);
    assertEquals(EMERGENCY, radio.keyUps.get(0).urgency());

    radio.urgency = EMERGENCY;
    assertEquals(ACCEPTED, asks(phone, CANCEL.withAlert(false), false));
    assertEquals(NORMAL, radio.urgency);
    assertEquals(List.of(alert("cancel", ENGINE, ALICE, ALICE)), journal("desk.cancel"));
    phone.releases();
    assertEquals(NORMAL, lastIndicated(phone));
  }

  @Test
  void asControllingFunctionWeRefuseWhatIsInvalidOrNotAllowed() {
    alice.may = Set.of();
    start();
    assertEquals(Refusal.INVALID_INDICATORS, calls(false, DECLARE.withAlert(null)).refusal);
    FakePhone emergency = calls(false, DECLARE);
    assertEquals(Refusal.URGENCY_NOT_ALLOWED, emergency.refusal);
    assertEquals(Indicators.NONE.withEmergency(false).withAlert(false), emergency.standing);
    assertEquals(
        Indicators.NONE.withImminentPeril(false),
        calls(false, Indicators.declaring(IMMINENT_PERIL)).standing);
    assertEquals(
        Refusal.URGENCY_NOT_ALLOWED, calls(false, Indicators.NONE.withPriority(EMERGENCY)).refusal);
    assertEquals(List.of(), units);
  }

  @Test
  void anotherControllingFunctionIsBelieved() {
    alice.may = Set.of();
    start();
    FakePhone phone = calls(true, DECLARE.withAlert(null).withImminentPeril(false));
    FakeRadio radio = lastUnit().answers().channel;
    phone.announces(ALICE);
    phone.port.say("a", 5);
    assertEquals(EMERGENCY, radio.keyUps.get(0).urgency());
    assertEquals(ACCEPTED, asks(phone, CANCEL.withImminentPeril(true), false));
    assertEquals(IMMINENT_PERIL, radio.urgency);
  }

  @Test
  void aCallWhoseAlertIsNotAllowedGoesAheadWithAReport() {
    alice.may = Set.of(Permission.EMERGENCY_CALL);
    start();
    FakePhone phone = calls(false, DECLARE.withAlert(true));
    lastUnit().answers();
    assertEquals(Report.of(DECLARE), phone.report);
    assertEquals(List.of(), journal("desk"));
  }

  @Test
  void aPhoneThatUpgradesTakesTheFloorFromTheRadio() {
    start();
    FakeRadio radio = dialAlice().channel;
    FakePhone phone = lastPlaced().answers();
    radio.say("e", 5);
    phone.got();
    assertEquals(ACCEPTED, asks(phone, DECLARE, true));
    assertEquals(EMERGENCY, radio.urgency);
    assertTrue(phone.gotKinds().contains("Granted"));
    phone.port.say("a", 5);
    pass(200);
    assertEquals(words("a", 0, 5), radio.heard);
    assertEquals(
        "accepted " + Indicators.NONE.withEmergency(true).withImminentPeril(false),
        asks(phone, Indicators.declaring(IMMINENT_PERIL), false));
  }

  @Test
  void aRadioThatKeysInAnEmergencyUpgradesTheCallAndCutsThePhoneOff() {
    start();
    FakePhone phone = calls(false, Indicators.NONE);
    FakeRadio radio = lastUnit().answers().channel;
    phone.port.say("a", 5);
    phone.got();
    radio.press(Talker.of(51).withUrgency(EMERGENCY));
    radio.say("e", 30);
    radio.letGo();
    pass(1000);
    assertEquals(List.of(DECLARE), told(phone));
    assertEquals(List.of(ENGINE_ALERTS_ALICE), journal("desk"));
    assertTrue(phone.gotKinds().startsWith("Revoke"));
    assertEquals(words("e", 0, 30), phone.port.heard);
  }

  @Test
  void onlyItsOwnerOrSomebodyWhoMayEndsARadiosEmergency() {
    start();
    FakeUnit radio = dial(alice.unit, URGENT);
    assertEquals(List.of(ENGINE_ALERTS_ALICE), journal("desk"));
    FakePhone phone = lastPlaced().answers();
    assertEquals(URGENT, phone.request.terms());
    assertEquals(
        Refusal.URGENCY_NOT_ALLOWED + " " + Indicators.NONE.withEmergency(true).withAlert(true),
        asks(phone, CANCEL.withAlert(false).withOriginatedBy(ENGINE), false));

    radio.does(events -> events.declared(51, NORMAL));
    assertEquals(List.of(CANCEL), told(phone));
    assertEquals(
        List.of(ENGINE_ALERTS_ALICE, alert("cancel", ALICE, ENGINE, ENGINE)), journal("desk"));
  }

  @Test
  void aDispatcherEndsARadiosEmergencyAndItsAlertSeparately() {
    alice.may = Set.of(Permission.CANCEL_EMERGENCY);
    start();
    FakeRadio radio = dial(alice.unit, URGENT).channel;
    radio.urgency = EMERGENCY;
    FakePhone phone = lastPlaced().answers();
    assertEquals(ACCEPTED, asks(phone, CANCEL, false));
    assertEquals(NORMAL, radio.urgency);
    assertEquals(List.of(), journal("desk.cancel"));
    assertEquals(ACCEPTED, asks(phone, CANCEL.withAlert(false).withOriginatedBy(ENGINE), false));
    assertEquals(List.of(alert("cancel", ALICE, ENGINE, ALICE)), journal("desk.cancel"));
  }

  @Test
  void anUpgradeThatFailsIsRepeatedAndACancelThatIsRefusedIsUndone() {
    start();
    FakePhone phone = invite();
    FakeUnit radio = lastUnit().answers().does(events -> events.declared(51, EMERGENCY));
    phone.events.changeAnswered(Refusal.UNREACHABLE);
    radio.does(events -> events.declared(51, EMERGENCY));
    phone.events.changeAnswered(null);
    radio.does(events -> events.declared(51, EMERGENCY));
    radio.does(events -> events.declared(51, NORMAL));
    assertEquals(List.of(DECLARE, DECLARE, CANCEL), told(phone));
    assertEquals(NORMAL, radio.channel.urgency);
    phone.events.changeAnswered(Refusal.URGENCY_NOT_ALLOWED);
    assertEquals(EMERGENCY, radio.channel.urgency);
  }

  @Test
  void whatARadioDeclaresWhileEitherSideRingsFollowsTheAnswer() {
    start();
    dialAlice().does(events -> events.declared(51, EMERGENCY));
    assertEquals(List.of(DECLARE), told(lastPlaced().answers()));

    FakePhone phone = invite(invite -> invite.callees = List.of(McpttId.of("sip:77@lmr.test")));
    lastUnit().does(events -> events.declared(77, IMMINENT_PERIL)).answers();
    assertEquals(List.of(Indicators.declaring(IMMINENT_PERIL)), told(phone));
  }

  @Test
  void aCallThatIsRefusedAsAnEmergencyIsPlacedAgainAsAnOrdinaryOne() {
    start();
    FakeUnit radio = dial(alice.unit, URGENT);
    lastPlaced().refuses(Refusal.URGENCY_NOT_ALLOWED);
    FakePhone phone = lastPlaced().answers();
    assertEquals(CallTerms.USUAL, phone.request.terms());
    assertEquals(List.of(), told(phone));
    assertTrue(radio.accepted);
    assertEquals(URGENT, radio.terms);
  }

  @Test
  void aRadioThatMayNotCallInAnEmergencyStillGetsThroughAndAlerts() {
    engine.may = Set.of(Permission.EMERGENCY_ALERT);
    start();
    dial(alice.unit, URGENT);
    assertEquals(CallTerms.USUAL, lastPlaced().request.terms());
    assertEquals(List.of(ENGINE_ALERTS_ALICE), journal("desk"));
  }

  @Test
  void aCallThatIsBarredStillAlerts() {
    engine.allowed = false;
    start();
    assertEquals(PrivateCall.Refusal.NOT_ALLOWED, dial(alice.unit, URGENT).refusal);
    assertEquals(List.of(ENGINE_ALERTS_ALICE), journal("desk"));
  }

  @Test
  void aSystemWithAlarmsRaisesItsOwn() {
    features.add(Feature.ALARMS);
    start();
    dial(alice.unit, URGENT).does(events -> events.declared(51, NORMAL));
    assertEquals(List.of(), journal("desk"));
  }

  @Test
  void aMoreUrgentCallTakesABusyRadioWhetherItRingsOrTalks() {
    start();
    FakePhone ordinary = invite();
    FakePhone peril = calls(true, Indicators.declaring(IMMINENT_PERIL));
    assertEquals(Refusal.BUSY, ordinary.refusal);
    FakeUnit inPeril = lastUnit().answers();
    FakePhone emergency = calls(true, DECLARE);
    assertTrue(peril.hungUp && inPeril.hungUp);
    assertEquals(List.of("callEnded[PREEMPTED]"), journal("callEnded"));
    lastUnit().answers();
    assertEquals(Refusal.BUSY, calls(true, DECLARE).refusal);
    assertFalse(emergency.hungUp);
  }

  @Test
  void anEmergencyToAnAliasPrefersAHolderWhoIsFree() {
    engine.aliases = Map.of(COMMAND, Set.of());
    ladder.aliases = engine.aliases;
    start();
    FakePhone ordinary = invite();
    lastUnit().answers();
    invite(
        invite -> {
          invite.callees = List.of(COMMAND);
          invite.indicators = DECLARE;
        });
    assertEquals(ladder.unit, lastUnit().unit);
    assertFalse(ordinary.hungUp);
  }

  @Test
  void aFullExchangeTakesARadiosEmergency() {
    maxCalls = 1;
    start();
    invite(invite -> invite.callees = List.of(LADDER));
    assertEquals(PrivateCall.Refusal.FAILED, dialAlice().refusal);
    assertNull(dial(alice.unit, URGENT).refusal);
    assertEquals(1, placed.size());
  }

  @Test
  void anEmergencyThatIsForwardedToARadioStaysOne() {
    start();
    FakeUnit caller = dial(alice.unit, URGENT);
    notice(
        ALICE,
        ENGINE,
        new Notice.Forward(Addressee.user(LADDER), Notice.Reason.IMMEDIATE, Trail.NONE));
    FakeUnit callee = lastUnit().answers();
    assertEquals(EMERGENCY, callee.terms.urgency());
    assertEquals(
        List.of(ENGINE_ALERTS_ALICE, alert("raise", LADDER, ENGINE, "p25", null)), journal("desk"));
    callee.channel.urgency = EMERGENCY;
    caller.does(events -> events.declared(51, NORMAL));
    assertEquals(NORMAL, callee.channel.urgency);
    assertEquals(2, journal("desk.cancel").size());
  }

  @Test
  void theMaximumDurationWaitsForTheCancel() {
    engine.duplex = true;
    start();
    FakePhone phone =
        invite(
            invite -> {
              invite.media = CallTerms.USUAL.withDuplex(true);
              invite.indicators = DECLARE;
            });
    FakeRadio radio = lastUnit().answers().channel;
    int frames = 6 * 60 * 50;
    for (int i = 0; i < frames; i++) {
      radio.frame("e");
      phone.port.say("a", 1);
    }
    assertEquals(words("a", 0, frames), radio.heard);
    assertEquals(words("e", 0, frames), phone.port.heard);
    asks(phone, CANCEL, false);
    pass(4 * 60 * 1000 + 1000);
    assertEquals(List.of("callEnded[MAX_DURATION]"), journal("callEnded"));
  }
}
