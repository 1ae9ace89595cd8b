package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the simulation has found, each as the shortest story that shows it. */
class SimulatedFaultsTest {
  private final Rig rig = new Rig().member(Rig.ALICE, 1).member(Rig.BOB, 1);

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  @Test
  void aChatCallEndsOnceOnlyRadiosAreLeftAndSilent() {
    rig.type = GroupType.CHAT;
    rig.radios = List.of(rig.p25, rig.analog);
    FakePeer alice = rig.controlling().calls(Rig.ALICE, FakePeer.PLAIN);
    rig.pass(40_000);
    alice.leaves();
    rig.pass(30_000);

    assertEquals(List.of("callEnded[HANG_TIME]"), rig.journal("callEnded"));
  }

  @Test
  void aMemberMayDeclareAnEmergencyBeforeTheCallHasStarted() {
    rig.member(new Member(Rig.CAROL, 1, true, true, false, true, true)).controlling();
    FakePeer alice = rig.calls(Rig.ALICE, FakePeer.PLAIN);
    FakePeer bob = rig.invited(Rig.BOB).answers(FakePeer.PLAIN);

    FakePeer.Answer answer = bob.asks(Rig.BOB, Indicators.declaring(Urgency.EMERGENCY), true);

    assertNull(answer.refusal);
    assertFalse(answer.floorRequested, "there was no floor to ask for");
    assertNotNull(alice.acceptance, "an emergency waits for no required member");
    bob.got();
    bob.requests();
    assertEquals("Granted", bob.gotKinds());
  }

  @Test
  void aMemberWhoseInvitationFailsIsToldOfTheEmergencyByMessage() {
    rig.controlling().p25.press(Rig.ENGINE_IN_TROUBLE);
    rig.invited(Rig.ALICE).answers(FakePeer.PLAIN);
    rig.journal.clear();

    rig.invited(Rig.BOB).refuses(Refusal.UNREACHABLE);
    rig.invited(Rig.ALICE).leaves();

    assertToldByMessage("emergency=true", Rig.BOB);
  }

  @Test
  void soIsOneWhoseLegEndsBeforeTheNewsIsAnswered() {
    rig.controlling().p25.press(Rig.ENGINE_IN_TROUBLE);
    FakePeer alice = rig.invited(Rig.ALICE).answers(FakePeer.PLAIN);
    FakePeer bob = rig.invited(Rig.BOB).answers(FakePeer.PLAIN);
    rig.group.cancelUrgency(Rig.DISPATCH);
    rig.settle();
    alice.answersChange(null);
    bob.answersChange(Refusal.NO_RESOURCES);
    rig.journal.clear();

    rig.group.abort();

    assertToldByMessage("emergency=false", Rig.BOB);
  }

  @ParameterizedTest
  @EnumSource(names = {"UNREACHABLE", "NO_RESOURCES"})
  void aNewEmergencyIsToldWhateverBecameOfTheLastOnesCancellation(Refusal fate) {
    rig.controlling().p25.press(Rig.ENGINE_IN_TROUBLE);
    FakePeer alice = rig.invited(Rig.ALICE).answers(FakePeer.PLAIN);
    rig.group.cancelUrgency(Rig.DISPATCH);
    rig.settle();
    rig.group.radio("p25").declared(Rig.ENGINE_UNIT, Urgency.EMERGENCY);
    rig.settle();

    assertEquals(Urgency.EMERGENCY, alice.answersChange(fate).indicators().cancelled());
    rig.pass(1_000);

    assertEquals(Urgency.EMERGENCY, alice.answersChange(null).indicators().declared());
  }

  @Test
  void aPhoneThatCannotQueueIsDeniedOnceAnotherHasPreemptedFirst() {
    rig.member(Rig.CAROL, 12).controlling().calls(Rig.ALICE, FakePeer.GRANTED);
    FakePeer carol = rig.invited(Rig.CAROL).answers(FakePeer.PLAIN);
    carol.requests();
    rig.p25.press(Rig.ENGINE_IN_TROUBLE);
    carol.got();

    carol.requests();

    assertEquals("Deny", carol.gotKinds());
  }

  @Test
  void aGroupThatHasStoppedKeysNoRadioForATone() {
    rig.controlling().group.stop();
    List<Boolean> played = new ArrayList<>();

    rig.group.radio("p25").sound(Rig.ALICE, played::add);

    assertEquals(List.of(false), played);
    assertEquals(List.of(), rig.p25.keyUps);
  }

  @Test
  void aGroupThatHasStoppedDoesNotJoinItsChatCallAgain() {
    rig.type = GroupType.CHAT;
    rig.participating().group.stop();

    rig.group.regroup(null);
    rig.pass(5_000);

    assertEquals(List.of(), rig.invited);
  }

  private void assertToldByMessage(String news, McpttId member) {
    List<String> told = rig.journal("desk.conditionChanged");
    assertEquals(1, told.size(), told::toString);
    assertTrue(
        told.get(0).contains(news) && told.get(0).endsWith("[" + member + "]]"), told::toString);
  }
}
