package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.FOREVER;
import static iwf.sip.mcptt.Wire.PIDF;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.pidf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnAffiliationTest extends SignallingFixture {
  private static final String ACTIVE = "active;expires=4294967295";

  private Text subscribe;
  private String pId;
  private int cseq;

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private Text publish() {
    signalling.affiliate(THEIR_GROUP, RADIO, CLIENT, core);
    Text publish = peer.expect("PUBLISH sip:controlling@mcptt.example.com");
    pId = element(publish, "p-id");
    return publish;
  }

  private void publishAndSubscribe() {
    peer.respond(publish(), 200, "", FOREVER, "SIP-ETag: e1");
    subscribe = peer.expect("SUBSCRIBE sip:controlling@mcptt.example.com");
  }

  private void notify(String state, String client, String id) {
    peer.inDialog(
        subscribe,
        "NOTIFY",
        ++cseq,
        pidf(THEIR_GROUP, RADIO, client, id),
        PIDF,
        contact(),
        "Event: presence",
        "Subscription-State: " + state);
    peer.expect(200);
  }

  private void affiliate() {
    publishAndSubscribe();
    peer.respond(subscribe, 200, "", FOREVER, contact());
    notify(ACTIVE, CLIENT, pId);
    core.events.expect("affiliated");
  }

  @Test
  void publishesSubscribesAndTakesTheResultFromTheNotify() {
    Text publish = publish();
    assertEquals("4294967295", publish.header("Expires"));
    assertEquals("presence", publish.header("Event"));
    assertEquals(THEIR_GROUP.toString(), element(publish, "mcptt-request-uri"));
    assertEquals(RADIO.toString(), element(publish, "mcptt-calling-user-id"));
    assertHolds(publish.body(), "entity=\"" + THEIR_GROUP + "\"");
    assertHolds(publish.body(), "id=\"" + RADIO + "\"");
    assertHolds(publish.body(), "client=\"" + CLIENT + "\"");
    peer.respond(publish, 200, "", FOREVER);

    subscribe = peer.expect("SUBSCRIBE");
    assertEquals("4294967295", subscribe.header("Expires"));
    assertHolds(subscribe.body(), "application/simple-filter+xml");
    peer.respond(subscribe, 200, "", FOREVER, contact());
    peer.expectNothing();
    core.events.expectNone();
    notify(ACTIVE, CLIENT, pId);
    core.events.expect("affiliated");
    after(29_000);
    core.events.expectNone();
  }

  @Test
  void publishesOnlyAFewAtOnce() {
    for (int i = 0; i < Publishing.WINDOW + 2; i++) {
      signalling.affiliate(McpttId.of("sip:group" + i + "@mcptt.example.com"), RADIO, CLIENT, core);
    }
    Text first = peer.expect("PUBLISH");
    for (int i = 1; i < Publishing.WINDOW; i++) {
      peer.expect("PUBLISH");
    }
    peer.expectNothing();

    peer.respond(first, 403, "");
    assertHolds(peer.expect("PUBLISH").body(), "sip:group" + Publishing.WINDOW + "@");
    peer.expectNothing();
  }

  @Test
  void takesANotifyThatOvertakesThe200() {
    publishAndSubscribe();
    notify(ACTIVE, CLIENT, null);
    core.events.expect("affiliated");
  }

  @Test
  void waitsOutANotifyThatIsOlderThanItsPublish() {
    publishAndSubscribe();
    peer.respond(subscribe, 200, "", FOREVER, contact());
    notify(ACTIVE, null, null);
    notify(ACTIVE, CLIENT, pId);
    core.events.expect("affiliated");
  }

  @Test
  void believesANoThatNothingCorrects() {
    publishAndSubscribe();
    peer.respond(subscribe, 200, "", FOREVER, contact());
    notify(ACTIVE, "urn:uuid:another-client", null);
    after(2000);
    core.events.expect("not affiliated NOT_AFFILIATED");
  }

  @Test
  void believesAtOnceANoThatAnswersItsPublish() {
    publishAndSubscribe();
    notify(ACTIVE, null, pId);
    core.events.expect("not affiliated NOT_AFFILIATED");
  }

  @Test
  void countsThe200IfTheOwnerRefusesSubscriptions() {
    publishAndSubscribe();
    peer.respond(subscribe, 489, "");
    core.events.expect("affiliated");
  }

  @Test
  void countsThe200IfTheOwnerNeverNotifies() {
    publishAndSubscribe();
    peer.respond(subscribe, 200, "", FOREVER, contact());
    after(2000);
    core.events.expect("affiliated");
  }

  @Test
  void reportsARefusalAndASilentOwner() {
    peer.respond(publish(), 403, "", "Warning: 399 host \"116 not a member\"");
    core.events.expect("not affiliated NOT_A_MEMBER");
    publish();
    after(6000);
    core.events.expect("not affiliated UNREACHABLE");
  }

  @Test
  void reportsThatTheOwnerDroppedTheUser() {
    affiliate();
    notify(ACTIVE, null, null);
    core.events.expect("not affiliated NOT_AFFILIATED");
  }

  @Test
  void subscribesAfreshAfterTheOwnerEndsTheSubscription() {
    affiliate();
    notify("terminated;reason=deactivated", CLIENT, null);
    core.events.expect("not affiliated NOT_AFFILIATED");
    affiliate();
  }

  @Test
  void renewsWithinItsSubscription() {
    affiliate();
    Text publish = publish();
    assertEquals("e1", publish.header("SIP-If-Match"));
    notify(ACTIVE, CLIENT, pId);
    core.events.expect("affiliated");
    peer.respond(publish, 200, "", FOREVER);
    Text refresh = peer.expect("SUBSCRIBE sip:leg@");
    assertEquals(subscribe.header("Call-ID"), refresh.header("Call-ID"));
    peer.respond(refresh, 200, "", FOREVER);
    notify(ACTIVE, CLIENT, null);
    after(10_000);
    core.events.expectNone();
  }

  @Test
  void startsOverWithAnOwnerThatHasRestarted() {
    affiliate();
    peer.respond(publish(), 412, "");
    Text again = peer.expect("PUBLISH");
    assertNull(again.header("SIP-If-Match"));
    peer.respond(again, 200, "", FOREVER);
    peer.respond(peer.expect("SUBSCRIBE sip:leg@"), 481, "");
    subscribe = peer.expect("SUBSCRIBE sip:controlling@");
    notify(ACTIVE, CLIENT, null);
    core.events.expect("affiliated");
  }

  @Test
  void keepsUpWithAnOwnerThatGrantsLessThanForever() {
    peer.respond(publish(), 200, "", "Expires: 50");
    subscribe = peer.expect("SUBSCRIBE");
    peer.respond(subscribe, 200, "", "Expires: 40", contact());
    notify("active;expires=40", CLIENT, pId);
    after(20_000);
    peer.respond(peer.expect("SUBSCRIBE sip:leg@"), 200, "", "Expires: 40");
    after(5000);
    peer.expect("PUBLISH");
  }

  @Test
  void isWatchedOnlyWhileItsSubscriptionLives() {
    publishAndSubscribe();
    notify(ACTIVE, CLIENT, pId);
    core.events.expect("affiliated");
    peer.expectNothing();
    assertTrue(core.affiliationWatched);

    peer.respond(subscribe, 403, "");
    core.events.expect("affiliated");
    peer.expectNothing();
    assertFalse(core.affiliationWatched);
  }

  @Test
  void findsAServerThatRestartedBetweenTwoProbes() {
    affiliate();
    core.servers.expect("county up");
    after(30_000);
    peer.respond(peer.expect("SUBSCRIBE sip:leg@"), 200, "", FOREVER);
    after(30_000);
    core.servers.expectNone();

    peer.respond(peer.expect("SUBSCRIBE sip:leg@"), 481, "");
    core.servers.expect("county up");
    peer.expect("PUBLISH");
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 481})
  void itTakesTwoForgottenSubscriptionsToShowARestart(int second) {
    affiliate();
    core.servers.expect("county up");
    signalling.affiliate(McpttId.of("sip:fire2@mcptt.example.com"), RADIO, CLIENT, core);
    peer.respond(peer.expect("PUBLISH"), 200, "", FOREVER);
    Text other = peer.expect("SUBSCRIBE");
    peer.respond(other, 200, "", FOREVER, contact());
    after(2000);
    core.events.expect("affiliated");

    after(28_000);
    peer.respond(peer.expect("SUBSCRIBE sip:leg@"), 481, "");
    Text check = peer.expect("SUBSCRIBE sip:leg@");
    assertEquals(other.header("Call-ID"), check.header("Call-ID"));
    assertHolds(peer.expect("PUBLISH").body(), THEIR_GROUP.toString());
    core.servers.expectNone();

    peer.respond(check, second, "", FOREVER);
    peer.drain();
    if (second == 481) {
      core.servers.expect("county up");
    }
    core.servers.expectNone();
  }

  @Test
  void withdrawsAndUnsubscribes() {
    affiliate();
    signalling.deaffiliate(THEIR_GROUP, RADIO, CLIENT);
    // The PUBLISH is large, and so tries TCP first.
    List<Text> sent = List.of(peer.expect(""), peer.expect(""));
    for (String method : List.of("PUBLISH", "SUBSCRIBE")) {
      Text request =
          sent.stream().filter(t -> t.whole().startsWith(method)).findAny().orElseThrow();
      assertEquals("0", request.header("Expires"));
      assertLacks(request.body(), CLIENT);
      peer.respond(request, 200, "");
    }
    notify("terminated;reason=timeout", null, null);
    after(60_000);
    peer.expectNothing();
    core.events.expectNone();
  }

  @Test
  void unsubscribesEvenIfItLeavesBeforeTheSubscriptionIsAccepted() {
    publishAndSubscribe();
    signalling.deaffiliate(THEIR_GROUP, RADIO, CLIENT);
    peer.respond(peer.expect("PUBLISH"), 200, "");
    peer.respond(subscribe, 200, "", FOREVER, contact());
    assertEquals("0", peer.expect("SUBSCRIBE sip:leg@").header("Expires"));
  }
}
