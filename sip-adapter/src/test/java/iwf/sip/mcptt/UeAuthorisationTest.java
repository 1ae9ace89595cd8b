package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.TAGS;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Directory;
import iwf.core.signalling.Refusal;
import iwf.sip.script.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 7.2.1 and 7.2.2, and staying authorised. */
class UeAuthorisationTest extends UeFixture {
  private static final String FAILED = "Warning: 399 s \"101 service authorisation failed\"";
  private static final String UNKNOWN = "Warning: 399 s \"141 user unknown\"";

  private void keepsQuietFor(long millis) {
    after(millis);
    peer.expectNothing();
  }

  @Test
  void byRegisterTheTokenGoesWithTheFeatureTagsAndTheSettingsFollow() throws IOException {
    open(true);
    Text register = register(GATEWAY_PUBLIC);
    assertEquals("REGISTER sip:ims.example.com SIP/2.0", register.firstLine());
    assertEquals("<" + GATEWAY_PUBLIC + ">", register.header("To"));
    assertHolds(register.header("Contact"), TAGS);
    assertEquals("gateway-token", element(register, "mcptt-access-token"));
    assertEquals(Directory.clientIdOf(GATEWAY), element(register, "mcptt-client-id"));
    assertLacks(register.body(), "gw-mcptt-usage");
    assertLacks(register.whole(), "mikey");

    Text settings = expect("PUBLISH", GATEWAY_PUBLIC);
    assertEquals(GATEWAY_THERE, element(settings, "mcptt-request-uri"));
    assertEquals("automatic", element(settings, "answer-mode"));
    assertLacks(settings.body(), "access-token");
    peer.expectNothing();
    core.servers.expectNone();
    peer.respond(settings, 200, "");
    core.servers.expect("county up");

    Text fronted = register(RADIO_PUBLIC);
    assertEquals("radio-token", element(fronted, "mcptt-access-token"));
    assertEquals(Directory.clientIdOf(RADIO), element(fronted, "mcptt-client-id"));
    assertEquals("true", element(fronted, "gw-mcptt-usage"));
    assertNotEquals(register.contactUri(), fronted.contactUri());
  }

  @Test
  void byPublishTheTokenGoesWithTheSettingsAlongTheServiceRoute() throws IOException {
    open(false);
    assertEquals("", register(GATEWAY_PUBLIC).body());
    Text own = publish(GATEWAY_PUBLIC);
    assertEquals("gateway-token", element(own, "mcptt-access-token"));
    assertLacks(own.body(), "gw-mcptt-usage");
    assertNull(own.header("Route"));

    register(RADIO_PUBLIC, "Service-Route: <sip:orig@scscf.invalid;lr>, <sip:b.invalid;lr>");
    Text publish = publish(RADIO_PUBLIC);
    assertEquals("PUBLISH " + PSI + " SIP/2.0", publish.firstLine());
    assertEquals(
        List.of(
            "<sip:" + peer.hostPort() + ";lr>",
            "<sip:orig@scscf.invalid;lr>",
            "<sip:b.invalid;lr>"),
        publish.headers("Route"));
    assertEquals("4294967295", publish.header("Expires"));
    assertEquals("<" + RADIO_PUBLIC + ">", publish.header("P-Preferred-Identity"));
    assertEquals(Headers.ICSI, publish.header("P-Preferred-Service"));
    assertLacks(publish.whole(), "P-Asserted");
    assertEquals("radio-token", element(publish, "mcptt-access-token"));
    assertEquals(Directory.clientIdOf(RADIO), element(publish, "mcptt-client-id"));
    assertEquals("true", element(publish, "gw-mcptt-usage"));
    assertEquals("manual", element(publish, "answer-mode"));
    assertHolds(publish.body(), "user-profile-index>2<");
    assertHolds(publish.body(), "<entity id=\"" + Directory.clientIdOf(RADIO));
  }

  @Test
  void refreshesAtHalfOfWhatWasGrantedAndDisturbsNobody() throws IOException {
    open(false);
    Text first = expect("REGISTER", GATEWAY_PUBLIC);
    String contacts = "Contact: <sip:x@y>;expires=9, <" + first.contactUri() + ">;expires=100";
    peer.respond(first, 200, "", contacts, "Expires: 3600");
    publish(GATEWAY_PUBLIC);
    core.servers.expect("county up");
    authoriseRadio();

    keepsQuietFor(49_999);
    after(1);
    Text second = register(GATEWAY_PUBLIC);
    assertEquals(first.header("Call-ID"), second.header("Call-ID"));
    assertEquals("2 REGISTER", second.header("CSeq"));
    Text settings = expect("PUBLISH", GATEWAY_PUBLIC);
    assertEquals("tag-15550100", settings.header("SIP-If-Match"));
    peer.respond(settings, 200, "", "Expires: 20");
    keepsQuietFor(9_999);
    core.servers.expectNone();
    after(1);
    register(GATEWAY_PUBLIC);
  }

  @Test
  void takesTheExpiryThat423AsksFor() throws IOException {
    open(false);
    peer.respond(peer.expect("REGISTER"), 423, "", "Min-Expires: 7200");
    assertEquals("7200", register(GATEWAY_PUBLIC).header("Expires"));
    peer.respond(peer.expect("PUBLISH"), 423, "", "Min-Expires: 600000");
    assertEquals("600000", publish(GATEWAY_PUBLIC).header("Expires"));
    core.servers.expect("county up");
  }

  @Test
  void aNewTokenIsSentAtOnceAnd412ShowsThatTheServerHasForgottenEverybody() throws IOException {
    gatewayTokens.interval = Duration.ofSeconds(10);
    attach();
    keepsQuietFor(10_000);
    gatewayTokens.token = "newer";
    after(10_000);
    register(GATEWAY_PUBLIC);
    peer.respond(peer.expect("PUBLISH"), 412, "");
    Text afresh = publish(GATEWAY_PUBLIC);
    assertNull(afresh.header("SIP-If-Match"));
    assertEquals("newer", element(afresh, "mcptt-access-token"));
    core.servers.expect("county up");
    authoriseRadio();
  }

  @Test
  void waitsForAFirstTokenAndKeepsTheLastWhileItsSourceIsDown() throws IOException {
    gatewayTokens.token = null;
    gatewayTokens.interval = Duration.ofSeconds(10);
    open(false);
    gatewayTokens.fetches.next();
    peer.expectNothing();
    gatewayTokens.token = "at-last";
    after(1_000);
    authoriseGateway();
    authoriseRadio();
    gatewayTokens.token = null;
    keepsQuietFor(20_000);
    core.servers.expectNone();
  }

  @Test
  void aRefusedGatewayBacksOffRenewsItsTokenAndFrontsNobody() throws IOException {
    open(false);
    for (long wait : new long[] {1_000, 2_000, 4_000, 8_000, 16_000, 32_000, 60_000, 60_000}) {
      register(GATEWAY_PUBLIC);
      gatewayTokens.fetches.next();
      peer.respond(peer.expect("PUBLISH"), 403, "", FAILED);
      keepsQuietFor(wait * 3 / 4 - 1);
      after(wait / 4 + 1);
    }
    core.servers.expectNone();
    radioTokens.fetches.expectNone();
    authoriseGateway();
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 486, 500})
  void anyFailureOfARefreshEndsTheAuthorisationUntilRetryAfter(int status) throws IOException {
    gatewayTokens.interval = Duration.ofSeconds(10);
    attach();
    gatewayTokens.token = "newer";
    gatewayTokens.interval = Duration.ofHours(1);
    after(10_000);
    register(GATEWAY_PUBLIC);
    peer.respond(peer.expect("PUBLISH"), status, "", "Retry-After: 20 (busy)");
    core.servers.expect("county down");
    signalling.invite(TO_FOCUS, MEDIA, core);
    core.events.expect("refused " + Refusal.UNREACHABLE);
    keepsQuietFor(19_999);
    after(1);
    authoriseGateway();
    authoriseRadio();
  }

  @Test
  void aLostBindingIsMadeAgainButNotMoreOftenThanEveryFiveSeconds() throws IOException {
    attach();
    for (int call = 0; call < 2; call++) {
      signalling.invite(TO_FOCUS, MEDIA, core);
      peer.respond(expect("INVITE", RADIO_PUBLIC), 404, "", UNKNOWN);
      core.events.expect("refused " + Refusal.UNKNOWN_USER);
      List<Text> sent = peer.drain();
      sent.removeIf(text -> text.firstLine().startsWith("ACK"));
      assertEquals(1 - call, sent.size());
      if (call == 0) {
        peer.respond(sent.get(0), 200, "");
        publish(RADIO_PUBLIC);
        peer.expectNothing();
      }
    }
    after(5_000);
    authoriseRadio();
  }

  @Test
  void logsOffTheFrontedFirstAndEachOnesSettingsBeforeItsRegistration() throws IOException {
    attach();
    CompletableFuture<Void> stopped = signalling.stop().toCompletableFuture();
    for (String user : List.of(RADIO_PUBLIC, GATEWAY_PUBLIC)) {
      Text removal = publish(user);
      assertEquals("0", removal.header("Expires"));
      assertHolds(removal.header("SIP-If-Match"), user.substring(5, 13));
      peer.respond(expect("REGISTER", user), 401, "", "WWW-Authenticate: Digest realm=r, nonce=n");
      assertEquals("0", register(user).header("Expires"));
    }
    stopped.join();
  }

  @Test
  void theGatewayLogsOffEvenIfAFrontedIdentityGetsNoAnswer() throws IOException {
    attach();
    var unused = signalling.stop();
    expect("PUBLISH", RADIO_PUBLIC);
    loop.advance(500);
    assertTrue(
        peer.drain().stream().anyMatch(text -> text.header("From").contains(GATEWAY_PUBLIC)));
  }
}
