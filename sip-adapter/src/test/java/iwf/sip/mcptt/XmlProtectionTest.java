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
import static iwf.sip.mcptt.Wire.resources;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.schemas.McpttInfo;
import iwf.schemas.ResourceList;
import iwf.schemas.XmlSignatures;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.security.Protection;
import iwf.security.SharedKey;
import iwf.sip.script.Text;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Multipart;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A server that shares an SPK with us. */
class XmlProtectionTest extends SignallingFixture {
  private static final SharedKey SPK = SharedKey.random(SharedKey.Purpose.SPK);
  private static final Set<Protection> BOTH =
      Set.of(Protection.XML_ENCRYPTION, Protection.XML_SIGNATURES);
  private static final String CONTROLLING = "sip:controlling@mcptt.example.com";
  private static final BodyPart OFFER = BodyPart.text("application/sdp", usualSdp());
  private static final BodyPart CALL = BodyPart.text(McpttInfo.MIME_TYPE, infoToFocus());

  private void startDemanding(Set<Protection> protections) throws IOException {
    startWithOneServer(policy(protections));
  }

  private static LinkPolicy policy(Set<Protection> protections) {
    return new LinkPolicy(protections, SPK, 6, Set.of(), null, null, false);
  }

  private static Safeguards theirs(Set<Protection> protections, SharedKey key, String name) {
    return new Safeguards(policy(protections), key, name, List.of(US), id -> id);
  }

  private static List<BodyPart> sealed(Set<Protection> protections, BodyPart... parts) {
    return new ArrayList<>(
        new XmlProtection(theirs(protections, SPK, CONTROLLING)).seal(List.of(parts)));
  }

  private void invite(List<BodyPart> parts) {
    BodyPart body = Multipart.join(parts);
    peer.request(
        "INVITE",
        US,
        body.text(),
        "Content-Type: " + body.contentType(),
        contact(),
        ACCEPT_CONTACT);
  }

  private void expectRefusal(int status, String warning, String reason) {
    Text refusal = peer.expect(status);
    assertHolds(refusal.header("Warning"), warning);
    assertEquals("", refusal.body());
    core.counted.expect("INVITE " + status + " " + reason);
    core.invited.expectNone();
  }

  @ParameterizedTest
  @ValueSource(strings = {CONTROLLING, "sip:participating@mcptt.example.com"})
  void opensWhatEitherFunctionSealed(String function) throws IOException {
    startDemanding(BOTH);
    invite(new XmlProtection(theirs(BOTH, SPK, function)).seal(List.of(OFFER, CALL)));
    assertEquals(ALICE, core.invited.next().invitation().caller());
  }

  @Test
  void whatWeSendNamesNobodyAndLeavesSdpAlone() throws IOException {
    startDemanding(BOTH);
    signalling.invite(TO_FOCUS, MEDIA, core);
    String body = peer.expect("INVITE").body();
    for (Object hidden : List.of(RADIO, THEIR_GROUP, CLIENT)) {
      assertLacks(body, hidden.toString());
    }
    assertHolds(body, "\r\nm=audio 20000 ");
    String id = body.replaceFirst("(?s).*\r\nContent-ID: <(.*?)>\r\n.*", "$1");
    assertHolds(body, "URI=\"cid:" + id + "\"");
  }

  @Test
  void refusesAClearBody() throws IOException {
    startDemanding(BOTH);
    invite(List.of(OFFER, CALL));
    expectRefusal(403, "139 integrity protection check failed", "not_signed");
  }

  @Test
  void refusesABodyThatIsOnlySigned() throws IOException {
    startDemanding(BOTH);
    invite(sealed(Set.of(Protection.XML_SIGNATURES), OFFER, CALL));
    expectRefusal(403, "140 unable to decrypt XML content", "not_encrypted");
  }

  @ParameterizedTest
  @CsvSource({"XML_ENCRYPTION, 140, encrypted", "XML_SIGNATURES, 139, bad_signature"})
  void refusesAnotherKey(Protection protection, String warning, String reason) throws IOException {
    startDemanding(Set.of(protection));
    Safeguards wrong =
        theirs(Set.of(protection), SharedKey.random(SharedKey.Purpose.SPK), CONTROLLING);
    invite(new XmlProtection(wrong).seal(List.of(OFFER, CALL)));
    expectRefusal(403, warning, reason);
  }

  @Test
  void refusesOurOwnBodySentBack() throws IOException {
    startDemanding(BOTH);
    invite(new XmlProtection(theirs(BOTH, SPK, US)).seal(List.of(OFFER, CALL)));
    expectRefusal(403, "139", "bad_signature");
  }

  @ParameterizedTest
  @CsvSource({"no id, not_signed", "another id, not_signed", "the same id, bad_signature"})
  void refusesAnUnsignedBodyInFrontOfASignedOne(String id, String reason) throws IOException {
    Set<Protection> signatures = Set.of(Protection.XML_SIGNATURES);
    startDemanding(signatures);
    List<BodyPart> parts = sealed(signatures, OFFER, CALL);
    parts.add(
        0,
        CALL.withId(id.equals("no id") ? "" : id.equals("another id") ? "a@b" : parts.get(1).id()));
    invite(parts);
    expectRefusal(403, "139", reason);
  }

  @Test
  void refusesASignedBodyThatWasTakenOut() throws IOException {
    startDemanding(BOTH);
    List<BodyPart> parts =
        sealed(BOTH, OFFER, CALL, BodyPart.text(ResourceList.MIME_TYPE, resources(RADIO)));
    parts.remove(2);
    invite(parts);
    expectRefusal(403, "139", "bad_signature");
  }

  @Test
  void refusesAnEntityAmongTheSignatures() throws IOException {
    startDemanding(BOTH);
    invite(
        List.of(
            OFFER,
            CALL,
            BodyPart.text(XmlSignatures.MIME_TYPE, "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>")));
    expectRefusal(400, "DOCTYPE", "xml_entity");
  }

  @Test
  void withAKeyButNoDemandItTakesEitherAndSendsInClear() throws IOException {
    startDemanding(Set.of());
    invite(sealed(BOTH, OFFER, CALL));
    assertEquals(ALICE, core.invited.next().invitation().caller());
    invite(List.of(OFFER, CALL));
    assertEquals(ALICE, core.invited.next().invitation().caller());
    peer.drain();
    signalling.invite(TO_FOCUS, MEDIA, core);
    assertEquals(RADIO.toString(), element(peer.expect("INVITE"), "mcptt-calling-user-id"));
  }

  @Test
  void aClearBodyInADialogIsRefusedToo() throws IOException {
    startDemanding(BOTH);
    invite(sealed(BOTH, OFFER, CALL));
    Text ok = accept();
    peer.inDialog(
        ok,
        "INVITE",
        2,
        multipart(SDP, usualSdp(), INFO, info(flag("emergency-ind", true))),
        MULTIPART,
        contact());
    expectRefusal(403, "139", "not_signed");
    core.changes.expectNone();
  }

  @Test
  void whatIsNotXmlPassesAndXmlNeverLeavesWithoutItsKey() throws Exception {
    startDemanding(BOTH);
    List<BodyPart> others =
        List.of(
            OFFER,
            new BodyPart(Keyring.MIME_TYPE, new byte[] {1, 26, -1}),
            BodyPart.text("message/sip", "REGISTER"));
    assertEquals(others, XmlProtection.open(others, theirs(BOTH, SPK, CONTROLLING)));
    Safeguards keyless = theirs(BOTH, null, CONTROLLING);
    assertEquals(List.of(OFFER), new XmlProtection(keyless).seal(List.of(OFFER, CALL)));
    assertThrows(Rejection.class, () -> XmlProtection.open(sealed(BOTH, CALL), keyless));
  }
}
