package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.TAGS;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.ClientProfile;
import iwf.core.directory.McpttId;
import iwf.sip.script.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** TS 24.379 7.3.2 (REGISTER) and 7.3.3 (PUBLISH), step by step. */
class ServiceAuthorisationTest extends ClientsFixture {
  private static final String BEHIND = plain("gw-mcptt-usage", true);

  enum By {
    REGISTER,
    PUBLISH
  }

  private void ask(By by, Object token, String client, String... more) {
    if (by == By.REGISTER) {
      register(token, client, more);
    } else {
      publish(client, 600, credentials(token, client, more), poc("automatic", null));
    }
  }

  private Text granted(By by, Object token, String client, String... more) {
    ask(by, token, client, more);
    return peer.expect(200);
  }

  @ParameterizedTest
  @EnumSource
  void theTokensUserAndTheClientAreBoundToThePublicIdentityUntilItExpires(By by) throws Exception {
    serve();
    Text ok = granted(by, ALICE, "a1");
    assertEquals("600", ok.header("Expires"));
    assertEquals("", ok.body());
    assertEquals(ALICE, disk.get("a1").user());
    assertEquals(publicId("a1"), disk.get("a1").access().publicId());
    pass(600);
    assertEquals(Set.of("a1"), bound());
    pass(1);
    assertEquals(Set.of(), bound());
  }

  @ParameterizedTest
  @EnumSource
  void aSecondClientIsToldOfTheFirstAndAThirdIsRefusedButARenewalIsNot(By by) throws Exception {
    serve();
    granted(by, ALICE, "a1");
    assertEquals("true", element(granted(by, ALICE, "a2"), "multiple-devices-ind"));
    ask(by, ALICE, "a3");
    refused(486, 164, "too_many_authorisations");
    assertEquals("true", element(granted(by, ALICE, "a1"), "multiple-devices-ind"));
    assertEquals(Set.of("a1", "a2"), bound());
  }

  @ParameterizedTest
  @CsvSource({"REGISTER,1", "PUBLISH,1", "REGISTER,3", "PUBLISH,3"})
  void aUsersOwnLimitStandsInPlaceOfTheGeneralOne(By by, int limit) throws Exception {
    profiles.put(ALICE, new ClientProfile(OptionalInt.of(limit), 0, Map.of()));
    serve();
    for (int i = 0; i < limit; i++) {
      granted(by, ALICE, "a" + i);
    }
    ask(by, ALICE, "extra");
    refused(486, 164, "too_many_authorisations");
  }

  @ParameterizedTest
  @EnumSource
  void aBadTokenOrOneForARadioAGroupOrTheGatewayGets101(By by) throws Exception {
    serve();
    ask(by, "expired", "a1");
    refused(403, 101, "token_expired");
    ask(by, "alice", "a1");
    refused(403, 101, "token_no_user");
    for (Object taken : List.of(RADIO, OUR_GROUP, US, "sip:p25@lmr.example.org")) {
      ask(by, taken, "a1");
      refused(403, 101, "authorisation_failed");
    }
    granted(by, BOB, "b1");
    assertEquals(Set.of("b1"), bound());
  }

  @ParameterizedTest
  @EnumSource
  void aTokenThatCannotBeDecryptedGets140(By by) throws Exception {
    serve();
    String body =
        info(
            "<mcptt-access-token type='Encrypted'><EncryptedData xmlns='http://www.w3.org/2001/04/xmlenc#'/></mcptt-access-token>");
    if (by == By.REGISTER) {
      thirdParty("a1", 600, own("a1", "192.0.2.7", TAGS, body));
    } else {
      publish("a1", 600, body, poc("automatic", null));
    }
    refused(403, 140, "encrypted");
  }

  @ParameterizedTest
  @EnumSource
  void aClientIsBehindAGatewayUeOnlyWhileThatIsAuthorised(By by) throws Exception {
    serve();
    granted(by, BOB, "b1");
    ask(by, ALICE, "a1", BEHIND);
    refused(403, 101, "no_gateway_ue");
    ask(by, ROUTER, "r1", BEHIND);
    refused(403, 101, "no_gateway_ue");
    granted(by, ROUTER, "r1");
    granted(by, ALICE, "a1", BEHIND);
    thirdParty("a2", 600, own("a2", "192.0.2.99", TAGS, credentials(ALICE, "a2", BEHIND)));
    refused(403, 101, "no_gateway_ue");
    thirdParty("r1", 0, "");
    peer.expect(200);
    assertEquals(Set.of("b1"), bound());
  }

  @Test
  void resourceShareBindsTheUeWhicheverRequestAuthorises() throws Exception {
    serve();
    thirdParty(
        "a1",
        600,
        own("a1", "192.0.2.7", TAGS, credentials(ALICE, "a1"), "Resource-Share: supported"));
    peer.expect(200);
    thirdParty("b1", 600, own("b1", "192.0.2.8", TAGS, "", "Resource-Share: supported"));
    peer.expect(200);
    assertEquals(Set.of("a1"), bound());
    logOn(BOB, "b1", "manual");
    granted(By.REGISTER, ALICE, "a2");
    assertEquals(
        List.of("ue-a1", "ue-b1", ""),
        Stream.of("a1", "b1", "a2").map(id -> disk.get(id).registration().ue()).toList());
  }

  @Test
  void aRegistrationIsRefreshedWithoutATokenAndEndsWhenItsTagsAreDropped() throws Exception {
    serve();
    granted(By.REGISTER, ALICE, "a1");
    pass(500);
    thirdParty("a1", 600, "");
    peer.expect(200);
    pass(500);
    thirdParty("a1", 600, own("a1", "192.0.2.50", "", ""));
    peer.expect(200);
    assertEquals(Set.of("a1"), bound(), "another device of that identity has no say");
    thirdParty("a1", 600, own("a1", "192.0.2.7", "", ""));
    peer.expect(200);
    assertEquals(Set.of(), bound());
  }

  @Test
  void theClientsRegisterIsFoundBesideItsResponseOrComesByItself() throws Exception {
    serve();
    String embedded = "Content-Type: message/sip";
    String response =
        own("a1", "192.0.2.7", TAGS, "").replaceFirst("REGISTER .*", "SIP/2.0 200 OK");
    peer.request(
        "REGISTER",
        publicId("a1"),
        multipart(
            embedded, response, embedded, own("a1", "192.0.2.7", TAGS, credentials(ALICE, "a1"))),
        MULTIPART);
    peer.expect(200);
    peer.request(
        "REGISTER", publicId("b1"), credentials(BOB, "b1"), INFO, contact() + ";expires=90");
    assertHolds(peer.expect(200).header("Contact"), ";expires=90");
    assertEquals(Set.of("a1", "b1"), bound());
  }

  @Test
  void aPublicationIsRefreshedChangedAndRemovedByItsTag() throws Exception {
    serve();
    String first = logOn(ALICE, "a1", "manual-answer").header("SIP-ETag");
    pass(500);
    peer.request(
        "PUBLISH",
        US,
        "",
        "Event: poc-settings",
        "Expires: 600",
        from("a1"),
        "SIP-If-Match: " + first);
    String second = peer.expect(200).header("SIP-ETag");
    pass(500);
    assertEquals(Optional.of(AnswerMode.MANUAL), signalling.clients().answerModeOf(ALICE));
    publish("a1", 600, info(), poc("automatic", null), "SIP-If-Match: " + first);
    peer.expect(412);
    publish("a1", 600, info(), poc("automatic", null), "SIP-If-Match: " + second);
    String third = peer.expect(200).header("SIP-ETag");
    assertEquals(Optional.of(AnswerMode.AUTO), signalling.clients().answerModeOf(ALICE));
    publish(
        "a1", 0, credentials("expired", "a1"), poc("automatic", null), "SIP-If-Match: " + third);
    assertEquals("0", peer.expect(200).header("Expires"));
    assertEquals(Set.of(), bound());
  }

  @Test
  void aRegisteredClientOutlastsItsSettingsAndNeedsABindingToPublishThem() throws Exception {
    serve();
    publish("a1", 60, info(), poc("manual", null));
    refused(404, 141, "unknown_user");
    granted(By.REGISTER, ALICE, "a1");
    publish("a1", 60, info(), poc("manual", null));
    peer.expect(200);
    assertEquals(Optional.of(AnswerMode.MANUAL), signalling.clients().answerModeOf(ALICE));
    pass(61);
    assertEquals(Optional.empty(), signalling.clients().answerModeOf(ALICE));
    assertEquals(Set.of("a1"), bound());
  }

  @ParameterizedTest
  @CsvSource({",1,ems", "2,2,tac2", "9,1,ems"})
  void theSelectedProfileOrElseThePreselectedOneAffiliates(
      Integer selected, int active, String group) throws Exception {
    profiles.put(
        ALICE,
        new ClientProfile(
            OptionalInt.empty(), 1, Map.of(1, Set.of(OUR_GROUP), 2, Set.of(OTHER_GROUP))));
    serve();
    publish("a1", 600, credentials(ALICE, "a1"), poc("automatic", selected));
    peer.expect(200);
    peer.expectNothing();
    assertEquals(active, disk.get("a1").settings().profile());
    assertEquals(Set.of(McpttId.of("sip:" + group + "@lmr.example.org")), disk.get("a1").groups());
  }

  @Test
  void bindingsTheirTagsAndTheirAffiliationsSurviveARestartUnlessTheyHaveExpired()
      throws Exception {
    profiles.put(ALICE, new ClientProfile(OptionalInt.empty(), 0, Map.of(0, Set.of(OUR_GROUP))));
    serve();
    logOn(BOB, "b1", "manual");
    pass(400);
    String tag = logOn(ALICE, "a1", "manual").header("SIP-ETag");
    peer.expectNothing();
    now.addAndGet(300);
    restart();
    assertEquals(Set.of("a1"), bound());
    assertEquals(Set.of("urn:uuid:a1"), core.members.get(List.of(OUR_GROUP, ALICE)));
    peer.request(
        "PUBLISH",
        US,
        "",
        "Event: poc-settings",
        "Expires: 600",
        from("a1"),
        "SIP-If-Match: " + tag);
    peer.expect(200);
  }
}
