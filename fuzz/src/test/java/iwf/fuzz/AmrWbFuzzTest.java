package iwf.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.codec.Vocoders;
import java.util.ArrayList;
import java.util.List;

class AmrWbFuzzTest extends ParserFuzz {
  private final Vocoder amrWb = Vocoders.builtIn().require(Codec.AMR_WB);

  @Override
  protected List<byte[]> samples() {
    List<VoiceFrame> frames = List.of(amrWb.silence(), AmrWbPayload.NO_DATA_FRAME, amrWb.silence());
    return List.of(packed(true, frames), packed(false, frames));
  }

  private static byte[] packed(boolean octetAligned, List<VoiceFrame> frames) {
    ByteBuf out = Unpooled.buffer();
    AmrWbPayload.pack(octetAligned, AmrWbPayload.NO_REQUEST, frames, out);
    return bytes(out.nioBuffer());
  }

  @Override
  protected boolean takes(byte[] input) {
    boolean aligned = takes(true, input);
    return takes(false, input) || aligned;
  }

  /** Frames go on to the native decoder, and to listeners in either form. */
  private boolean takes(boolean octetAligned, byte[] input) {
    List<VoiceFrame> frames = new ArrayList<>();
    if (AmrWbPayload.unpack(octetAligned, Unpooled.wrappedBuffer(input), frames)
        == AmrWbPayload.MALFORMED) {
      return false;
    }
    try (Vocoder.Decoder decoder = amrWb.newDecoder()) {
      frames.forEach(frame -> decoder.decode(frame, new short[320]));
    }
    List<VoiceFrame> again = new ArrayList<>();
    AmrWbPayload.unpack(
        !octetAligned, Unpooled.wrappedBuffer(packed(!octetAligned, frames)), again);
    assertEquals(frames.size(), again.size());
    return true;
  }
}
