package iwf.media.srtp;

import org.jspecify.annotations.Nullable;

/** What one leg has accepted from one SSRC under one key (RFC 3711 3.3). */
final class Stream {
  static final int WINDOW = Long.SIZE;

  private static final int ROLLOVER = 1 << 16;

  final long mki;
  final int ssrc;
  final SessionKey key;

  private long highest = -1;

  /** Bit n is set if the index n below the highest has been accepted. */
  private long seen;

  private History.@Nullable Run run;

  Stream(long mki, int ssrc, SessionKey key) {
    this.mki = mki;
    this.ssrc = ssrc;
    this.key = key;
  }

  /**
   * The index with this sequence number that is nearest to the highest (3.3.1). It may be negative.
   */
  long estimate(int sequence) {
    return highest < 0 ? sequence : highest + (short) (sequence - highest);
  }

  boolean isNewest(long index) {
    return index == highest;
  }

  /** Takes note of an authentic packet. Gives null unless it is to be refused. */
  @Nullable Fault accept(long index, History history, boolean mayFanOut, long now) {
    long behind = highest - index;
    if (behind >= WINDOW || (behind >= 0 && (seen >>> behind & 1) != 0)) {
      return Fault.REPLAYED;
    }
    Fault fault = history.check(key, ssrc, index, run, mayFanOut, now);
    if (fault != null) {
      return fault;
    }
    if (behind > 0) {
      seen |= 1L << behind;
    } else {
      seen = -behind >= WINDOW ? 1 : seen << -behind | 1;
      highest = index;
    }
    // What a sender leaps over, it may be using on other legs.
    if (run == null || -behind > ROLLOVER) {
      run = history.begin(key, ssrc, false, index, now);
    }
    run.add(index, now);
    return null;
  }
}
