package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Talker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A talkgroup, or the channel of a private call, as its radio system reports it. */
final class Airway {
  final Site site;
  final Weather weather;

  /** Null in a private call. */
  final McpttId group;

  /** Its own group's, and those of any borrowers. */
  final List<Tap> taps = new ArrayList<>();

  int tonesHeard;
  private final World world;
  private final Pipe reports;
  private int turn;
  private boolean busy;

  Airway(World world, Weather weather, Site site, McpttId group) {
    this.world = world;
    this.weather = weather;
    this.site = site;
    this.group = group;
    this.reports = new Pipe(world);
  }

  boolean isBusy() {
    return busy;
  }

  /** A radio talks, over any other. Its start and its terminator may be lost or repeated. */
  void talk(Talker talker, int millis) {
    int mine = ++turn;
    busy = true;
    world.count("traffic: radio key-ups");
    Talker named =
        site.has(Feature.TALKER_ID) ? talker : Talker.UNKNOWN.withUrgency(talker.urgency());
    if (!weather.mishap("fault: radio's start lost")) {
      Talker atFirst = world.chance(0.2) ? Talker.UNKNOWN : named;
      report(tap -> tap.keyedUp(atFirst));
    }
    world.after(world.between(20, 400), () -> speak(mine, named, millis));
  }

  private void speak(int mine, Talker talker, int left) {
    if (turn != mine) {
      return;
    }
    if (left > 0) {
      world.tally.add("traffic: milliseconds of speech", Speech.PACKET_MILLIS);
      if (!weather.mishap("fault: radio's voice lost")) {
        report(tap -> tap.voice(talker));
      }
      world.after(Speech.PACKET_MILLIS, () -> speak(mine, talker, left - Speech.PACKET_MILLIS));
      return;
    }
    busy = false;
    if (!weather.mishap("fault: radio's terminator lost")) {
      do {
        report(Tap::unkeyed);
      } while (weather.mishap("fault: radio's terminator repeated"));
    }
  }

  /** Tells whoever listens. A regroup keeps the radios from their own group. */
  void report(Consumer<Tap> event) {
    if (site.isUp()) {
      reports.send(weather.delay(), () -> tell(event));
    }
  }

  void tell(Consumer<Tap> event) {
    boolean regrouped = false;
    for (Tap tap : taps) {
      regrouped |= tap.exclusive;
    }
    for (Tap tap : taps) {
      if (!regrouped || !tap.isOwners()) {
        tap.loop.post(() -> event.accept(tap));
      }
    }
  }

  @Override
  public String toString() {
    return site + " " + (group == null ? "unit call" : group.user());
  }
}
