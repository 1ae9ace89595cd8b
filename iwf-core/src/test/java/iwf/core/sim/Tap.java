package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.media.Burst;
import iwf.core.media.RadioPort;
import iwf.core.media.Tone;
import iwf.core.radio.Lender;
import iwf.core.radio.RadioEvents;
import iwf.core.radio.RadioLeg;
import iwf.core.time.Agenda;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;

/** One group's use of a talkgroup, or one private call's of its channel. */
final class Tap extends Voice implements RadioPort, Lender.Loan {
  /** A tone's wait for the channel, the longest talk that a town allows, T1 and T3. */
  private static final int LONGEST_KEY_UP = (30 + Town.LONGEST_TALK + 4 + 3 + 1) * World.SECOND;

  final Airway airway;
  boolean exclusive;
  RadioEvents core;

  /** In a private call. */
  McpttId user;

  boolean duplex;
  private Transmission.Events keyed;
  private Agenda.Timer watchdog;
  private boolean granted;
  private boolean radioKeyed;
  private long lastReport;

  Tap(Loop loop, Airway airway) {
    super(loop);
    this.airway = airway;
  }

  boolean isOwners() {
    return airway.group != null && airway.group.equals(loop.group);
  }

  void keyedUp(Talker talker) {
    world.note(this, "keyed up by", talker);
    radioKeyed = true;
    lastReport = world.now();
    core.keyedUp(talker);
  }

  /** As in P25's link control, each packet names the talker again. */
  void voice(Talker talker) {
    keyedUp(talker);
    core.voiceArrived();
    storePacket();
  }

  void unkeyed() {
    world.note(this, "unkeyed by its radio");
    radioKeyed = false;
    core.unkeyed();
  }

  void declared(int unit, Urgency urgency) {
    world.note(this, "declares", urgency);
    core.declared(unit, urgency);
  }

  void linkChanged(boolean up) {
    if (core instanceof RadioLeg leg) {
      loop.post(() -> leg.linkChanged(up));
    }
  }

  @Override
  public RadioPort port() {
    return this;
  }

  @Override
  public void begin(RadioLeg leg, boolean alone) {
    core = leg;
    exclusive = alone;
    if (alone) {
      airway.tell(Tap::unkeyed);
    }
    airway.taps.add(this);
    linkChanged(airway.site.isUp());
  }

  @Override
  public void end() {
    closed = true;
    airway.taps.remove(this);
  }

  @Override
  public void keyUp(Talker talker, Transmission.Events events) {
    world.note(this, "is asked to transmit for", talker);
    world.check(keyed == null, Invariant.KEY_UP_ENDS, this, "is keyed twice");
    world.count("radio: transmitter keyed");
    boolean taken =
        airway.taps.stream().anyMatch(tap -> tap.keyed != null)
            || (airway.isBusy() && !duplex && !talker.isPreemptive());
    keyed = events;
    watchdog =
        world.after(
            LONGEST_KEY_UP,
            () ->
                world.check(
                    duplex || loop.isDead(), Invariant.KEY_UP_ENDS, this, "is stuck on the air"));
    Weather weather = airway.weather;
    if (taken || !airway.site.isUp()) {
      refuse(events, weather.delay());
    } else if (!weather.mishap("fault: key-up unanswered")) {
      do {
        world.after(weather.delay() + world.between(0, 300), () -> loop.post(() -> grant(events)));
      } while (weather.mishap("fault: grant repeated"));
      if (weather.mishap("fault: channel taken back")) {
        refuse(events, world.between(400, 4_000));
      }
    }
  }

  private void grant(Transmission.Events events) {
    granted |= keyed == events;
    events.granted();
  }

  private void refuse(Transmission.Events events, int delay) {
    world.after(delay, () -> loop.post(() -> events.refused(Transmission.Refusal.BUSY)));
  }

  @Override
  public void unkey() {
    world.note(this, "is unkeyed");
    world.check(keyed != null, Invariant.KEY_UP_ENDS, this, "is unkeyed twice");
    keyed = null;
    granted = false;
    watchdog.stop();
  }

  @Override
  public Burst tone(Tone tone) {
    return Speech.tone();
  }

  @Override
  public void notHeard() {
    world.note(this, "is told that it is not heard");
    if (radioKeyed && world.now() - lastReport < Speech.PACKET_MILLIS) {
      captured.denied = true;
    }
  }

  @Override
  public void urgencyChanged(Urgency urgency) {}

  @Override
  void heardToTheEnd(Speech speech) {
    airway.tonesHeard += speech.source == null ? 1 : 0;
  }

  @Override
  McpttId user() {
    return user;
  }

  @Override
  boolean isIdle() {
    return super.isIdle() && keyed == null;
  }

  @Override
  void inspect() {
    Speech heard = playing();
    if (heard == null) {
      world.check(!granted, Invariant.KEY_UP_ENDS, this, "is on the air with nothing to say");
      return;
    }
    world.check(granted, Invariant.SILENT_AFTER_DENIAL, this, "is sent speech without a grant");
    boolean meant =
        airway.group != null
            ? loop.carries.contains(airway.group)
            : loop.group != null
                ? loop.members.contains(user)
                : !(heard.source instanceof Port phone) || phone.talksTo(user);
    world.check(meant && !closed, Invariant.RIGHT_AUDIENCE, this, "hears a call that it is not in");
  }

  @Override
  public String toString() {
    return loop + "/" + airway + (user == null ? "" : " " + user.user());
  }
}
