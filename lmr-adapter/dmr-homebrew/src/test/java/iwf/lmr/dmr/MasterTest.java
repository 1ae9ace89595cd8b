package iwf.lmr.dmr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Recorder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MasterTest extends Bench {
  private static final InetSocketAddress OTHER = address(2);

  @BeforeEach
  void open() throws IOException {
    start("role", "master");
  }

  private void prove(int id, String password, InetSocketAddress from) {
    deliver(Message.RPTL.with(id), from);
    int salt = Message.RPTACK.id(host.takeSent().get(0).payload());
    deliver(Message.RPTK.with(id, Message.digest(salt, password)), from);
  }

  private String admit(int id, String password, InetSocketAddress from) {
    prove(id, password, from);
    deliver(Message.RPTC.with(id, new byte[294]), from);
    return sent();
  }

  @Test
  void answersHblinksClientAsHblinkDoes() {
    prove(ID, "homebrew", FAR);
    capture("login", 42301)
        .subList(2, 6)
        .forEach(packet -> host.deliver(packet.bytes(), FAR, GATEWAY));
    assertEquals(
        capture("login", 42300).subList(1, 6).stream().map(Datagram::hex).toList(),
        host.takeSent().stream().map(Datagram::hex).toList());
    assertTrue(host.isLinkUp());
  }

  @Test
  void aWrongPasswordGetsNothingAndDisplacesNobody() {
    admit(ID, "homebrew", FAR);
    assertEquals("MSTNAK>2 MSTNAK>2", admit(ID, "guess", OTHER));
    deliver(call(FIRE, 1).get(0).toBytes(ID), OTHER);
    assertEquals(Message.MSTNAK.with(ID), host.takeSent().get(0).payload());
    deliver(Message.RPTCL.with(ID), OTHER);
    deliver(Message.RPTPING.with(ID), FAR);
    assertEquals("MSTNAK>2 MSTPONG>62031", sent());
    assertEquals("", fire.story());
  }

  @Test
  void repeatsToTheOthersWithTheirOwnIdAndMendsTalkgroupZero() {
    admit(ID, "homebrew", FAR);
    admit(2, "homebrew", OTHER);
    List<Dmrd> spoken = call(FIRE, 1);
    List<Dmrd> odd = new ArrayList<>(spoken);
    odd.set(4, odd.get(4).on(new Route(1, false, 1001, 0)));
    play(odd);
    List<Datagram> repeated = host.takeSent();
    assertEquals(
        spoken.stream().map(packet -> packet.toBytes(2)).toList(),
        repeated.stream().map(Datagram::payload).toList());
    assertEquals(List.of(OTHER), repeated.stream().map(Datagram::recipient).distinct().toList());
    assertEquals("unit 1001, 18 voice, unkeyed", fire.story());
  }

  @Test
  void whileWeTalkOnlyAnEmergencyIsRepeatedAndItStopsUs() {
    admit(ID, "homebrew", FAR);
    admit(2, "homebrew", OTHER);
    Recorder answers = new Recorder();
    toFire.transmit(Talker.of(100), answers);
    play(call(FIRE, 1));
    assertEquals("", sent());
    play(call(FIRE, true, false, "", 1));
    assertEquals(9, sentBursts().size());
    assertEquals("granted, refused BUSY", answers.story());
  }

  @Test
  void aRepeaterThatMovesIsFollowedAndOneThatFallsSilentIsDropped() {
    admit(ID, "homebrew", FAR);
    admit(ID, "homebrew", OTHER);
    toFire.transmit(Talker.of(100), new Recorder()).send(speech(1).get(0));
    assertEquals("DMRD>2 DMRD>2", sent());
    host.advance(Master.SILENCE);
    assertEquals("false no repeater is logged in", host.isLinkUp() + " " + host.linkDownCause());
  }

  @Test
  void everyPacketCutShortIsHarmless() {
    admit(ID, "homebrew", FAR);
    for (Message message : Message.values()) {
      byte[] whole = message.with(ID, new byte[44]).array();
      for (int length = 0; length <= whole.length && message != Message.RPTCL; length++) {
        host.deliver(Arrays.copyOf(whole, length), FAR, GATEWAY);
      }
    }
    play(call(FIRE, 1));
    assertEquals("unit 1001, 18 voice, unkeyed", fire.story());
  }
}
