package iwf.server.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaskingTest {
  private static String masked(String message) {
    byte[] octets = message.getBytes(ISO_8859_1);
    String masked = new String(Masking.of(octets), ISO_8859_1);
    assertEquals(message, new String(octets, ISO_8859_1), "the original is still to be sent");
    assertEquals(message.length(), masked.length());
    return masked;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Authorization: Digest username=\"a\", nonce=\"SECRET\",\r\n response=\"SECRET\"\r\nKEPT: 1",
        "proxy-authorization : Bearer SECRET\r\nKEPT: 1",
        "WWW-Authenticate: Digest realm=\"KEPT\", ck=SECRET, ik=\"SECRET\", unheard-of=SECRET",
        "Contact: <sip:KEPT@h>;+g.3gpp.registration-token=\"SECRET\"",
        "To: <sip:KEPT:SECRET@h>",
        "X-Own: KEPT eyJhbGciOiJSUzI1NiJ9.SECRET.SECRET",
        "\r\na=key-mgmt:mikey SECRET\r\na=KEPT",
        "\r\na=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:SECRET\na=KEPT",
        "\r\nk=base64:SECRET\r\na=KEPT",
        "\r\n<m:mcptt-access-token type=\"Normal\"><m:mcpttString>\nSECRET</m:mcpttString></m:mcptt-access-token><KEPT/>",
        "\r\n<KEPT/><mcptt-access-token><![CDATA[SECRET",
        "\r\n<CipherValue>SECRET</CipherValue><KEPT/>",
        "c: application/mikey\r\nKEPT: 1\r\n\r\nSECRET\r\n--\r\nSECRET",
        "Content-Type: multipart/mixed;boundary=\"b1\"\r\n\r\n--b1\r\nContent-Type: application/MIKEY\r\n\r\n\0SECRET\r\n--no\r\nSECRET\r\n--b1\r\n\r\nKEPT\r\n--b1--",
        "Content-Type: message/sip\r\n\r\nREGISTER sip:KEPT SIP/2.0\r\nAuthorization: Digest response=SECRET",
        "Content-Encoding: gzip\r\nKEPT: 1\r\n\r\nSECRET",
        "\r\nKEPT<\0t\0SECRET"
      })
  void hidesASecretAndNothingBesideIt(String rest) {
    String masked = masked("REGISTER sip:h SIP/2.0\r\n" + rest);
    assertFalse(masked.contains("SECRET"), masked);
    assertTrue(masked.contains("KEPT"), masked);
  }

  @Test
  void keepsWhatSaysWhoseCredentialsTheyAre() {
    assertEquals(
        "Authorization: Digest username=\"al\", realm=\"r\", response=\"xxxx\", qop=auth",
        masked("Authorization: Digest username=\"al\", realm=\"r\", response=\"ab12\", qop=auth"));
  }

  @Test
  void leavesAnOrdinaryMessageAlone() {
    String invite =
        "INVITE sip:a@h:5060 SIP/2.0\r\nContact: <sip:10.0.0.1:5060>\r\nTo: <sip:token@h>\r\nContent-Type: application/sdp\r\n\r\nc=IN IP4 10.0.0.1\r\n";
    assertEquals(invite, masked(invite));
  }

  @Test
  void anyPrefixOfAMessageIsMaskedWithoutAFault() {
    String whole =
        "A sip:a:b@h\nAuthorization: Digest a=b\n c\nc: mikey;boundary=b\n\n--b\na=crypto:\n<token a>token='b\0";
    for (int end = 0; end <= whole.length(); end++) {
      masked(whole.substring(0, end));
    }
  }
}
