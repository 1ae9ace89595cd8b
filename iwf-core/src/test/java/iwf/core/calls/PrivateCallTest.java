package iwf.core.calls;

import static iwf.core.calls.FakeVoice.words;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Addressee;
import iwf.core.floor.FloorMessage;
import iwf.core.radio.UnitCall;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Speech, release, transfer and call-back. */
class PrivateCallTest extends PrivateRig {
  private static final CallTerms DUPLEX = CallTerms.USUAL.withDuplex(true);

  @BeforeEach
  void open() {
    engine.duplex = true;
    ladder.allowed = false;
    start();
  }

  @Test
  void inACallFromAFocusThatSideRunsTheFloor() {
    FakePhone phone = invite();
    FakeRadio radio = lastUnit().answers().channel;
    assertEquals(7001, lastUnit().caller);
    assertFalse(phone.offer.implicitRequest() || phone.offer.granted());

    phone.announces(ALICE);
    phone.port.say("a", 10);
    phone.sends(new FloorMessage.Idle(2));
    pass(500);
    assertEquals(words("a", 0, 10), radio.heard);

    radio.say("e", 10);
    radio.letGo();
    assertEquals(ENGINE, phone.got(FloorMessage.Request.class).user());
    phone.grants();
    pass(500);
    assertEquals(words("e", 0, 10), phone.port.heard);
    assertEquals("Release", phone.gotKinds());
  }

  @Test
  void inACallFromAParticipatingFunctionWeRunItAndEndAtTheHangTime() {
    FakePhone phone = invite(invite -> invite.fromFocus = false);
    FakeRadio radio = lastUnit().answers().channel;
    assertTrue(phone.offer.granted());
    phone.port.say("a", 10);
    phone.releases();
    pass(500);
    assertEquals(words("a", 0, 10), radio.heard);

    phone.got();
    radio.say("e", 10);
    assertEquals(ENGINE, phone.got(FloorMessage.Taken.class).talker());
    phone.requests();
    assertEquals("Deny", phone.gotKinds());
    radio.letGo();
    pass(29_000);
    assertEquals(words("e", 0, 10), phone.port.heard);
    assertFalse(phone.hungUp);
    pass(2000);
    assertEquals(List.of("callEnded[HANG_TIME]"), journal("callEnded"));
    assertNothingIsLeft();
  }

  @Test
  void aRadioIsAnsweredOnlyOnceThePhoneHasAndEitherTalksFirst() {
    FakeUnit radio = dial(alice.unit, CallTerms.USUAL.withCallerTalkingFirst(false));
    ((PrivateSignalling.Events) lastPlaced().events).ringing();
    assertTrue(radio.rang && !radio.accepted);
    FakePhone phone = lastPlaced().answers();
    assertEquals("Idle", phone.gotKinds());
    phone.requests();
    phone.port.say("a", 5);
    assertEquals(words("a", 0, 5), radio.channel.heard);
    assertEquals(7001, radio.channel.keyUps.get(0).unit());
  }

  @ParameterizedTest
  @CsvSource({"0, ''", "900, ''", "1100, Release Request"})
  void asAClientTheCallersImplicitRequestIsKeptBrieflyForItsRadio(int pause, String messages) {
    FakeRadio radio = dialAlice().channel;
    FakePhone server = lastPlaced();
    server.servesUs = true;
    server.answers(FakePeer.IMPLICIT);
    server.grants();
    pass(pause);

    radio.say("e", 10);
    assertEquals(messages, server.gotKinds());
    server.grants();
    pass(200);
    radio.letGo();
    pass(300);
    assertEquals(words("e", 0, 10), server.port.heard);
    assertEquals(FloorMessage.Release.class, server.got().get(0).getClass());
  }

  @Test
  void aDuplexCallCarriesBothAtOnceUntilItsMaximumDuration() {
    FakePhone phone = invite(invite -> invite.media = DUPLEX);
    FakeRadio radio = lastUnit().answers().channel;
    int frames = 5 * 60 * 50 - 10;
    for (int i = 0; i < frames; i++) {
      radio.frame("e");
      phone.port.say("a", 1);
    }
    assertEquals(words("a", 0, frames), radio.heard);
    assertEquals(words("e", 0, frames), phone.port.heard);
    assertEquals("", phone.gotKinds());
    pass(1000);
    assertEquals(List.of("callEnded[MAX_DURATION]"), journal("callEnded"));
    assertNothingIsLeft();
  }

  @Test
  void thePhonesLastWordsReachTheRadioAfterItHasHungUp() {
    FakePhone phone = invite();
    FakeUnit radio = lastUnit().answers();
    radio.channel.grantAfterMillis = 700;
    phone.announces(ALICE);
    phone.port.say("a", 10);
    phone.leaves();
    assertFalse(radio.hungUp);
    pass(1000);
    assertEquals(words("a", 0, 10), radio.channel.heard);
    assertNothingIsLeft();
  }

  @Test
  void theRadiosLastWordsReachThePhoneAfterItHasHungUp() {
    FakePhone phone = invite();
    FakeUnit radio = lastUnit().answers();
    radio.channel.say("e", 10);
    radio.does(UnitCall.Events::ended);
    pass(500);
    phone.grants();
    pass(500);
    assertEquals(words("e", 0, 10), phone.port.heard);
    assertNothingIsLeft();
  }

  @Test
  void aCallThatItsServerHasForgottenFreesTheRadio() {
    FakePhone phone = invite();
    lastUnit().answers();
    exchange.serverChanged();
    assertEquals(Refusal.BUSY, invite().refusal);
    pass(60_000);
    assertEquals(3, phone.verifications);
    phone.events.forgotten();
    assertNothingIsLeft();
  }

  @Test
  void aLinkThatFallsUnkeysAndEndsTheCall() {
    FakePhone phone = invite();
    lastUnit().answers();
    phone.announces(ALICE);
    phone.port.say("a", 10);
    exchange.linkChanged("p25", false);
    assertNothingIsLeft();
  }

  @ParameterizedTest
  @CsvSource({
    "BUSY, BUSY",
    "DECLINED, DECLINED",
    "NO_ANSWER, NO_ANSWER",
    "UNREACHABLE, CALLEE_NOT_FOUND",
    "NOT_ALLOWED, MAY_NOT_BE_CALLED"
  })
  void aRefusalCrossesInEitherDirection(PrivateCall.Refusal onRadio, Refusal onMcptt) {
    FakePhone phone = invite();
    lastUnit().does(radio -> radio.refused(onRadio));
    assertEquals(onMcptt, phone.refusal);
    FakeUnit radio = dialAlice();
    lastPlaced().refuses(onMcptt);
    assertEquals(onRadio, radio.refusal);
    assertNothingIsLeft();
  }

  @Test
  void aRadioThatGivesUpOrDialsAgainFreesItsFirstCall() {
    dialAlice().does(UnitCall.Events::ended);
    assertNothingIsLeft();
    FakePhone forgotten = invite();
    lastUnit().answers();
    assertEquals(Refusal.BUSY, invite().refusal);
    dialAlice();
    assertTrue(forgotten.hungUp);
    assertEquals(2, placed.size());
  }

  @Test
  void aRadioMayDialOnlyAPhoneAndOnlyIfAllowed() {
    assertEquals(PrivateCall.Refusal.UNREACHABLE, dial(4711, CallTerms.USUAL).refusal);
    FakeUnit barred = new FakeUnit(this);
    assertTrue(exchange.dialled("p25", ladder.unit, alice.unit, CallTerms.USUAL, barred).isEmpty());
    assertEquals(PrivateCall.Refusal.NOT_ALLOWED, barred.refusal);
  }

  @Test
  void withNoPortsLeftNeitherSideIsLeftHanging() {
    portsLeft = false;
    FakePhone phone = invite();
    lastUnit().answers();
    assertEquals(Refusal.NO_RESOURCES, phone.refusal);
    assertEquals(PrivateCall.Refusal.FAILED, dialAlice().refusal);
    assertNothingIsLeft();
  }

  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true", "true, true"})
  void aTransferKeepsTheRadioOnItsChannel(boolean duplex, boolean transferorLeaves) {
    CallTerms terms = CallTerms.USUAL.withDuplex(duplex);
    FakePhone first = invite(invite -> invite.media = terms);
    FakeUnit radio = lastUnit().answers();
    Notice.Transfer toBob = new Notice.Transfer(Addressee.user(BOB), "id;a;b");
    assertEquals(List.of(Refusal.NOT_AUTHORISED), notice(DISPATCH, ENGINE, toBob));
    assertEquals(List.of("accepted"), notice(ALICE, ENGINE, toBob));
    if (transferorLeaves) {
      first.leaves();
    }
    int before = duplex || transferorLeaves ? 5 : 0;
    radio.channel.say("e", before);
    assertEquals(
        new PrivateSignalling.Request(ENGINE, BOB, terms, Origin.TRANSFERRED, Trail.NONE, "id;a;b"),
        lastPlaced().request);

    FakePhone bob = lastPlaced().answers();
    radio.channel.say("e", 5);
    pass(200);
    assertEquals(words("e", transferorLeaves ? 0 : before, before + 5), bob.port.heard);
    assertTrue(first.hungUp && !radio.hungUp);
    assertEquals(List.of(new Notice(ENGINE, ALICE, new Notice.Transferred(true, BOB))), sent);
  }

  @Test
  void aTransferThatFailsLeavesTheCallAsItWasOrEndsItIfNobodyIsLeft() {
    FakePhone first = invite();
    lastUnit().answers();
    notice(ALICE, ENGINE, new Notice.Transfer(Addressee.user(BOB), null));
    lastPlaced().refuses(Refusal.BUSY);
    assertEquals(List.of(new Notice(ENGINE, ALICE, new Notice.Transferred(false, BOB))), sent);
    assertFalse(first.hungUp || lastUnit().hungUp);

    notice(ALICE, ENGINE, new Notice.Transfer(Addressee.user(BOB), null));
    first.leaves();
    lastPlaced().wants(Axis.FLOOR_CONTROL);
    assertNothingIsLeft();
  }

  @Test
  void anAnnouncedTransferReplacesTheRadiosPartyWithoutRingingAgain() {
    FakePhone announcer = invite();
    lastUnit().answers();
    FakePhone bob =
        invite(
            invite -> {
              invite.caller = BOB;
              invite.origin = Origin.TRANSFERRED;
              invite.replaces = announcer;
            });
    assertEquals(ENGINE, bob.callee);
    assertTrue(announcer.hungUp);
    assertEquals(1, units.size());
  }

  @Test
  void aCallBackRingsTheRadioOnceItIsFreeAndThenCallsTheRequester() {
    FakePhone other = invite(invite -> invite.caller = BOB);
    assertEquals(List.of("accepted"), notice(ALICE, ENGINE, new Notice.CallBack(false)));
    assertEquals(List.of(new Notice(ENGINE, ALICE, new Notice.CallBackNoted(false))), sent);
    notice(ALICE, ENGINE, new Notice.CallBack(false));
    other.leaves();
    pass(30_000);
    assertEquals(2, units.size());
    assertEquals(7001, lastUnit().caller);
    assertTrue(lastUnit().terms.isManualAnswer() && placed.isEmpty());

    lastUnit().answers();
    assertEquals(ALICE, lastPlaced().request.callee());
    lastUnit().channel.say("e", 50);
    lastPlaced().answers();
    lastUnit().channel.say("e", 5);
    pass(1000);
    assertEquals(words("e", 0, 55), lastPlaced().port.heard);
  }

  @Test
  void aCallBackEndsWhenCancelledOrUnansweredAndKeepsToTheProfile() {
    notice(ALICE, ENGINE, new Notice.CallBack(false));
    notice(ALICE, ENGINE, new Notice.CallBack(true));
    assertEquals(new Notice.CallBackNoted(true), sent.get(1).content());
    assertNothingIsLeft();

    notice(ALICE, ENGINE, new Notice.CallBack(false));
    pass(45_000);
    assertEquals(2, units.size());
    assertNothingIsLeft();
    assertEquals(
        List.of(Refusal.MAY_NOT_BE_CALLED), notice(ALICE, LADDER, new Notice.CallBack(false)));
    assertEquals(
        List.of(Refusal.CALLEE_NOT_FOUND), notice(ALICE, DESK, new Notice.CallBack(false)));
  }
}
