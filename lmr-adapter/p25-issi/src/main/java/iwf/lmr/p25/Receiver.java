package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.Secrecy.Verdict;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.VoiceBlock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes transmissions of the Start, Progress and End packets of one call, which come in order.
 *
 * <p>Any of them may be missing or repeated, and the TSN is all that ties them together. A new TSN
 * takes over. One that was interrupted may resume when the channel is free. One that has ended is
 * stale, unless it starts from the top or its voice keeps coming: some homes, NIST's among them,
 * give every transmission the same number.
 */
final class Receiver {
  /** T_endloss: a talker that is silent for so long no longer holds the channel. */
  private static final long END_LOSS = Duration.ofMillis(200).toNanos();

  /** How long a TSN is remembered after its last packet. An End may be repeated a second later. */
  private static final long MEMORY = Duration.ofSeconds(2).toNanos();

  /** So many packets of voice in a row are not stragglers. */
  private static final int RUN = 3;

  /** The gateway gives up on a transmission after a gap of this many frames. */
  private static final int MAX_LOST = 25;

  /** In packets: three chances to hear the algorithm. */
  private static final int MAX_DOUBTFUL = 3 * VoiceBlock.SUPERFRAME;

  /** One TSN's transmission. */
  private static final class Spurt {
    long number;
    Talker talker = Talker.UNKNOWN;
    long lastPacket;
    boolean ended;
    boolean startedAgain;
    boolean losingAudio;
    Verdict verdict;
    int nextPosition = -1;
    int framesPerPacket = 1;

    /** A packet had the emergency service option. */
    boolean flagged;

    @Nullable Talker declared;

    Spurt(long number, Verdict verdict) {
      this.verdict = verdict;
      this.number = number;
    }
  }

  private final AdapterHost host;
  private final ChannelEvents events;
  private final Claim claim;
  private final Secrecy secrecy;
  private final Unheard unheard;
  private final Map<Integer, Spurt> recent = new HashMap<>(); // at most the 128 TSNs
  private final List<PttPacket> suspects = new ArrayList<>();

  /** Of the current transmission, until it is known to be clear or encrypted. */
  private final List<PttPacket> doubtful = new ArrayList<>();

  private @Nullable Spurt current;
  private @Nullable Talker announced;
  private long lastReported;
  private int missingPackets;

  Receiver(AdapterHost host, ChannelEvents events, Claim claim, Secrecy secrecy, boolean passes) {
    this.secrecy = secrecy;
    this.unheard = new Unheard(host, events, passes);
    this.host = host;
    this.events = events;
    this.claim = claim;
  }

  /** Packets of any type were lost just here. */
  void missed(int packets) {
    missingPackets = Math.min(missingPackets + packets, MAX_LOST);
  }

  void received(PttPacket packet) {
    long now = host.nanoTime();
    Spurt spurt = recent.get(packet.tsn());
    if (spurt != null && spurt != current && now - spurt.lastPacket >= MEMORY) {
      spurt = null;
    }
    if (packet.type() == PacketType.END) {
      end(spurt == null ? begin(packet.tsn()) : spurt, packet, now);
    } else if (spurt != null && spurt.ended) {
      afterEnd(spurt, packet, now);
    } else if (spurt != null && spurt == current) {
      play(spurt, packet, now);
    } else {
      contend(spurt, packet, now);
    }
  }

  /** The call is over, or its talker has lost the floor. */
  void close() {
    dropSuspects();
    unkey();
    current = null;
  }

  private Spurt begin(int tsn) {
    var spurt = new Spurt(claim.begin(), secrecy.presumed());
    recent.put(tsn, spurt);
    return spurt;
  }

  private void contend(@Nullable Spurt known, PttPacket packet, long now) {
    Spurt spurt = known == null ? begin(packet.tsn()) : known;
    if (current != null && now - current.lastPacket < END_LOSS) {
      // Some peers set "losing audio" on everything, so only a difference in it says anything.
      boolean loses =
          packet.losingAudio() == current.losingAudio ? known != null : packet.losingAudio();
      if (loses) {
        spurt.lastPacket = now;
        host.dropped("other-talker");
        return;
      }
    }
    dropSuspects();
    unkey();
    current = spurt;
    play(spurt, packet, now);
  }

  private void afterEnd(Spurt ended, PttPacket packet, long now) {
    if (packet.voice().isEmpty()) {
      // It loses nothing to wait for the voice, which names the talker too.
      ended.startedAgain = true;
      return;
    }
    if (!suspects.isEmpty() && !continues(suspects.get(suspects.size() - 1), packet)) {
      dropSuspects();
    }
    suspects.add(packet);
    boolean fromTheTop = ended.startedAgain && packet.voice().get(0).position() == 0;
    if (current != null && now - current.lastPacket < END_LOSS) {
      dropSuspects();
    } else if (fromTheTop || suspects.size() == RUN) {
      List<PttPacket> run = List.copyOf(suspects);
      suspects.clear();
      recent.remove(packet.tsn());
      run.forEach(this::received);
    }
  }

  private void end(Spurt spurt, PttPacket packet, long now) {
    if (spurt == current) {
      if (!packet.voice().isEmpty()) {
        play(spurt, packet, now);
      }
      unkey();
      current = null;
    }
    if (!spurt.ended) {
      spurt.ended = true;
      spurt.lastPacket = now;
    }
  }

  private void play(Spurt spurt, PttPacket packet, long now) {
    spurt.lastPacket = now;
    spurt.losingAudio = packet.losingAudio();
    spurt.talker = talker(spurt, packet);
    spurt.verdict = secrecy.after(packet, spurt.verdict);
    if (spurt.verdict != Verdict.CLEAR) {
      unkeyClear();
      declareUnheard(spurt);
    }
    if (spurt.verdict == Verdict.DOUBTFUL) {
      hold(packet);
      return;
    }
    for (PttPacket earlier : doubtful) {
      deliver(spurt, earlier, now);
    }
    doubtful.clear();
    deliver(spurt, packet, now);
  }

  private void hold(PttPacket packet) {
    if (doubtful.size() == MAX_DOUBTFUL) {
      unheard.drop(doubtful.remove(0));
    }
    doubtful.add(packet);
  }

  private void deliver(Spurt spurt, PttPacket packet, long now) {
    if (spurt.verdict == Verdict.ENCRYPTED) {
      unheard.take(spurt.talker, packet);
      return;
    }
    unheard.end();
    long silence = now - lastReported;
    if (announced == null || silence >= MAX_LOST * VoiceFrame.DURATION.toNanos()) {
      spurt.nextPosition = -1;
    }
    // After a silence the gateway may have ended the transmission, and needs the talker again.
    if (!spurt.talker.equals(announced) || silence >= END_LOSS) {
      announced = spurt.talker;
      events.keyedUp(spurt.talker);
    }
    lastReported = now;
    for (VoiceBlock block : packet.voice()) {
      for (int lost = framesLostBefore(spurt, block); lost > 0; lost--) {
        events.voice(VoiceFrame.lost(Codec.IMBE));
      }
      missingPackets = 0;
      spurt.nextPosition = (block.position() + 1) % VoiceBlock.SUPERFRAME;
      spurt.framesPerPacket = packet.voice().size();
      events.voice(block.frame());
    }
  }

  /** A unit that is known stays known, and so do its right to pre-empt and its emergency. */
  private Talker talker(Spurt spurt, PttPacket packet) {
    Talker before = spurt.talker;
    ControlWord word = packet.talker();
    int unit = word == null || word.unit() == Talker.UNKNOWN_UNIT ? before.unit() : word.unit();
    boolean same = !before.isKnown() || unit == before.unit();
    if (!same) {
      spurt.number = claim.begin();
    }
    spurt.flagged = (same && spurt.flagged) || packet.isEmergency();
    boolean emergency = claim.covers(spurt.number, unit) || spurt.flagged;
    return Talker.of(unit)
        .withUrgency(emergency ? Urgency.EMERGENCY : Urgency.NORMAL)
        .withPreemption(
            emergency || (same && before.isPreemptive()) || (word != null && word.preemptive()));
  }

  /** We cannot read encrypted speech, but the emergency behind it is in the clear. */
  private void declareUnheard(Spurt spurt) {
    if (spurt.talker.urgency() == Urgency.EMERGENCY && !spurt.talker.equals(spurt.declared)) {
      spurt.declared = spurt.talker;
      events.declared(spurt.talker.unit(), Urgency.EMERGENCY);
    }
  }

  /** The frame type counts to 18 exactly. The missing packets tell how often it went round. */
  private int framesLostBefore(Spurt spurt, VoiceBlock block) {
    if (spurt.nextPosition < 0) {
      return 0;
    }
    int skipped = Math.floorMod(block.position() - spurt.nextPosition, VoiceBlock.SUPERFRAME);
    int estimate = missingPackets * spurt.framesPerPacket;
    int rounds = Math.round((estimate - skipped) / (float) VoiceBlock.SUPERFRAME);
    return Math.max(0, Math.min(skipped + rounds * VoiceBlock.SUPERFRAME, MAX_LOST));
  }

  private void unkey() {
    doubtful.forEach(unheard::drop);
    doubtful.clear();
    unheard.end();
    unkeyClear();
  }

  private void unkeyClear() {
    if (announced != null) {
      announced = null;
      events.unkeyed();
    }
  }

  private void dropSuspects() {
    suspects.forEach(suspect -> host.dropped("stale"));
    suspects.clear();
  }

  private static boolean continues(PttPacket before, PttPacket next) {
    int position = before.voice().get(0).position() + before.voice().size();
    return before.tsn() == next.tsn()
        && next.voice().get(0).position() == position % VoiceBlock.SUPERFRAME;
  }
}
