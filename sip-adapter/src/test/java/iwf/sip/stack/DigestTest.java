package iwf.sip.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.security.Secret;
import iwf.sip.script.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigestTest extends StackFixture {
  private static final String PROXY = "Proxy-Authenticate: Digest realm=\"core\", qop=\"auth\", ";
  private static final String CONTACT = "Contact: <sip:peer@127.0.0.1>";

  private final Credentials credentials = new Credentials("us", new Secret("open sesame"));

  private static String field(String header, String name) {
    return HeaderValue.parse(header.replaceFirst("Digest ", ";").replace(", ", ";"))
        .parameter(name)
        .orElse(null);
  }

  private static String mufasa(String challenge, String password, String clientNonce) {
    return Challenge.parse(challenge)
        .orElseThrow()
        .answer("Mufasa", password, "GET", "/dir/index.html", new byte[0], clientNonce);
  }

  private Text send(String method) {
    loop.run(() -> stack.send(outgoing(method).authenticatedBy(credentials), udp(peer), this));
    return peer.expect(method);
  }

  @Test
  void reproducesTheExampleOfRfc2617() {
    assertEquals(
        "Digest username=\"Mufasa\", realm=\"testrealm@host.com\","
            + " nonce=\"dcd98b7102dd2f0e8b11d0f600bfb0c093\", uri=\"/dir/index.html\","
            + " response=\"6629fae49393a05397450978507c4ef1\", algorithm=MD5, cnonce=\"0a4f113b\","
            + " qop=auth, nc=00000001, opaque=\"5ccc069c403ebaf9f0171e9517f40e41\"",
        mufasa(
            "Digest realm=\"testrealm@host.com\", qop=\"auth,auth-int\","
                + " nonce=\"dcd98b7102dd2f0e8b11d0f600bfb0c093\","
                + " opaque=\"5ccc069c403ebaf9f0171e9517f40e41\"",
            "Circle Of Life",
            "0a4f113b"));
  }

  @ParameterizedTest
  @CsvSource({
    "MD5, 8ca523f5e9506fed4657c9700eebdbec",
    "SHA-256, 753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"
  })
  void reproducesTheExamplesOfRfc7616(String algorithm, String response) {
    String answer =
        mufasa(
            "Digest realm=\"http-auth@example.org\", qop=\"auth, auth-int\", algorithm="
                + algorithm
                + ", nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\"",
            "Circle of Life",
            "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ");
    assertEquals(response, field(answer, "response"));
  }

  /** The responses were worked out with Python's hashlib, from the formulas of RFC 2617 3.2.2. */
  @ParameterizedTest
  @CsvSource({
    "'', 9751d92a32ff61a7c3716b4554ed66dd",
    "', qop=auth-int', 9834efdafb5ae6d6b404dca1218d6696",
    "', qop=auth, algorithm=MD5-sess', b7d3aedaa7e5fc933d4166d0246eeccf"
  })
  void hasTheOlderAndRarerForms(String fields, String response) {
    assertEquals(response, field(mufasa("Digest realm=r, nonce=n" + fields, "p", "c"), "response"));
  }

  @Test
  void answersAProxyAndThenARegistrarWithTheFirstAlgorithmThatItHas() {
    Text first = send("REGISTER");
    peer.respond(first, 407, "", PROXY + "nonce=\"p\"");
    Text second = peer.expect("REGISTER");
    peer.respond(
        second,
        401,
        "",
        "WWW-Authenticate: Digest realm=\"home\", nonce=\"a\", algorithm=AKAv1-MD5",
        "WWW-Authenticate: Digest realm=\"home\", nonce=\"b\", algorithm=SHA-256",
        "WWW-Authenticate: Digest realm=\"home\", nonce=\"c\", algorithm=MD5");
    Text third = peer.expect("REGISTER");
    assertEquals("3 REGISTER", third.header("CSeq"));
    assertEquals(first.header("Call-ID"), third.header("Call-ID"));
    assertEquals(first.header("From"), third.header("From"));
    assertNotEquals(second.header("Via"), third.header("Via"));
    assertEquals("b", field(third.header("Authorization"), "nonce"));
    assertEquals("00000002", field(third.header("Proxy-Authorization"), "nc"));
    peer.respond(third, 200, "");
    events.expect("200 UDP");

    Text later = send("MESSAGE");
    assertEquals("00000003", field(later.header("Proxy-Authorization"), "nc"));
    assertNull(later.header("Authorization"));
  }

  @Test
  void aWrongPasswordIsSentOnceAndAStaleNonceIsReplaced() {
    peer.respond(send("MESSAGE"), 407, "", PROXY + "nonce=\"1\"");
    peer.respond(peer.expect("MESSAGE"), 407, "", PROXY + "nonce=\"2\", stale=TRUE");
    Text third = peer.expect("MESSAGE");
    assertEquals("2", field(third.header("Proxy-Authorization"), "nonce"));
    peer.respond(third, 407, "", PROXY + "nonce=\"3\"");
    events.expect("407 UDP");
    assertNull(send("MESSAGE").header("Proxy-Authorization"));
  }

  @Test
  void noncesThatAreAlwaysStaleComeToAnEnd() {
    Text request = send("MESSAGE");
    for (int i = 1; i < 5; i++) {
      peer.respond(request, 407, "", PROXY + "stale=true, nonce=" + i);
      request = peer.expect("MESSAGE");
    }
    peer.respond(request, 407, "", PROXY + "stale=true, nonce=5");
    events.expect("407 UDP");
    peer.expectNothing();
  }

  private InviteSession challengedCall() {
    InviteSession.Listener listener =
        new InviteSession.Listener() {
          @Override
          public void ended() {}

          @Override
          public SipRequest sending(SipRequest request) {
            return request.authenticatedBy(credentials);
          }
        };
    SipRequest invite = outgoing("INVITE").authenticatedBy(credentials);
    InviteSession session =
        loop.get(() -> InviteSession.call(stack, invite, udp(peer), next -> udp(peer), listener));
    peer.respond(peer.expect("INVITE"), 407, "", PROXY + "nonce=1");
    return session;
  }

  /** The ACK of the challenge, and the next try, in either order. */
  private Text inviteAfterAck(int cseq) {
    List<Text> both = new ArrayList<>(List.of(peer.expect(""), peer.expect("")));
    both.sort(Comparator.comparing(Text::firstLine));
    assertEquals(cseq + " ACK", both.get(0).header("CSeq"));
    assertEquals((cseq + 1) + " INVITE", both.get(1).header("CSeq"));
    return both.get(1);
  }

  @Test
  void aDialogsSequenceMovesOnWithEachChallenge() {
    InviteSession session = challengedCall();
    Text invite = inviteAfterAck(1);
    peer.respond(invite, 200, "", CONTACT);
    Text ack = peer.expect("ACK");
    assertEquals("2 ACK", ack.header("CSeq"));
    assertEquals(invite.header("Proxy-Authorization"), ack.header("Proxy-Authorization"));

    loop.run(() -> session.send(session.request("INVITE").authenticatedBy(credentials), this));
    Text again = peer.expect("INVITE");
    loop.run(() -> session.send(session.request("INFO"), ResponseHandler.IGNORE));
    assertEquals("4 INFO", peer.expect("INFO").header("CSeq"));
    peer.respond(again, 407, "", PROXY + "nonce=2");
    Text retry =
        Stream.of(peer.expect(""), peer.expect(""))
            .max(Comparator.comparing(Text::firstLine))
            .orElseThrow();
    assertEquals("5 INVITE", retry.header("CSeq"));
    peer.respond(retry, 200, "", CONTACT);
    assertEquals("5 ACK", peer.expect("ACK").header("CSeq"));

    loop.run(session::hangUp);
    peer.respond(peer.expect("BYE"), 407, "", PROXY + "nonce=3");
    assertEquals("7 BYE", peer.expect("BYE").header("CSeq"));
  }

  @Test
  void hangingUpCancelsTheTryThatIsUnderWay() {
    InviteSession session = challengedCall();
    Text invite = inviteAfterAck(1);
    peer.respond(invite, 180, "");
    loop.run(session::hangUp);
    Text cancel = peer.expect("CANCEL");
    assertEquals("2 CANCEL", cancel.header("CSeq"));
    assertEquals(invite.header("Via"), cancel.header("Via"));
  }
}
