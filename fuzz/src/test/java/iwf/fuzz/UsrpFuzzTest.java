package iwf.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.usrp.UsrpProvider;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;

class UsrpFuzzTest extends AdapterFuzz {
  @Override
  AdapterProvider provider() {
    return new UsrpProvider();
  }

  @Override
  protected List<byte[]> samples() {
    byte[] talker =
        packet(
            0,
            0,
            2,
            HexFormat.of().parseHex("08140003e9000000000000010101" + "5731414243" + "000000"));
    return List.of(
        series(
            0,
            List.of(
                talker,
                packet(1, 1, 0, new byte[320]),
                packet(2, 1, 0, new byte[320]),
                packet(3, 0, 0, new byte[0]))));
  }

  private static byte[] packet(int sequence, int keyed, int type, byte[] data) {
    ByteBuffer out = ByteBuffer.allocate(32 + data.length).put("USRP".getBytes(UTF_8));
    return out.putInt(4, sequence).putInt(12, keyed).putInt(20, type).put(32, data).array();
  }
}
