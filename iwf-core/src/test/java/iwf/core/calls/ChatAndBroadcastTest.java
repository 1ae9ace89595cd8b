package iwf.core.calls;

import static iwf.core.calls.FakePeer.GRANTED;
import static iwf.core.calls.FakePeer.PLAIN;
import static iwf.core.calls.FakeVoice.words;
import static iwf.core.calls.Rig.ALICE;
import static iwf.core.calls.Rig.BOB;
import static iwf.core.calls.Rig.CAROL;
import static iwf.core.calls.Rig.ENGINE_UNIT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.Member;
import iwf.core.floor.FloorMessage.Deny;
import iwf.core.floor.FloorMessage.Revoke;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.floor.FloorPacket;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Calls on a group of ours in which not everybody is invited, or may talk (TS 24.379 10.1.2.4). */
class ChatAndBroadcastTest {
  private final Rig rig = new Rig().member(ALICE, 1).member(BOB, 1).member(Member.plain(CAROL));
  private final FakeRadio p25 = rig.p25;

  @AfterEach
  void nothingIsLeft() {
    rig.assertStopsClean();
  }

  @Test
  void aChatCallInvitesNobodyAffiliatesWhoJoinsAndOutlastsTheHangTime() {
    rig.type = GroupType.CHAT;
    rig.controlling();
    assertEquals(
        Refusal.GROUP_IS_CHAT,
        rig.incoming(
                new Invitation(
                    rig.id,
                    CAROL,
                    null,
                    null,
                    GroupType.PREARRANGED,
                    false,
                    null,
                    Indicators.NONE,
                    null),
                PLAIN)
            .refusal);
    FakePeer carol = rig.calls(CAROL, PLAIN);
    FakePeer bob = rig.calls(BOB, GRANTED);
    rig.pass(120_000);
    assertEquals(List.of(), rig.invited);
    assertEquals(List.of("affiliation[sip:carol@mcptt.test, true]"), rig.journal("affiliation"));
    assertFalse(carol.hungUp || bob.acceptance.media().floorOptions().implicitRequest());
  }

  @Test
  void aPhoneAloneInAChatCallIsToldThatNobodyHears() {
    rig.type = GroupType.CHAT;
    rig.controlling();
    FakePeer alice = rig.calls(ALICE, GRANTED);
    alice.got();
    p25.link(false);
    assertEquals(new Revoke(Revoke.ONLY_ONE_CLIENT), alice.got(Revoke.class));
    alice.releases();
    alice.got();
    alice.requests();
    assertEquals(new Deny(Deny.ONLY_ONE_PARTICIPANT), alice.got(Deny.class));
  }

  @Test
  void inABroadcastOnlyTheOriginatorTalks() {
    rig.controlling();
    FakePeer alice =
        rig.incoming(
            new Invitation(rig.id, ALICE, null, null, null, true, null, Indicators.NONE, null),
            GRANTED);
    FakePeer bob = rig.invited(BOB).answers(PLAIN);
    assertTrue(bob.invitation.broadcast());
    assertEquals(FloorPacket.BROADCAST_CALL, bob.port.sent.get(0).indicator());
    assertFalse(bob.got(Taken.class).mayRequest());
    alice.releases();
    bob.got();
    bob.requests();
    assertEquals(new Deny(Deny.RECEIVE_ONLY), bob.got(Deny.class));
    p25.press(ENGINE_UNIT);
    assertEquals(1, p25.toldNotHeard);
    alice.leaves();
    assertTrue(bob.hungUp);
  }

  @Test
  void aRadiosBroadcastEndsWithItsTransmission() {
    rig.broadcast = true;
    rig.controlling();
    p25.press(ENGINE_UNIT);
    FakePeer alice = rig.invited(ALICE).answers(PLAIN);
    rig.invited(BOB).answers(PLAIN);
    p25.say("r", 10);
    p25.letGo();
    rig.pass(40);
    assertEquals(words("r", 0, 10), alice.port.heard);
    assertTrue(alice.invitation.broadcast() && alice.hungUp);
  }

  @Test
  void aReceiveOnlyMemberIsDenied() {
    rig.member(new Member(BOB, 1, false, true, true, true, true)).controlling();
    FakePeer alice = rig.calls(ALICE, GRANTED);
    FakePeer bob = rig.invited(BOB).answers(PLAIN);
    alice.releases();
    bob.got();
    bob.requests();
    assertEquals(new Deny(Deny.RECEIVE_ONLY), bob.got(Deny.class));
  }
}
