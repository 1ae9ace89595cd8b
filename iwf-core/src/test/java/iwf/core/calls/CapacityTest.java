package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.capacity.Allowance;
import iwf.core.capacity.Capacity;
import iwf.core.capacity.Claim;
import iwf.core.capacity.Limits;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Groups and private calls that share one gateway's capacity. */
class CapacityTest {
  private final List<Stage> stages = new ArrayList<>();
  private final List<Capacity.Shortage> shortages = new ArrayList<>();
  private final List<Runnable> later = new ArrayList<>();
  private Capacity capacity;
  private int pairs = 100;
  private int reserve;

  private void limit(int calls, int talkPaths) {
    capacity = new Capacity(new Limits(calls, talkPaths), () -> free() - reserve, shortages::add);
  }

  private int free() {
    return pairs
        - (int)
            stages.stream()
                .flatMap(stage -> stage.ports.stream())
                .filter(port -> !port.closed)
                .count();
  }

  private <T extends Stage> T sharing(T stage) {
    stage.capacity = capacity;
    stages.add(stage);
    return stage;
  }

  private Rig group() {
    return sharing(new Rig()).member(Rig.ALICE, 1).controlling();
  }

  private FakePeer call(Rig rig, Urgency urgency) {
    FakePeer peer = rig.calls(Rig.ALICE, Indicators.declaring(urgency), FakePeer.PLAIN);
    stages.forEach(Stage::settle);
    return peer;
  }

  private Rig inCall(Urgency urgency) {
    Rig rig = sharing(new Rig()).member(Rig.ALICE, 1);
    rig.may.put(Rig.ALICE, EnumSet.allOf(Permission.class));
    assertNull(call(rig.controlling(), urgency).refusal);
    return rig;
  }

  private static boolean wasPreempted(Stage stage) {
    return stage.journal("callEnded").contains("callEnded[PREEMPTED]");
  }

  private static List<Boolean> preempted(Stage... all) {
    return Stream.of(all).map(CapacityTest::wasPreempted).toList();
  }

  @Test
  void theLeastUrgentGoesFirstAndNoEmergencyIsRefusedOrEnded() {
    limit(2, 10);
    Rig ordinary = inCall(Urgency.NORMAL);
    Rig peril = inCall(Urgency.IMMINENT_PERIL);
    assertEquals(Refusal.NO_RESOURCES, call(group(), Urgency.NORMAL).refusal);
    assertEquals(List.of(Capacity.Shortage.CALLS), shortages);

    Rig first = inCall(Urgency.EMERGENCY);
    assertEquals(List.of(true, false), preempted(ordinary, peril));
    Rig second = inCall(Urgency.EMERGENCY);
    assertTrue(wasPreempted(peril));
    inCall(Urgency.EMERGENCY);
    assertEquals(List.of(false, false), preempted(first, second));
    assertEquals(3, capacity.calls());
  }

  @Test
  void aSilentCallGoesBeforeANewerOneInWhichSomebodyTalks() {
    limit(2, 10);
    Rig silent = inCall(Urgency.NORMAL);
    silent.pass(1000);
    Rig newer = inCall(Urgency.NORMAL);
    inCall(Urgency.EMERGENCY);
    assertEquals(List.of(true, false), preempted(silent, newer));
  }

  @Test
  void aCallThatBecomesUrgentBeforeItHasLeftStays() {
    limit(1, 10);
    Claim slow = new Allowance(capacity, later::add).forPrivateCall(Urgency.NORMAL, false);
    slow.whenPreempted(() -> org.junit.jupiter.api.Assertions.fail("an emergency was ended"));
    assertTrue(slow.take());
    inCall(Urgency.EMERGENCY);
    slow.rank(Urgency.EMERGENCY);
    assertEquals(1, later.size());
    later.forEach(Runnable::run);
    assertEquals(2, capacity.calls());
  }

  @Test
  void anEmergencyThatIsNotAllowedEndsNothing() {
    limit(1, 10);
    Rig ordinary = inCall(Urgency.NORMAL);
    Rig other = sharing(new Rig()).member(Rig.ALICE, 1);
    other.may.put(Rig.ALICE, Set.of());
    assertEquals(Refusal.URGENCY_NOT_ALLOWED, call(other.controlling(), Urgency.EMERGENCY).refusal);
    assertFalse(wasPreempted(ordinary));
  }

  @Test
  void aChatCallHoldsAPathOnlyWhileSomebodyTalks() {
    limit(10, 1);
    Rig chat = sharing(new Rig()).member(Rig.ALICE, 1);
    chat.type = GroupType.CHAT;
    assertNull(call(chat.controlling(), Urgency.NORMAL).refusal);
    assertEquals(0, capacity.talkPaths());
    chat.group.radio("p25").keyedUp(Talker.of(Rig.ENGINE_UNIT));
    assertEquals(Refusal.NO_RESOURCES, call(group(), Urgency.NORMAL).refusal);
    assertEquals(List.of(Capacity.Shortage.TALK_PATHS), shortages);
    chat.pass(3000);
    inCall(Urgency.NORMAL);
  }

  @Test
  void aRadioFindsNoRoomUntilItIsInTrouble() {
    limit(1, 10);
    Rig theirs = sharing(new Rig()).participating();
    assertNull(theirs.serverInvites().refusal);
    Rig ours = group();
    ours.group.radio("p25").keyedUp(Talker.of(Rig.ENGINE_UNIT));
    ours.settle();
    assertTrue(ours.journal("radioNotHeard").get(0).contains("NO_ROOM"));

    ours.group.radio("p25").keyedUp(Rig.ENGINE_IN_TROUBLE);
    stages.forEach(Stage::settle);
    assertEquals(1, ours.invited.size());
    assertTrue(wasPreempted(theirs));
  }

  @Test
  void anEmergencyThatNeedsMorePortsThanTheReserveWaitsForThem() {
    pairs = 4;
    reserve = 1;
    limit(10, 10);
    Rig oldest = inCall(Urgency.NORMAL);
    Rig older = inCall(Urgency.NORMAL);
    Rig newest = inCall(Urgency.NORMAL);
    assertEquals(Refusal.NO_RESOURCES, call(group(), Urgency.NORMAL).refusal);
    assertEquals(List.of(Capacity.Shortage.PORTS), shortages);

    Rig urgent = sharing(new Rig()).member(Rig.ALICE, 1).member(Rig.BOB, 1);
    urgent.portsFree = () -> free() > 0;
    call(urgent.controlling(), Urgency.EMERGENCY);
    assertEquals(List.of(), urgent.invited);
    urgent.pass(20);
    stages.forEach(Stage::settle);
    assertEquals(Rig.BOB, urgent.lastInvited().invitation.invitee());
    assertEquals(List.of(false, true, true), preempted(oldest, older, newest));
    assertEquals(reserve, free());
  }

  @Test
  void privateCallsAndGroupsMakeWayForEachOther() {
    limit(1, 10);
    PrivateRig exchange = sharing(new PrivateRig());
    exchange.start();
    FakePhone ringing = exchange.invite();
    assertEquals(Refusal.NO_RESOURCES, call(group(), Urgency.NORMAL).refusal);
    Rig peril = inCall(Urgency.IMMINENT_PERIL);
    assertEquals(Refusal.NO_RESOURCES, ringing.refusal);
    assertEquals(Refusal.NO_RESOURCES, exchange.invite().refusal);

    exchange.invite(
        call -> {
          call.indicators = Indicators.declaring(Urgency.EMERGENCY);
          call.callees = List.of(McpttId.of("sip:nobody@lmr.test"));
        });
    peril.settle();
    assertFalse(wasPreempted(peril));
    assertNull(
        exchange.invite(call -> call.indicators = Indicators.declaring(Urgency.EMERGENCY)).refusal);
    peril.settle();
    assertTrue(wasPreempted(peril));
  }
}
