package iwf.lmr.roip;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.media.link.Alarm;
import iwf.media.link.RtpSource;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Keys the donor radio, by sending. Nothing is sent between transmissions. */
final class Transmitter implements Channel {
  private final RtpSource source;
  private final RoipSettings settings;
  private final Alarm nextSilence;
  private final ByteBuffer payload;
  private Link.@Nullable Route route;
  private boolean keyed;

  Transmitter(AdapterHost host, RtpSource source, RoipSettings settings) {
    this.source = source;
    this.settings = settings;
    this.nextSilence = new Alarm(host);
    this.payload = ByteBuffer.allocate(settings.packetSamples());
  }

  void route(Link.@Nullable Route route) {
    this.route = route;
    if (route == null) {
      payload.clear();
      keyed = false;
    }
  }

  void close() {
    nextSilence.cancel();
    unkey();
    route(null);
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    if (route == null) {
      events.refused(Transmission.Refusal.UNAVAILABLE);
    } else {
      // The gateway holds the speech until the grant, so the radio has time to key up.
      sendSilence(settings.leadIn(), events::granted);
    }
    return new Transmission() {
      @Override
      public void send(VoiceFrame frame) {
        sendFrame(frame);
      }

      @Override
      public void end() {
        sendSilence(keyed ? settings.tail() : Duration.ZERO, Transmitter.this::unkey);
      }
    };
  }

  private void sendSilence(Duration time, Runnable then) {
    nextSilence.cancel();
    if (time.compareTo(VoiceFrame.DURATION) < 0) {
      then.run();
      return;
    }
    sendFrame(VoiceFrame.lost(settings.law().codec()));
    nextSilence.set(VoiceFrame.DURATION, () -> sendSilence(time.minus(VoiceFrame.DURATION), then));
  }

  private void sendFrame(VoiceFrame frame) {
    Link.Route to = route;
    if (to == null) {
      return;
    }
    byte[] samples = frame.isLost() ? null : to.law().convert(frame).data();
    for (int i = 0; i < Law.FRAME; i++) {
      put(samples == null ? to.law().silence : samples[i], to);
    }
  }

  private void unkey() {
    Link.Route to = route;
    while (to != null && payload.position() > 0) {
      put(to.law().silence, to);
    }
    keyed = false;
  }

  private void put(byte sample, Link.Route to) {
    if (payload.put(sample).hasRemaining()) {
      return;
    }
    if (!keyed) {
      source.resume();
    }
    // The marker starts a talk spurt (RFC 3551 4.1).
    ByteBuffer packet =
        source.packet(to.law().payloadType, !keyed, payload.array(), payload.limit());
    to.socket().send(packet, to.recipient());
    payload.clear();
    keyed = true;
  }
}
