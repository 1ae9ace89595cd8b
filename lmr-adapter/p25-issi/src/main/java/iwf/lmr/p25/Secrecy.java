package iwf.lmr.p25;

import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.VoiceBlock;

/**
 * Tells whether transmissions are encrypted. A service option may say so in any packet. The
 * algorithm is stated in the header word, which may be lost, and then once in each superframe.
 */
final class Secrecy {
  enum Verdict {
    CLEAR,
    ENCRYPTED,
    /** There is cause for suspicion, and no statement yet. */
    DOUBTFUL
  }

  private boolean callIsProtected;
  private boolean lastWasEncrypted;

  /** The peer's INVITE says that the call is encrypted. */
  void callIsProtected() {
    callIsProtected = true;
  }

  /** Of a transmission that has said nothing yet. */
  Verdict presumed() {
    return callIsProtected || lastWasEncrypted ? Verdict.DOUBTFUL : Verdict.CLEAR;
  }

  /** The latest statement counts, so that a bit error silences one superframe at most. */
  Verdict after(PttPacket packet, Verdict before) {
    Verdict now = packet.header() == null ? before : stated(packet.header().algorithm(), before);
    for (VoiceBlock block : packet.voice()) {
      now = stated(block.algorithm(), now);
      if (now == Verdict.DOUBTFUL && block.position() == VoiceBlock.ALGORITHM_POSITION) {
        // This peer leaves the algorithm blank, so no statement will come.
        now = callIsProtected ? Verdict.ENCRYPTED : Verdict.CLEAR;
      }
    }
    now = packet.isEncrypted() ? Verdict.ENCRYPTED : now;
    if (now != Verdict.DOUBTFUL) {
      lastWasEncrypted = now == Verdict.ENCRYPTED;
    }
    return now;
  }

  private static Verdict stated(int algorithm, Verdict otherwise) {
    return switch (algorithm) {
      case HeaderWord.UNSTATED -> otherwise;
      case HeaderWord.CLEAR -> Verdict.CLEAR;
      default -> Verdict.ENCRYPTED;
    };
  }
}
