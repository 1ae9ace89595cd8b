package iwf.lmr.usrp;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.api.VoiceFrame;
import iwf.media.link.Alarm;
import iwf.media.link.Peer;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Keys the repeater. Nobody grants anything: the first voice packet is the key-up. */
final class Transmitter implements Channel {
  /** Nothing acknowledges a release, so it is repeated. */
  private static final int RELEASES = 3;

  private final UdpSocket socket;
  private final Peer peer;
  private final Alarm nextRelease;
  private int sequence;
  private @Nullable Keying current;

  /** Where the last voice went, until it is released there. */
  private @Nullable InetSocketAddress keyed;

  Transmitter(AdapterHost host, UdpSocket socket, Peer peer) {
    this.socket = socket;
    this.peer = peer;
    this.nextRelease = new Alarm(host);
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    var keying = new Keying();
    if (peer.address() == null) {
      events.refused(Transmission.Refusal.UNAVAILABLE);
    } else {
      current = keying;
      events.granted();
    }
    return keying;
  }

  void close() {
    nextRelease.cancel();
    current = null;
    for (int i = 0; keyed != null && i < RELEASES; i++) {
      socket.send(UsrpPacket.release(sequence++).toBytes(), keyed);
    }
    keyed = null;
  }

  private void release(InetSocketAddress repeater, int times) {
    socket.send(UsrpPacket.release(sequence++).toBytes(), repeater);
    if (times > 1) {
      nextRelease.set(VoiceFrame.DURATION, () -> release(repeater, times - 1));
    }
  }

  private final class Keying implements Transmission {
    @Override
    public void send(VoiceFrame frame) {
      if (current != this) {
        return;
      }
      if (keyed == null) {
        keyed = peer.address();
        nextRelease.cancel();
      }
      if (keyed != null) {
        socket.send(UsrpPacket.voice(sequence++, frame).toBytes(), keyed);
      }
    }

    @Override
    public void end() {
      if (current != this) {
        return;
      }
      current = null;
      if (keyed != null) {
        release(keyed, RELEASES);
        keyed = null;
      }
    }
  }
}
