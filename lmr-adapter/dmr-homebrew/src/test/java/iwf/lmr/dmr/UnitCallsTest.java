package iwf.lmr.dmr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Recorder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UnitCallsTest extends Bench {
  private static final Route TO_PHONE = new Route(1, true, 1001, 1002);

  private final Recorder radio = new Recorder();
  private final List<String> dialled = new ArrayList<>();
  private PrivateCalls calls;
  private PrivateCall.Incoming incoming;

  @BeforeEach
  void open() throws IOException {
    logIn();
    calls =
        adapter.privateCalls(
            (caller, callee, terms, call) -> {
              dialled.add(caller + " " + callee + " " + terms.urgency());
              incoming = call;
              return radio;
            });
    calls.standFor(1002);
  }

  @Test
  void hblinksCallIsKeptUntilTheAnswerAndOursIsTheSame() {
    List<Datagram> captured = capture("private-call", 42300);
    host.replay(captured, FAR, GATEWAY);
    idle(20);
    assertEquals("[1001 1002 NORMAL] ", dialled + " " + radio.story());
    incoming.accept(CallTerms.USUAL);
    assertEquals("unit 1001, 144 voice, unkeyed", radio.story());

    play(call(new Route(1, false, 1002, 9), 1)); // which shows its slot
    host.takeSent();
    Transmission ours =
        calls
            .call(1001, 1002, CallTerms.USUAL, new Recorder())
            .transmit(Talker.of(1001), new Recorder());
    radio.frames().forEach(ours::send);
    ours.end();
    assertEquals(
        CallsTest.essence(captured.subList(1, captured.size())),
        CallsTest.essence(host.takeSent()));
  }

  @Test
  void aCallEndsAfterTheHangTimeButNeverWhileEitherTalks() {
    PrivateCall call = calls.call(1002, 1001, CallTerms.USUAL, radio);
    Transmission talking = call.transmit(Talker.of(1002), new Recorder());
    idle(20);
    talking.end();
    idle(14);
    play(call(TO_PHONE, 1));
    idle(14);
    assertEquals("answered, unit 1001, 18 voice, unkeyed", radio.story());
    idle(1);
    assertTrue(radio.story().endsWith("ended"));
    assertEquals(List.of(), dialled);
  }

  @Test
  void theRestOfARefusedTransmissionDoesNotDialAgain() {
    List<Dmrd> packets = call(TO_PHONE, true, false, "", 2);
    play(packets.subList(0, 3));
    incoming.refuse(PrivateCall.Refusal.BUSY);
    play(packets.subList(3, packets.size()));
    play(call(new Route(1, true, 1001, 7), 1));
    idle(40);
    assertEquals(
        "[1001 1002 EMERGENCY] unit 1001 declares EMERGENCY", dialled + " " + radio.story());
  }

  @Test
  void whatWaitsForAnAnswerIsBounded() {
    play(call(TO_PHONE, 30));
    incoming.accept(CallTerms.USUAL);
    assertEquals("unit 1001, 399 voice, unkeyed", radio.story());
  }

  @Test
  void aCallEndsWithTheLinkAndNoneIsPlacedWithoutIt() {
    calls.call(1002, 1001, CallTerms.USUAL, radio);
    deliver(Message.MSTCL.with(ID), FAR);
    calls.call(1002, 1001, CallTerms.USUAL, radio);
    assertEquals("answered, ended, call refused UNREACHABLE", radio.story());
  }
}
