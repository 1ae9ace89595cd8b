package iwf.lmr.svxlink;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes transmissions of other nodes' audio, and cuts it into frames. The audio comes by UDP and
 * its talker's callsign by TCP, so either may be first, and may overtake the end of the last
 * talker.
 */
final class Receiver {
  private static final int FRAME_OCTETS = 2 * Codec.PCM_16K.samplesPerFrame();

  /** Half a second. A longer gap is a new transmission to the gateway. */
  private static final int MAX_CONCEALED_OCTETS = 25 * FRAME_OCTETS;

  private final AdapterHost host;
  private final ChannelEvents events;
  private final Map<String, Integer> units;
  private final ByteBuffer frame = ByteBuffer.allocate(FRAME_OCTETS);

  /** Set during a transmission. */
  private @Nullable UnaryOperator<byte[]> decoder;

  /** Announced, and not yet heard. */
  private @Nullable Talker next;

  private boolean awaitsName;
  private int missing;

  Receiver(AdapterHost host, ChannelEvents events, Map<String, Integer> units) {
    this.host = host;
    this.events = events;
    this.units = units;
  }

  void talker(String callsign, boolean talking) {
    Talker talker = Talker.of(units.getOrDefault(callsign, Talker.UNKNOWN_UNIT)).withName(callsign);
    if (talking && awaitsName) {
      events.keyedUp(talker);
    } else if (talking) {
      next = talker;
    }
    awaitsName = false;
  }

  void received(Packet packet, int missingBefore, Format format) {
    missing += missingBefore;
    if (packet.type() == Packet.FLUSH) {
      finish();
    } else if (packet.type() == Packet.AUDIO) {
      audio(packet.audio().array(), format);
    }
  }

  void disconnected() {
    finish();
    next = null;
  }

  private void audio(byte[] packet, Format format) {
    if (next != null && missing > 0) {
      finish(); // The last talker's flush was among the missing.
    }
    if (decoder == null) {
      decoder = format.newDecoder();
      missing = 0;
      awaitsName = next == null;
      events.keyedUp(next == null ? Talker.UNKNOWN : next);
      next = null;
    }
    byte[] samples = decoder.apply(packet);
    if (samples.length == 0) {
      host.dropped("malformed");
      missing++;
      return;
    }
    conceal((long) missing * samples.length);
    missing = 0;
    for (byte octet : samples) {
      if (!frame.put(octet).hasRemaining()) {
        emit();
      }
    }
  }

  private void conceal(long octets) {
    if (octets <= MAX_CONCEALED_OCTETS) {
      for (long left = octets; left >= FRAME_OCTETS / 2; left -= FRAME_OCTETS) {
        events.voice(VoiceFrame.lost(Codec.PCM_16K));
      }
    }
  }

  private void finish() {
    awaitsName = false;
    if (decoder != null) {
      decoder = null;
      if (frame.position() > 0) {
        frame.put(new byte[frame.remaining()]);
        emit();
      }
      events.unkeyed();
    }
  }

  private void emit() {
    events.voice(VoiceFrame.of(Codec.PCM_16K, frame.array().clone()));
    frame.clear();
  }
}
