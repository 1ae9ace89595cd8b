package iwf.lmr.api;

/** How urgent a talker or a call is. Each outranks those before it. */
public enum Urgency {
  NORMAL,
  IMMINENT_PERIL,
  EMERGENCY;

  public boolean outranks(Urgency other) {
    return compareTo(other) > 0;
  }
}
