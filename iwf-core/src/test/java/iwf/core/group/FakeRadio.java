package iwf.core.group;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.media.RadioPort;
import iwf.core.time.Agenda;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One talkgroup of a radio system. */
final class FakeRadio extends FakeVoice implements RadioPort {
  final String name;
  final List<Talker> keyUps = new ArrayList<>();

  /** Negative for never. */
  int grantAfterMillis;

  boolean keyed;
  int toldNotHeard;
  Transmission.Events request;
  private Agenda.Timer grant;

  FakeRadio(Rig rig, String name) {
    super(rig);
    this.name = name;
  }

  void link(boolean up) {
    rig.group.radio(name).linkChanged(up);
    rig.settle();
  }

  void press(int unit) {
    press(Talker.of(unit));
  }

  void press(Talker talker) {
    rig.group.radio(name).keyedUp(talker);
    rig.settle();
  }

  void letGo() {
    rig.group.radio(name).unkeyed();
    rig.settle();
  }

  @Override
  void announceFrame() {
    rig.group.radio(name).voiceArrived();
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
  public void notHeard() {
    toldNotHeard++;
  }
}
