package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One kind of thing that people, or faults, do. */
abstract class Traffic {
  /** Something that may happen next, and how often beside the rest. */
  record Deed(int weight, Runnable action) {}

  final Simulation simulation;
  final Surroundings around;
  final World world;
  final Mcptt mcptt;

  Traffic(Simulation simulation) {
    this.simulation = simulation;
    this.around = simulation.around;
    this.world = around.world();
    this.mcptt = around.mcptt();
  }

  abstract List<Deed> deeds();

  Gateway gateway() {
    return simulation.gateway;
  }

  /** Mostly the group of the incident, so that things collide. */
  McpttId group() {
    return world.chance(0.8) ? simulation.focus : world.any(Town.GROUPS);
  }

  Airway talkgroupOf(McpttId group) {
    return world.any(
        around.radios().sites.values().stream()
            .map(site -> site.talkgroups.get(group))
            .filter(Objects::nonNull)
            .toList());
  }

  /** A radio of that system's: now and then one that has no profile. */
  int unitOn(Site site) {
    if (world.chance(0.1)) {
      return 77;
    }
    return site.name().equals("trunk") ? world.between(1, 3) : world.between(4, 5);
  }

  <T> void withAny(Stream<T> choices, Consumer<T> action) {
    List<T> all = choices.toList();
    if (!all.isEmpty()) {
      action.accept(world.any(all));
    }
  }

  /** A request from MCPTT for the desk of whichever gateway lives when it arrives. */
  void toDesk(Consumer<Gateway> request) {
    mcptt.request(
        () -> {
          Gateway gateway = gateway();
          gateway.deskLoop.post(() -> request.accept(gateway));
        });
  }

  /** An upgrade or a cancellation in a call. */
  void reinvite(Leg leg) {
    Indicators said =
        world.chance(0.5)
            ? Habits.declaration(world, 1)
            : Indicators.cancelling(Habits.urgency(world, 1))
                .withAlert(world.chance(0.3) ? false : null);
    boolean own = leg.role == Leg.Role.PHONE || leg.loop.group == null;
    leg.reinvite(
        own ? leg.user : world.any(Town.PHONES.subList(0, 4)),
        said.isValidRequest() ? said : said.withAlert(null),
        gateway().requests);
  }
}
