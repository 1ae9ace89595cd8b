package iwf.lmr.dfsi;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import iwf.media.link.Peer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The control service: connects to the station, exchanges heartbeats, and connects again. */
final class Control implements Peer.Listener {
  private static final int MISSED_HEARTBEATS = 3;
  private static final int CONNECT_TRIES = 3;
  private static final Duration CONNECT_RETRY = Duration.ofMillis(500);

  private final AdapterHost host;
  private final Duration heartbeat;
  private final int voicePort;
  private final Peer peer;
  private final UdpSocket socket;
  private final Alarm nextConnect;
  private final Alarm nextHeartbeat;
  private final Alarm silence;
  private final Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(4));
  private final int stationSsrc = ThreadLocalRandom.current().nextInt();
  private byte tag;
  private @Nullable InetSocketAddress voiceAddress;

  Control(AdapterHost host, DfsiSettings settings, int voicePort) throws IOException {
    this.host = host;
    this.heartbeat = settings.heartbeat();
    this.voicePort = voicePort;
    this.nextConnect = new Alarm(host);
    this.nextHeartbeat = new Alarm(host);
    this.silence = new Alarm(host);
    this.peer = new Peer(host, settings.peer(), this);
    this.socket = host.openUdp(settings.listen(), this::received);
    peer.lookUp();
  }

  /** Where the station takes voice, while it is connected. */
  @Nullable InetSocketAddress voiceAddress() {
    return voiceAddress;
  }

  boolean isStation(InetSocketAddress sender) {
    return peer.sent(sender);
  }

  /** The station may have restarted. Connecting again is quicker than missing its heartbeats. */
  void doubt() {
    if (!nextConnect.isSet()) {
      connect(CONNECT_TRIES);
    }
  }

  void close() {
    // Even unanswered, our Connect may have taken the station from other hosts.
    send(ControlMessages.disconnect(++tag));
    forget();
    peer.close();
    socket.close();
  }

  @Override
  public void found(boolean moved) {
    if (moved) {
      if (voiceAddress != null) {
        lost("the station has a new address");
      }
      connect(CONNECT_TRIES);
    }
  }

  @Override
  public void notFound(String cause) {
    if (voiceAddress == null) {
      host.linkDown(cause);
    }
  }

  private void connect(int tries) {
    if (tries == 0) {
      lost("the station does not answer");
      return;
    }
    send(ControlMessages.connect(tag, voicePort, stationSsrc, heartbeat));
    nextConnect.set(CONNECT_RETRY, () -> connect(tries - 1));
  }

  private void received(ByteBuffer message, InetSocketAddress sender) {
    if (!peer.sent(sender)) {
      host.dropped("stranger");
    } else if (message.limit() >= 2 && message.get(0) == ControlMessages.HEARTBEAT) {
      if (voiceAddress != null) {
        expectHeartbeat();
      }
    } else if (message.limit() < 3) {
      host.dropped("malformed");
    } else if (message.get(0) == ControlMessages.ACKNOWLEDGE) {
      answered(ControlMessages.ConnectAnswer.read(message), sender);
    } else if (message.get(0) == ControlMessages.DISCONNECT) {
      send(ControlMessages.acknowledge(message, ControlMessages.DONE));
      lost("the station has disconnected");
    } else {
      send(ControlMessages.acknowledge(message, ControlMessages.UNSUPPORTED_FUNCTION));
      host.dropped("unsupported");
    }
  }

  private void answered(ControlMessages.@Nullable ConnectAnswer answer, InetSocketAddress station) {
    if (answer == null || answer.tag() != tag || !nextConnect.isSet()) {
      host.dropped("unexpected-answer");
      return;
    }
    tag++;
    nextConnect.cancel();
    if (answer.result() == ControlMessages.DONE) {
      voiceAddress = new InetSocketAddress(station.getAddress(), answer.voicePort());
      backoff.reset();
      expectHeartbeat();
      beat();
      host.linkUp();
    } else if (voiceAddress == null) {
      // While we are connected, the other host may be ourselves. The heartbeats will tell.
      lost("the station refuses: " + answer.reason());
    }
  }

  private void beat() {
    send(ControlMessages.heartbeat());
    nextHeartbeat.set(heartbeat, this::beat);
  }

  private void expectHeartbeat() {
    silence.set(
        heartbeat.multipliedBy(MISSED_HEARTBEATS),
        () -> {
          lost("the station's heartbeats have stopped");
          connect(CONNECT_TRIES);
        });
  }

  private void lost(String cause) {
    forget();
    nextConnect.set(backoff.next(), () -> connect(CONNECT_TRIES));
    host.linkDown(cause);
  }

  private void forget() {
    voiceAddress = null;
    nextConnect.cancel();
    nextHeartbeat.cancel();
    silence.cancel();
  }

  private void send(ByteBuffer message) {
    InetSocketAddress station = peer.address();
    if (station != null) {
      socket.send(message, station);
    }
  }
}
