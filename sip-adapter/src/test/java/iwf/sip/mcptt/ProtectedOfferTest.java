package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling.Request;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.security.KeyException;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.security.MediaPolicy;
import iwf.security.Protection;
import iwf.security.SharedKey;
import iwf.sip.script.Events;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** SDP on a link that protects its media, from behind NAT. */
class ProtectedOfferTest extends SignallingFixture {
  private static final SharedKey SPK = SharedKey.random(SharedKey.Purpose.SPK);
  private static final SharedKey GMK = SharedKey.random(SharedKey.Purpose.GMK);
  private static final SharedKey PCK = SharedKey.random(SharedKey.Purpose.PCK);
  private static final String PUBLIC = "127.0.0.9";
  private static final String SECURE = usualSdp().replace("RTP/AVP", "RTP/SAVP");

  private final Events<CompletableFuture<Keyring.Received>> opening = new Events<>();
  private final Events<String> sealed = new Events<>();

  @BeforeEach
  void open() throws IOException {
    keyring =
        new Keyring() {
          @Override
          public boolean holds(String identity) {
            return identity.equals(RADIO.toString()) || identity.equals(US);
          }

          @Override
          public CompletionStage<byte[]> send(SharedKey key, String from, String to) {
            sealed.add(from + " " + to);
            return CompletableFuture.completedFuture(header(key));
          }

          @Override
          public CompletionStage<Received> receive(byte[] message, String from, String to) {
            var result = new CompletableFuture<Received>();
            opening.add(result);
            return result;
          }
        };
    peer = newPeer("127.0.0.1", Tcp.REFUSES);
    peer.ignoreOptions();
    var policy =
        new LinkPolicy(
            Set.of(Protection.SPEECH, Protection.FLOOR),
            SPK,
            7,
            Set.of(),
            null,
            InetAddress.getByName(PUBLIC),
            false);
    start(county(List.of(address(Transport.UDP, peer)), policy));
    signalling.useGroupKeys(call -> call.group().equals(OUR_GROUP) ? List.of(GMK) : List.of());
  }

  private static byte[] header(SharedKey key) {
    return ByteBuffer.allocate(8).putInt(0x011A0501).putInt(key.id()).array();
  }

  private static String keyed(SharedKey key) {
    return SECURE.replace(
        "t=0 0\r\n",
        "t=0 0\r\na=key-mgmt:mikey " + Base64.getEncoder().encodeToString(header(key)) + "\r\n");
  }

  private Text callsRadio(String sdp) {
    String info =
        info(type("private"), uri("mcptt-request-uri", RADIO), uri("mcptt-calling-user-id", ALICE));
    return peerInvites(sdp, info, contact() + ";isfocus");
  }

  private void opens(SharedKey key) {
    opening.next().complete(new Keyring.Received(key, ALICE.toString()));
  }

  private void assertGets136() {
    assertHolds(peer.expect(488).header("Warning"), "\"136 ");
    core.counted.expect("INVITE 488 bad_private_key");
    core.called.expectNone();
  }

  @Test
  void aReinviteMayMoveTheMediaButNotDropItsProtection() {
    peerInvites(SECURE, infoToFocus(), contact(), Wire.ACCEPT_CONTACT);
    Text ok = accept();
    assertHolds(ok.body(), "m=audio 20000 RTP/SAVP ");
    assertHolds(ok.body(), "c=IN IP4 " + PUBLIC);
    assertHolds(ok.header("Contact"), "@" + PUBLIC + ":");

    peer.inDialog(ok, "INVITE", 2, SECURE.replace("audio 4000", "audio 4010"), SDP, contact());
    peer.expect(200);
    peer.inDialog(ok, "ACK", 2, "");
    core.events.expect("changed");
    assertEquals(
        new MediaPolicy(
            new MediaPolicy.Group(List.of(GMK), US),
            new MediaPolicy.Floor(SPK, 7),
            false,
            Set.of(),
            true,
            Set.of("mcptt.example.com", "lmr.example.org")),
        core.media.next().policy());

    peer.inDialog(ok, "INVITE", 3, usualSdp(), SDP, contact());
    peer.expect(488);
    core.counted.expect("INVITE 488 clear_media");
    core.events.expectNone();
  }

  @Test
  void aClearAnswerEndsTheCall() {
    signalling.invite(FROM_FOCUS, MEDIA, core);
    Text invite = peer.expect("INVITE");
    assertHolds(invite.header("Via"), " " + PUBLIC + ":");
    assertHolds(invite.header("Contact"), "@" + PUBLIC + ":");
    assertLacks(invite.body(), "127.0.0.1");

    peer.respond(invite, 200, usualSdp(), SDP, contact());
    peer.expect("ACK");
    peer.expect("BYE");
    core.events.expect("refused " + Refusal.UNUSABLE_MEDIA);
  }

  @Test
  void aGroupWithNoKeyIsNeitherCalledNorAnswered() {
    signalling.invite(TO_FOCUS, MEDIA, core);
    core.events.expect("refused " + Refusal.UNUSABLE_MEDIA);
    core.counted.expect("no_group_key");

    peerInvites(SECURE, infoFromFocus(), contact() + ";isfocus");
    peer.expect(488);
    core.counted.expect("INVITE 488 no_group_key");
  }

  @Test
  void ourPrivateCallCarriesAPckFromTheCallerOrElseFromTheGateway() {
    for (String caller : List.of(RADIO.toString(), "sip:ladder2@lmr.example.org")) {
      signalling.call(
          new Request(McpttId.of(caller), ALICE, CallTerms.USUAL, Origin.USER, Trail.NONE, null),
          MEDIA,
          core);
      sealed.expect((caller.equals(RADIO.toString()) ? caller : US) + " " + ALICE);
      assertHolds(peer.expect("INVITE").body(), "a=key-mgmt:mikey ARoFA");
    }
  }

  @Test
  void aPckServesOneCallAndStaysForAllOfIt() {
    callsRadio(keyed(PCK));
    opens(PCK);
    FakeCore.Called called = core.called.next();
    assertEquals(
        new MediaPolicy.Private(PCK, false), ((MediaPolicy) called.offer().policy()).speech());
    called.dialog().accept(MEDIA, CallTerms.USUAL, RADIO, Report.NONE);
    Text ok = peer.expect(200);
    peer.inDialog(ok, "ACK", 1, "");

    peer.inDialog(ok, "UPDATE", 2, keyed(PCK), SDP, contact());
    peer.expect(200);
    peer.inDialog(ok, "INVITE", 3, keyed(SharedKey.random(SharedKey.Purpose.PCK)), SDP, contact());
    assertGets136();

    callsRadio(keyed(PCK));
    opens(PCK);
    assertGets136();
  }

  @Test
  void anOfferWithNoKeyOrABadOneGets136() {
    callsRadio(SECURE);
    assertGets136();
    callsRadio(keyed(PCK).replace("ARoF", "!!!!"));
    assertGets136();
    callsRadio(keyed(GMK));
    opens(GMK);
    assertGets136();
    callsRadio(keyed(PCK));
    opening.next().completeExceptionally(new KeyException("forged"));
    assertGets136();
  }

  @Test
  void aCallThatIsCancelledWhileItsKeyIsOpenedNeverRings() {
    Text invite = callsRadio(keyed(PCK));
    CompletableFuture<Keyring.Received> slow = opening.next();
    peer.cancel(invite);
    peer.expect(200);
    peer.expect(487);

    slow.complete(new Keyring.Received(PCK, ALICE.toString()));
    peer.expectNothing();
    core.called.expectNone();
    assertEquals(0, dialogCount());
  }
}
