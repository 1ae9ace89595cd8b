package iwf.core.sim;

import iwf.core.directory.McpttId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * One hour of the real core among simulated radios and MCPTT peers. The seed decides everything, so
 * a run that fails can be run again, with a trace.
 */
final class Simulation {
  static final int HOUR = 60 * World.MINUTE;
  private static final int INSPECTION = 5 * World.SECOND;

  /** Longer than a call-back is tried, or a request may wait. */
  private static final int CALM = 30 * World.MINUTE;

  final Surroundings around;
  Gateway gateway;

  /** The group on which the present incident is. */
  McpttId focus;

  private final World world;
  private final DeskTraffic deskTraffic;
  private final List<Runnable> deeds = new ArrayList<>();

  /** The trace may be null. */
  Simulation(long seed, Consumer<String> trace) {
    world = new World(seed, trace);
    around = Surroundings.of(world);
    deskTraffic = new DeskTraffic(this);
    // Each seed leaves some things out and overdoes others, which finds more than an even mix.
    for (Traffic traffic :
        List.of(new GroupTraffic(this), new PrivateTraffic(this), deskTraffic, new Outages(this))) {
      for (Traffic.Deed deed : traffic.deeds()) {
        deeds.addAll(
            Collections.nCopies(deed.weight() * world.any(List.of(0, 1, 1, 1, 3)), deed.action()));
      }
    }
  }

  /** Gives what happened, or throws a {@link Violation}. */
  Tally run() {
    try {
      around.town().directory().groups().forEach(group -> world.note("settings", "have", group));
      gateway = new Gateway(around);
      incident();
      inspect();
      world.pass(HOUR);
      recover();
      return world.tally;
    } catch (RuntimeException e) {
      throw new Violation(Invariant.NO_INTERNAL_ERROR, e + " in " + e.getStackTrace()[0], world, e);
    }
  }

  /** Traffic comes in flurries, since faults hide where things collide, and timers need lulls. */
  private void incident() {
    focus = world.any(Town.GROUPS);
    around.weather().change();
    act(world.between(5, 60), world.any(List.of(300, 2_000, 6_000)));
  }

  private void act(int left, int longestGap) {
    if (world.now() >= HOUR) {
      return;
    }
    world.count("traffic: deeds");
    world.any(deeds).run();
    if (left > 0) {
      world.after(world.between(0, longestGap), () -> act(left - 1, longestGap));
    } else {
      world.after(world.between(0, 4 * World.MINUTE), this::incident);
    }
  }

  private void inspect() {
    gateway.requests.inspect();
    around.mcptt().legs.forEach(around.emergencies()::inCall);
    around.emergencies().inspect();
    world.after(INSPECTION, this::inspect);
  }

  /** The traffic and the faults stop. What is owed must arrive, and then nothing may be left. */
  private void recover() {
    world.pass(5 * World.MINUTE);
    around.weather().clear();
    world.pass(CALM);
    around.emergencies().expectAllDelivered();
    for (int round = 0; round < 5; round++) {
      deskTraffic.standDown();
      world.pass(2 * World.MINUTE);
    }
    world.pass(CALM);
    Census.expectIdle(gateway);
    gateway.stop();
    world.pass(World.MINUTE);
    Census.expectStopped(gateway);
  }
}
