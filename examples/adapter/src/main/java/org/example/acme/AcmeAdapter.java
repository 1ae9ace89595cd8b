package org.example.acme;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Speaks an imaginary protocol. Each UDP datagram has a type (1 byte), a talkgroup (2) and a unit
 * (4). Voice adds 20 ms of mu-law. The base station echoes each ping.
 *
 * <p>Everything runs on one thread. Holding, pacing, transcoding and time-outs are the gateway's.
 */
final class AcmeAdapter implements RadioAdapter {
  private static final byte PING = 0;
  private static final byte VOICE = 1;
  private static final byte UNKEY = 2;
  private static final int HEADER = 7;
  private static final int FRAME = 160;
  private static final int PINGS_MISSED = 3;

  private final InetSocketAddress listen;
  private final InetSocketAddress peerName;
  private final Map<Integer, ChannelEvents> talkgroups = new HashMap<>();
  private final Map<Integer, Integer> keyed = new HashMap<>();
  private Optional<InetSocketAddress> peer = Optional.empty();
  private Optional<UdpSocket> socket = Optional.empty();
  private int unanswered;

  AcmeAdapter(InetSocketAddress listen, InetSocketAddress peerName) {
    this.listen = listen;
    this.peerName = peerName;
  }

  @Override
  public Abilities abilities() {
    return Abilities.speaking(Codec.PCMU)
        .with(Feature.TALKER_ID)
        .withIdsUpTo(0xffff, Integer.MAX_VALUE);
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    socket = Optional.of(host.openUdp(listen, (bytes, sender) -> received(host, bytes, sender)));
    ping(host);
  }

  private void ping(AdapterHost host) {
    if (unanswered++ >= PINGS_MISSED) {
      host.linkDown(peer.isEmpty() ? "its name is unknown" : "it does not answer");
    }
    host.resolve(
        peerName,
        address -> {
          peer = address.or(() -> peer); // A failing name server must not end a working link.
          send(PING, 0, 0, new byte[0]);
        });
    host.schedule(Duration.ofSeconds(1), () -> ping(host));
  }

  private void received(AdapterHost host, ByteBuffer bytes, InetSocketAddress sender) {
    if (!peer.equals(Optional.of(sender)) || bytes.remaining() < HEADER) {
      host.dropped("foreign");
      return;
    }
    byte type = bytes.get();
    ChannelEvents radios = talkgroups.get((int) bytes.getChar());
    int unit = bytes.getInt();
    unanswered = 0;
    host.linkUp();
    if (type == VOICE && radios != null && unit >= 0 && bytes.remaining() == FRAME) {
      byte[] frame = new byte[FRAME];
      bytes.get(frame);
      radios.keyedUp(Talker.of(unit));
      radios.voice(VoiceFrame.of(Codec.PCMU, frame));
    } else if (type == UNKEY && radios != null) {
      radios.unkeyed();
    } else if (type != PING) {
      host.dropped("unusable");
    }
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    talkgroups.put(talkgroup, events);
    return (talker, answers) -> {
      keyed.put(talkgroup, talker.unit());
      answers.granted(); // This system has no floor of its own to ask.
      return new Transmission() {
        @Override
        public void send(VoiceFrame frame) {
          AcmeAdapter.this.send(VOICE, talkgroup, talker.unit(), frame.data());
        }

        @Override
        public void end() {
          keyed.remove(talkgroup);
          AcmeAdapter.this.send(UNKEY, talkgroup, talker.unit(), new byte[0]);
        }
      };
    };
  }

  @Override
  public CompletionStage<Void> stop() {
    keyed.forEach((talkgroup, unit) -> send(UNKEY, talkgroup, unit, new byte[0]));
    socket.ifPresent(UdpSocket::close);
    socket = Optional.empty();
    return CompletableFuture.completedFuture(null);
  }

  private void send(byte type, int talkgroup, int unit, byte[] body) {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + body.length);
    bytes.put(type).putChar((char) talkgroup).putInt(unit).put(body).flip();
    socket.ifPresent(open -> peer.ifPresent(address -> open.send(bytes, address)));
  }
}
