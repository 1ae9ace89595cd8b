package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.ext;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.Location;
import iwf.schemas.LocationInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.SipRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every kind of MESSAGE is told from the others, and those that we cannot serve are refused. */
class MessageKindTest extends SignallingFixture {
  private static final String LOCATION = "Content-Type: " + LocationInfo.MIME_TYPE;

  private static String flag(String name) {
    return "<%s type='Normal'><mcpttBoolean>true</mcpttBoolean></%s>".formatted(name, name);
  }

  /** A type, an element, or a MIME type, for each row. */
  private static final String SIGNS =
      """
      FORWARD forward-private-call-request
      FORWARDED forward-private-call-response
      SET_FORWARDING forward-private-call-settings-request
      FORWARDING_SET forward-private-call-settings-response
      TRANSFER transfer-private-call-request
      TRANSFERRED transfer-private-call-response
      CALL_BACK private-call-call-back-request
      CALL_BACK_NOTED private-call-call-back-response
      CANCEL_CALL_BACK private-call-call-back-cancel-request
      CANCEL_NOTED private-call-call-back-cancel-response
      SELECT_GROUP group-selection-change-request
      GROUP_SELECTED group-selection-change-response
      CALL_GROUP remotely-initiated-group-call-request
      GROUP_CALLED remotely-initiated-group-call-response
      CALL_USER remotely-initiated-private-call-request <emergency-ind
      USER_CALLED remotely-initiated-private-call-response
      BIND_ALIAS fa-group-binding-req
      REGROUPING application/vnd.3gpp.mcptt-regroup+xml
      EMERGENCY_RECEIPT <alert-ind <alert-ind-rcvd
      EMERGENCY_RECEIPT <emergency-ind <emergency-ind-rcvd
      EMERGENCY_RECEIPT <adhoc-alert-ind <adhoc-emergency-ind-rcvd
      ADHOC_PARTICIPANTS <adhoc-alert-ind <adhoc-alert-participant-list
      ADHOC_PARTICIPANTS <adhoc-alert-participant-not-ack-list
      ADHOC_ALERT_CHANGE <adhoc-emergency-alert-ind
      ADHOC_NOTIFICATION <adhoc-alert-ind application/vnd.3gpp.mcptt-location-info+xml
      ADHOC_NOTIFICATION <adhoc-emergency-ind
      EMERGENCY_NOTIFICATION <alert-ind application/vnd.3gpp.mcptt-location-info+xml
      EMERGENCY_NOTIFICATION <alert-ind application/mikey some-new-request
      EMERGENCY_NOTIFICATION <emergency-ind
      EMERGENCY_NOTIFICATION <imminentperil-ind
      ALERT_AREA <emergency-alert-area-ind
      GROUP_AREA <group-geo-area-ind
      MBMS application/vnd.3gpp.mcptt-mbms-usage-info+xml
      CSK_DOWNLOAD application/mikey
      MIGRATION <migration-auth-result
      MIGRATION application/vnd.3gpp.mcvideo-info+xml
      LOCATION application/vnd.3gpp.mcptt-location-info+xml
      UNKNOWN some-new-request
      UNKNOWN text/plain
      """;

  private static String body(List<String> signs) {
    StringBuilder elements = new StringBuilder();
    List<String> parts = new ArrayList<>();
    for (String sign : signs) {
      if (sign.contains("/")) {
        parts.addAll(List.of("Content-Type: " + sign, "unreadable"));
      } else if (sign.endsWith("-list")) {
        elements.append(ext(plain(sign.substring(1), plain("entry", ALICE))));
      } else if (sign.startsWith("<")) {
        elements.append(flag(sign.substring(1)));
      } else {
        elements.append(
            ext(plain(sign.endsWith("response") ? "response-type" : "request-type", sign)));
      }
    }
    parts.addAll(List.of(INFO, info(elements.toString())));
    return multipart(parts.toArray(String[]::new));
  }

  private static Contents contents(String body) throws Rejection {
    return Contents.of(
        SipRequest.of("MESSAGE", US, US, US)
            .body(BodyPart.text("multipart/mixed;boundary=b1", body)));
  }

  @BeforeEach
  void start() throws IOException {
    startWithOneServer();
  }

  @Test
  void recognisesEveryKind() throws Rejection {
    Set<MessageKind> seen = EnumSet.noneOf(MessageKind.class);
    for (String line : SIGNS.lines().toList()) {
      List<String> words = List.of(line.split(" ", -1));
      Contents contents = contents(body(words.subList(1, words.size())));
      MessageKind kind = MessageKind.of(contents, contents.info());
      assertEquals(words.get(0), kind.name(), line);
      seen.add(kind);
    }
    assertEquals(EnumSet.allOf(MessageKind.class), seen);
  }

  @ParameterizedTest
  @CsvSource({
    "<emergency-alert-area-ind, alert area",
    "<group-geo-area-ind, group area",
    "application/vnd.3gpp.mcptt-mbms-usage-info+xml, mbms",
    "application/mikey, csk download",
    "<migration-auth-result, migration",
    "some-new-request, request type"
  })
  void refusesWhatAGatewayCannotDo(String sign, String name) {
    peer.request("MESSAGE", US, body(List.of(sign)), MULTIPART);
    assertHolds(
        peer.expect(403).header("Warning"), "100 function not allowed due to unsupported " + name);
  }

  @Test
  void aLocationThatCannotBeReadIsMerelyAbsent() throws Rejection {
    assertEquals(Optional.empty(), contents(multipart(LOCATION, "<broken")).location());
    Location read =
        contents(multipart(LOCATION, Contents.part(Location.of(-34.6037, -58.3816)).text()))
            .location()
            .orElseThrow();
    assertEquals(-34.6037, read.latitude(), 2e-5);
    assertEquals(-58.3816, read.longitude(), 2e-5);
  }
}
