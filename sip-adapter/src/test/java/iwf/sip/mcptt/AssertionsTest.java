package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.flag;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Invitation;
import iwf.security.LinkPolicy;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whom a server may speak for. */
class AssertionsTest extends SignallingFixture {
  private static final String STRANGER = "sip:bob@state.example.net";

  private void callsOurGroupAs(Object caller) {
    peerInvites(
        usualSdp(),
        infoToFocus().replace(ALICE.toString(), caller.toString()),
        contact(),
        ACCEPT_CONTACT);
  }

  private void invitesOurRadio(Object group, Object caller) {
    peerInvites(
        usualSdp(),
        infoFromFocus()
            .replace(ALICE.toString(), caller.toString())
            .replace(THEIR_GROUP.toString(), group.toString()),
        contact() + ";isfocus");
  }

  private void expectRefusal(String method) {
    assertHolds(peer.expect(403).header("Warning"), "may not assert");
    core.counted.expect(method + " 403 foreign_identity");
    core.invited.expectNone();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {STRANGER, "sip:engine5@lmr.example.org", "sip:a@mcptt.example.com.example.net"})
  void aCallerOfAnotherDomainIsRefused(String caller) throws IOException {
    startWithOneServer();
    callsOurGroupAs(caller);
    expectRefusal("INVITE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"state.example.net", LinkPolicy.ANY})
  void unlessTheSettingsSayOtherwise(String domain) throws IOException {
    startWithOneServer(believing(domain));
    callsOurGroupAs(STRANGER);
    assertEquals(McpttId.of(STRANGER), core.invited.next().invitation().caller());
  }

  @Test
  void theHeaderIsNoWayRound() throws IOException {
    startWithOneServer();
    peerInvites(
        usualSdp(),
        info(type("prearranged"), uri("mcptt-request-uri", OUR_GROUP)),
        contact(),
        ACCEPT_CONTACT,
        "P-Asserted-Identity: <" + RADIO + ">");
    expectRefusal("INVITE");
  }

  @Test
  void norIsNamingAGroupInAPrivateCall() throws IOException {
    startWithOneServer();
    peerInvites(
        usualSdp(),
        infoFromFocus().replace("prearranged", "private").replace(ALICE.toString(), US),
        contact() + ";isfocus");
    expectRefusal("INVITE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sip:fire9@state.example.net", "sip:ems@lmr.example.org"})
  void itControlsOnlyItsOwnGroups(String group) throws IOException {
    startWithOneServer();
    invitesOurRadio(group, ALICE);
    expectRefusal("INVITE");
  }

  @Test
  void aGroupOfItsOwnInvitesUsToAnothersRegroupWhichIsRenamed() throws IOException {
    startWithOneServer();
    invitesToStormThrough(THEIR_GROUP);
    Invitation invitation = core.invited.next().invitation();
    assertEquals("sip:storm%40state.example.net@mcptt.example.com", invitation.group().toString());
    assertEquals(THEIR_GROUP, invitation.constituent().group());
  }

  @Test
  void aGroupOfAnothersDoesNot() throws IOException {
    startWithOneServer();
    invitesToStormThrough("sip:fire9@state.example.net");
    expectRefusal("INVITE");
  }

  private void invitesToStormThrough(Object group) {
    peerInvites(
        usualSdp(),
        infoFromFocus()
            .replace(THEIR_GROUP.toString(), "sip:storm@state.example.net")
            .replace(
                "</mcptt-Params>",
                "<associated-group-id>" + group + "</associated-group-id></mcptt-Params>"),
        contact() + ";isfocus");
  }

  @Test
  void onItsOwnGroupAStrangerIsRenamedAndOneOfOursIsNot() throws IOException {
    startWithOneServer();
    invitesOurRadio(THEIR_GROUP, STRANGER);
    assertEquals(
        "sip:bob%40state.example.net@mcptt.example.com",
        core.invited.next().invitation().caller().toString());
    invitesOurRadio(THEIR_GROUP, US);
    assertEquals(McpttId.of(US), core.invited.next().invitation().caller());
  }

  @ParameterizedTest
  @ValueSource(strings = {"MESSAGE", "PUBLISH", "SUBSCRIBE"})
  void itCannotCancelOrAffiliateForOneOfOurs(String method) throws IOException {
    startWithOneServer();
    peer.request(
        method,
        US,
        info(
            uri("mcptt-request-uri", OUR_GROUP),
            uri("mcptt-calling-user-id", RADIO),
            uri("mcptt-calling-group-id", OUR_GROUP),
            flag("alert-ind", false)),
        INFO,
        contact(),
        ACCEPT_CONTACT,
        "Event: presence",
        "Expires: 0");
    expectRefusal(method);
  }
}
