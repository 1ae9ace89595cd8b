package iwf.sip.mcptt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import iwf.core.media.LocalMedia;
import iwf.fuzz.ParserFuzz;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.SipRequest;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/** SDP and its parameters, as MCPTT and as the ISSI read them. */
class SdpFuzzTest extends ParserFuzz {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final InetSocketAddress OURS = new InetSocketAddress(LOOPBACK, 20_000);
  private static final String HEAD =
      "v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\n";

  private final HostNames names =
      new HostNames(
          name -> {
            throw new AssertionError("looked up " + name);
          });

  @Override
  protected List<byte[]> samples() {
    return texts(
        HEAD
            + """
        m=audio 4000 RTP/AVP 96 0
        a=rtpmap:96 AMR-WB/16000/1
        a=fmtp:96 mode-set=0,2,8; octet-align=1; max-red=0
        a=ptime:40
        a=maxptime:240
        a=sendrecv
        m=application 4002 udp MCPTT
        c=IN IP6 ::1
        a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request;mc_ssrc=7;mc_floor_ssrc=8
        """,
        HEAD + "m=audio 4000 RTP/AVP 100\na=rtpmap:100 X-TIA-P25-IMBE/8000\n");
  }

  @Override
  protected boolean takes(byte[] input) {
    String text = new String(input, UTF_8);
    String uri = "sip:a@example.org";
    SipRequest invite =
        SipRequest.of("INVITE", uri, uri, uri).body(BodyPart.text("application/sdp", text));
    var unusedIssi = iwf.lmr.p25.wire.Sdp.of(invite, "X-TIA-P25-IMBE", LOOPBACK);
    var unusedReplaces = Replaces.parse(text);
    try {
      PeerDescription offer =
          PeerDescription.offer(
              Contents.sdp(text), new PeerDescription.Context(names, List.of(), LOOPBACK, false));
      var ours = new LocalMedia(OURS, OURS, offer.media().floorOptions());
      String answer = new Negotiation(ours, false, true).answer(offer).text();
      assertDoesNotThrow(() -> Contents.sdp(answer));
      return true;
    } catch (Rejection refused) {
      return false;
    }
  }
}
