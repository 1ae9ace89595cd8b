package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The bodies that travel only in a call's own dialogs, as xmllint reads them. */
class CallBodiesTest {
  private static final String USER = "sip:r&d@mcptt.example.com";

  @Test
  void listsEachParticipantAsConnected() throws Exception {
    byte[] body = new ConferenceInfo("sip:ems@x", 7, 3, List.of(USER, "sip:bob@x")).toBytes();
    Xmllint.assertValid("conference-info.xsd", body);
    assertEquals(USER, Xmllint.select("string(//*[local-name()='user']/@entity)", body));
    assertEquals("2", Xmllint.select("count(//*[local-name()='status'][.='connected'])", body));
  }

  @Test
  void keepsAFloorRequestsUnsignedNumbers() throws Exception {
    var request =
        new FloorRequest(
            USER, -1, 255, new FloorRequest.TrackInfo(true, "<chief>", List.of(1, -2)));
    byte[] body = request.toBytes();
    Xmllint.assertValid("mcptt-floor-request.xsd", body);
    assertEquals("4294967295", Xmllint.select("string(//*[local-name()='ssrc'])", body));
    assertEquals(request, FloorRequest.read(body, null));
  }

  @Test
  void needsOnlyTheTalkerOfAFloorRequest() throws Exception {
    String bare = "<mcptt-floor-request><ssrc>none</ssrc>%s</mcptt-floor-request>";
    assertEquals(
        new FloorRequest("sip:a@x", 0, 0, null),
        FloorRequest.read(bare.formatted("<user-id>sip:a@x</user-id>").getBytes(UTF_8), null));
    assertEquals(
        "<user-id> is missing",
        assertThrows(
                BodyException.class,
                () -> FloorRequest.read(bare.formatted("").getBytes(UTF_8), null))
            .getMessage());
  }
}
