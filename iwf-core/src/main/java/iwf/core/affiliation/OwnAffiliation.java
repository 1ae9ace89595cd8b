package iwf.core.affiliation;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling;
import iwf.core.talk.GroupContext;
import iwf.core.time.Retry;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the gateway affiliated to another system's group, once for all its radios (TS 23.283 10.1,
 * TS 29.379 9.2.1.2). Without it the radios hear no calls, so it never stops trying.
 */
public final class OwnAffiliation implements Signalling.AffiliationEvents {
  /**
   * An affiliation has no expiry, but a server that takes no subscriptions can forget it unseen.
   */
  static final Duration RENEWAL = Duration.ofMinutes(5);

  /** One that is watched is renewed about hourly: thousands would keep both systems busy. */
  private static final int SPARED_IF_WATCHED = 11;

  private final GroupContext context;
  private final Consumer<Boolean> settled;
  private final Retry retry;
  private boolean affiliated;
  private boolean wanted;
  private int spared;
  private @Nullable Refusal lastFailure;

  /**
   * Does nothing until {@link #start}.
   *
   * @param settled told of each outcome: whether we are affiliated
   */
  public OwnAffiliation(GroupContext context, Consumer<Boolean> settled) {
    this.context = context;
    this.settled = settled;
    this.retry = new Retry(context.agenda(), context.random(), this::due);
  }

  /** Asks soon, in case the server never answers a probe. */
  public void start() {
    wanted = true;
    retry.later();
  }

  /** Asks now, whatever has failed before. */
  public void renew() {
    wanted = true;
    retry.reset();
    request();
  }

  public void withdraw() {
    spared = 0;
    retry.reset();
    if (wanted) {
      wanted = false;
      context
          .signalling()
          .deaffiliate(context.profile().id(), user(), Directory.clientIdOf(user()));
    }
  }

  @Override
  public void affiliated() {
    if (wanted) {
      lastFailure = null;
      spared = 0;
      retry.reset();
      retry.later(RENEWAL);
      become(true);
    }
  }

  @Override
  public void watched() {
    spared = wanted ? SPARED_IF_WATCHED : 0;
  }

  @Override
  public void notAffiliated(Refusal refusal) {
    if (wanted) {
      spared = 0;
      if (refusal != lastFailure) {
        lastFailure = refusal;
        context.journal().affiliationFailed(refusal);
      }
      retry.later();
      become(false);
    }
  }

  private void become(boolean now) {
    if (affiliated != now) {
      affiliated = now;
      context.journal().affiliation(user(), now);
    }
    settled.accept(now);
  }

  private void due() {
    if (spared == 0) {
      request();
    } else {
      spared--;
      retry.later(RENEWAL);
      settled.accept(true);
    }
  }

  private void request() {
    spared = 0;
    context
        .signalling()
        .affiliate(context.profile().id(), user(), Directory.clientIdOf(user()), this);
  }

  private McpttId user() {
    return context.profile().affiliateAs();
  }
}
