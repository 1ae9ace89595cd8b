package iwf.lab.mcptt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Notice.CallBack;
import iwf.core.signalling.Notice.Forward;
import iwf.core.signalling.Notice.Reason;
import iwf.core.signalling.Refusal;
import iwf.lab.gateway.FreePorts;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two simulated systems call each other, so each phone meets the other's side of the floor. */
@Timeout(60)
class PrivatePhoneTest {
  private static final Duration SOON = Duration.ofSeconds(10);
  private static final List<VoiceFrame> WORDS =
      Collections.nCopies(10, VoiceFrame.of(Codec.PCMU, new byte[160]));

  private McpttSystem near;
  private McpttSystem far;
  private PrivatePhone alice;
  private PrivatePhone bob;

  @BeforeEach
  void start() throws IOException {
    int nearPort = FreePorts.one();
    int farPort = FreePorts.one();
    near = McpttSystem.start(nearPort, farPort, "pcmu");
    far =
        McpttSystem.start(
            McpttSystem.GATEWAY_DOMAIN, farPort, McpttSystem.DOMAIN, nearPort, "pcmu");
    alice = near.privatePhone("alice");
    bob = far.privatePhone(McpttId.of("sip:bob@" + McpttSystem.GATEWAY_DOMAIN));
  }

  @AfterEach
  void stop() {
    near.close();
    far.close();
  }

  private static RefusedException refusal(PlacedCall call) {
    return (RefusedException)
        assertThrows(ExecutionException.class, call.answered()::get).getCause();
  }

  private static void say(PhoneCall talker, PhoneCall listener, PrivatePhone named)
      throws Exception {
    talker.talk(WORDS).get();
    Reception heard = listener.awaitHeard(SOON);
    assertEquals(WORDS.size(), heard.frames().size());
    assertEquals(named.id(), heard.talker());
  }

  @ParameterizedTest
  @CsvSource({"false, true", "false, false", "true, false"})
  void ringsAndTalksBothWays(boolean duplex, boolean callerFirst) throws Exception {
    CallTerms terms =
        CallTerms.USUAL
            .withDuplex(duplex)
            .withCallerTalkingFirst(callerFirst)
            .withManualAnswer(true);
    PlacedCall placed = alice.call(bob.id(), terms);
    OfferedCall offered = bob.awaitCall(SOON);
    assertEquals(terms, offered.terms());
    offered.ring();
    placed.ringing().get();
    offered.answer();
    placed.answered().get();
    say(placed, offered, alice);
    say(offered, placed, bob);
    offered.hangUp();
    placed.ended().get();
  }

  @Test
  void learnsWhatToChangeAndWhereToCall() throws Exception {
    PlacedCall first = alice.call(bob.id(), CallTerms.USUAL);
    bob.awaitCall(SOON).demand(Set.of(Axis.COMMENCEMENT));
    assertEquals(Set.of(Axis.COMMENCEMENT), refusal(first).axes());

    PlacedCall second = alice.call(bob.id(), CallTerms.USUAL);
    bob.awaitCall(SOON).forward(Addressee.user(bob.id()), Reason.MANUAL_INPUT);
    assertEquals("FORWARDED", refusal(second).getMessage());

    PlacedCall third = alice.follow((Forward) alice.awaitNotice(SOON).content(), CallTerms.USUAL);
    OfferedCall offered = bob.awaitCall(SOON);
    assertEquals(List.of(bob.id()), offered.invitation().trail().other());
    third.hangUp();
    offered.ended().get();

    bob.send(McpttSystem.id("nobody"), new CallBack(false));
    assertEquals(Refusal.CALLEE_NOT_FOUND, bob.awaitRefusal(SOON));
  }
}
