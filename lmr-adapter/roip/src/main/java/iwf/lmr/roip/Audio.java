package iwf.lmr.roip;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.media.link.RtpSource;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The RTP in both directions, whichever link carries it. */
final class Audio {
  private final AdapterHost host;
  private final RoipSettings settings;
  private final RtpSource source;
  private final Transmitter transmitter;
  private @Nullable Receiver receiver;

  Audio(AdapterHost host, RoipSettings settings) {
    this.host = host;
    this.settings = settings;
    this.source = new RtpSource(host);
    this.transmitter = new Transmitter(host, source, settings);
  }

  RoipSettings settings() {
    return settings;
  }

  Channel join(ChannelEvents events) {
    if (receiver != null) {
      throw new IllegalStateException("a donor radio carries one talkgroup");
    }
    receiver = new Receiver(host, settings.law(), settings.keying(), events);
    return transmitter;
  }

  void up(Link.Route route) {
    transmitter.route(route);
    host.linkUp();
  }

  void down(String cause) {
    transmitter.route(null);
    host.linkDown(cause);
  }

  /** Returns whether it was another's RTP. */
  boolean received(ByteBuffer datagram) {
    RtpHeader header = RtpHeader.read(datagram);
    if (header == null) {
      host.dropped("malformed");
      return false;
    }
    if (header.ssrc() == source.ssrc()) {
      return false; // A multicast group gives our own packets back.
    }
    if (receiver == null) {
      host.dropped("no-talkgroup");
    } else {
      receiver.received(header, datagram);
    }
    return true;
  }

  void close() {
    transmitter.close();
    if (receiver != null) {
      receiver.close();
      receiver = null;
    }
  }
}
