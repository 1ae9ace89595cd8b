package iwf.core.signalling;

/** The three choices of {@code <private-call-params>} (TS 29.379 6.10). Each has two values. */
public enum Axis {
  FLOOR_CONTROL,
  FIRST_TALKER,
  COMMENCEMENT
}
