package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.media.link.Alarm;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Whether one call is an emergency call, as the peer has it. Either side changes that with a
 * re-INVITE. Speech never waits for one.
 */
final class Marker {
  private static final Logger log = LoggerFactory.getLogger(Marker.class);

  /** For the ACK of the peer's INVITE, or after two re-INVITEs have crossed. */
  private static final Duration BEFORE_RETRY = Duration.ofMillis(200);

  private static final int MAX_CROSSINGS = 3;
  private static final int REQUEST_PENDING = 491;

  private final AdapterHost host;
  private final Alarm retry;
  private Signalling.@Nullable Dialog dialog;
  private boolean set;
  private boolean wanted;
  private boolean asking;
  private int crossings;

  Marker(AdapterHost host) {
    this.host = host;
    this.retry = new Alarm(host);
  }

  boolean isSet() {
    return set;
  }

  /** What the call's first INVITE says, whoever sends it. */
  void startAs(boolean emergency) {
    set = emergency;
    wanted = emergency;
  }

  /** The call has been accepted, so it can be changed. */
  void established(Signalling.Dialog dialog) {
    this.dialog = dialog;
    ask();
  }

  /** Takes the peer's re-INVITE. Returns false if it only repeats what either side said before. */
  boolean changedByPeer(boolean emergency) {
    if (emergency == set) {
      return false;
    }
    startAs(emergency);
    return true;
  }

  void want(boolean emergency) {
    wanted = emergency;
    crossings = 0;
    ask();
  }

  void close() {
    dialog = null;
    retry.cancel();
  }

  private void ask() {
    if (dialog == null || asking || wanted == set) {
      return;
    }
    boolean asked = wanted;
    asking = dialog.mark(asked, answer -> answered(asked, answer));
    if (!asking) {
      retry.set(BEFORE_RETRY, this::ask);
    }
  }

  private void answered(boolean asked, Signalling.Answer answer) {
    asking = false;
    if (answer.isSuccess()) {
      set = asked;
      ask();
    } else if (answer.status() == REQUEST_PENDING && ++crossings < MAX_CROSSINGS) {
      retry.set(BEFORE_RETRY, this::ask);
    } else {
      String change = asked ? "make a call an emergency call" : "end a call's emergency";
      log.warn("{}: the peer will not {}: {}", host.systemName(), change, answer.reason());
      host.dropped("emergency-refused");
      wanted = set;
    }
  }
}
