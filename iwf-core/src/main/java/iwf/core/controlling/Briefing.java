package iwf.core.controlling;

import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Change;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.core.time.Retry;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one leg told of the group's condition, by re-INVITE (TS 24.379 6.3.3.1.6, 6.3.3.1.10). One
 * is under way at a time, and one that is lost is sent again.
 */
final class Briefing {
  private final GroupContext context;
  private final MemberLeg.Role role;
  private final Consumer<Change> send;
  private final Retry retry;
  private Condition known = Condition.NORMAL;
  private @Nullable Condition sending;

  /** What the far end may believe instead, since news that failed may have arrived. */
  private @Nullable Condition inDoubt;

  private @Nullable McpttId changedBy;
  private boolean open;

  /** The urgency before a change that was left to this leg to tell, until the far end has it. */
  private @Nullable Urgency untoldSince;

  Briefing(GroupContext context, MemberLeg.Role role, Consumer<Change> send) {
    this.context = context;
    this.role = role;
    this.send = send;
    this.retry = new Retry(context.agenda(), context.random(), this::review);
  }

  /** What the far end has just said or heard left it knowing the present condition. */
  void knowsAll() {
    inDoubt = null;
    known = context.condition();
    if (sending != null) {
      // Ours crossed it, and will leave the far end with older news.
      known = sending;
    }
  }

  /** The leg is established. */
  void open() {
    open = true;
    review();
  }

  void changed(Urgency before, McpttId by) {
    changedBy = by;
    if (before != context.condition().urgency()) {
      untoldSince = before;
    }
    review();
  }

  /** Gives the condition that stands, if a controlling function would not have it cancelled. */
  Optional<Condition> answered(@Nullable Refusal refusal) {
    Condition sent = sending;
    sending = null;
    if (sent == null || !open) {
      return Optional.empty();
    }
    if (refusal == Refusal.UNREACHABLE || refusal == Refusal.NO_RESOURCES) {
      inDoubt = sent;
      retry.later();
      return Optional.empty();
    }
    inDoubt = null;
    if (refusal != null && sent.isNormal() && role == MemberLeg.Role.UPLINK) {
      return Optional.of(known);
    }
    known = sent;
    retry.reset();
    review();
    return Optional.empty();
  }

  /** Gives what the far end may still believe, if the leg ends with a change untold. */
  Optional<Urgency> close() {
    open = false;
    retry.reset();
    return Optional.ofNullable(untoldSince)
        .filter(before -> before != context.condition().urgency());
  }

  private void review() {
    Condition now = context.condition();
    Condition other = inDoubt;
    if (other != null && known.urgency() == now.urgency() && other.urgency() != now.urgency()) {
      // Of the two that the far end may believe, assume the wrong one.
      inDoubt = known;
      known = other;
    }
    // A member hears of a second user's emergency by MESSAGE. A function must rank that user.
    boolean news =
        now.urgency() != known.urgency()
            || (role != MemberLeg.Role.MEMBER && now.isNewerThan(known));
    if (!open || sending != null) {
      return;
    }
    if (!news) {
      untoldSince = null;
      return;
    }
    sending = now;
    boolean request = role == MemberLeg.Role.UPLINK && !now.isNormal();
    Indicators indicators =
        request
            ? Indicators.declaring(now.urgency())
            : GroupEmergency.news(known.urgency(), now.urgency());
    McpttId user =
        now.isNormal() ? Objects.requireNonNullElse(changedBy, known.latest()) : now.latest();
    send.accept(new Change(user, indicators, false));
  }
}
