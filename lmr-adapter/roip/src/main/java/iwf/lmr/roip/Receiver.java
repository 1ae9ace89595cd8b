package iwf.lmr.roip;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.media.link.Alarm;
import iwf.media.link.OrderedStream;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes transmissions of the RTP that comes in. A multicast group has several senders, and a box
 * may take a new SSRC at each key-up, so each source is judged by itself. One is heard at a time.
 */
final class Receiver {
  private static final int MAX_SOURCES = 32;

  /** Beyond the look-back and the hang time, one who waits for the channel keeps so many frames. */
  private static final int OVERLAP = 50;

  /** No more is concealed: after a longer loss the transmission has ended. */
  private static final int MAX_LOST = 20 * Law.FRAME;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Packet(RtpHeader header, byte[] payload) {}

  private final AdapterHost host;
  private final Law law;
  private final Keying keying;
  private final ChannelEvents events;
  private final Map<Integer, Source> sources = new HashMap<>();

  /** Those that are keyed, in the order in which they keyed up. The first is heard. */
  private final Deque<Source> keyed = new ArrayDeque<>();

  Receiver(AdapterHost host, Law law, Keying keying, ChannelEvents events) {
    this.host = host;
    this.law = law;
    this.keying = keying;
    this.events = events;
  }

  void received(RtpHeader header, ByteBuffer payload) {
    if (sources.size() == MAX_SOURCES && !sources.containsKey(header.ssrc())) {
      host.dropped("too-many-sources");
      return;
    }
    byte[] copy = new byte[payload.remaining()];
    payload.get(copy);
    sources.computeIfAbsent(header.ssrc(), Source::new).received(new Packet(header, copy));
  }

  void close() {
    List.copyOf(sources.values()).forEach(Source::forget);
  }

  private final class Source {
    private final int ssrc;
    private final OrderedStream<Packet> stream = new OrderedStream<>(host, this::next);
    private final Framer framer = new Framer(this::frame);
    private final Alarm pause = new Alarm(host);
    private final Deque<VoiceFrame> held = new ArrayDeque<>();
    private int nextTimestamp;
    private boolean started;
    private boolean lossPending;
    private int loud;
    private int quiet;

    Source(int ssrc) {
      this.ssrc = ssrc;
    }

    void received(Packet packet) {
      // Comfort noise and keep-alives go on between transmissions, and must not hold one open.
      if (lawOf(packet) != null || !pause.isSet()) {
        pause.set(keying.pause(), this::paused);
      }
      stream.offer(ssrc, packet.header().sequence(), packet);
    }

    void forget() {
      pause.cancel();
      stream.close();
      sources.remove(ssrc);
    }

    private @Nullable Law lawOf(Packet packet) {
      return packet.payload().length == 0 ? null : Law.of(packet.header().payloadType());
    }

    private void next(Packet packet, int missingBefore) {
      lossPending |= missingBefore > 0;
      Law sent = lawOf(packet);
      if (sent == null) {
        host.dropped("not-g711");
        return;
      }
      int timestamp = packet.header().timestamp();
      if (started && lossPending) {
        framer.lose(Math.min(timestamp - nextTimestamp, MAX_LOST));
      }
      started = true;
      lossPending = false;
      nextTimestamp = timestamp + packet.payload().length;
      framer.add(sent, packet.payload());
    }

    private void frame(VoiceFrame frame) {
      held.add(frame.isLost() ? VoiceFrame.lost(law.codec()) : law.convert(frame));
      if (!frame.isLost()) {
        boolean speech = keying.isSpeech(frame);
        loud = speech ? loud + 1 : 0;
        quiet = speech ? 0 : quiet + 1;
      }
      if (!keyed.contains(this)) {
        keepLast(keying.lookBack() + keying.attack());
        if (loud >= keying.attack()) {
          keyUp();
        }
      } else if (keyed.peek() == this) {
        play();
      } else if (held.size() > keying.lookBack() + keying.hang() + OVERLAP) {
        held.remove();
        host.dropped("doubled");
      }
      if (quiet >= keying.hang()) {
        unkey();
      }
    }

    private void keepLast(int frames) {
      while (held.size() > frames) {
        held.remove();
      }
    }

    private void keyUp() {
      keyed.add(this);
      if (keyed.peek() == this) {
        takeChannel();
      }
    }

    private void takeChannel() {
      events.keyedUp(Talker.UNKNOWN);
      play();
    }

    private void play() {
      while (!held.isEmpty()) {
        events.voice(held.remove());
      }
    }

    private void unkey() {
      boolean heard = keyed.peek() == this;
      if (!keyed.remove(this)) {
        return;
      }
      held.forEach(unheard -> host.dropped("doubled"));
      held.clear();
      if (heard) {
        events.unkeyed();
        if (!keyed.isEmpty()) {
          keyed.element().takeChannel();
        }
      }
    }

    private void paused() {
      stream.flush();
      framer.flush();
      unkey();
      forget();
    }
  }
}
