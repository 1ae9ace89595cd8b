package iwf.core.calls;

import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.CAROL;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Conference events of a call that we control (TS 24.379 10.1.3). */
class ConferenceTest implements Switchboard.Observer, Switchboard.Reply {
  private final Rig rig = new Rig().member(ALICE, 1).member(BOB, 1);
  private final List<String> events = new ArrayList<>();

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  @Override
  public void participants(List<McpttId> users) {
    events.add(users.stream().map(McpttId::user).collect(Collectors.joining(" ")));
  }

  @Override
  public void callEnded() {
    events.add("ended");
  }

  @Override
  public void accept() {
    events.add("OK");
  }

  @Override
  public void refuse(Refusal refusal) {
    events.add(refusal.name());
  }

  private void subscribes(McpttId user, String session) {
    rig.group.control().orElseThrow().observe(session, user, this, this);
  }

  @Test
  void aSubscriberSeesWhoComesAndGoesUntilTheEnd() {
    FakePeer alice = rig.controlling().calls(ALICE, PLAIN);
    rig.pass(1000);
    subscribes(ALICE, alice.acceptance.session());
    rig.invited(BOB).answers(PLAIN);
    rig.group.radio("p25").affiliated(ENGINE_UNIT, true);
    alice.requests();
    rig.invited(BOB).leaves();
    alice.leaves();
    assertEquals(
        List.of(
            "OK",
            "alice p25",
            "alice bob p25",
            "alice bob p25 engine5",
            "alice p25 engine5",
            "ended"),
        events);
  }

  @Test
  void oneWhoHasUnsubscribedHearsNoMore() {
    FakePeer alice = rig.controlling().calls(ALICE, PLAIN);
    subscribes(BOB, null);
    rig.group.control().orElseThrow().unobserve(this);
    alice.leaves();
    assertEquals(List.of("OK", "alice p25"), events);
  }

  @Test
  void theCallMustExistAndBeNoBroadcastAndTheSubscriberAMember() {
    rig.broadcast = true;
    rig.controlling();
    subscribes(ALICE, null);
    rig.calls(ALICE, PLAIN);
    subscribes(ALICE, "another");
    subscribes(CAROL, null);
    subscribes(BOB, null);
    assertEquals(
        List.of("NO_SUCH_CALL", "NO_SUCH_CALL", "MAY_NOT_SUBSCRIBE", "CALL_IS_BROADCAST"), events);
  }
}
