package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.FOREVER;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.PIDF;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.flag;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.pidf;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static iwf.sip.mcptt.Wire.with;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.core.signalling.Invitation;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.sip.script.Events;
import iwf.sip.script.Text;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a client that we serve sends and is sent, once it is authorised. */
class ServedClientTest extends ClientsFixture {
  @BeforeEach
  void open() throws Exception {
    serve();
    logOn(ALICE, "a1", "manual");
  }

  private void calls(String info, String... headers) {
    peerInvites(usualSdp(), info, and(headers, contact()));
  }

  private static String toGroup(String... more) {
    return with(info(type("prearranged"), uri("mcptt-request-uri", OUR_GROUP)), more);
  }

  private void affiliate(String client, String pId, Object... groups) {
    String pidf =
        "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:m='urn:3gpp:ns:mcpttPresInfo:1.0' entity='%s'><tuple id='urn:uuid:%s'><status>%s</status></tuple><m:p-id>%s</m:p-id></presence>"
            .formatted(
                ALICE,
                client,
                Stream.of(groups)
                    .map(id -> "<m:affiliation group='" + id + "'/>")
                    .collect(Collectors.joining()),
                pId);
    peer.request(
        "PUBLISH",
        US,
        multipart(INFO, info(uri("mcptt-request-uri", ALICE)), PIDF, pidf),
        "Event: presence",
        FOREVER,
        from(client),
        MULTIPART);
    peer.expect(200);
  }

  private Text notified() {
    Text notify = peer.expect("NOTIFY");
    peer.respond(notify, 200, "");
    return notify;
  }

  @Test
  void theBindingNamesTheCallerWhateverTheRequestSays() {
    calls(
        toGroup(uri("mcptt-calling-user-id", BOB), uri("mcptt-calling-group-id", THEIR_GROUP)),
        from("a1"));
    Invitation invitation = core.invited.next().invitation();
    assertEquals(ALICE, invitation.caller());
    assertEquals("urn:uuid:a1", invitation.clientId());
    assertNull(invitation.constituent());
  }

  @Test
  void aRequestWithNoBindingGets141() {
    calls(toGroup(), from("stranger"));
    refused(404, 141, "unknown_user");
  }

  @Test
  void whatAClientOnlyPrefersIsNotBelievedThroughAProxy() {
    String preferred = "P-Preferred-Identity: <" + publicId("a1") + ">";
    calls(toGroup(), preferred);
    assertEquals(ALICE, core.invited.next().invitation().caller());
    peer.expect("SIP/2.0 100");
    calls(toGroup(), preferred, "Via: SIP/2.0/UDP 192.0.2.66;branch=z9hG4bKx");
    refused(404, 141, "unknown_user");
  }

  @Test
  void aClientCannotActAsAControllingFunction() {
    peerInvites(usualSdp(), infoFromFocus(), contact() + ";isfocus", from("a1"));
    refused(403, 128, "focus");
    for (String claim :
        List.of(
            flag("alert-ind-rcvd", true), flag("alert-ind", false) + uri("originated-by", BOB))) {
      peer.request("MESSAGE", US, info(uri("mcptt-request-uri", RADIO), claim), INFO, from("a1"));
      refused(403, 100, "not_authorised");
    }
  }

  @Test
  void itAffiliatesToWhatItMayAndIsToldTheOutcome() {
    peer.request(
        "SUBSCRIBE",
        US,
        info(uri("mcptt-request-uri", ALICE)),
        INFO,
        "Event: presence",
        FOREVER,
        from("a1"),
        contact());
    peer.expect(200);
    assertLacks(notified().body(), "affiliation ");
    affiliate("a1", "p1", OUR_GROUP, OTHER_GROUP, THEIR_GROUP);
    Text status = notified();
    assertEquals("p1", element(status, "p-id"));
    assertHolds(status.body(), "group=\"" + OUR_GROUP + "\" status=\"affiliated\"");
    assertLacks(status.body(), THEIR_GROUP.toString());
    affiliate("a1", "p2", OTHER_GROUP);
    assertLacks(notified().body(), OUR_GROUP.toString());
    assertEquals(Set.of(OTHER_GROUP), disk.get("a1").groups());
    thirdParty("a1", 0, "");
    assertHolds(notified().header("Subscription-State"), "terminated");
    peer.expect(200);
    assertEquals(Set.of(), core.members.get(List.of(OTHER_GROUP, ALICE)));
  }

  @Test
  void itCannotAffiliateAnotherUser() {
    peer.request(
        "PUBLISH",
        US,
        info(uri("mcptt-request-uri", BOB)),
        INFO,
        "Event: presence",
        FOREVER,
        from("a1"));
    refused(403, 100, "not_authorised");
  }

  @Test
  void anInvitationGoesToItsPublicIdentityWithItsAnswerMode() {
    signalling.invite(FROM_FOCUS, MEDIA, core);
    Text invite = peer.expect("INVITE " + publicId("a1") + " ");
    assertEquals("<" + publicId("a1") + ">", invite.header("To"));
    assertEquals("Manual", invite.header("Answer-Mode"));
    assertEquals(ALICE.toString(), element(invite, "mcptt-request-uri"));
  }

  @Test
  void everyClientOfAUserRingsAndTheFirstToAnswerHasTheCall() {
    logOn(ALICE, "a2", "automatic");
    dialog = signalling.invite(FROM_FOCUS, MEDIA, core);
    Text second = peer.expect("INVITE " + publicId("a2"));
    Text first = peer.expect("INVITE " + publicId("a1"));
    peer.respond(first, 180, "");
    peer.respond(second, 200, usualSdp(), SDP, contact());
    peer.expect("ACK");
    peer.expect("CANCEL " + publicId("a1"));
    core.events.expect("accepted");
    dialog.hangUp();
    assertEquals(second.header("Call-ID"), peer.expect("BYE").header("Call-ID"));
  }

  @Test
  void onlyAnAffiliatedClientIsInvitedToAGroupsCall() {
    logOn(ALICE, "a2", "automatic");
    affiliate("a1", "p", OUR_GROUP);
    peer.expectNothing();
    // The group's word may have been queued behind that round trip.
    peer.expectNothing();
    signalling.invite(FROM_FOCUS, MEDIA, core);
    peer.expect("INVITE " + publicId("a1"));
    peer.expectNothing();
  }

  @Test
  void aMessageReachesEveryClientAndOneSuccessIsEnough() {
    logOn(ALICE, "a2", "automatic");
    Events<Refusal> failures = new Events<>();
    signalling.send(new Notice(RADIO, ALICE, new Notice.CallBack(false)), failures::add);
    peer.respond(peer.expect("MESSAGE " + publicId("a2")), 480, "");
    Text message = peer.expect("MESSAGE " + publicId("a1"));
    assertEquals(ALICE.toString(), element(message, "mcptt-request-uri"));
    assertLacks(message.body(), "resource-lists");
    peer.respond(message, 200, "");
    peer.expectNothing();
    failures.expectNone();
  }
}
