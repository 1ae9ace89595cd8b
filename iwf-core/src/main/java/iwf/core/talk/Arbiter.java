package iwf.core.talk;

/** Whoever decides whether a radio is heard: our floor control server, or another system's. */
public interface Arbiter {
  /** Leads to {@link Talk#air} or {@link Talk#lose}, now or later. */
  void request(Talk talk);

  /** Gives the floor back or withdraws the request. Follows every request, whatever came of it. */
  void release(Talk talk);
}
