package iwf.core.sim;

import iwf.core.time.Agenda;
import java.util.List;

/** Links that flap, partitions, and restarts of the MCPTT system and of the gateway. */
final class Outages extends Traffic {
  /** The longest of them. */
  static final int LONGEST = 90 * World.SECOND;

  private static final int STOPPING = 2 * World.SECOND;

  private boolean restarting;

  Outages(Simulation simulation) {
    super(simulation);
  }

  @Override
  List<Deed> deeds() {
    return List.of(
        new Deed(6, this::flap),
        new Deed(2, this::partition),
        new Deed(1, this::restartServer),
        new Deed(1, this::restartGateway),
        new Deed(4, around.weather()::change));
  }

  private int outage() {
    return world.between(1, world.chance(0.7) ? 3 * World.SECOND : LONGEST);
  }

  private void flap() {
    Site site = world.any(List.copyOf(around.radios().sites.values()));
    if (site.isUp()) {
      world.count("fault: radio link down");
      link(site, false);
      world.after(outage(), () -> link(site, true));
    }
  }

  private void link(Site site, boolean up) {
    world.note(site, up ? "is up" : "is down");
    site.link(up);
    gateway().linkChanged(site);
  }

  /** A short one passes between two probes. */
  private void partition() {
    Weather weather = around.weather();
    if (weather.partitioned) {
      return;
    }
    world.count("fault: partition");
    world.note(Town.SERVER, "is cut off");
    weather.partitioned = true;
    Gateway before = gateway();
    Agenda.Timer probe =
        world.after(
            world.between(World.SECOND, 10 * World.SECOND), () -> gateway().serverChanged(false));
    world.after(
        outage(),
        () -> {
          world.note(Town.SERVER, "is back");
          weather.partitioned = false;
          if (!probe.isRunning() || gateway() != before) {
            gateway().serverChanged(true);
          }
          probe.stop();
        });
  }

  private void restartServer() {
    world.count("fault: MCPTT system restarted");
    world.note(Town.SERVER, "restarts");
    mcptt.legs.forEach(Leg::forget);
    partition();
  }

  private void restartGateway() {
    if (restarting) {
      return;
    }
    restarting = true;
    if (world.chance(0.5)) {
      world.count("fault: gateway killed");
      kill();
    } else {
      world.count("fault: gateway stopped");
      world.note("gateway", "stops");
      gateway().stop();
      world.after(
          STOPPING,
          () -> {
            Census.expectNothingKeyed(gateway());
            kill();
          });
    }
  }

  private void kill() {
    world.note("gateway", "is gone");
    gateway().kill();
    world.after(
        world.between(World.SECOND, 10 * World.SECOND),
        () -> {
          world.note("gateway", "starts");
          restarting = false;
          simulation.gateway = new Gateway(around);
        });
  }
}
