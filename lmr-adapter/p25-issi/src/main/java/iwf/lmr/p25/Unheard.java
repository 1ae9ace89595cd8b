package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.p25.wire.Ciphertext;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.VoiceBlock;
import org.jspecify.annotations.Nullable;

/** Where a call's encrypted transmissions go instead of to the vocoder. Each is reported once. */
final class Unheard {
  private final AdapterHost host;
  private final ChannelEvents events;
  private final boolean passes;
  private @Nullable Talker talker;
  private @Nullable HeaderWord header;
  private boolean reported;
  private int frames;

  /** Unless it {@code passes}, their voice is dropped. */
  Unheard(AdapterHost host, ChannelEvents events, boolean passes) {
    this.host = host;
    this.events = events;
    this.passes = passes;
  }

  void take(Talker from, PttPacket packet) {
    if (talker != null && talker.isKnown() && talker.unit() != from.unit()) {
      end();
    }
    talker = from;
    frames += packet.voice().size();
    if (from.isKnown() || frames > VoiceBlock.SUPERFRAME) {
      report(from);
    }
    if (!passes) {
      drop(packet);
      return;
    }
    header = packet.header() == null ? header : packet.header();
    for (VoiceBlock block : packet.voice()) {
      events.encryptedVoice(from, new Ciphertext(header, block).toFrame());
      header = null;
    }
  }

  void drop(PttPacket packet) {
    packet.voice().forEach(block -> host.dropped("encrypted"));
  }

  void end() {
    if (talker == null) {
      return;
    }
    report(talker);
    talker = null;
    header = null;
    reported = false;
    frames = 0;
    if (passes) {
      events.unkeyed();
    }
  }

  private void report(Talker who) {
    if (!reported) {
      reported = true;
      events.encrypted(who);
    }
  }
}
