package iwf.lmr.dmr;

import iwf.lmr.api.ChannelEvents;
import org.jspecify.annotations.Nullable;

/** A talkgroup or a private call, as it listens: to one radio at a time, of several repeaters'. */
final class Ear {
  private final ChannelEvents events;
  private @Nullable Reception speaker;

  Ear(ChannelEvents events) {
    this.events = events;
  }

  ChannelEvents events() {
    return events;
  }

  boolean listensTo(Reception reception) {
    return speaker == reception;
  }

  /** The first comer keeps it, except from an emergency. Returns whether this one has it now. */
  boolean turnTo(Reception next) {
    if (speaker != null && speaker != next) {
      if (speaker.isOnAir() && (speaker.isEmergency() || !next.isEmergency())) {
        return false;
      }
      events.unkeyed();
    }
    speaker = next;
    return true;
  }

  void release(Reception reception) {
    if (speaker == reception) {
      speaker = null;
      events.unkeyed();
    }
  }
}
