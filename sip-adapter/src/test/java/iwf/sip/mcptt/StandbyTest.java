package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.assertHolds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.sip.script.Events;
import iwf.sip.script.Text;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Siblings;
import iwf.sip.stack.Siblings.Place;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A cluster's node that does not own what a request is about. */
class StandbyTest extends UeFixture implements Siblings {
  private static final String PSI_HERE = "sip:iwf@lmr.example.org";

  private final Events<String> tickets = new Events<>();
  private volatile Place place = Place.HERE;
  private volatile boolean alive = true;
  private volatile String passed;
  private SipStack stack;

  @Override
  void begin() {
    stack = signalling.standBy(this);
    super.begin();
  }

  @Override
  public Place placeOf(SipRequest request, Hop source) {
    return request.method().equals("OPTIONS") ? Place.HERE : place;
  }

  @Override
  public boolean isAlive(String sibling) {
    return alive;
  }

  @Override
  public void pass(String sibling, String ticket, Hop source, byte[] request) {
    passed = new String(request, UTF_8);
    tickets.add(ticket);
  }

  @Test
  void aGatewayUeRegistersOnlyOnceItIsTheOwner() throws IOException {
    open(false);
    peer.request("OPTIONS", PSI_HERE, "");
    peer.expect(200);
    after(10_000);
    peer.expectNothing();
    signalling.attach();
    register(GATEWAY_PUBLIC);
  }

  @Test
  void aRequestWaitsForAnOwnerAndItsCancelAndAnswersFollowIt() throws IOException {
    open(false);
    place = Place.NOT_YET;
    Text invite = peer.request("INVITE", PSI_HERE, "");
    peer.expectNothing();
    after(2_000);
    tickets.expectNone();

    place = new At("north");
    after(100);
    String ticket = tickets.next();
    assertHolds(passed, invite.header("Call-ID"));
    place = Place.HERE;
    peer.cancel(invite);
    assertEquals(ticket, tickets.next());
    stack.answered(ticket, passed.replaceFirst("CANCEL .*", "SIP/2.0 200 OK").getBytes(UTF_8));
    peer.expect(200);

    alive = false;
    peer.cancel(invite);
    peer.expect(481);
  }

  @Test
  void aRequestThatFindsNoOwnerIsRefusedInTheEnd() throws IOException {
    open(false);
    place = Place.NOT_YET;
    peer.request("MESSAGE", PSI_HERE, "");
    peer.expectNothing();
    after(6_000);
    peer.expect(503);
  }
}
