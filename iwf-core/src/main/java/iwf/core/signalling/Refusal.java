package iwf.core.signalling;

/** Why a request is refused, by us or by a peer. Signalling has the status and warning of each. */
public enum Refusal {
  NO_RESOURCES,
  /** No speech codec in common, or no floor control on a group call. */
  UNUSABLE_MEDIA,
  UNKNOWN_GROUP,
  UNKNOWN_USER,
  GROUP_DISABLED,
  NOT_A_MEMBER,
  GROUP_IS_PREARRANGED,
  GROUP_IS_CHAT,
  NOT_AFFILIATED,
  MAY_NOT_START,
  MAY_NOT_JOIN,
  CALL_FULL,
  /** TNG1 ran out before the required members answered. */
  REQUIRED_MEMBERS_MISSING,
  /** A required member refused. */
  REQUIRED_MEMBER_REFUSED,
  /** An invitation to a group that is not ours came from something other than its focus. */
  NOT_FROM_FOCUS,
  /** A focus invited us to a group of which we are the focus. */
  FOCUS_ALREADY_ASSIGNED,
  /** A rejoin names a call that is over. */
  NO_SUCH_CALL,
  /** The user may not declare or cancel this urgency. The answer's indicators say which. */
  URGENCY_NOT_ALLOWED,
  /** See {@link Indicators#isValidRequest}. */
  INVALID_INDICATORS,
  GROUP_REGROUPED,
  /** A call to a group that is only a template. */
  GROUP_PRECONFIGURED,
  ALERT_ON_PRECONFIGURED_GROUP,
  /** A subscription to a broadcast call's conference events. */
  CALL_IS_BROADCAST,
  MAY_NOT_SUBSCRIBE,
  /** The caller is not among the ad hoc group's users. */
  NOT_IN_ADHOC_GROUP,
  DECLINED,
  /** There is nobody to talk to. */
  NOBODY_AVAILABLE,
  /** A request to the controlling function does not name one user, or an alias has no holder. */
  CALLEE_UNCLEAR,
  /** The callee's Answer-Mode setting is not known. */
  NO_SERVICE_SETTINGS,
  /** The callee is unknown, or cannot be reached now. */
  CALLEE_NOT_FOUND,
  MAY_NOT_BE_CALLED,
  MAY_NOT_BE_CALLED_BY_USER,
  MAY_NOT_BE_CALLED_BY_ALIAS,
  /** A {@link Notice.Forward} says where to. */
  FORWARDED,
  TOO_MANY_FORWARDINGS,
  /** The sender may not change this user's forwarding, or forward or transfer this call. */
  NOT_AUTHORISED,
  /** A client's token is bad, or names nobody whom we can serve. */
  AUTHORISATION_FAILED,
  TOO_MANY_AUTHORISATIONS,
  /** A client says that it is behind a gateway UE, and none is authorised there. */
  NO_GATEWAY_UE,
  MAY_NOT_CALL,
  /** Forwarding is to be switched on, and has no target but the user. */
  NO_FORWARDING_TARGET,
  MAY_NOT_SELECT_GROUP,
  MAY_NOT_REQUEST_GROUP_CALL,
  MAY_NOT_REQUEST_PRIVATE_CALL,
  MAY_NOT_BIND,
  /** A binding names no alias or no group, or a group that is not known here. */
  BINDING_UNCLEAR,
  BOUND_TO_OTHER_ALIAS,
  /** A request about location names no radio's user, or too many. */
  NOBODY_TO_LOCATE,
  MAY_NOT_LOCATE,
  MAY_NOT_CONFIGURE_LOCATION,
  /** No radio system that it concerns has the ability. */
  RADIO_UNABLE,
  /** A response to a request that we neither made nor passed on. */
  NEVER_ASKED,
  MAY_NOT_REGROUP,
  MAY_NOT_REMOVE_REGROUP,
  /** A regroup, or its template or one of its groups, is not known. */
  NO_SUCH_GROUP,
  REGROUP_ID_IN_USE,
  CONSTITUENT_IN_EMERGENCY,
  REGROUP_IN_EMERGENCY,
  BUSY,
  NO_ANSWER,
  /** The peer is down, or did not answer. */
  UNREACHABLE,
  /** A peer's refusal that has no name here. */
  OTHER;

  /** Whether a call was abandoned for lack of required members. */
  public boolean isForRequiredMembers() {
    return this == REQUIRED_MEMBERS_MISSING || this == REQUIRED_MEMBER_REFUSED;
  }

  public boolean isForMissingGroup() {
    return this == UNKNOWN_GROUP || this == NO_SUCH_GROUP;
  }

  /** Whether the same request may well succeed a little later. */
  public boolean isPassing() {
    return this == UNREACHABLE || this == NO_RESOURCES;
  }
}
