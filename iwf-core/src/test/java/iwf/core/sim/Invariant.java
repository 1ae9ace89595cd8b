package iwf.core.sim;

/** What must hold whatever happens. */
enum Invariant {
  ONE_TALKER,
  RIGHT_AUDIENCE,
  SILENT_AFTER_DENIAL,
  KEY_UP_ENDS,
  ONE_ANSWER,
  EMERGENCY_DELIVERED,
  NOTHING_LEFT,
  NO_INTERNAL_ERROR
}
