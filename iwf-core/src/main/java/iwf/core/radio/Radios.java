package iwf.core.radio;

import iwf.core.media.RadioPort;
import iwf.core.talk.Arbiter;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The radio side of a group. */
public final class Radios implements RadioLeg.Neighbours {
  private final Map<String, RadioLeg> legs = new LinkedHashMap<>();
  private final Runnable linkChanged;
  private @Nullable Talk onAir;

  /**
   * Makes a leg of each port.
   *
   * @param ports by the name of the radio system
   */
  public Radios(
      TalkContext context, Map<String, RadioPort> ports, Arbiter arbiter, Runnable linkChanged) {
    this.linkChanged = linkChanged;
    ports.forEach(
        (name, port) ->
            legs.put(
                name,
                new RadioLeg(
                    context, context.directory().system(name), port, arbiter, this, false)));
  }

  public RadioLeg leg(String system) {
    return Objects.requireNonNull(legs.get(system), system);
  }

  /** How many systems can listen, leaving one out. */
  public int presentBesides(@Nullable String system) {
    int count = 0;
    for (Map.Entry<String, RadioLeg> leg : legs.entrySet()) {
      if (leg.getValue().isPresent() && !leg.getKey().equals(system)) {
        count++;
      }
    }
    return count;
  }

  /** Puts a talk on the air, and on every system but its own. The one before it is over. */
  public void air(Talk talk) {
    if (onAir != null) {
      onAir.end();
    }
    onAir = talk;
    talk.air();
    legs.forEach(
        (name, leg) -> {
          if (!name.equals(talk.speaker().system())) {
            leg.hear(talk);
          }
        });
  }

  /** Unkeys every transmitter, and drops all speech that is held. */
  public void abort() {
    legs.values().forEach(RadioLeg::abort);
  }

  @Override
  public boolean hasTalkerBeyond(String system) {
    return onAir != null && onAir.isSpeaking() && !system.equals(onAir.speaker().system());
  }

  @Override
  public void linkChanged() {
    linkChanged.run();
  }
}
