package iwf.core.floor;

/** Why a transmission, or the rest of it, was not heard somewhere. */
public enum Loss {
  /** Someone else had the floor or the channel. */
  BUSY,
  /** The floor was refused for another reason. */
  DENIED,
  PREEMPTED,
  TOO_LONG,
  /** The floor was taken back for another reason. */
  REVOKED,
  /** Nothing granted it for as long as speech is held. */
  NOT_GRANTED,
  /** Nobody could be reached, or the call was refused. */
  NO_CALL,
  /** The gateway is at its capacity. */
  NO_ROOM,

  CALL_ENDED,
  LINK_DOWN,
  /** The radio encrypts, and we have no radio keys. */
  ENCRYPTED,
  /** Too many transmissions were already waiting. */
  BACKLOG
}
