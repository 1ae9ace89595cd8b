package iwf.lab.mcptt;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** How urgent a call is, as one end of it knows. Any thread may wait for it. */
final class CallUrgency {
  private final Site site;
  private final String call;
  private Urgency urgency = Urgency.NORMAL;
  private @Nullable McpttId declarer;

  /** The call is named as in "the call on fire1". */
  CallUrgency(Site site, String call) {
    this.site = site;
    this.call = call;
  }

  /** Takes what an accepted INVITE or an INFO says. */
  synchronized void take(Indicators indicators, @Nullable McpttId user) {
    Urgency before = urgency;
    if (indicators.cancelled() == urgency) {
      reset();
    }
    if (indicators.declared().compareTo(urgency) > 0) {
      urgency = indicators.declared();
      declarer = user;
    }
    if (urgency != before) {
      String name = urgency.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      site.report(
          Kind.URGENCY,
          call + " is now " + name + (declarer == null ? "" : ", for " + declarer.user()));
      notifyAll();
    }
  }

  /** The call is over. */
  synchronized void reset() {
    urgency = Urgency.NORMAL;
    declarer = null;
    notifyAll();
  }

  synchronized boolean isDeclaredBy(@Nullable McpttId user) {
    return declarer != null && declarer.equals(user);
  }

  /** Returns as soon as the call has this urgency, with who declared it. */
  synchronized Optional<McpttId> await(Urgency wanted, Duration timeout)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (urgency != wanted) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException(call + " is " + urgency + ", not " + wanted);
      }
      NANOSECONDS.timedWait(this, left);
    }
    return Optional.ofNullable(declarer);
  }
}
