package iwf.lmr.p25;

import static iwf.lmr.p25.Bench.HOME_MEDIA;
import static iwf.lmr.p25.wire.PacketType.END;
import static iwf.lmr.p25.wire.PacketType.GRANT;
import static iwf.lmr.p25.wire.PacketType.HEARTBEAT;
import static iwf.lmr.p25.wire.PacketType.HEARTBEAT_QUERY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Sdp;
import iwf.lmr.testkit.Datagram;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CallsTest {
  private final Bench bench = new Bench("register_every", "3600s", "hang_time", "40s");

  @BeforeEach
  void registered() {
    assertSip("register 1");
  }

  @Test
  void aTalkerSetsUpACallThatIsClearedWhenIdle() {
    Transmission transmission = transmit();
    assertSip("invite 1");
    bench.call.answered(HOME_MEDIA);
    assertEquals("REQUEST 2", bench.takeFloor());
    bench.send(GRANT, 2);
    transmission.end();
    heartbeatsFor(40);
    assertSip("");
    bench.host.advanceMillis(60);
    assertSip("hang up");
    assertEquals(Set.of(), bench.host.openSockets());
  }

  /** NIST's home goes on with a call that we have left, and does not invite us again. */
  @Test
  void withNoHangTimeOurCallIsTheHomesToClearToo() {
    var patient = new Bench("register_every", "3600s");
    Transmission transmission = patient.channel.transmit(Talker.of(9999), patient.answers);
    patient.call.answered(HOME_MEDIA);
    transmission.end();
    for (int i = 0; i < 60; i++) {
      patient.host.advanceMillis(10_000);
      patient.send(HEARTBEAT, 0);
    }
    assertEquals("register 1, invite 1", patient.takeSip());
  }

  @Test
  void aCallOfTheHomesIsTheHomesToClear() {
    bench.inCall();
    heartbeatsFor(600);
    assertSip("");
  }

  @Test
  void asksAgainAsSoonAsTheHomeOpensItsSideOfTheLink() {
    transmit();
    bench.call.answered(HOME_MEDIA);
    bench.send(HEARTBEAT_QUERY, 0);
    assertEquals("REQUEST 2, REQUEST 2", bench.takeFloor());
  }

  @Test
  void hearsVoiceThatOvertakesTheAnswer() {
    transmit();
    bench.talk(1, 51, 0, 2);
    assertEquals("unit 51, 2 voice", bench.heard.story());
  }

  @Test
  void whenInvitesCrossTheHomesWinsAndCarriesOurTalker() {
    transmit();
    bench.homeInvites(1, false);
    assertSip("invite 1, hang up, 200");
    bench.send(GRANT, 2);
    assertEquals("granted", bench.answers.story());
    assertEquals(Set.of(bench.ourRtp), bench.host.openSockets());
  }

  @Test
  void afterACollisionWeWaitForTheHomesInvite() {
    transmit();
    bench.homeRefuses(603);
    bench.host.advanceMillis(100);
    bench.homeInvites(1, false);
    bench.send(GRANT, 2);
    bench.host.advanceMillis(1000);
    assertSip("invite 1, 200");
    assertEquals("granted", bench.answers.story());
  }

  @Test
  void registersAgainWhenTheHomeHasForgottenUsAndKeepsTheTalker() {
    transmit();
    bench.homeRefuses(404);
    bench.host.advanceMillis(0);
    assertSip("invite 1, register 1, invite 1");
    bench.call.answered(HOME_MEDIA);
    bench.send(GRANT, 2);
    assertEquals("granted", bench.answers.story());
  }

  @Test
  void givesUpAfterThreeRefusals() {
    transmit();
    for (int i = 0; i < 3; i++) {
      bench.homeRefuses(403);
      bench.host.advanceMillis(500);
    }
    assertSip("invite 1, register 1, invite 1, invite 1");
    assertEquals("refused UNAVAILABLE", bench.answers.story());
  }

  @Test
  void noRadioChannelIsBusy() {
    transmit();
    bench.homeRefuses(606);
    assertEquals("refused BUSY", bench.answers.story());
  }

  @Test
  void anUnansweredInviteRefusesTheTalkerAndDoesNotHoldUpTheNext() {
    transmit();
    bench.host.advanceMillis(5000);
    assertEquals("refused UNAVAILABLE", bench.answers.story());
    transmit();
    assertSip("invite 1, hang up, invite 1");
  }

  @Test
  void aCallThatTheHomeNoLongerKnowsIsReplacedUnderTheTalker() {
    bench.inCall();
    transmit();
    bench.host.advanceMillis(2000);
    assertSip("hang up, register 1, invite 1");
    bench.call.answered(HOME_MEDIA);
    bench.send(GRANT, 4);
    assertEquals("granted", bench.answers.story());
  }

  @Test
  void aByeThatCrossesOurRequestStartsAnotherCall() {
    bench.inCall();
    transmit();
    bench.call.ended();
    assertSip("invite 1");
    assertEquals("", bench.answers.story());
  }

  @Test
  void aByeEndsOurTransmission() {
    bench.inCall();
    transmit();
    bench.send(GRANT, 2);
    bench.call.ended();
    assertSip("");
    assertEquals("granted, refused UNAVAILABLE", bench.answers.story());
  }

  @Test
  void aReinviteMovesTheStreamAndRaisesAnEmergency() {
    bench.inCall();
    bench.call.changed(new Sdp(Bench.ELSEWHERE, 101, Sdp.USUAL_CODEC), true);
    Datagram sent = bench.host.takeSent().get(0);
    assertEquals(Bench.ELSEWHERE, sent.recipient());
    assertEquals(101, sent.bytes()[1]);
    bench.talk(1, 51, 0, 1);
    bench.send(END, 1);
    assertEquals("unit 51 (pre-emptive), EMERGENCY, 1 voice, unkeyed", bench.heard.story());
  }

  @Test
  void waitsForAHomeThatHasNoRtpPortYet() {
    transmit();
    bench.call.answered(
        new Sdp(new InetSocketAddress(Bench.HOME_RTP.getAddress(), 0), 100, Sdp.USUAL_CODEC));
    assertEquals(List.of(), bench.host.takeSent());
    bench.call.changed(HOME_MEDIA, false);
    assertEquals("REQUEST 2", bench.takeFloor());
  }

  @Test
  void refusesAGroupThatIsNotOurs() {
    bench.homeInvites(2, false);
    assertSip("404");
  }

  @Test
  void answersAQueryAndBeatsAsOftenAsTheHomeWants() {
    bench.inCall();
    bench.send(PttPacket.of(HEARTBEAT_QUERY, 0).withInterval(2));
    bench.host.advanceMillis(5000);
    List<Datagram> sent = bench.host.takeSent();
    assertEquals(List.of(0L, 2000L, 4000L), sent.stream().map(d -> d.time().toMillis()).toList());
    assertTrue(sent.get(0).hex().endsWith("00000002" + "01810000040904000a"));
  }

  @Test
  void clearsTheCallAndRegistersAgainWhenFourHeartbeatsAreMissed() {
    bench.inCall();
    bench.host.advanceMillis(39_999);
    assertSip("");
    bench.host.advanceMillis(1);
    assertSip("hang up, register 1");
  }

  private void heartbeatsFor(int seconds) {
    for (int i = 0; i < seconds; i += 10) {
      bench.host.advanceMillis(10_000);
      bench.send(HEARTBEAT, 0);
    }
  }

  private Transmission transmit() {
    return bench.channel.transmit(Talker.of(9999), bench.answers);
  }

  private void assertSip(String messages) {
    assertEquals(messages, bench.takeSip());
  }
}
