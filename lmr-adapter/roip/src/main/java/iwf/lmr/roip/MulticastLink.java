package iwf.lmr.roip;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Bare RTP in a multicast group, to which anybody may send. */
final class MulticastLink implements Link {
  private final UdpSocket socket;

  MulticastLink(AdapterHost host, Audio audio, InetSocketAddress group, InetAddress local, int hops)
      throws IOException {
    socket = host.openMulticastUdp(group, local, hops, (packet, sender) -> audio.received(packet));
    audio.up(new Link.Route(socket, group, audio.settings().law()));
  }

  @Override
  public CompletionStage<Void> close() {
    socket.close();
    return CompletableFuture.completedFuture(null);
  }
}
