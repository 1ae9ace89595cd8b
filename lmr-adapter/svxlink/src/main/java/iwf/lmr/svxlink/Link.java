package iwf.lmr.svxlink;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import iwf.media.link.Peer;
import java.net.InetSocketAddress;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The way to a reflector, across one session after another. */
final class Link implements Peer.Listener, Session.Listener {
  private final AdapterHost host;
  private final Account account;
  private final Peer peer;
  private final Alarm retry;
  private final Backoff backoff = new Backoff();
  private final Transmitter transmitter;
  private final Map<String, Integer> units;
  private @Nullable Receiver receiver;
  private @Nullable Session session;

  Link(AdapterHost host, InetSocketAddress reflector, Account account, Map<String, Integer> units) {
    this.host = host;
    this.account = account;
    this.units = units;
    this.retry = new Alarm(host);
    this.transmitter = new Transmitter(host);
    this.peer = new Peer(host, reflector, this);
    peer.lookUp();
  }

  Channel join(ChannelEvents events) {
    if (receiver != null) {
      throw new IllegalStateException("a reflector carries one talkgroup");
    }
    receiver = new Receiver(host, events, units);
    return transmitter;
  }

  void close() {
    transmitter.disconnected();
    if (session != null) {
      session.close();
    }
    retry.cancel();
    peer.close();
  }

  /** A session that works is kept, though the name has moved. */
  @Override
  public void found(boolean moved) {
    if (moved && session == null) {
      connect();
    }
  }

  @Override
  public void notFound(String cause) {
    if (peer.address() == null) {
      host.linkDown(cause);
    }
  }

  private void connect() {
    retry.cancel();
    session = new Session(host, requireNonNull(peer.address()), account, this);
  }

  @Override
  public void ready(Session up) {
    backoff.reset();
    transmitter.connected(up);
    host.linkUp();
  }

  @Override
  public void ended(String cause) {
    session = null;
    transmitter.disconnected();
    if (receiver != null) {
      receiver.disconnected();
    }
    retry.set(backoff.next(), this::connect);
    host.linkDown(cause);
  }

  @Override
  public void talker(String callsign, boolean talking) {
    if (callsign.equals(account.callsign())) {
      transmitter.ourTurn(talking);
      return;
    }
    transmitter.othersTurn(talking);
    if (receiver != null) {
      receiver.talker(callsign, talking);
    }
  }

  @Override
  public void received(Packet packet, int missingBefore) {
    if (packet.type() == Packet.FLUSHED) {
      transmitter.flushed();
    }
    if (receiver != null) {
      receiver.received(packet, missingBefore, requireNonNull(session).format());
    }
  }
}
