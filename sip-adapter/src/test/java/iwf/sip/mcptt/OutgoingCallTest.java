package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.TAGS;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.sdp;
import static iwf.sip.mcptt.Wire.streams;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutgoingCallTest extends SignallingFixture {
  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private Text invite(Invitation invitation) {
    dialog = signalling.invite(invitation, MEDIA, core);
    return peer.expect("INVITE");
  }

  @Test
  void callsTheControllingFunction() {
    Text invite = invite(TO_FOCUS);
    assertEquals("INVITE sip:controlling@mcptt.example.com SIP/2.0", invite.firstLine());
    assertEquals(
        "<sip:iwf@" + signalling.bound().get(0).hostPort() + ">" + TAGS, invite.header("Contact"));
    assertEquals(
        List.of(
            "*;+g.3gpp.mcptt;require;explicit",
            "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit"),
        invite.headers("Accept-Contact"));
    assertEquals("urn:urn-7:3gpp-service.ims.icsi.mcptt", invite.header("P-Asserted-Service"));
    assertEquals("<" + US + ">", invite.header("P-Asserted-Identity"));
    assertEquals("1800", invite.header("Session-Expires"));
    assertEquals(SDP, invite.body().lines().toList().get(1));
    assertEquals(
        List.of(
            "m=audio 20000 RTP/AVP 96 97",
            "i=speech",
            "a=rtpmap:96 AMR-WB/16000/1",
            "a=fmtp:96 mode-change-capability=2",
            "a=rtpmap:97 AMR-WB/16000/1",
            "a=fmtp:97 octet-align=1;mode-change-capability=2",
            "a=ptime:20",
            "a=maxptime:240",
            "a=sendrecv",
            "m=application 20002 udp MCPTT",
            "a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request"),
        streams(invite.body()));
    assertEquals("prearranged", element(invite, "session-type"));
    assertEquals(THEIR_GROUP.toString(), element(invite, "mcptt-request-uri"));
    assertEquals(RADIO.toString(), element(invite, "mcptt-calling-user-id"));
    assertEquals(CLIENT, element(invite, "mcptt-client-id"));
    assertNull(element(invite, "mcptt-calling-group-id"));

    peer.respond(
        invite, 200, multipart(SDP, usualSdp(), INFO, info()), MULTIPART, contact() + ";isfocus");
    peer.expect("ACK sip:leg@" + peer.hostPort());
    assertTrue(core.media.next().floorOptions().granted());
    dialog.hangUp();
    peer.expect("BYE sip:leg@" + peer.hostPort());
    assertEquals(0, dialogCount());
  }

  @Test
  void invitesAMemberAsTheFocus() {
    Text invite = invite(FROM_FOCUS);
    assertEquals("INVITE sip:participating@mcptt.example.com SIP/2.0", invite.firstLine());
    assertHolds(invite.header("Contact"), "<sip:session-call-7@");
    assertHolds(invite.header("Contact"), ";isfocus");
    assertEquals(ALICE.toString(), element(invite, "mcptt-request-uri"));
    assertEquals(OUR_GROUP.toString(), element(invite, "mcptt-calling-group-id"));
    assertEquals("true", element(invite, "broadcast-ind"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          403 | 399 host "120 not affiliated, sorry"     | NOT_AFFILIATED
          403 | 399 host "117 wording of its own"        | GROUP_IS_PREARRANGED
          486 | 307 a "x", 399 host "122 too many"       | CALL_FULL
          403 | 399 host "1200 is not a code"            | OTHER
          403 | 399 host "148 group is regrouped"        | GROUP_REGROUPED
          404 | 399 host "nothing"                       | UNKNOWN_GROUP
          606 | 305 host "Incompatible media format"     | UNUSABLE_MEDIA
          """)
  void readsARefusalByItsWarningsNumber(int status, String warning, Refusal refusal) {
    peer.respond(invite(TO_FOCUS), status, "", "Warning: " + warning);
    peer.expect("ACK");
    core.events.expect("refused " + refusal);
    assertEquals(0, dialogCount());
  }

  @Test
  void takesTheAnswerFromAProvisionalResponse() {
    Text invite = invite(TO_FOCUS);
    peer.respond(invite, 183, usualSdp(), SDP);
    peer.respond(invite, 200, "", contact());
    assertEquals(4000, core.media.next().speech().getPort());
  }

  @Test
  void clearsACallWhoseAnswerIsUnusable() {
    peer.respond(invite(TO_FOCUS), 200, sdp("m=audio 0 RTP/AVP 96"), SDP, contact());
    peer.expect("ACK");
    peer.expect("BYE");
    core.events.expect("refused UNUSABLE_MEDIA");
  }

  @Test
  void cancelsAndClearsAnAnswerThatCrosses() {
    Text invite = invite(TO_FOCUS);
    peer.respond(invite, 100, "");
    dialog.hangUp();
    peer.expect("CANCEL");
    peer.respond(invite, 200, usualSdp(), SDP, contact());
    peer.expect("ACK");
    peer.expect("BYE");
    core.events.expectNone();
    assertEquals(0, dialogCount());
  }

  @Test
  void givesUpOnAServerThatSaysTryingAndNoMore() {
    peer.respond(invite(TO_FOCUS), 100, "");
    after(59_999);
    core.events.expectNone();
    after(1);
    peer.expect("CANCEL");
    core.events.expect("refused UNREACHABLE");
  }

  @Test
  void asksAgainWithTheIntervalThatThePeerWants() {
    Text first = invite(TO_FOCUS);
    peer.respond(first, 422, "", "Min-SE: 3600");
    peer.expect("ACK");
    Text second = peer.expect("INVITE");
    assertEquals(first.header("Call-ID"), second.header("Call-ID"));
    assertEquals("2 INVITE", second.header("CSeq"));
    assertEquals("3600", second.header("Session-Expires"));
    assertEquals("3600", second.header("Min-SE"));
    peer.respond(second, 200, usualSdp(), SDP, contact());
    assertEquals("2 ACK", peer.expect("ACK").header("CSeq"));
    core.events.expect("accepted");
    peer.inDialog(second, "BYE", 1, "");
    peer.expect(200);
    core.events.expect("ended");
  }

  @Test
  void refusesADomainThatNoPeerServes() {
    McpttId group = McpttId.of("sip:x@example.net");
    signalling.invite(
        new Invitation(group, RADIO, null, CLIENT, null, false, null, Indicators.NONE, null),
        MEDIA,
        core);
    core.events.expect("refused UNREACHABLE");
    core.counted.expect("no_route");
  }

  @Test
  void clearsWhatIsLeftWhenItStops() {
    establish();
    CompletableFuture<Void> stopped = signalling.stop().toCompletableFuture();
    Text bye = peer.expect("BYE");
    core.events.expect("ended");
    assertFalse(stopped.isDone());
    peer.respond(bye, 200, "");
    stopped.join();
  }
}
