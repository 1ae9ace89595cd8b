package iwf.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.RfssName;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

class IssiFuzzTest extends ParserFuzz {
  @Override
  protected List<byte[]> samples() {
    PttPacket start = PttPacket.of(PacketType.REQUEST, 1);
    List<byte[]> samples = new ArrayList<>(List.of(payloadOf(start)));
    samples.addAll(
        hex(
            "44 81858680 03020000 00000000 00000033 00000000"
                + "00".repeat(18)
                + "62"
                + "00".repeat(17)));
    return samples;
  }

  private static byte[] payloadOf(PttPacket packet) {
    return bytes(packet.toBytes(new RtpHeader(false, 100, 1, 160, 7)).position(RtpHeader.SIZE));
  }

  @Override
  protected boolean takes(byte[] input) {
    var unused = RfssName.parse(new String(input, UTF_8));
    return PttPacket.read(ByteBuffer.wrap(input)) != null;
  }
}
