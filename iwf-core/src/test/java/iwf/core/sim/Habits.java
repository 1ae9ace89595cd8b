package iwf.core.sim;

import iwf.core.signalling.Indicators;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;

/** How people use their radios and phones. */
final class Habits {
  private Habits() {}

  /** A tap on the button, a sentence, or now and then a stuck microphone. */
  static int talkMillis(World world) {
    if (world.chance(0.01)) {
      return world.between(20, 100) * World.SECOND;
    }
    return world.chance(0.1) ? 0 : world.between(300, 5_000);
  }

  static Urgency urgency(World world, double urgent) {
    if (!world.chance(urgent)) {
      return Urgency.NORMAL;
    }
    return world.chance(0.7) ? Urgency.EMERGENCY : Urgency.IMMINENT_PERIL;
  }

  static Indicators declaration(World world, double urgent) {
    Indicators said = Indicators.declaring(urgency(world, urgent));
    return said.declared() == Urgency.EMERGENCY ? said.withAlert(world.chance(0.3)) : said;
  }

  /** Within about a kilometre. */
  static Location location(World world) {
    return Location.of(40 + world.random.nextDouble(0.01), -105);
  }
}
