package iwf.core.controlling;

import iwf.core.affiliation.Affiliations;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Who an INVITE to a group of ours is from, and whether they may come in (TS 24.379 10.1.1.4.2,
 * 6.3.5).
 */
final class Entry {
  private final GroupContext context;
  private final Affiliations affiliations;
  private final Roster roster;

  Entry(GroupContext context, Affiliations affiliations, Roster roster) {
    this.context = context;
    this.affiliations = affiliations;
    this.roster = roster;
  }

  /** The member or function at the far end of the leg; null if it is a stranger. */
  @Nullable Member partyOf(Invitation invitation) {
    if (invitation.fromFocus()) {
      return roster
          .above()
          .filter(
              above ->
                  above.id().equals(invitation.group())
                      && context.profile().id().equals(invitation.invitee()))
          .orElse(null);
    }
    Constituent through = invitation.constituent();
    boolean function = through != null && through.isFunction();
    Member party =
        affiliations.member(
            function ? Objects.requireNonNull(through).group() : invitation.caller());
    return party != null
            && roster.isRemote(party)
            && function == (roster.roleOf(party) == MemberLeg.Role.CONSTITUENT)
        ? party
        : null;
  }

  /** The checks that come before those on the call's urgency, in their order. */
  @Nullable Refusal checkGroup(Invitation invitation, RemoteMedia offer) {
    boolean known = partyOf(invitation) != null;
    if (invitation.fromFocus() && !known) {
      return Refusal.FOCUS_ALREADY_ASSIGNED;
    } else if (offer.floor() == null) {
      return Refusal.UNUSABLE_MEDIA;
    } else if (!context.profile().enabled()) {
      return Refusal.GROUP_DISABLED;
    } else if (context.profile().preconfigured()) {
      return Refusal.GROUP_PRECONFIGURED;
    } else if (!known) {
      return context.profile().type() == GroupType.ADHOC
          ? Refusal.NOT_IN_ADHOC_GROUP
          : Refusal.NOT_A_MEMBER;
    }
    McpttId called = Objects.requireNonNullElse(roster.temporary(), context.profile().id());
    if (!invitation.group().equals(called)) {
      return roster.temporary() == null ? Refusal.UNKNOWN_GROUP : Refusal.GROUP_REGROUPED;
    }
    boolean chat = context.profile().type() == GroupType.CHAT;
    if (roster.temporary() == null
        && invitation.type() != null
        && chat != (invitation.type() == GroupType.CHAT)) {
      return chat ? Refusal.GROUP_IS_CHAT : Refusal.GROUP_IS_PREARRANGED;
    }
    return null;
  }

  /** The rest. An urgent call affiliates its caller, and always finds room. */
  @Nullable Refusal checkMember(Member member, Invitation invitation, @Nullable GroupCall call) {
    boolean urgent = invitation.indicators().declared() != Urgency.NORMAL;
    boolean chat = context.profile().type() == GroupType.CHAT;
    if (invitation.fromFocus()) {
      return null;
    } else if (invitation.session() != null
        && (call == null || !call.roll().session().equals(invitation.session()))) {
      return Refusal.NO_SUCH_CALL;
    } else if (!chat && !urgent && !affiliations.has(member)) {
      return Refusal.NOT_AFFILIATED;
    } else if (call == null && !chat) {
      return member.mayStart() ? null : Refusal.MAY_NOT_START;
    } else if (!member.mayJoin()) {
      return Refusal.MAY_NOT_JOIN;
    }
    return call == null || urgent || call.roll().hasRoomFor(member, invitation.clientId())
        ? null
        : Refusal.CALL_FULL;
  }
}
