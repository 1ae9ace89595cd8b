package iwf.core.forwarding;

import iwf.core.directory.Directory;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Users' forwarding rules as they now stand, and the limits on following them. */
public final class Forwarding {
  private final Directory directory;
  private final int maxImmediate;
  private final RuleStore store;
  private final Map<McpttId, ForwardingRule> changed;

  /** Changes that are being stored. The next one builds on them. */
  private final Map<McpttId, ForwardingRule> unsaved = new HashMap<>();

  public Forwarding(Directory directory, int maxImmediate, RuleStore store) {
    this.directory = directory;
    this.maxImmediate = maxImmediate;
    this.store = store;
    this.changed = new HashMap<>(store.saved());
  }

  /** After a reload, which may have overruled some of the stored rules. */
  public void revise() {
    changed.clear();
    changed.putAll(store.saved());
  }

  public ForwardingRule ruleOf(McpttId user) {
    return changed.getOrDefault(user, directory.privateCallsOf(user).forwarding());
  }

  /**
   * The trail with this user's forwarding added, or empty if that is one too many (TS 24.379
   * 6.3.2.5, 11.1.1.3.2 steps 4 and 6).
   */
  public Optional<Trail> extend(Trail trail, McpttId user, Notice.Reason reason) {
    if (reason == Notice.Reason.IMMEDIATE) {
      return trail.immediate().size() >= maxImmediate
          ? Optional.empty()
          : Optional.of(
              new Trail(
                  Stream.concat(trail.immediate().stream(), Stream.of(user)).toList(),
                  trail.other()));
    }
    return trail.other().isEmpty()
        ? Optional.of(new Trail(trail.immediate(), List.of(user)))
        : Optional.empty();
  }

  /** The most that one call can be forwarded, whatever its trail says. */
  public int maxForwardings() {
    return maxImmediate + 1;
  }

  /** Changes a rule, which takes effect once it is stored. Exactly one of the callbacks follows. */
  public void change(
      McpttId user,
      McpttId by,
      Notice.SetForwarding change,
      Consumer<ForwardingRule> done,
      Consumer<Refusal> refuse) {
    ForwardingRule old = unsaved.getOrDefault(user, ruleOf(user));
    ForwardingRule rule =
        new ForwardingRule(
            Objects.requireNonNullElse(change.immediately(), old.immediately()),
            Objects.requireNonNullElse(change.onNoAnswer(), old.onNoAnswer()),
            Objects.requireNonNullElse(change.whenUnreachable(), old.whenUnreachable()),
            old.after(),
            change.target() != null ? change.target() : old.target());
    if (!by.equals(user) && !directory.may(by, Permission.SET_FORWARDING)) {
      refuse.accept(Refusal.NOT_AUTHORISED);
    } else if (directory.user(user).isEmpty() && directory.radiosOf(user).isEmpty()) {
      refuse.accept(Refusal.CALLEE_NOT_FOUND);
    } else if (rule.isOn() && (rule.target() == null || rule.target().id().equals(user))) {
      refuse.accept(Refusal.NO_FORWARDING_TARGET);
    } else {
      unsaved.put(user, rule);
      store.save(
          user,
          rule,
          saved -> {
            unsaved.remove(user, rule);
            if (saved) {
              changed.put(user, rule);
              done.accept(rule);
            } else {
              refuse.accept(Refusal.NO_RESOURCES);
            }
          });
    }
  }
}
