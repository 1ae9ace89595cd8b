package iwf.lmr.dfsi;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dfsi.wire.Block;
import iwf.lmr.dfsi.wire.Word;
import iwf.lmr.dfsi.wire.WordReader;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Makes transmissions of what the station hears. That is all of its channel, so voice is held until
 * the header, or failing that the words within it, show that it is for our talkgroup and in clear.
 */
final class Receiver {
  private static final int ALL_CALL = 0xFFFF;
  private static final int SUPERFRAME = Block.Voice.SUPERFRAME;
  private static final long FRAME = VoiceFrame.DURATION.toNanos();

  /** Time for two link control words, wherever in the superframe the voice began. */
  private static final int PATIENCE = 2 * SUPERFRAME + Block.Voice.LDU;

  /** So many frames behind its place, one is a straggler, and not the first after a long loss. */
  private static final int STRAGGLING = 4;

  private enum Answer {
    UNKNOWN,
    YES,
    NO;

    static Answer of(boolean yes) {
      return yes ? YES : NO;
    }
  }

  private final AdapterHost host;
  private final int talkgroup;
  private final ChannelEvents events;
  private Reception reception = new Reception();
  private long lastHeard;

  /** Who the gateway has been told is talking. */
  private @Nullable Talker announced;

  Receiver(AdapterHost host, int talkgroup, ChannelEvents events) {
    this.host = host;
    this.talkgroup = talkgroup;
    this.events = events;
  }

  void received(Block block) {
    long gap = host.nanoTime() - lastHeard;
    lastHeard = host.nanoTime();
    if (block == Block.Signal.END || (block instanceof Block.HeaderPart part && part.first())) {
      reception.settle();
      unkey();
      reception = new Reception();
    } else if (gap >= SUPERFRAME * FRAME) {
      // It may be another radio by now. Whether the fade ends a transmission, the gateway decides.
      reception.abandon();
      reception = new Reception();
    }
    reception.take(block, gap);
  }

  private void unkey() {
    if (announced != null) {
      announced = null;
      events.unkeyed();
    }
  }

  private final class Reception {
    private final WordReader words = new WordReader();
    private final Deque<VoiceFrame> held = new ArrayDeque<>();
    private Answer ours = Answer.UNKNOWN;
    private Answer clear = Answer.UNKNOWN;
    private Talker talker = Talker.UNKNOWN;
    private int nextPosition = -1;
    private int frames;
    private boolean encryptedByOption;
    private boolean playing;
    private boolean reportedEncrypted;
    private @Nullable Talker declared;

    void take(Block block, long gap) {
      if (block instanceof Block.Voice voice && !hold(voice, gap)) {
        host.dropped("late");
        return;
      }
      Word word = words.read(block);
      if (word instanceof Word.Header header) {
        learnTalkgroup(header.talkgroup());
        learnAlgorithm(header.algorithm());
      } else if (word instanceof Word.EncryptionSync sync) {
        learnAlgorithm(sync.algorithm());
      } else if (word instanceof Word.LinkControl call) {
        learnCall(call);
      }
      pass(frames >= PATIENCE);
    }

    /** No more will be learnt. */
    void settle() {
      pass(true);
      abandon();
    }

    void abandon() {
      drop(0, "unidentified");
    }

    private boolean hold(Block.Voice voice, long gap) {
      int lost = nextPosition < 0 ? 0 : Math.floorMod(voice.position() - nextPosition, SUPERFRAME);
      if (lost >= SUPERFRAME - STRAGGLING && gap < STRAGGLING * FRAME) {
        return false;
      }
      held.addAll(Collections.nCopies(lost, VoiceFrame.lost(Codec.IMBE)));
      held.add(voice.frame());
      frames += lost + 1;
      nextPosition = voice.position() + 1;
      return true;
    }

    private void learnCall(Word.LinkControl call) {
      if (call.encrypted()) {
        clear = Answer.NO;
      }
      // Equipment sends the odd word with no talkgroup. It overrules nothing that is known.
      boolean blank = call.destination() == Word.UNSTATED;
      if (blank && (talker.isKnown() || call.source() == Word.UNSTATED)) {
        return;
      }
      boolean another =
          talker.isKnown() && call.source() != Word.UNSTATED && call.source() != talker.unit();
      // A clear service option does not outweigh an algorithm that this radio has stated.
      if (clear == Answer.UNKNOWN || another) {
        clear = Answer.of(!call.encrypted());
      }
      if (call.toUnit()) {
        ours = Answer.NO;
      } else {
        learnTalkgroup(call.destination());
      }
      boolean emergency = call.emergency() || (!another && talker.urgency() == Urgency.EMERGENCY);
      talker =
          Talker.of(call.source() == Word.UNSTATED ? talker.unit() : call.source())
              .withUrgency(emergency ? Urgency.EMERGENCY : Urgency.NORMAL)
              .withPreemption(emergency);
      encryptedByOption = call.encrypted();
    }

    private void learnTalkgroup(int stated) {
      if (stated != Word.UNSTATED) {
        ours = Answer.of(stated == talkgroup || stated == ALL_CALL);
      }
    }

    private void learnAlgorithm(int stated) {
      if (stated != Word.UNSTATED) {
        clear = Answer.of(stated == Word.CLEAR && !encryptedByOption);
      }
    }

    /** With no more patience, voice that names no talkgroup is taken to be for ours. */
    private void pass(boolean impatient) {
      boolean forUs = ours == Answer.YES || (ours == Answer.UNKNOWN && impatient);
      if (ours == Answer.NO) {
        unkey();
        drop(0, "other-talkgroup");
      } else if (clear == Answer.NO) {
        unkey();
        held.clear();
        if (forUs && (talker.isKnown() || impatient)) {
          reportEncrypted();
        }
      } else if (clear == Answer.YES && forUs) {
        play();
      } else {
        drop(PATIENCE, "unidentified");
      }
    }

    private void play() {
      if (!held.isEmpty() && !(playing && talker.equals(announced))) {
        playing = true;
        announced = talker;
        events.keyedUp(talker);
      }
      while (!held.isEmpty()) {
        events.voice(held.remove());
      }
    }

    /** We cannot read the speech, but the emergency behind it is in the clear. */
    private void reportEncrypted() {
      if (!reportedEncrypted) {
        reportedEncrypted = true;
        events.encrypted(talker);
      }
      if (talker.urgency() == Urgency.EMERGENCY && !talker.equals(declared)) {
        declared = talker;
        events.declared(talker.unit(), Urgency.EMERGENCY);
      }
    }

    private void drop(int keep, String reason) {
      while (held.size() > keep) {
        held.remove();
        host.dropped(reason);
      }
    }
  }
}
