package iwf.core.directory;

import java.util.Set;

/** What a user may do (TS 24.484 8.3.2). Anybody may cancel an emergency or alert of their own. */
public enum Permission {
  EMERGENCY_CALL,
  EMERGENCY_ALERT,
  IMMINENT_PERIL_CALL,
  /** Another user's emergency, imminent peril or alert. */
  CANCEL_EMERGENCY,
  ADHOC_ALERT,
  /** Needed even for the user's own (TS 24.379 6.3.3.1.13.9). */
  CANCEL_ADHOC_ALERT,
  SEE_ADHOC_PARTICIPANTS,
  REGROUP,
  /** Ask where a radio is. */
  LOCATE,
  /** Change a radio's selected group. */
  SELECT_GROUP,
  /** Make a radio place a call. */
  REMOTE_CALL,
  /** Change other users' forwarding rules. */
  SET_FORWARDING,
  /** Be the gateway UE of other users' clients (TS 24.379 5.6.1). */
  GATEWAY_UE;

  /** Those of a user whose profile names none, or who has no profile. */
  public static final Set<Permission> DEFAULT =
      Set.of(EMERGENCY_CALL, EMERGENCY_ALERT, IMMINENT_PERIL_CALL);
}
