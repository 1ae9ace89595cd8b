package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.media.RadioPort;
import iwf.core.radio.RadioEvents;
import iwf.core.radio.RadioLeg;
import iwf.core.time.Agenda;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One talkgroup of a radio system, or the channel of a private call. */
final class FakeRadio extends FakeVoice implements RadioPort {
  final String name;
  final List<Talker> keyUps = new ArrayList<>();

  /** Negative for never. */
  int grantAfterMillis;

  boolean keyed;
  int toldNotHeard;
  Urgency urgency = Urgency.NORMAL;
  Transmission.Events request;
  private final Supplier<RadioEvents> core;
  private Agenda.Timer grant;

  FakeRadio(Stage rig, String name, Supplier<RadioEvents> core) {
    super(rig);
    this.core = core;
    this.name = name;
  }

  /** As an adapter does once a transmission has ended. */
  void forgetRequest() {
    request = null;
    grant = null;
  }

  void link(boolean up) {
    ((RadioLeg) core.get()).linkChanged(up);
    rig.settle();
  }

  void press(int unit) {
    press(Talker.of(unit));
  }

  void press(Talker talker) {
    core.get().keyedUp(talker);
    rig.settle();
  }

  void letGo() {
    core.get().unkeyed();
    rig.settle();
  }

  @Override
  void announceFrame() {
    core.get().voiceArrived();
  }

  @Override
  public void keyUp(Talker talker, Transmission.Events events) {
    assertFalse(keyed, "keyed twice");
    keyed = true;
    keyUps.add(talker);
    request = events;
    grant = rig.agenda.timer(events::granted);
    if (grantAfterMillis >= 0) {
      grant.start(Duration.ofMillis(grantAfterMillis));
    }
  }

  @Override
  public void unkey() {
    assertTrue(keyed, "unkeyed twice");
    keyed = false;
    grant.stop();
  }

  @Override
  public void urgencyChanged(Urgency now) {
    urgency = now;
  }

  @Override
  public void notHeard() {
    toldNotHeard++;
  }
}
