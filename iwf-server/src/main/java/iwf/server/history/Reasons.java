package iwf.server.history;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Refusal;

/** Causes, in words for a radio technician. */
public final class Reasons {
  private Reasons() {}

  public static String of(Loss loss) {
    return switch (loss) {
      case BUSY -> "Somebody else was talking.";
      case DENIED -> "The floor was refused.";
      case PREEMPTED -> "A more urgent talker took over.";
      case TOO_LONG -> "It went on for longer than max_talk.";
      case REVOKED -> "The floor was taken back.";
      case NOT_GRANTED -> "Permission to talk did not come within max_hold.";
      case NO_CALL -> "No call could be set up.";
      case NO_ROOM -> "The gateway was at its capacity.";
      case CALL_ENDED -> "The call ended.";
      case LINK_DOWN -> "The link to the radio system was down.";
      case ENCRYPTED -> "The radio was encrypting, and the gateway has no radio keys.";
      case BACKLOG -> "Too many transmissions were already waiting.";
    };
  }

  public static String of(CallEnd end) {
    return switch (end) {
      case HANG_TIME -> "Nobody talked for the hang time.";
      case MAX_DURATION -> "It reached its longest allowed duration.";
      case NOBODY_LEFT -> "Nobody was left in it.";
      case ORIGINATOR_LEFT -> "The caller left.";
      case NOT_SET_UP -> "It was never set up.";
      case RELEASED -> "A party, or the MCPTT system, hung up.";
      case NO_ANSWER -> "The MCPTT system stopped answering floor control.";
      case REGROUPED -> "Its group joined or left a regroup.";
      case ABORTED -> "An operator or a reload ended it, or the gateway stopped or failed.";
      case PREEMPTED -> "A more urgent call took the radio, or its place in a full gateway.";
    };
  }

  public static String of(Refusal refusal) {
    return switch (refusal) {
      case NO_RESOURCES -> "The system was overloaded, out of media ports, or stopping.";
      case UNUSABLE_MEDIA -> "The two ends had no codec, key or kind of call in common.";
      case UNKNOWN_GROUP, NO_SUCH_GROUP -> "The group is not known there.";
      case UNKNOWN_USER -> "The user is not known there.";
      case GROUP_DISABLED -> "The group is disabled.";
      case NOT_A_MEMBER -> "The user is not a member of the group.";
      case GROUP_IS_PREARRANGED -> "A chat call was asked for, but the group is prearranged.";
      case GROUP_IS_CHAT -> "A prearranged call was asked for, but the group is a chat group.";
      case NOT_AFFILIATED -> "The user is not affiliated to the group.";
      case MAY_NOT_START -> "The user may not start calls on the group.";
      case MAY_NOT_JOIN -> "The user may not join calls on the group.";
      case CALL_FULL -> "The call had as many participants as it may have.";
      case REQUIRED_MEMBERS_MISSING -> "A required member did not answer in time.";
      case REQUIRED_MEMBER_REFUSED -> "A required member refused.";
      case NOT_FROM_FOCUS -> "The invitation did not come from the system that controls the group.";
      case FOCUS_ALREADY_ASSIGNED -> "Both systems think that they control the group.";
      case NO_SUCH_CALL -> "The call to be rejoined was over.";
      case URGENCY_NOT_ALLOWED -> "The user may not declare or cancel that emergency.";
      case INVALID_INDICATORS -> "The request's emergency flags contradict each other.";
      case GROUP_REGROUPED -> "The group is part of a regroup.";
      case GROUP_PRECONFIGURED, ALERT_ON_PRECONFIGURED_GROUP ->
          "The group is only a template for regroups.";
      case CALL_IS_BROADCAST -> "The call is a broadcast.";
      case MAY_NOT_SUBSCRIBE -> "The user may not see who is in the call.";
      case NOT_IN_ADHOC_GROUP -> "The user is not in the ad hoc group.";
      case DECLINED -> "The call was declined.";
      case NOBODY_AVAILABLE -> "There was nobody to talk to.";
      case CALLEE_UNCLEAR -> "The request did not name one user to call.";
      case NO_SERVICE_SETTINGS -> "The user's phone has not said how it answers calls.";
      case CALLEE_NOT_FOUND -> "The user is unknown, or is not logged in or registered.";
      case MAY_NOT_BE_CALLED -> "The user may not receive private calls.";
      case MAY_NOT_BE_CALLED_BY_USER -> "The user may not be called by this caller.";
      case MAY_NOT_BE_CALLED_BY_ALIAS -> "The user may not be called under this functional alias.";
      case FORWARDED -> "The call was forwarded.";
      case TOO_MANY_FORWARDINGS -> "The call was forwarded too many times.";
      case NOT_AUTHORISED -> "The user is not authorised for this.";
      case AUTHORISATION_FAILED -> "The phone's access token was not accepted.";
      case TOO_MANY_AUTHORISATIONS -> "The user is logged in on too many phones.";
      case NO_GATEWAY_UE -> "The client's gateway UE is not authorised.";
      case MAY_NOT_CALL -> "The user may not make this private call.";
      case NO_FORWARDING_TARGET -> "There is nobody to forward to.";
      case MAY_NOT_SELECT_GROUP -> "The user may not change another's selected group.";
      case MAY_NOT_REQUEST_GROUP_CALL -> "The user may not make another start a group call.";
      case MAY_NOT_REQUEST_PRIVATE_CALL -> "The user may not make another start a private call.";
      case MAY_NOT_BIND -> "The user may not bind a functional alias to a group.";
      case BINDING_UNCLEAR -> "The request named no functional alias, or no known group.";
      case BOUND_TO_OTHER_ALIAS -> "The group is bound to another functional alias.";
      case NOBODY_TO_LOCATE -> "The request named no radio to locate, or too many.";
      case MAY_NOT_LOCATE -> "The user may not ask for locations.";
      case MAY_NOT_CONFIGURE_LOCATION -> "The user may not change location reporting.";
      case RADIO_UNABLE -> "The radio system cannot do this.";
      case NEVER_ASKED -> "It answered a request that was never made.";
      case MAY_NOT_REGROUP -> "The user may not make a regroup.";
      case MAY_NOT_REMOVE_REGROUP -> "The user may not remove a regroup.";
      case REGROUP_ID_IN_USE -> "The regroup's id is in use.";
      case CONSTITUENT_IN_EMERGENCY -> "One of the groups is in an emergency.";
      case REGROUP_IN_EMERGENCY -> "The regroup is in an emergency.";
      case BUSY -> "The user was busy.";
      case NO_ANSWER -> "Nobody answered.";
      case UNREACHABLE -> "The other system was down, or did not answer.";
      case OTHER -> "The other system refused.";
    };
  }

  /** TS 24.380 8.2.6.2. */
  static String of(FloorMessage.Deny deny) {
    return switch (deny.cause()) {
      case FloorMessage.Deny.ANOTHER_HAS_PERMISSION -> of(Loss.BUSY);
      case FloorMessage.Deny.ONLY_ONE_PARTICIPANT -> "Nobody else was in the call.";
      case FloorMessage.Deny.RETRY_AFTER -> "The talker had just been cut off, and had to wait.";
      case FloorMessage.Deny.RECEIVE_ONLY -> "The talker may only listen.";
      case FloorMessage.Deny.QUEUE_FULL -> "The queue of talkers was full.";
      default -> "The floor was refused, with cause " + deny.cause() + ".";
    };
  }

  /** TS 24.380 8.2.10.2. */
  static String of(FloorMessage.Revoke revoke) {
    return switch (revoke.cause()) {
      case FloorMessage.Revoke.ONLY_ONE_CLIENT -> "Nobody else was left in the call.";
      case FloorMessage.Revoke.NO_PERMISSION -> "Speech was sent without the floor.";
      default -> of(revoke.loss());
    };
  }

  /** For a SIP response of 300 or more that has no warning. */
  static String ofStatus(int status) {
    return switch (status) {
      case 401, 407 -> "Credentials were asked for.";
      case 403 -> "It was forbidden.";
      case 404 -> "The user or group is not known there.";
      case 408, 504 -> of(Refusal.NO_ANSWER);
      case 480 -> "The user was not available.";
      case 481 -> "The other end no longer knew the call.";
      case 486, 600 -> of(Refusal.BUSY);
      case 487 -> "The caller gave up before an answer.";
      case 488, 606 -> of(Refusal.UNUSABLE_MEDIA);
      case 503 -> "The system was overloaded or out of service.";
      case 603 -> of(Refusal.DECLINED);
      default -> "It was refused with SIP status " + status + ".";
    };
  }
}
