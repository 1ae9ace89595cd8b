package iwf.lmr.roip;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import iwf.media.link.Peer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Bare RTP to one box. It has no keep-alive, so the link is up while the name is known. */
final class UnicastLink implements Link, Peer.Listener {
  private final AdapterHost host;
  private final Audio audio;
  private final Peer peer;
  private final UdpSocket socket;

  UnicastLink(AdapterHost host, Audio audio, InetSocketAddress listen, InetSocketAddress peerName)
      throws IOException {
    this.host = host;
    this.audio = audio;
    this.peer = new Peer(host, peerName, this);
    this.socket = host.openUdp(listen, this::received);
    peer.lookUp();
  }

  @Override
  public void found(boolean moved) {
    audio.up(new Link.Route(socket, requireNonNull(peer.address()), audio.settings().law()));
  }

  @Override
  public void notFound(String cause) {
    if (peer.address() == null) {
      audio.down(cause);
    }
  }

  @Override
  public CompletionStage<Void> close() {
    peer.close();
    socket.close();
    return CompletableFuture.completedFuture(null);
  }

  private void received(ByteBuffer datagram, InetSocketAddress sender) {
    if (peer.sent(sender)) {
      audio.received(datagram);
    } else {
      host.dropped("stranger");
    }
  }
}
