package iwf.lmr.ambeserver;

import iwf.fuzz.ParserFuzz;
import java.util.List;
import java.util.stream.Stream;

class AmbeServerFuzzTest extends ParserFuzz {
  @Override
  protected List<byte[]> samples() {
    return List.of(Packets.frame(new byte[9]), Packets.speech(new short[160]), Packets.productId());
  }

  @Override
  protected boolean takes(byte[] input) {
    return Stream.of(Packets.Answer.values()).anyMatch(answer -> answer.in(input).isPresent());
  }
}
