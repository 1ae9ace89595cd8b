package iwf.sip.stack;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.TooLongFrameException;
import iwf.fuzz.ParserFuzz;
import java.text.ParseException;
import java.util.List;

class SipFuzzTest extends ParserFuzz {
  private static final String HEADERS =
      """
      v: SIP/2.0/UDP [::1]:5060;branch=z9hG4bK1;rport, SIP/2.0/TCP a.example.org (a comment)
      From: "A \\"B\\"" <sip:a%40b@example.org;user=phone>;tag=1
      t: tel:+15550100
      Call-ID: 1@example.org
      CSeq: 1 INVITE
      Contact: <sip:a@127.0.0.1:5060;transport=tcp>;+g.3gpp.mcptt;expires="1"
      Record-Route: <sip:b.example.org;lr>,
       <sip:c.example.org>
      WWW-Authenticate: Digest realm="a", nonce="b", qop="auth,auth-int", algorithm=SHA-256
      Content-Type: multipart/mixed;boundary="b"
      """;

  @Override
  protected List<byte[]> samples() {
    String body = "--b\r\nContent-Type: text/plain\r\nContent-ID: <1>\r\n\r\nx\r\n--b--\r\n";
    String rest = HEADERS.replace("\n", "\r\n") + "l: " + body.length() + "\r\n\r\n" + body;
    return texts("INVITE sip:iwf@example.org SIP/2.0\r\n" + rest, "SIP/2.0 401 No\r\n" + rest);
  }

  @Override
  protected boolean takes(byte[] input) {
    asStream(input);
    try {
      MessageParser.Parsed parsed = MessageParser.datagram(input);
      SipMessage message = parsed.message();
      if (message instanceof SipRequest request) {
        var unused = SipResponse.to(request, 400, "1").encode();
      }
      if (parsed.fault() != null) {
        return false;
      }
      var unusedKeys =
          List.of(
              message.from(), message.to(), message.branch(), message.fromTag(), message.toTag());
      var unusedHop =
          message
              .address("Contact")
              .flatMap(contact -> contact.uri().literalHop(SipAddress.Transport.UDP));
      var unusedRoute = message.address("Record-Route").map(route -> route.uri().user());
      var unusedChallenge = message.header("WWW-Authenticate").flatMap(Challenge::parse);
      message.parts().forEach(BodyPart::text);
      return true;
    } catch (ParseException refused) {
      return false;
    }
  }

  private static void asStream(byte[] input) {
    EmbeddedChannel channel = new EmbeddedChannel(new StreamDecoder());
    try {
      int half = input.length / 2;
      channel.writeInbound(
          Unpooled.wrappedBuffer(input, 0, half),
          Unpooled.wrappedBuffer(input, half, input.length - half));
      channel.finishAndReleaseAll();
    } catch (DecoderException refused) {
      assertTrue(
          refused instanceof TooLongFrameException || refused.getCause() instanceof ParseException,
          refused::toString);
    }
  }
}
