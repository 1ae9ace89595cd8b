package iwf.fuzz;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.roip.RoipProvider;
import java.util.List;

class RoipFuzzTest extends AdapterFuzz {
  @Override
  AdapterProvider provider() {
    return new RoipProvider();
  }

  @Override
  protected List<byte[]> samples() {
    return List.of(
        series(
            0,
            List.of(rtp(0, 1, new byte[160]), rtp(8, 3, new byte[80]), rtp(13, 4, new byte[1]))));
  }
}
