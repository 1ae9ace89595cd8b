package iwf.media.rtp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RtpHeaderTest {
  @Test
  void readsPastTheExtensionOfADvmLogin() {
    var packet =
        bytes("90560000 98f7fd00 00895509 00fe0004 b6b560ff 2b5d4184 00895509 00000008 5250544c");
    assertEquals(new RtpHeader(false, 86, 0, 0x98f7fd00, 0x00895509), RtpHeader.read(packet));
    assertEquals(bytes("5250544c"), packet);
  }

  @Test
  void skipsContributorsAndPadding() {
    var packet = bytes("ff a1e1fffe 00000140 00000007 0000000b 1234 0002").position(1);
    assertEquals(new RtpHeader(true, 97, 65534, 320, 7), RtpHeader.read(packet));
    assertEquals(bytes("1234"), packet);
  }

  @Test
  void writesTheFixedHeader() {
    var out = ByteBuffer.allocate(RtpHeader.SIZE);
    new RtpHeader(true, 97, 0x1fffe, 320, -2).write(out);
    assertEquals(bytes("80e1fffe 00000140 fffffffe"), out.flip());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "80610001 00000000 000000", // short
        "40610001 00000000 00000001", // version 1
        "80cc0002 00000001 4d435054", // RTCP
        "82610001 00000000 00000001 00000002", // a contributor is missing
        "90610001 00000000 00000001 0000", // half an extension header
        "90610001 00000000 00000001 0000ffff", // the extension is missing
        "a0610001 00000000 00000001 0003", // more padding than payload
        "a0610001 00000000 00000001 0000" // padding counts itself
      })
  void refuses(String hex) {
    var packet = bytes(hex);
    assertNull(RtpHeader.read(packet));
    assertEquals(bytes(hex), packet);
  }

  private static ByteBuffer bytes(String hex) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
  }
}
