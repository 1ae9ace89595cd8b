package iwf.media.srtp;

import java.util.Locale;

/** Why a packet was not opened, or not sealed. */
public enum Fault {
  MALFORMED("is too short or not encrypted"),
  UNKNOWN_KEY("names a key that we do not have, or is not protected"),
  NOT_AUTHENTIC("was changed on the way, or sealed with another key or RAND"),
  REPLAYED("has come before"),
  REFLECTED("is one of our own"),
  OTHER_LEG("has an SSRC that was not agreed for this leg"),
  NO_INDEX("cannot be sent, as its key has no unused index");

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');
  private final String cause;

  Fault(String cause) {
    this.cause = cause;
  }

  /** For counting. */
  public String label() {
    return label;
  }

  /** Completes "A packet ...". */
  public String cause() {
    return cause;
  }
}
