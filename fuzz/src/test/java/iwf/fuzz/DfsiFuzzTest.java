package iwf.fuzz;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dfsi.DfsiProvider;
import iwf.lmr.dfsi.wire.Block;
import iwf.lmr.dfsi.wire.Payload;
import iwf.lmr.dfsi.wire.StreamWriter;
import iwf.lmr.dfsi.wire.Word;
import iwf.lmr.testkit.FakeHost;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

class DfsiFuzzTest extends AdapterFuzz {
  private static final InetSocketAddress STATION_VOICE =
      new InetSocketAddress(PEER.getAddress(), 0xA605);

  @Override
  AdapterProvider provider() {
    return new DfsiProvider();
  }

  @Override
  void logIn(FakeHost host) {
    String tag = host.takeSent().get(0).hex().substring(4, 6);
    deliver(host, 1, HexFormat.of().parseHex("02010001" + tag + "000301a605"));
  }

  /** Way 0 is voice, and way 1 control. */
  @Override
  void deliver(FakeHost host, int way, byte[] message) {
    for (InetSocketAddress socket : List.copyOf(host.openSockets())) {
      if (socket.equals(OURS) == (way == 1)) {
        host.deliver(message, way == 1 ? PEER : STATION_VOICE, socket);
      }
    }
  }

  @Override
  protected List<byte[]> samples() {
    var writer =
        new StreamWriter(
            0x293,
            new Word.Header(0x80, TALKGROUP),
            new Word.LinkControl(false, TALKGROUP, 51, false, false));
    List<Payload> stream = new ArrayList<>(writer.opening());
    for (int i = 0; i < 18; i++) {
      stream.add(writer.voice(VoiceFrame.of(Codec.IMBE, new byte[11])));
    }
    stream.add(Payload.of(Block.Signal.END));
    List<byte[]> voice = new ArrayList<>();
    stream.forEach(payload -> voice.add(rtp(Payload.TYPE, voice.size(), payload.toBytes())));
    return List.of(series(0, voice), series(1, hex("0101", "030107", "090108")));
  }
}
