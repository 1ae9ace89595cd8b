package iwf.lmr.api;

/** The gateway's commands for a radio system that has an alarm message. */
public interface Alarms {
  /** As a recipient: every radio on the alarm's talkgroup. */
  int EVERY_UNIT = 0;

  /** Takes the alarms that radios raise. Each outcome comes later, never from within the call. */
  interface Listener {
    /**
     * A radio raises its alarm. Repeats are harmless, and may bring a newer location.
     *
     * @param outcome done once the alarm is stored. Acknowledge the radio no sooner, so that it
     *     repeats an alarm that could yet be lost.
     */
    void raised(Alarm alarm, Outcome outcome);

    /**
     * A radio's user cancels an alarm: their own, or if they may, another's.
     *
     * @param by the unit that cancels
     */
    void cancelled(Alarm alarm, int by, Outcome outcome);
  }

  /** How a radio's own alarm stands. In order, these are the states 1 to 4 of TS 24.379 G.5a. */
  enum State {
    /** It was cancelled, or refused. */
    NO_ALERT,
    CONFIRM_PENDING,
    /** The group's controlling function has it. */
    INITIATED,
    CANCEL_PENDING
  }

  /** Tells the radio that raised an alarm how it stands. */
  void changed(Alarm alarm, State state);

  /** Shows somebody else's alarm. The gateway repeats one that fails, or gets no outcome. */
  void announce(Alarm alarm, int recipient, Outcome outcome);

  /** Takes back what {@link #announce} showed. */
  void withdraw(Alarm alarm, int recipient, Outcome outcome);
}
