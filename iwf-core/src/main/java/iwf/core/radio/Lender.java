package iwf.core.radio;

import iwf.core.directory.McpttId;
import iwf.core.media.RadioPort;

/** Gives a group radios that the settings did not give it. */
public interface Lender extends UnitCall.Dialler {
  /** The use of another group's talkgroup. */
  interface Loan {
    RadioPort port();

    /**
     * Starts to tell the leg of the link and of the radios.
     *
     * @param exclusive the talkgroup's own group no longer hears them
     */
    void begin(RadioLeg leg, boolean exclusive);

    /** A reload has given the group another talkgroup there, or none. */
    default boolean isStale() {
      return false;
    }

    void end();
  }

  /** The group has a talkgroup on that system. */
  Loan borrow(McpttId group, String system);
}
