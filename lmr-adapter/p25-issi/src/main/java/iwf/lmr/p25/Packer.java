package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.Ciphertext;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.RfssName;
import iwf.lmr.p25.wire.VoiceBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes Progress packets of one transmission of the gateway's. Their TSN is left to the link. */
final class Packer {
  private final AdapterHost host;
  private final int framesPerPacket;
  private final int talkgroup;
  private final ControlWord talker;
  private final boolean encrypted;
  private final Consumer<PttPacket> out;
  private final List<VoiceBlock> bundle = new ArrayList<>();
  private boolean emergency;
  private int frames;

  /** For the next packet. */
  private @Nullable HeaderWord header;

  Packer(
      AdapterHost host,
      IssiSettings settings,
      int talkgroup,
      Talker talker,
      boolean encrypted,
      Consumer<PttPacket> out) {
    this.host = host;
    this.framesPerPacket = settings.framesPerPacket();
    this.talkgroup = talkgroup;
    RfssName home = settings.home();
    boolean preemptive = talker.isPreemptive() || talker.urgency() != Urgency.NORMAL;
    this.talker =
        new ControlWord(home.wacn(), home.system(), talker.unit(), preemptive, settings.priority());
    this.encrypted = encrypted;
    this.out = out;
    this.emergency = talker.urgency() == Urgency.EMERGENCY;
    this.header = encrypted ? null : new HeaderWord(HeaderWord.CLEAR, talkgroup);
  }

  boolean isEmergency() {
    return emergency;
  }

  /** What is left of the transmission is ordinary. */
  void endEmergency() {
    emergency = false;
  }

  /** A packet that says who talks, and how. */
  PttPacket packet(PacketType type, int tsn) {
    return PttPacket.of(type, tsn)
        .withTalker(talker)
        .withEmergency(emergency)
        .withEncryption(encrypted);
  }

  void add(VoiceFrame frame) {
    if (encrypted) {
      addUntouched(frame);
    } else {
      bundle.add(VoiceBlock.clear(frames++, frame));
    }
    if (bundle.size() == framesPerPacket) {
      flush();
    }
  }

  void flush() {
    if (!bundle.isEmpty()) {
      out.accept(packet(PacketType.PROGRESS, 0).withVoice(header, List.copyOf(bundle)));
      header = null;
      bundle.clear();
    }
  }

  private void addUntouched(VoiceFrame frame) {
    Ciphertext text = Ciphertext.of(frame);
    if (text == null) {
      host.dropped("malformed");
      return;
    }
    if (text.header() != null) {
      flush();
      header = new HeaderWord(text.header().keying(), talkgroup);
    }
    bundle.add(text.block());
  }
}
