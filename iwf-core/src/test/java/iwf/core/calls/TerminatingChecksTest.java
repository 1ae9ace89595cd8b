package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** TS 24.379 11.1.1.3.2. */
class TerminatingChecksTest extends PrivateRig {
  private static final McpttId CHIEF = McpttId.of("sip:chief@mcptt.test");
  private static final McpttId MEDIC = McpttId.of("sip:medic@mcptt.test");

  /** Each row mends the fault that won in the row above. Every later one still applies. */
  @ParameterizedTest
  @CsvSource({
    "0, NO_RESOURCES",
    "1, NOT_FROM_FOCUS",
    "2, TOO_MANY_FORWARDINGS",
    "3, FORWARDED",
    "4, CALLEE_NOT_FOUND",
    "5, MAY_NOT_BE_CALLED",
    "6, MAY_NOT_BE_CALLED_BY_USER",
    "7, MAY_NOT_BE_CALLED_BY_ALIAS",
    "8,"
  })
  void theEarliestStepWins(int mended, Refusal refusal) {
    maxCalls = mended < 1 ? 0 : 10;
    engine.rule = mended < 4 ? immediately(BOB) : ForwardingRule.NONE;
    engine.allowed = mended >= 6;
    engine.callers = Set.of(mended < 7 ? BOB : ALICE);
    engine.aliases = Map.of(COMMAND, Set.of(mended < 8 ? CHIEF : MEDIC));
    start();
    exchange.linkChanged("p25", mended >= 5);

    FakePhone phone =
        invite(
            invite -> {
              invite.fromFocus = mended >= 2;
              invite.callees = mended >= 2 ? List.of(ENGINE) : null;
              invite.trail = mended < 3 ? new Trail(List.of(BOB, DISPATCH), List.of()) : Trail.NONE;
              invite.toAlias = true;
              invite.calledAlias = COMMAND;
              invite.callerAlias = MEDIC;
              invite.media = CallTerms.USUAL.withDuplex(true);
            });
    assertEquals(refusal, phone.refusal);
    assertEquals(refusal == null ? Set.of(Axis.FLOOR_CONTROL) : null, phone.unsupported);
    assertEquals(refusal == Refusal.FORWARDED ? 1 : 0, sent.size());
    assertTrue(units.isEmpty());
  }

  @Test
  void anEmergencyIsTakenUnderOverload() {
    maxCalls = 1;
    start();
    invite(invite -> invite.callees = List.of(LADDER));
    assertEquals(Refusal.NO_RESOURCES, invite().refusal);
    FakePhone emergency =
        invite(invite -> invite.indicators = Indicators.declaring(Urgency.EMERGENCY));
    lastUnit().answers();
    assertEquals(ENGINE, emergency.callee);
  }

  @Test
  void aUserWithNoRadioAndNoAnswerSettingGets146BeforeForwarding() {
    desk.rule = immediately(BOB);
    start();
    assertEquals(
        Refusal.NO_SERVICE_SETTINGS, invite(invite -> invite.callees = List.of(DESK)).refusal);
    assertEquals(
        Refusal.FORWARDED,
        invite(
                invite -> {
                  invite.callees = List.of(DESK);
                  invite.firstToAnswer = true;
                })
            .refusal);
  }

  @ParameterizedTest
  @CsvSource({
    "sip:desk@lmr.test",
    "sip:nobody@lmr.test",
    "sip:51@lmr.test",
    "sip:053@lmr.test",
    "sip:0@lmr.test",
    "sip:7001@lmr.test",
    "sip:alice@mcptt.test"
  })
  void whoHasNoRadioIsNotFound(String callee) {
    desk.answer = AnswerMode.AUTO;
    start();
    assertEquals(
        Refusal.CALLEE_NOT_FOUND,
        invite(invite -> invite.callees = List.of(McpttId.of(callee))).refusal);
  }

  @Test
  void aRadioOutsideTheRosterIsCalledByItsUnitIdFromTheDefaultUnit() {
    start();
    invite(
        invite -> {
          invite.caller = BOB;
          invite.callees = List.of(McpttId.of("sip:53@lmr.test"));
        });
    assertEquals(List.of(Rig.DEFAULT_UNIT, 53), List.of(lastUnit().caller, lastUnit().unit));
  }

  @ParameterizedTest
  @EnumSource(names = {"FORWARDED", "TRANSFERRED"})
  void forwardedAndTransferredCallsEscape127And159ButNot172(Origin origin) {
    engine.allowed = false;
    engine.callers = Set.of(BOB);
    engine.aliases = Map.of(COMMAND, Set.of(CHIEF));
    start();
    assertEquals(
        Refusal.MAY_NOT_BE_CALLED_BY_ALIAS,
        invite(
                invite -> {
                  invite.origin = origin;
                  invite.toAlias = true;
                  invite.calledAlias = COMMAND;
                  invite.callerAlias = MEDIC;
                })
            .refusal);
    FakePhone phone = invite(invite -> invite.origin = origin);
    lastUnit().answers();
    assertEquals(ENGINE, phone.callee);
  }

  @ParameterizedTest
  @CsvSource({
    ",, false",
    "MANUAL,, true",
    "AUTO,, false",
    "MANUAL, AUTO, false",
    "AUTO, MANUAL, true"
  })
  void theHeaderDecidesTheCommencementAndElseTheSetting(
      AnswerMode setting, AnswerMode header, boolean manual) {
    engine.answer = setting;
    start();
    FakePhone phone = invite(invite -> invite.answerMode = header);
    assertEquals(manual, lastUnit().terms.isManualAnswer());
    assertEquals(manual, phone.rang);
    assertFalse(phone.hasOutcome(), "answered before the radio");
  }

  @Test
  void aResourceListMustNameOneUser() {
    start();
    for (List<McpttId> list : List.of(List.<McpttId>of(), List.of(ENGINE, LADDER))) {
      assertEquals(
          Refusal.CALLEE_UNCLEAR,
          invite(
                  invite -> {
                    invite.fromFocus = false;
                    invite.callees = list;
                  })
              .refusal);
    }
  }

  @Test
  void aCallToAnAliasGoesToAHolderWhoIsFree() {
    engine.aliases = Map.of(COMMAND, Set.of());
    ladder.aliases = engine.aliases;
    start();
    Consumer<Invite> toCommand =
        invite -> {
          invite.fromFocus = false;
          invite.toAlias = true;
          invite.callees = List.of(COMMAND);
        };
    invite(toCommand);
    FakePhone second = invite(toCommand);
    lastUnit().answers();
    assertEquals(List.of(51, 52), units.stream().map(unit -> unit.unit).toList());
    assertEquals(LADDER, second.callee);
    assertEquals(Refusal.BUSY, invite(toCommand).refusal);
    assertEquals(
        Refusal.CALLEE_UNCLEAR,
        invite(toCommand.andThen(invite -> invite.callees = List.of(CHIEF))).refusal);
  }

  @Test
  void aCallToAnAliasPassesOverAHolderWhoseRadioIsOff() {
    engine.aliases = Map.of(COMMAND, Set.of());
    ladder.aliases = engine.aliases;
    start();
    FakePhone phone = invite(invite -> invite.callees = List.of(COMMAND));
    lastUnit().does(radio -> radio.refused(PrivateCall.Refusal.UNREACHABLE));
    lastUnit().answers();
    assertEquals(LADDER, phone.callee);
  }

  @Test
  void theFirstToAnswerGetsTheCallAndTheOthersStopRinging() {
    engine.rule = onNoAnswer(BOB);
    ladder.callers = Set.of(BOB); // Step 9 is for private calls only.
    start();
    FakePhone phone =
        invite(
            invite -> {
              invite.fromFocus = false;
              invite.firstToAnswer = true;
              invite.callees = List.of(ENGINE, DESK, LADDER, ENGINE, McpttId.of("sip:53@lmr.test"));
            });
    assertEquals(3, units.size());
    assertTrue(units.stream().allMatch(unit -> unit.terms.isManualAnswer()));
    units.get(2).does(radio -> radio.refused(PrivateCall.Refusal.DECLINED));
    pass(20_000);
    assertFalse(phone.hasOutcome());

    units.get(1).answers();
    units.get(0).answers();
    assertEquals(LADDER, phone.callee);
    assertTrue(units.get(0).hungUp);
    assertFalse(units.get(1).hungUp);
  }
}
