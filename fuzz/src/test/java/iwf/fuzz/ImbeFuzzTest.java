package iwf.fuzz;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.imbe.Imbe;
import java.util.Arrays;
import java.util.List;

class ImbeFuzzTest extends ParserFuzz {
  private static final int FRAME = 11;
  private final Vocoder imbe = new Imbe();

  @Override
  protected List<byte[]> samples() {
    return List.of(imbe.silence().data(), hex("5a".repeat(3 * FRAME)).get(0));
  }

  /** Any 88 bits are a frame, and each frame is predicted from the one before. */
  @Override
  protected boolean takes(byte[] input) {
    try (Vocoder.Decoder decoder = imbe.newDecoder()) {
      for (int at = 0; at + FRAME <= Math.min(input.length, 16 * FRAME); at += FRAME) {
        decoder.decode(
            VoiceFrame.of(Codec.IMBE, Arrays.copyOfRange(input, at, at + FRAME)), new short[160]);
      }
    }
    return input.length >= FRAME;
  }
}
