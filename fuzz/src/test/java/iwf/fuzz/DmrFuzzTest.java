package iwf.fuzz;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dmr.HomebrewProvider;
import iwf.lmr.dmr.wire.LinkControl;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.dmr.wire.StreamWriter;
import iwf.lmr.testkit.FakeHost;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

class DmrFuzzTest extends AdapterFuzz {
  private static final int ID = 312_000;

  @Override
  AdapterProvider provider() {
    return new HomebrewProvider();
  }

  @Override
  Map<String, String> settings() {
    return Map.of("password", "fuzz", "id", "" + ID, "callsign", "N0CALL");
  }

  @Override
  void logIn(FakeHost host) {
    for (int step = 0; step < 3; step++) {
      deliver(host, 0, Message.RPTACK.with(ID).array());
    }
  }

  @Override
  protected List<byte[]> samples() {
    return List.of(call(new Route(2, false, 1001, TALKGROUP)), call(new Route(1, true, 1001, 7)));
  }

  private static byte[] call(Route route) {
    List<byte[]> packets = new ArrayList<>();
    StreamWriter writer =
        new StreamWriter(
            route,
            1,
            LinkControl.voice(route, true, false),
            "Engine 5",
            burst -> packets.add(burst.toBytes(ID).array()));
    Collections.nCopies(54, VoiceFrame.of(Codec.AMBE2, new byte[9])).forEach(writer::add);
    writer.end();
    return series(0, packets);
  }
}
