package iwf.schemas;

/** What {@code <private-call-params>} can say (TS 29.379 6.10): at most one of each pair. */
public enum PrivateCallOption {
  FLOOR_CONTROL,
  WITHOUT_FLOOR_CONTROL,
  IMPLICIT_FLOOR,
  WITHOUT_IMPLICIT_FLOOR,
  MANUAL_COMMENCEMENT,
  AUTOMATIC_COMMENCEMENT
}
