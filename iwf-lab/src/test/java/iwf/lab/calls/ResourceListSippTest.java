package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.gateway.FreePorts;
import iwf.lab.p25.RadioCall;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** SIPp as a participating function, which leaves the private call's control to the gateway. */
class ResourceListSippTest extends GatewayFixture {
  private static final String COMMAND = "sip:command@lmr.example.org";
  private static final String TO_ALIAS =
      "<call-to-functional-alias-ind>true</call-to-functional-alias-ind>";

  private final Site site = new Site("SIPp's floor");
  private final Mailbox<ByteBuffer> floorMessages = new Mailbox<>("the floor socket");
  private final Site.Socket floor = site.open(0, (packet, at) -> floorMessages.put(packet));

  ResourceListSippTest() throws IOException {}

  @AfterEach
  void closeFloor() {
    site.close();
  }

  @Test
  void callsAnAliasAndThenWhoeverAnswersFirst() throws Exception {
    start(
        "amr-wb",
        FIRE.replace("units: {p25: 51}", "units: {p25: 51}, aliases: [\"" + COMMAND + "\"]"));
    try (Sipp noList = call("private", "")) {
      noList.awaitMessage().assertStatus(403).assertWarning(104);
    }
    try (Sipp two = call("private", "", ENGINE_5.toString(), "sip:52@lmr.example.org")) {
      two.awaitMessage().assertStatus(403).assertWarning(145);
    }

    try (Sipp toAlias = call("private", TO_ALIAS, COMMAND)) {
      RadioCall radio = p25.awaitCall(PATIENCE);
      radio.answer();
      Logged ok =
          toAlias.awaitMessage().assertStatus(200).assertElement("mcptt-called-party-id", ENGINE_5);
      assertTrue(ok.text().contains(";isfocus") && ok.text().contains("mc_granted"), ok.text());
      assertEquals(1, floorMessages.take(PATIENCE).get(0) & 0x0f, "Floor Granted");
      toAlias.assertEveryCallPassed();
      await(radio.ended());
    }

    try (Sipp anyone =
        call("first-to-answer", "", "sip:52@lmr.example.org", "sip:53@lmr.example.org")) {
      RadioCall slow = p25.awaitCall(PATIENCE);
      RadioCall quick = p25.awaitCall(PATIENCE);
      slow.ring();
      anyone.awaitMessage().assertStatus(180);
      quick.answer();
      anyone
          .awaitMessage()
          .assertStatus(200)
          .assertElement("mcptt-called-party-id", "sip:" + quick.callee() + "@lmr.example.org");
      assertEquals(RadioCall.Ending.CANCELLED, await(slow.ended()));
      anyone.assertEveryCallPassed();
    }
  }

  private Sipp call(String type, String extensions, String... callees) throws IOException {
    String entries =
        Stream.of(callees).map(uri -> "<entry uri=\"" + uri + "\"/>").collect(Collectors.joining());
    String list =
        "\r\n--b\r\nContent-Type: application/resource-lists+xml\r\n\r\n"
            + "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list>"
            + entries
            + "</list></resource-lists>";
    String stream =
        "m=application "
            + floor.address().getPort()
            + " udp MCPTT\r\na=fmtp:MCPTT mc_implicit_request;mc_granted";
    return new Sipp(
        folder,
        "private-call.xml",
        FreePorts.one(),
        "-m 1 127.0.0.1:" + testbed.sipPort(),
        Map.of(
            "focus",
            "",
            "type",
            type,
            "callee",
            "",
            "mode",
            "Auto",
            "floor",
            stream,
            "ext",
            extensions,
            "parts",
            callees.length == 0 ? "" : list));
  }
}
