package iwf.bench.micro;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.lab.audio.Phrases;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWb;
import iwf.media.codec.AmrWbPayload;
import iwf.media.floor.FloorCodec;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** One packet's wire formats. Speech is one frame at 12.65 kbit/s, bandwidth-efficient. */
@State(Scope.Thread)
public class PacketBenchmark {
  private final FloorPacket taken =
      FloorPacket.of(
          new FloorMessage.Taken(
              McpttId.of("sip:engine5@lmr.example.org"), true, 7, OptionalInt.of(1)));
  private final List<VoiceFrame> frame =
      List.of(Phrases.ON_SCENE.sound().encode(AmrWb.load()).get(20));
  private final ByteBuf out = Unpooled.directBuffer(256);
  private final ByteBuffer header = ByteBuffer.allocateDirect(RtpHeader.SIZE);
  private final List<VoiceFrame> unpacked = new ArrayList<>();
  private final ByteBuffer floorIn = floorWrite().copy().nioBuffer();
  private final ByteBuffer headerIn = rtpWrite().duplicate();
  private final ByteBuf payloadIn = amrWbPack().copy();
  private int sequence;

  @Benchmark
  public ByteBuf floorWrite() {
    FloorCodec.write(taken, 1, out.clear());
    return out;
  }

  @Benchmark
  public void floorRead(Blackhole sink) {
    check(FloorCodec.read(floorIn, sink::consume));
  }

  @Benchmark
  public ByteBuffer rtpWrite() {
    sequence++;
    new RtpHeader(false, 97, sequence, 320 * sequence, 1).write(header.clear());
    return header;
  }

  @Benchmark
  public RtpHeader rtpRead() {
    return Objects.requireNonNull(RtpHeader.read(headerIn.clear()));
  }

  @Benchmark
  public ByteBuf amrWbPack() {
    AmrWbPayload.pack(false, AmrWbPayload.NO_REQUEST, frame, out.clear());
    return out;
  }

  @Benchmark
  public VoiceFrame amrWbUnpack() {
    unpacked.clear();
    check(AmrWbPayload.unpack(false, payloadIn.readerIndex(0), unpacked) != AmrWbPayload.MALFORMED);
    return unpacked.get(0);
  }

  private static void check(boolean sound) {
    if (!sound) {
      throw new IllegalStateException("our own packet was refused");
    }
  }
}
