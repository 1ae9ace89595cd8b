package iwf.core.media;

/** One burst on its way to one leg. */
public interface Playout {
  /**
   * Stops at once. It will not report that it has drained.
   *
   * @return the first frame that was not played
   */
  int stop();
}
