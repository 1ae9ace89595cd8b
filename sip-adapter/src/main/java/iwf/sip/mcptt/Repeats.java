package iwf.sip.mcptt;

import iwf.core.signalling.Change;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Report;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells a peer's change from a session refresh that repeats the body of its last INVITE. Taken for
 * a change, that would declare an emergency that has been cancelled since, or cancel a new one.
 *
 * <p>It is a repeat only if the peer's refresh is due, the user and the indicators are those of its
 * last INVITE, and the SDP has no new version (RFC 4028 7.4). In any doubt it is a change.
 */
final class Repeats {
  private @Nullable Change last;
  private String lastOrigin = "";

  /** What we have said since. */
  private Indicators told = Indicators.NONE;

  /** We accepted an INVITE or UPDATE. With no change, it shows that the peer repeats nothing. */
  void accepted(@Nullable Change change, PeerDescription description) {
    last = change;
    lastOrigin = origin(description);
  }

  void told(Indicators indicators) {
    if (indicators.emergency() != null) {
      told = told.withEmergency(indicators.emergency());
    }
    if (indicators.imminentPeril() != null) {
      told = told.withImminentPeril(indicators.imminentPeril());
    }
  }

  /** The core has heard the peer, so what we said before is out of date. */
  void overtaken() {
    told = Indicators.NONE;
  }

  /** The description in force may be the peer's answer to a later offer of ours. */
  boolean isRepeat(Change change, PeerDescription offer, PeerDescription inForce) {
    String origin = origin(offer);
    return last != null
        && (origin.equals(lastOrigin) || origin.equals(origin(inForce)))
        && (last.asksForFloor() || !change.asksForFloor())
        && Objects.equals(last.user(), change.user())
        && last.indicators().withPriority(null).equals(change.indicators().withPriority(null));
  }

  /** Puts a repeat right. Were it a user's doing after all, the user learns that it did nothing. */
  Report correction(Change repeat) {
    return Indications.contradict(repeat.indicators(), told) ? Report.of(told) : Report.NONE;
  }

  private static String origin(PeerDescription description) {
    return description.speech().value("o=").orElse("");
  }
}
