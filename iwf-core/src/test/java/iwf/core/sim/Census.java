package iwf.core.sim;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Looks for what the gateway still holds: at its edges, on its disk, and inside the core. */
final class Census {
  /** The tables that mirror settings or standing facts, rather than calls. Each has its bound. */
  private static final Set<String> LASTING =
      Set.of(
          "Affiliations.members",
          "Affiliations.clients",
          "Radios.channels",
          "Channel.affiliated",
          "Alerts.listeners",
          "Formations.dissolutionListeners",
          "RadioAlarms.systemsUp",
          "Lines.linksUp",
          "Forwarding.changed",
          "AliasBindings.aliases",
          "RemoteControl.passedOn",
          "Capacity.held");

  /** The settings, who is where, and the timers, which are counted apart. */
  private static final Set<String> NOT_ENTERED =
      Set.of("iwf.core.sim", "iwf.core.directory", "iwf.core.whereabouts", "iwf.core.time");

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          for (Class<?> each = type; isOfCore(each); each = each.getSuperclass()) {
            Stream.of(each.getDeclaredFields())
                .filter(
                    field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
                .forEach(fields::add);
          }
          return fields;
        }
      };

  private final World world;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  private Census(World world) {
    this.world = world;
  }

  /** The gateway is still in service: it stays affiliated, and in the server's chat calls. */
  static void expectIdle(Gateway gateway) {
    Surroundings around = gateway.around;
    World world = around.world();
    for (Loop loop : gateway.loops) {
      GroupProfile profile = around.town().directory().group(loop.group).orElse(null);
      if (profile == null || profile.server() == null) {
        expectEmpty(loop, around);
      } else {
        long ports = loop.voices.stream().filter(Port.class::isInstance).count();

        world.check(
            ports <= (profile.type() == GroupType.CHAT ? 1 : 0),
            Invariant.NOTHING_LEFT,
            loop.voices,
            "are still open");
      }
    }
    world.check(around.disk().isEmpty(), Invariant.NOTHING_LEFT, around.disk(), "is still on disk");
    world.check(
        gateway.capacity.calls() <= 1,
        Invariant.NOTHING_LEFT,
        "a call that is over",
        "has its share of the capacity");
    Census census = new Census(world);
    for (Host host : gateway.hosts.all()) {
      world.check(host.temporary == null, Invariant.NOTHING_LEFT, host.loop, "was never dissolved");
      census.enter(host.group);
    }
    List.of(gateway.desk, gateway.regroups, gateway.remote, gateway.exchange)
        .forEach(census::enter);
  }

  /** After the gateway has been told to stop. */
  static void expectStopped(Gateway gateway) {
    gateway.loops.forEach(loop -> expectEmpty(loop, gateway.around));
    gateway
        .around
        .world()
        .check(
            gateway.capacity.calls() == 0 && gateway.capacity.talkPaths() == 0,
            Invariant.NOTHING_LEFT,
            "some capacity",
            "was never given back");
  }

  /** Just after it has been told to stop, while radios may still be talking. */
  static void expectNothingKeyed(Gateway gateway) {
    for (Loop loop : gateway.loops) {
      for (Voice voice : loop.voices) {
        loop.world.check(
            voice.playing() == null && !(voice instanceof Port),
            Invariant.KEY_UP_ENDS,
            voice,
            "outlasts the gateway");
      }
    }
  }

  private static void expectEmpty(Loop loop, Surroundings around) {
    World world = loop.world;
    for (Voice voice : loop.voices) {
      world.check(
          voice instanceof Tap tap && tap.isOwners() && tap.isIdle(),
          Invariant.NOTHING_LEFT,
          voice,
          "is still in use");
    }
    around
        .mcptt()
        .legs
        .forEach(
            leg -> world.check(leg.loop != loop, Invariant.NOTHING_LEFT, leg, "is still a dialog"));
    world.check(loop.agenda.isEmpty(), Invariant.NOTHING_LEFT, loop, "still has a timer");
  }

  private static boolean isOfCore(Class<?> type) {
    return type != null
        && type.getName().startsWith("iwf.core.")
        && !NOT_ENTERED.contains(type.getPackageName());
  }

  /** Records are values, whose lists hold nothing up. */
  private void enter(Object object) {
    if (object == null || !seen.add(object)) {
      return;
    }
    for (Field field : FIELDS.get(object.getClass())) {
      Object value = read(field, object);
      Collection<?> held =
          value instanceof Map<?, ?> map
              ? map.values()
              : value instanceof Collection<?> all ? all : null;
      if (held == null) {
        enter(value);
      } else if (!held.isEmpty() && !(object instanceof Record)) {
        String name = field.getDeclaringClass().getSimpleName() + "." + field.getName();
        world.check(
            LASTING.contains(name), Invariant.NOTHING_LEFT, name, "still holds " + held.size());
        held.forEach(this::enter);
      }
    }
  }

  private static Object read(Field field, Object object) {
    try {
      return field.get(object);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
