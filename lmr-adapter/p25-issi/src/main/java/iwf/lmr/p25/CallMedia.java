package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Sdp;
import java.io.IOException;

/** One call's voice. The two directions are independent: only the home knows who may talk. */
final class CallMedia implements PttLink.Listener {
  private final Home home;
  private final AdapterHost host;
  private final Transmitter transmitter;
  private final Claim claim;
  private final Secrecy secrecy = new Secrecy();
  private final Receiver receiver;
  private final Runnable dead;
  private final PttLink link;
  private boolean connected;
  private boolean heard;
  private long lastActive;

  /** {@code dead} is run when the home's heartbeats have stopped. */
  CallMedia(
      Home home, PttLink.Role role, Transmitter transmitter, ChannelEvents events, Runnable dead)
      throws IOException {
    this.home = home;
    this.host = home.host();
    this.transmitter = transmitter;
    this.claim = new Claim(host, events);
    boolean passes = role == PttLink.Role.GROUP && home.settings().passesEncrypted();
    this.receiver = new Receiver(host, events, claim, secrecy, passes);
    this.dead = dead;
    this.lastActive = host.nanoTime();
    this.link = new PttLink(host, home.settings(), home.peer(), role, this);
  }

  Sdp offer() {
    return link.offer();
  }

  Sdp answer(Sdp offer) {
    return link.answer(offer);
  }

  /** Starts to send, or moves, or pauses. */
  void connect(Sdp remote) {
    if (!remote.isActive()) {
      disconnect();
    }
    link.connect(remote);
    if (remote.isActive() && !connected) {
      connected = true;
      transmitter.attach(this::send);
    }
  }

  /** The home has called it an encrypted call. */
  void expectEncryption() {
    secrecy.callIsProtected();
  }

  Claim claim() {
    return claim;
  }

  boolean isConnected() {
    return connected;
  }

  /** When either side last talked, or asked to. */
  long lastActive() {
    return lastActive;
  }

  /** Delivers the voice that waits behind a gap. Not to be called from within an event. */
  void drain() {
    link.drain();
  }

  /** Unkeys both directions. */
  void close() {
    disconnect();
    link.close();
    receiver.close();
    claim.close();
  }

  @Override
  public void received(PttPacket packet, int missingBefore) {
    home.heard();
    receiver.missed(missingBefore);
    switch (packet.type()) {
      case START, PROGRESS, END -> {
        lastActive = host.nanoTime();
        receiver.received(packet);
      }
      case GRANT, WAIT, DENY, MUTE, UNMUTE -> transmitter.received(packet);
      case REQUEST -> host.dropped("not-home");
      case HEARTBEAT, HEARTBEAT_QUERY -> {}
    }
    if (!heard) {
      heard = true;
      transmitter.linkOpened();
    }
  }

  @Override
  public void heartbeatsLost() {
    dead.run();
  }

  private void disconnect() {
    if (connected) {
      connected = false;
      transmitter.detach();
    }
  }

  private void send(PttPacket packet) {
    lastActive = host.nanoTime();
    link.send(packet);
  }
}
