package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.LIST;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.ext;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.options;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.resources;
import static iwf.sip.mcptt.Wire.sdp;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.sip.mcptt.FakeCore.Called;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncomingPrivateCallTest extends SignallingFixture {
  private static final McpttId CHIEF = McpttId.of("sip:chief@lmr.example.org");
  private static final String SPEECH_ONLY =
      sdp("m=audio 4000 RTP/AVP 96", "a=rtpmap:96 AMR-WB/16000");

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private static String toRadio(String... more) {
    return info(
        type("private"),
        uri("mcptt-request-uri", RADIO),
        uri("mcptt-calling-user-id", ALICE),
        String.join("", more));
  }

  private Called focusCalls(String info, String... headers) {
    peerInvites(usualSdp(), info, and(headers, contact() + ";isfocus"));
    return core.called.next();
  }

  private Text answer(Called called, CallTerms terms) {
    called.dialog().accept(MEDIA, terms, RADIO, Report.NONE);
    Text ok = peer.expect(200);
    peer.inDialog(ok, "ACK", 1, "");
    peer.expectNothing();
    return ok;
  }

  @Test
  void ringsForLongAndThenAnswersAControllingFunction() {
    Called called = focusCalls(toRadio(), "Answer-Mode: Manual");
    assertEquals(
        new PrivateInvitation(
            ALICE,
            true,
            List.of(RADIO),
            false,
            false,
            null,
            null,
            AnswerMode.MANUAL,
            Indicators.NONE,
            Origin.USER,
            Trail.NONE,
            null),
        called.invitation());
    assertTrue(called.offer().floorOptions().implicitRequest());
    called.dialog().ringing();
    Text ringing = peer.expect(180);
    after(150_000);

    Text ok = answer(called, CallTerms.USUAL.withManualAnswer(true));
    assertEquals(ringing.header("To"), ok.header("To"));
    assertEquals(ringing.header("Contact"), ok.header("Contact"));
    assertLacks(ok.header("Contact"), "isfocus");
    assertEquals("floor-control implicit-floor manual-commencement", options(ok));
    assertEquals(RADIO.toString(), element(ok, "mcptt-called-party-id"));
    assertHolds(ok.body(), "m=application 20002 udp MCPTT");

    peer.inDialog(ok, "BYE", 2, "");
    peer.expect(200);
    core.events.expect("ended");
    assertEquals(0, dialogCount());
  }

  @Test
  void becomesTheFocusForAParticipatingFunction() {
    String info =
        info(
            type("first-to-answer"),
            uri("mcptt-calling-user-id", ALICE),
            plain("emergency-ind", true),
            ext(
                plain("call-to-functional-alias-ind", true),
                uri("called-functional-alias-URI", CHIEF),
                uri("functional-alias-URI", THEIR_GROUP)));
    peer.request(
        "INVITE",
        US,
        multipart(SDP, SPEECH_ONLY, INFO, info, LIST, resources(CHIEF, RADIO)),
        MULTIPART,
        contact());
    Called called = core.called.next();
    assertEquals(
        new PrivateInvitation(
            ALICE,
            false,
            List.of(CHIEF, RADIO),
            true,
            true,
            CHIEF,
            THEIR_GROUP,
            null,
            Indicators.NONE.withEmergency(true),
            Origin.USER,
            Trail.NONE,
            null),
        called.invitation());
    assertNull(called.offer().floor());

    Text ok = answer(called, CallTerms.USUAL.withDuplex(true));
    assertHolds(ok.header("Contact"), ";isfocus");
    assertEquals(
        "without-floor-control without-implicit-floor automatic-commencement", options(ok));
    assertLacks(ok.body(), "m=application");

    // Nothing would serve a floor that was added later.
    peer.inDialog(ok, "UPDATE", 2, usualSdp(), SDP);
    assertHolds(peer.expect(200).body(), "m=application 0 ");
  }

  @Test
  void leavesItToTheCoreToRefuseACallWithNoFocusAndNoList() {
    peerInvites(usualSdp(), toRadio(), contact());
    Called called = core.called.next();
    assertNull(called.invitation().callees());
    called.dialog().refuse(Refusal.NOT_FROM_FOCUS);
    assertHolds(peer.expect(403).header("Warning"), "104 isfocus not assigned");
  }

  @ParameterizedTest
  @CsvSource({
    "Answer-Mode: auto;require, Subject: x, AUTO",
    "Answer-Mode: Manual, Priv-Answer-Mode: Auto, AUTO",
    "Answer-Mode: Auto, Priv-Answer-Mode: Manual, MANUAL",
    "Answer-Mode: Manual, Priv-Answer-Mode: Later, MANUAL",
    "Answer-Mode: Later, Subject: x,"
  })
  void readsTheAnswerMode(String first, String second, AnswerMode mode) {
    assertEquals(mode, focusCalls(toRadio(), first, second).invitation().answerMode());
  }

  @ParameterizedTest
  @CsvSource({"forwarding-other-list", "forwarding-other-conditions-list"})
  void countsEveryEarlierForwarding(String otherList) {
    String good = plain("entry", plain("uri-entry", CHIEF));
    PrivateInvitation invitation =
        focusCalls(
                toRadio(
                    ext(
                        plain("call-forwarding-ind", true),
                        plain("forwarding-immediate-list", good + "<entry>tel:911</entry><entry/>"),
                        plain(otherList, good))))
            .invitation();
    assertEquals(Origin.FORWARDED, invitation.origin());
    assertEquals(3, invitation.trail().immediate().size());
    assertEquals(CHIEF, invitation.trail().immediate().get(0));
    assertEquals(List.of(CHIEF), invitation.trail().other());
  }

  @Test
  void findsTheLegThatATransferReplaces() {
    Called first = focusCalls(toRadio());
    Text ok = answer(first, CallTerms.USUAL);
    String id = ok.header("Call-ID");
    String from = ok.header("From").split("tag=", 2)[1];
    String to = ok.header("To").split("tag=", 2)[1];
    String transfer = plain("call-transfer-ind", true);

    PrivateInvitation byHeader =
        focusCalls(
                toRadio(ext(transfer)),
                "Require: replaces",
                "Replaces: " + id + ";to-tag=" + to + ";from-tag=" + from)
            .invitation();
    assertEquals(Origin.TRANSFERRED, byHeader.origin());
    assertSame(first.dialog(), byHeader.replaces());
    for (String tags : List.of(from + ";" + to, to + "; " + from)) {
      String value = plain("replaces-header-value", id + ";" + tags);
      assertSame(first.dialog(), focusCalls(toRadio(ext(transfer, value))).invitation().replaces());
    }
    for (String wrong : List.of(id + ";to-tag=" + to + ";from-tag=other", id)) {
      assertNull(focusCalls(toRadio(), "Replaces: " + wrong).invitation().replaces());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "false, FLOOR_CONTROL, implicit-floor automatic-commencement, 182",
    "true,  FLOOR_CONTROL, without-implicit-floor automatic-commencement, 181",
    "false, FIRST_TALKER, floor-control automatic-commencement,",
    "false, FIRST_TALKER COMMENCEMENT, floor-control,",
    "false, FLOOR_CONTROL FIRST_TALKER COMMENCEMENT, '', 182"
  })
  void leavesOutTheAxesThatAreUnsupported(boolean duplex, String axes, String listed, String code) {
    focusCalls(toRadio())
        .dialog()
        .refuse(
            CallTerms.USUAL.withDuplex(duplex),
            Stream.of(axes.split(" ")).map(Axis::valueOf).collect(Collectors.toSet()));
    Text refusal = peer.expect(606);
    assertEquals(listed, listed.isEmpty() ? element(refusal, "anyExt") : options(refusal));
    assertHolds(refusal.body(), "<private-call-params");
    String warning = refusal.header("Warning");
    assertEquals(code, warning == null ? null : warning.replaceAll(".*\"(\\d+) .*", "$1"));
    core.counted.expect("INVITE 606 unsupported_terms");
    peer.expectNothing();
    assertEquals(0, dialogCount());
  }

  @Test
  void ignoresAnAnswerThatComesAfterTheCancel() {
    Text invite = peerInvites(usualSdp(), toRadio(), contact() + ";isfocus");
    PrivateDialog call = core.called.next().dialog();
    call.ringing();
    peer.expect(180);
    peer.cancel(invite);
    peer.expect(200);
    peer.expect(487);
    core.events.expect("ended");
    call.ringing();
    call.accept(MEDIA, CallTerms.USUAL, RADIO, Report.NONE);
    peer.expectNothing();
    assertEquals(0, dialogCount());
  }

  @Test
  void namesWhatItCannotRead() {
    peerInvites(usualSdp(), info(type("private")), contact() + ";isfocus");
    assertHolds(peer.expect(400).header("Warning"), "mcptt-request-uri is missing");
    peer.request(
        "INVITE",
        US,
        multipart(SDP, usualSdp(), INFO, toRadio(), LIST, "<list"),
        MULTIPART,
        contact());
    assertHolds(peer.expect(400).header("Warning"), "resource-lists: ");
    core.called.expectNone();
  }
}
