package iwf.core.media;

/** A sound of the gateway's own, for radios whose system has no message that says the same. */
public enum Tone {
  /** Somebody has raised an emergency alert. */
  ALERT,
  /** The radio's call was abandoned. */
  REFUSAL
}
