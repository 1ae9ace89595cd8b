package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * A floor that the simulated system runs, on the site's thread. First come, first served, with no
 * queue; but an emergency interrupts a phone.
 */
final class Floor {
  private static final int MAX_TALK_SECONDS = 60;

  private enum State {
    IDLE,
    PHONE_TALKS,
    GRANTING,
    GATEWAY_TALKS
  }

  private final Site site;
  private final Earpiece phones;
  private State state = State.IDLE;
  private Runnable cancelGrant = () -> {};
  private int sequence;
  private boolean phoneYields;
  private volatile Duration grantDelay = Duration.ZERO;

  Floor(Site site, Earpiece phones) {
    this.site = site;
    this.phones = phones;
  }

  /** Any thread may ask. */
  void delayGrants(Duration delay) {
    grantDelay = delay;
  }

  /** A phone that has an emergency of its own yields to no other. */
  void giveTo(McpttId phone, Leg gateway, boolean yields) {
    if (state != State.IDLE) {
      throw new CompletionException(new RefusedException("the floor is taken"));
    }
    state = State.PHONE_TALKS;
    phoneYields = yields;
    gateway.send(new FloorMessage.Taken(phone, true, ++sequence, OptionalInt.empty()));
  }

  void request(Leg gateway, @Nullable McpttId talker) {
    if (state == State.PHONE_TALKS && phoneYields && gateway.heardEmergency()) {
      state = State.IDLE;
      site.report(Kind.DENIED, "the phone is interrupted");
      gateway.hush();
    }
    switch (state) {
      case IDLE -> {
        state = State.GRANTING;
        site.report(Kind.REQUESTED, talker + " asks for the floor");
        cancelGrant =
            site.schedule(
                grantDelay,
                () -> {
                  phones.begin(talker);
                  site.report(Kind.GRANTED, talker + " is granted the floor");
                  grant(gateway);
                });
      }
      case GATEWAY_TALKS -> grant(gateway);
      case PHONE_TALKS -> {
        site.report(Kind.DENIED, talker + " is denied the floor");
        gateway.send(new FloorMessage.Deny(FloorMessage.Deny.ANOTHER_HAS_PERMISSION));
      }
      case GRANTING -> {}
    }
  }

  private void grant(Leg gateway) {
    state = State.GATEWAY_TALKS;
    gateway.send(new FloorMessage.Granted(MAX_TALK_SECONDS, 1, OptionalInt.empty()));
  }

  /** The phone has finished, unless it was interrupted. */
  void phoneReleased(@Nullable Leg gateway) {
    if (state == State.PHONE_TALKS) {
      idle(gateway);
    }
  }

  void idle(@Nullable Leg gateway) {
    cancelGrant.run();
    phones.end();
    state = State.IDLE;
    if (gateway != null && gateway.isAnswered()) {
      gateway.send(new FloorMessage.Idle(++sequence));
    }
  }

  /** The usual talker is the one who asks in a request that names nobody. */
  void receive(Leg gateway, FloorMessage message, @Nullable McpttId usualTalker) {
    if (message instanceof FloorMessage.Request request) {
      request(gateway, request.user() != null ? request.user() : usualTalker);
    } else if (message instanceof FloorMessage.Release && state != State.PHONE_TALKS) {
      idle(gateway);
    }
  }

  /** Speech that comes before its grant is not heard. */
  void voice(VoiceFrame frame, long arrival) {
    if (phones.isListening()) {
      phones.add(frame, arrival);
    }
  }
}
