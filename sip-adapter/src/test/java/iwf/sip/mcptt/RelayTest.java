package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.LIST;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.ext;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.resources;
import static iwf.sip.mcptt.Wire.uri;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Notice.Forward;
import iwf.core.signalling.Notice.Reason;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.sip.mcptt.FakeCore.Received;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The controlling function of TS 24.379 11.1.9.4, by its steps. */
class RelayTest extends SignallingFixture {
  private static final McpttId BOB = McpttId.of("sip:bob@mcptt.example.com");
  private static final McpttId CHIEF = McpttId.of("sip:chief@lmr.example.org");
  private static final String IDENTITY = "\"Bob, B.\" <sip:bob@ims.example.com>, <tel:+15550100>";

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private static String forwarding(boolean toAlias) {
    return info(
        uri("mcptt-calling-user-id", BOB),
        uri("mcptt-called-party-id", CHIEF),
        ext(
            plain("request-type", "forward-private-call-request"),
            plain("call-to-functional-alias-ind", toAlias),
            plain("forwarding-target-id", CHIEF),
            plain("forwarding-target-is-functional-alias", toAlias),
            plain("from-a-later-release", "kept")));
  }

  private void ask(boolean toAlias, String list, String... headers) {
    peer.request(
        "MESSAGE", US, multipart(INFO, forwarding(toAlias), LIST, list), and(headers, MULTIPART));
  }

  private Text relay(McpttId holder) {
    ask(holder != null, resources(ALICE), ACCEPT_CONTACT, "P-Asserted-Identity: " + IDENTITY);
    Received received = core.received.next();
    assertEquals(
        new Notice(
            BOB,
            ALICE,
            new Forward(new Addressee(CHIEF, holder != null), Reason.IMMEDIATE, Trail.NONE)),
        received.notice());
    received.reply().passOn(holder);
    return peer.expect("MESSAGE");
  }

  @Test
  void step1RefusesFirstForLackOfRoom() {
    ask(false, resources(ALICE), ACCEPT_CONTACT);
    Received slow = core.received.next();
    Text last = null;
    for (int i = 0; i < Outbox.USUAL_IN_FLIGHT; i++) {
      last = relay(null);
    }
    ask(false, resources());
    assertEquals("5", peer.expect(500).header("Retry-After"));
    core.counted.expect("MESSAGE 500 no_resources");
    slow.reply().passOn(null);
    peer.expect(500);

    peer.respond(last, 200, "");
    peer.expect(200);
    relay(null);
  }

  @Test
  void step2NeedsTheIcsiAndNoMore() {
    ask(false, resources(), "Accept-Contact: *;+g.3gpp.mcptt;require;explicit");
    assertHolds(peer.expect(403).header("Warning"), "ICSI");
    core.received.expectNone();
    ask(false, resources(ALICE), ACCEPT_CONTACT.replace(";+g.3gpp.mcptt", ""));
    assertEquals(ALICE, core.received.next().notice().recipient());
  }

  @Test
  void step3NeedsOneEntry() {
    peer.request("MESSAGE", US, forwarding(false), INFO, ACCEPT_CONTACT);
    assertHolds(peer.expect(403).header("Warning"), "145 unable to determine called party");
    for (String list : List.of(resources(), resources(ALICE, RADIO), resources("tel:911"))) {
      ask(false, list, ACCEPT_CONTACT);
      assertHolds(peer.expect(403).header("Warning"), "145 unable to determine called party");
    }
    core.received.expectNone();
  }

  @Test
  void steps4To13SendTheBodyOn() {
    Text message = relay(null);
    assertEquals("MESSAGE sip:participating@mcptt.example.com SIP/2.0", message.firstLine());
    assertEquals(
        List.of(
            "*;+g.3gpp.mcptt;require;explicit",
            "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit"),
        message.headers("Accept-Contact"));
    assertEquals("urn:urn-7:3gpp-service.ims.icsi.mcptt", message.header("P-Asserted-Service"));
    assertEquals(List.of(IDENTITY), message.headers("P-Asserted-Identity"));
    assertEquals(INFO, "Content-Type: " + message.header("Content-Type"));
    assertEquals(ALICE.toString(), element(message, "mcptt-request-uri"));
    assertEquals(BOB.toString(), element(message, "mcptt-calling-user-id"));
    assertEquals(CHIEF.toString(), element(message, "mcptt-called-party-id"));
    assertEquals("kept", element(message, "from-a-later-release"));
    peer.expectNothing();
    peer.respond(message, 202, "");
    peer.expect(200);
  }

  @Test
  void step8PutsTheHolderInPlaceOfTheAlias() {
    Text message = relay(RADIO);
    assertEquals(ALICE.toString(), element(message, "mcptt-request-uri"));
    assertEquals(RADIO.toString(), element(message, "mcptt-called-party-id"));
    assertEquals(RADIO.toString(), element(message, "forwarding-target-id"));
    assertEquals("false", element(message, "call-to-functional-alias-ind"));
    assertEquals("false", element(message, "forwarding-target-is-functional-alias"));
  }

  @Test
  void step8RefusesAnAliasWithNoHolder() {
    ask(true, resources(ALICE), ACCEPT_CONTACT);
    core.received.next().reply().refuse(Refusal.CALLEE_UNCLEAR);
    assertHolds(peer.expect(403).header("Warning"), "145 unable to determine called party");
  }

  @Test
  void step10NeedsASystemThatServesTheRecipient() {
    ask(false, resources("sip:eve@elsewhere.example.net"), ACCEPT_CONTACT);
    core.received.next().reply().passOn(null);
    peer.expect(404);
  }

  @ParameterizedTest
  @CsvSource({"403, 403", "499, 499", "500, 500", "603, 603", "302, 502"})
  void passesARefusalBack(int status, int passed) {
    String warning = "399 county \"141 unknown, sorry\"";
    peer.respond(relay(null), status, "", "Warning: " + warning);
    assertEquals(warning, peer.expect(passed).header("Warning"));
    core.counted.expect("MESSAGE " + passed + " relayed");
  }

  @Test
  void saysWhenTheRecipientsSystemIsOutOfService() {
    peer.respond(relay(null), 503, "", "Retry-After: 60");
    peer.expect(504);
  }
}
