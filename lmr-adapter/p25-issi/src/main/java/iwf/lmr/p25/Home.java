package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.media.link.Peer;

/** The home RFSS, as its talkgroups and units share it. */
interface Home {
  AdapterHost host();

  IssiSettings settings();

  Peer peer();

  Signalling signalling();

  boolean isUp();

  /** Something has come from the home, so the link is up. */
  void heard();

  /** A request that was sent at this time has had no answer. */
  void unanswered(long sentAt);

  /** The home seems to have restarted, and so to have forgotten every registration. */
  void restarted();
}
