package iwf.core.media;

/** Where one leg's speech comes in and goes out. The core never touches a frame. */
public interface VoicePort {
  /** Keeps what arrives from now on as a new burst. Without one, speech is dropped and counted. */
  Burst capture();

  /**
   * Plays a burst to this leg, in its codec and at the pace of speech. One at a time.
   *
   * @param from the first frame
   * @param drained runs when the burst has ended and its last frame has been heard, and never from
   *     within this call
   */
  Playout play(Burst burst, int from, Runnable drained);
}
