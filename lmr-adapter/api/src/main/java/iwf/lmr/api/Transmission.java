package iwf.lmr.api;

/** Speech on its way to the radios, from key-up to unkey. */
public interface Transmission {
  /** The radio system's answers. They may be given from within {@link Channel#transmit}. */
  interface Events {
    /** Voice may flow. */
    void granted();

    /** The channel was refused, or taken away after a grant. The gateway then calls {@code end}. */
    void refused(Refusal refusal);
  }

  /** Why the radios will not hear a transmission. */
  enum Refusal {
    /** Someone else has the channel. */
    BUSY,
    /** The system refused, or did not answer. */
    UNAVAILABLE
  }

  /**
   * One frame in the system's codec. They come about 20 ms apart, without pauses. If the gateway
   * has no vocoder for the codec, it marks a gap with {@link VoiceFrame#lost}, for the adapter to
   * fill.
   */
  void send(VoiceFrame frame);

  /** Sends anything still bundled, then unkeys; or withdraws the request. Called exactly once. */
  void end();
}
