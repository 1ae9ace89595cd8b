package iwf.core.participating;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The invitations between us and the controlling function of one group (TS 24.379 6.3.2.1.3). */
record Invitations(GroupProfile group, ServerHabits habits, @Nullable McpttId temporary) {
  /** A chat call is joined and stayed in. A regrouped one is called like any other. */
  boolean isChat() {
    return group.type() == GroupType.CHAT && temporary == null;
  }

  /**
   * A chat leg outlasts the transmission, so it is the gateway's own unless it declares for
   * somebody.
   *
   * @param talker whose transmission needs the call
   * @param wish the declaration that it carries
   */
  Invitation invitation(@Nullable McpttId talker, RemoteCondition.@Nullable Wish wish) {
    McpttId user = wish != null ? wish.user() : isChat() ? null : talker;
    return new Invitation(
        Objects.requireNonNullElse(temporary, group.id()),
        user != null && habits.callAsTalker() ? user : group.affiliateAs(),
        null,
        Directory.clientIdOf(group.affiliateAs()),
        isChat() ? GroupType.CHAT : GroupType.PREARRANGED,
        group.broadcast() && wish == null,
        null,
        wish == null ? Indicators.NONE : wish.indicators(),
        temporary == null ? null : new Constituent(group.id(), Constituent.Leg.MEMBER));
  }

  /** Why we would not take the controlling function's invitation (TS 24.379 10.1.1.3.2). */
  @Nullable Refusal check(Invitation invitation, RemoteMedia offer) {
    if (!invitation.fromFocus()) {
      return Refusal.NOT_FROM_FOCUS;
    } else if (offer.floor() == null) {
      return Refusal.UNUSABLE_MEDIA;
    }
    return group.enabled() ? null : Refusal.DECLINED;
  }
}
