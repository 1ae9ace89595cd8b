package iwf.lmr.usrp;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.UdpSocket;
import iwf.media.link.Peer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The socket to a repeater. USRP has no keep-alive, so the link is up while the name is known. */
final class Link implements Peer.Listener {
  private final AdapterHost host;
  private final Peer peer;
  private final UdpSocket socket;
  private final Transmitter transmitter;
  private @Nullable Receiver receiver;

  Link(AdapterHost host, InetSocketAddress listen, InetSocketAddress peerName) throws IOException {
    this.host = host;
    this.peer = new Peer(host, peerName, this);
    this.socket = host.openUdp(listen, this::received);
    this.transmitter = new Transmitter(host, socket, peer);
    peer.lookUp();
  }

  Channel join(ChannelEvents events) {
    if (receiver != null) {
      throw new IllegalStateException("USRP carries one talkgroup");
    }
    receiver = new Receiver(host, events);
    return transmitter;
  }

  void close() {
    transmitter.close();
    if (receiver != null) {
      receiver.close();
    }
    peer.close();
    socket.close();
  }

  @Override
  public void found(boolean moved) {
    host.linkUp();
  }

  @Override
  public void notFound(String cause) {
    host.linkDown(cause);
  }

  private void received(ByteBuffer datagram, InetSocketAddress sender) {
    if (!peer.sent(sender)) {
      host.dropped("stranger");
      return;
    }
    UsrpPacket packet = UsrpPacket.read(datagram);
    if (packet == null) {
      host.dropped(UsrpPacket.isOtherType(datagram) ? "not-voice" : "malformed");
    } else if (receiver == null) {
      host.dropped("no-talkgroup");
    } else {
      receiver.received(packet);
    }
  }
}
