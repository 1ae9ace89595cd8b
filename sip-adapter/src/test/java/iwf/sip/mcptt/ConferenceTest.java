package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.uri;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Subscriptions to who is in a call. */
class ConferenceTest extends SignallingFixture {
  private static final String EVENT = "Event: conference";

  private Switchboard.Observer observer;

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private void subscribe(String uri, String... headers) {
    peer.request("SUBSCRIBE", uri, infoToFocus(), and(headers, EVENT, INFO, contact()));
  }

  /** Returns our 200. The first NOTIFY is on its way. */
  private Text subscribed(String... headers) {
    subscribe(US, headers);
    FakeCore.Observed observed = core.observed.next();
    assertEquals(OUR_GROUP + " null " + ALICE, observed.interest());
    observer = observed.observer();
    observed.reply().accept();
    observer.participants(List.of(ALICE));
    return peer.expect(200);
  }

  private Text notified(String state) {
    Text notify = peer.expect("NOTIFY");
    assertEquals("conference", notify.header("Event"));
    assertHolds(notify.header("Subscription-State"), state);
    peer.respond(notify, 200, "");
    return notify;
  }

  @Test
  void findsTheCallByItsSessionIdentity() {
    peerCallsOurGroup();
    String session = accept().contactUri();
    subscribe(session);
    FakeCore.Observed observed = core.observed.next();
    assertEquals(OUR_GROUP + " call-7 " + ALICE, observed.interest());
    observed.reply().refuse(Refusal.CALL_IS_BROADCAST);
    assertHolds(peer.expect(480).header("Warning"), "105 ");

    subscribe(session.replace("call-7", "call-8"));
    assertHolds(peer.expect(404).header("Warning"), "137 ");
  }

  @Test
  void tellsOnlyTheLatestOfWhatWaitedAndEndsWithTheCall() {
    assertEquals("3600", subscribed().header("Expires"));
    observer.participants(List.of());
    observer.participants(List.of(ALICE, RADIO));
    core.counted.expect("notify_superseded");
    Text first = notified("active;expires=");
    assertEquals(ALICE.toString(), element(first, "mcptt-request-uri"));
    assertEquals(OUR_GROUP.toString(), element(first, "mcptt-calling-group-id"));
    assertEquals("connected", element(first, "status"));
    Text second = notified("active");
    assertHolds(second.body(), "version=\"2\"");
    assertHolds(second.body(), "<user entity=\"" + RADIO);

    observer.callEnded();
    assertEquals("0", element(notified("terminated;reason=noresource"), "user-count"));
    core.unobserved.expect(observer);
  }

  @Test
  void expiresUnlessItIsRefreshed() {
    Text ok = subscribed("Expires: 60");
    notified("active");
    after(50_000);
    peer.inDialog(ok, "SUBSCRIBE", 2, "", EVENT, "Expires: 30");
    assertEquals("30", peer.expect(200).header("Expires"));
    notified("active");
    after(29_000);
    after(1000);
    notified("terminated;reason=timeout");
    core.unobserved.expect(observer);
  }

  @Test
  void endsWhenThePeerUnsubscribes() {
    Text ok = subscribed(Wire.FOREVER);
    notified("active;expires=4294967295");
    peer.inDialog(ok, "SUBSCRIBE", 2, "", EVENT, "Expires: 0");
    peer.expect(200);
    notified("terminated");
    core.unobserved.expect(observer);
    peer.inDialog(ok, "SUBSCRIBE", 3, "", EVENT, "Expires: 60");
    peer.expect(481);
  }

  @Test
  void countsThoseWhomOneMessageCannotList() {
    subscribed();
    notified("active");
    observer.participants(
        IntStream.range(0, 1000)
            .mapToObj(i -> McpttId.of("sip:u" + i + "@mcptt.example.com"))
            .toList());
    assertEquals("1000", element(notified("active"), "user-count"));
    core.counted.expect("participants_unlisted");
  }
}
