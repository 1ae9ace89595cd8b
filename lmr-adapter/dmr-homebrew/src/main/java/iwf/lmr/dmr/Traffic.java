package iwf.lmr.dmr;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.dmr.wire.TalkerAlias;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** What radios send, which has the same form towards a master and from one. */
final class Traffic {
  private Traffic() {}

  static void deliver(
      Message message,
      ByteBuffer datagram,
      AdapterHost host,
      Network.Listener listener,
      Consumer<Dmrd> repeat) {
    Dmrd packet = Dmrd.read(datagram);
    TalkerAlias.Block block = message == Message.DMRA ? TalkerAlias.Block.read(datagram) : null;
    if (packet != null) {
      listener.received(packet).ifPresent(repeat);
    } else if (block != null) {
      listener.received(block);
    } else {
      host.dropped(message == Message.DMRG ? "not-voice" : "malformed");
    }
  }
}
