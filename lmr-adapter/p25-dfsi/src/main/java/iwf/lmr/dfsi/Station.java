package iwf.lmr.dfsi;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.dfsi.wire.Block;
import iwf.lmr.dfsi.wire.Payload;
import iwf.media.link.OrderedStream;
import iwf.media.link.RtpSource;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The voice service to one station: its socket, and the order of its packets. */
final class Station {
  private final AdapterHost host;
  private final int nac;
  private final UdpSocket socket;
  private final Control control;
  private final RtpSource source;
  private final OrderedStream<Payload> stream;
  private @Nullable RtpHeader last;
  private @Nullable Receiver receiver;
  private @Nullable Transmitter transmitter;

  Station(AdapterHost host, DfsiSettings settings) throws IOException {
    this.host = host;
    this.nac = settings.nac();
    this.source = new RtpSource(host);
    this.stream = new OrderedStream<>(host, (payload, missing) -> next(payload));
    this.socket = host.openMediaUdp(settings.listen().getAddress(), this::received);
    try {
      this.control = new Control(host, settings, socket.localAddress().getPort());
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  Channel join(int talkgroup, ChannelEvents events) {
    if (receiver != null) {
      throw new IllegalStateException("a station carries one talkgroup");
    }
    receiver = new Receiver(host, talkgroup, events);
    transmitter = new Transmitter(host, control, this::send, nac, talkgroup);
    return transmitter;
  }

  void close() {
    if (transmitter != null) {
      transmitter.close();
    }
    stream.close();
    control.close();
    socket.close();
  }

  private void received(ByteBuffer datagram, InetSocketAddress sender) {
    if (!control.isStation(sender)) {
      host.dropped("stranger");
      return;
    }
    RtpHeader header = RtpHeader.read(datagram);
    Payload payload =
        header == null || header.payloadType() != Payload.TYPE ? null : Payload.read(datagram);
    if (header == null || payload == null) {
      host.dropped("malformed");
      return;
    }
    // dvmhost gives every packet the same number. Only the timestamp tells it from a copy.
    boolean unnumbered =
        last != null
            && last.sequence() == header.sequence()
            && last.timestamp() != header.timestamp();
    last = header;
    if (unnumbered) {
      next(payload);
    } else {
      stream.offer(header.ssrc(), header.sequence(), payload);
    }
  }

  private void next(Payload payload) {
    if (receiver == null || transmitter == null) {
      host.dropped("no-talkgroup");
      return;
    }
    if (!payload.whole()) {
      host.dropped("unknown-block");
    }
    for (Block block : payload.blocks()) {
      if (block instanceof Block.Start) {
        acknowledge();
      } else if (block == Block.Signal.START_ACKNOWLEDGED) {
        transmitter.acknowledged();
      } else {
        receiver.received(block);
      }
    }
  }

  private void acknowledge() {
    InetSocketAddress station = control.voiceAddress();
    if (station != null) {
      send(Payload.of(Block.Signal.START_ACKNOWLEDGED), station);
    }
  }

  private void send(Payload payload, InetSocketAddress station) {
    Block first = payload.blocks().get(0);
    if (first instanceof Block.Start) {
      source.resume();
    }
    int samples = first instanceof Block.Voice ? Codec.IMBE.samplesPerFrame() : 0;
    socket.send(source.packet(Payload.TYPE, false, payload.toBytes(), samples), station);
  }
}
