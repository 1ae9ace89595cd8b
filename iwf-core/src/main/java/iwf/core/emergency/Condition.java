package iwf.core.emergency;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Urgency;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A group's in-progress emergency or imminent peril state. It is separate from the group's call,
 * and from each user's alert: the end of one ends neither of the others.
 *
 * @param declarers the users who asked for it, the first one first
 */
public record Condition(Urgency urgency, List<McpttId> declarers) {
  public static final Condition NORMAL = new Condition(Urgency.NORMAL, List.of());

  /** Later ones push out earlier ones, but never the first. */
  static final int MAX_DECLARERS = 64;

  public boolean isNormal() {
    return urgency == Urgency.NORMAL;
  }

  /** How it stands once this user has declared. A lower urgency changes nothing. */
  public Condition declaredBy(McpttId user, Urgency declared) {
    if (declared.outranks(urgency)) {
      return new Condition(declared, List.of(user));
    }
    if (declared != urgency || isNormal() || declarers.contains(user)) {
      return this;
    }
    List<McpttId> all = new ArrayList<>(declarers);
    if (all.size() >= MAX_DECLARERS) {
      all.remove(1);
    }
    all.add(user);
    return new Condition(urgency, List.copyOf(all));
  }

  /**
   * How it stands once this user has cancelled (TS 24.379 6.3.3.1.13.4). One who may not cancel for
   * others takes back only their own part.
   */
  public Condition cancelledBy(McpttId user, Urgency cancelled, Directory directory) {
    if (cancelled != urgency) {
      return this;
    }
    List<McpttId> others = declarers.stream().filter(other -> !other.equals(user)).toList();
    return others.isEmpty() || directory.may(user, Permission.CANCEL_EMERGENCY)
        ? NORMAL
        : new Condition(urgency, others);
  }

  /** How it stands by the word of whoever keeps it. */
  public Condition asTold(McpttId user, Indicators said) {
    boolean ended =
        !isNormal()
            && Boolean.FALSE.equals(
                urgency == Urgency.EMERGENCY ? said.emergency() : said.imminentPeril());
    return (ended ? NORMAL : this).declaredBy(user, said.declared());
  }

  /** Whether it has a declaration that the other lacks. */
  public boolean isNewerThan(Condition other) {
    return !isNormal() && (urgency != other.urgency || !other.declarers.containsAll(declarers));
  }

  /** Who declared last. Not for a normal condition. */
  public McpttId latest() {
    return declarers.get(declarers.size() - 1);
  }

  /** The urgency at which this user talks. */
  public Urgency of(@Nullable McpttId user) {
    return user != null && declarers.contains(user) ? urgency : Urgency.NORMAL;
  }
}
