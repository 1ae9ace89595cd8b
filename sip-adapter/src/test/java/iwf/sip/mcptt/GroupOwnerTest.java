package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.FOREVER;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.PIDF;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.pidf;
import static iwf.sip.mcptt.Wire.uri;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.core.signalling.Refusal;
import iwf.sip.mcptt.FakeCore.Published;
import iwf.sip.mcptt.FakeCore.Watched;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** PUBLISH and SUBSCRIBE for a group that is ours. */
class GroupOwnerTest extends SignallingFixture {
  private static final String EVENT = "Event: presence";
  private static final String MEMBER =
      info(uri("mcptt-request-uri", OUR_GROUP), uri("mcptt-calling-user-id", ALICE));

  private Watched watched;

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private void publish(String pidf, String... headers) {
    peer.request("PUBLISH", US, multipart(INFO, MEMBER, PIDF, pidf), and(headers, MULTIPART));
  }

  private Text subscribe(String expires) {
    peer.request("SUBSCRIBE", US, MEMBER, INFO, EVENT, expires, contact());
    watched = core.watched.next();
    watched.reply().accept();
    watched.watcher().notify(Set.of(), null);
    return peer.expect(200);
  }

  private Text notified() {
    Text notify = peer.expect("NOTIFY sip:leg@");
    peer.respond(notify, 200, "");
    return notify;
  }

  @Test
  void takesAPublicationThenItsRefreshAndRemovalByTag() {
    publish(pidf(OUR_GROUP, ALICE, CLIENT, "p1"), EVENT, FOREVER);
    Published published = core.published.next();
    assertEquals(
        new Published(OUR_GROUP, ALICE, Set.of(CLIENT), "p1", published.reply()), published);
    published.reply().accept();
    Text ok = peer.expect(200);
    assertEquals("4294967295", ok.header("Expires"));

    String first = "SIP-If-Match: " + ok.header("SIP-ETag");
    peer.request("PUBLISH", US, "", EVENT, FOREVER, first);
    published = core.published.next();
    assertNull(published.clients());
    published.reply().accept();
    String second = "SIP-If-Match: " + peer.expect(200).header("SIP-ETag");

    peer.request("PUBLISH", US, "", EVENT, FOREVER, first);
    peer.expect(412);
    peer.request("PUBLISH", US, "", EVENT, "Expires: 0", second);
    published = core.published.next();
    assertEquals(new Published(OUR_GROUP, ALICE, Set.of(), null, published.reply()), published);
    published.reply().accept();
    assertEquals("0", peer.expect(200).header("Expires"));
  }

  @Test
  void takesExpiresZeroAsLeavingWhateverTheTupleLists() {
    publish(pidf(OUR_GROUP, ALICE, CLIENT, null), EVENT, "Expires: 0");
    assertEquals(Set.of(), core.published.next().clients());
  }

  @Test
  void changesNothingForADocumentAboutSomebodyElse() {
    publish(pidf(THEIR_GROUP, ALICE, CLIENT, null), EVENT, FOREVER);
    assertNull(core.published.next().clients());
    publish(pidf(OUR_GROUP, RADIO, CLIENT, null), EVENT, FOREVER);
    assertNull(core.published.next().clients());
  }

  @Test
  void refusesAWrongPublication() {
    String pidf = pidf(OUR_GROUP, ALICE, CLIENT, null);
    publish(pidf, EVENT, "Expires: 3600");
    assertEquals("4294967295", peer.expect(423).header("Min-Expires"));
    publish(pidf, EVENT);
    peer.expect(423);
    publish(pidf, "Event: dialog", FOREVER);
    assertEquals("presence, conference", peer.expect(489).header("Allow-Events"));
    publish("<presence", EVENT, FOREVER);
    assertHolds(peer.expect(400).header("Warning"), "PIDF: ");
    core.published.expectNone();
    publish(pidf, EVENT, FOREVER);
    core.published.next().reply().refuse(Refusal.UNKNOWN_GROUP);
    assertHolds(peer.expect(403).header("Warning"), "\"113 ");
  }

  @Test
  void notifiesEachChangeInTurnUntilUnsubscribed() {
    Text ok = subscribe(FOREVER);
    assertEquals("4294967295", ok.header("Expires"));
    Text first = peer.expect("NOTIFY");
    assertEquals("active;expires=4294967295", first.header("Subscription-State"));
    assertLacks(first.body(), "tuple");

    watched.watcher().notify(Set.of(CLIENT), "p1");
    peer.expectNothing();
    peer.respond(first, 200, "");
    Text second = notified();
    assertHolds(second.body(), "client=\"" + CLIENT + "\"");
    assertHolds(second.body(), "expires=\"");
    assertEquals("p1", element(second, "p-id"));

    peer.inDialog(ok, "SUBSCRIBE", 2, "", EVENT, FOREVER);
    peer.expect(200);
    assertHolds(notified().body(), CLIENT);

    peer.inDialog(ok, "SUBSCRIBE", 3, "", EVENT, "Expires: 0");
    assertEquals("0", peer.expect(200).header("Expires"));
    assertEquals("terminated;reason=timeout", notified().header("Subscription-State"));
    core.unwatched.expect(watched.watcher());
    peer.inDialog(ok, "SUBSCRIBE", 4, "", EVENT, FOREVER);
    peer.expect(481);
  }

  @Test
  void letsANewSubscriptionButNotAFetchReplaceTheOld() {
    subscribe(FOREVER);
    notified();
    Watched old = watched;

    subscribe("Expires: 0");
    assertHolds(notified().header("Subscription-State"), "terminated");
    core.unwatched.expect(watched.watcher());

    subscribe(FOREVER);
    notified();
    core.unwatched.expect(old.watcher());
    old.watcher().notify(Set.of(CLIENT), null);
    peer.expectNothing();
  }

  @Test
  void dropsASubscriberThatRefusesOrIgnoresANotify() {
    subscribe(FOREVER);
    peer.respond(peer.expect("NOTIFY"), 481, "");
    core.unwatched.expect(watched.watcher());
    subscribe(FOREVER);
    peer.expect("NOTIFY");
    after(32_000);
    core.unwatched.expect(watched.watcher());
  }

  @Test
  void keepsTheLatestStatesForASlowSubscriber() {
    subscribe(FOREVER);
    Text first = peer.expect("NOTIFY");
    for (int i = 1; i <= 20; i++) {
      watched.watcher().notify(Set.of(CLIENT), "p" + i);
    }
    peer.respond(first, 200, "");
    for (int i = 13; i <= 20; i++) {
      assertEquals("p" + i, element(notified(), "p-id"));
    }
    core.counted.expect("notify_superseded");
  }

  @Test
  void refusesAWrongSubscription() {
    peer.request("SUBSCRIBE", US, MEMBER, INFO, EVENT, "Expires: 600", contact());
    peer.expect(423);
    peer.request("SUBSCRIBE", US, MEMBER, INFO, "Event: dialog", FOREVER, contact());
    peer.expect(489);
    peer.request("SUBSCRIBE", US, MEMBER, INFO, EVENT, FOREVER, contact());
    core.watched.next().reply().refuse(Refusal.NOT_A_MEMBER);
    peer.expect(403);
    peer.expectNothing();
    core.unwatched.expectNone();
  }

  @Test
  void tellsSubscribersWhenItStops() {
    subscribe(FOREVER);
    notified();
    signalling.stop();
    assertEquals("terminated;reason=deactivated", notified().header("Subscription-State"));
  }
}
