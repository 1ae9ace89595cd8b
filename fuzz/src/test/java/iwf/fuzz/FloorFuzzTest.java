package iwf.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.media.floor.FloorCodec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

class FloorFuzzTest extends ParserFuzz {
  @Override
  protected List<byte[]> samples() {
    McpttId user = McpttId.of("sip:engine5@lmr.example.org");
    return Stream.of(
            new FloorMessage.Request(OptionalInt.of(5), user),
            new FloorMessage.Granted(30, 5, OptionalInt.of(7)),
            new FloorMessage.Taken(user, true, 1, OptionalInt.of(7)),
            new FloorMessage.Deny(1),
            new FloorMessage.QueuePositionInfo(1, 5),
            new FloorMessage.Ack(0, 1))
        .map(message -> written(FloorPacket.of(message)))
        .toList();
  }

  private static byte[] written(FloorPacket packet) {
    ByteBuf out = Unpooled.buffer();
    FloorCodec.write(packet, 7, out);
    return bytes(out.nioBuffer());
  }

  /** What is read may be passed on, and must then be readable. */
  @Override
  protected boolean takes(byte[] input) {
    var unused = FloorCodec.isKeepAlive(ByteBuffer.wrap(input));
    return FloorCodec.read(
        ByteBuffer.wrap(input),
        packet -> assertTrue(FloorCodec.read(ByteBuffer.wrap(written(packet)), again -> {})));
  }
}
