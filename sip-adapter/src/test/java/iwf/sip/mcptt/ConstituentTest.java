package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.flag;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static iwf.sip.mcptt.Wire.with;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Acceptance.Remark;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Report;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The legs of a temporary group's call. */
class ConstituentTest extends SignallingFixture {
  private static final String FLOOR = "Content-Type: application/vnd.3gpp.mcptt-floor-request+xml";

  /** Queueing, the type "unknown", and one reference. */
  private static final Report TALKS =
      new Report(
          Indicators.NONE,
          List.of(),
          new Report.Talking(RADIO, -2, 7, "0107756e6b6e6f776e00a1b2c3d4"));

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private Text invite(McpttId group, McpttId invitee, McpttId constituent, Constituent.Leg leg) {
    signalling.invite(
        new Invitation(
            group,
            RADIO,
            invitee,
            null,
            GroupType.PREARRANGED,
            false,
            null,
            Indicators.NONE,
            new Constituent(constituent, leg)),
        MEDIA,
        core);
    return peer.expect("INVITE sip:controlling@");
  }

  @Test
  void aMemberCallsByWayOfItsOwnGroupsSystem() {
    McpttId elsewhere = McpttId.of("sip:all@state.example.com");
    Text invite = invite(elsewhere, null, THEIR_GROUP, Constituent.Leg.MEMBER);
    assertEquals(elsewhere.toString(), element(invite, "mcptt-request-uri"));
    assertEquals(THEIR_GROUP.toString(), element(invite, "associated-group-id"));

    peerInvites(
        usualSdp(),
        with(infoToFocus(), uri("associated-group-id", THEIR_GROUP)),
        contact(),
        ACCEPT_CONTACT);
    assertEquals(
        new Constituent(THEIR_GROUP, Constituent.Leg.MEMBER),
        core.invited.next().invitation().constituent());
  }

  @Test
  void theControllingFunctionInvitesAGroupAndHearsOfItsMembersAndItsTalker() {
    Text invite = invite(OUR_GROUP, THEIR_GROUP, THEIR_GROUP, Constituent.Leg.FUNCTION);
    assertHolds(invite.header("Contact"), ";isfocus");
    assertEquals(THEIR_GROUP.toString(), element(invite, "mcptt-request-uri"));
    assertEquals(OUR_GROUP.toString(), element(invite, "mcptt-calling-group-id"));
    peer.respond(invite, 183, info(flag("required", true)), INFO);
    peer.respond(invite, 183, info(flag("required", true)), INFO);
    peer.respond(
        invite,
        200,
        multipart(SDP, usualSdp(), INFO, info(plain("floor-state", "floor-taken"))),
        MULTIPART,
        contact());
    core.events.expect("awaits required");
    core.events.expect("accepted");
    peer.expect("ACK");

    String talker =
        """
        <mcptt-floor-request xmlns="urn:3gpp:ns:mcpttFloorRequest:1.0">
        <floor-type>general</floor-type><ssrc>4294967294</ssrc><floor-priority>7</floor-priority>
        <user-id>sip:engine5@lmr.example.org</user-id>
        <track-info><queueing-capability>1</queueing-capability>
        <participant-type>unknown</participant-type>
        <floor-participant-reference>2712847316</floor-participant-reference></track-info>
        <floor-indicator>32768</floor-indicator></mcptt-floor-request>""";
    peer.inDialog(invite, "INFO", 1, talker, FLOOR, "Info-Package: g.3gpp.mcptt-floor-request");
    peer.expect(200);
    core.reports.expect(TALKS);
    peer.inDialog(invite, "INFO", 2, talker.replace("unknown", "x".repeat(300)), FLOOR);
    assertHolds(peer.expect(400).header("Warning"), "track-info");
  }

  @Test
  void aNonControllingFunctionCallsTheTemporaryGroup() {
    Text invite = invite(THEIR_GROUP, null, OUR_GROUP, Constituent.Leg.FUNCTION_WITH_REQUIRED);
    assertLacks(invite.header("Contact"), "isfocus");
    assertEquals(THEIR_GROUP.toString(), element(invite, "mcptt-request-uri"));
    assertEquals(OUR_GROUP.toString(), element(invite, "mcptt-calling-group-id"));
    assertEquals("true", element(invite, "required"));

    peerInvites(
        usualSdp(),
        with(infoToFocus(), uri("mcptt-calling-group-id", THEIR_GROUP), flag("required", true)),
        contact(),
        ACCEPT_CONTACT);
    assertEquals(
        new Constituent(THEIR_GROUP, Constituent.Leg.FUNCTION_WITH_REQUIRED),
        core.invited.next().invitation().constituent());
  }

  @Test
  void aNonControllingFunctionAnswersWithItsTalker() {
    peerInvites(usualSdp(), infoFromFocus(), contact() + ";isfocus");
    Dialog.Incoming leg = core.invited.next().dialog();
    leg.awaitRequired();
    assertEquals("true", element(peer.expect(183), "required"));
    leg.accept(new Acceptance(MEDIA, null, Remark.NONE, TALKS));
    Text ok = peer.expect(200);
    assertEquals("floor-taken", element(ok, "floor-state"));
    assertNull(ok.header("Warning"));

    peer.inDialog(ok, "ACK", 1, "");
    Text info = peer.expect("INFO");
    assertEquals("g.3gpp.mcptt-floor-request", info.header("Info-Package"));
    assertEquals("4294967294", element(info, "ssrc"));
    assertEquals("unknown", element(info, "participant-type"));
    assertEquals("2712847316", element(info, "floor-participant-reference"));
  }
}
