package iwf.server.live;

import iwf.server.live.Views.Link;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The health of each radio system and MCPTT system. */
final class Links {
  private static final String RADIO = "radio:";
  private static final String MCPTT = "mcptt:";

  private record Health(Link.State state, @Nullable String cause, Instant since) {}

  private final InstantSource clock;
  private final Health starting;

  /** An MCPTT system is not reported until it first answers. */
  private final Health unheard;

  private final Map<String, Health> known = new HashMap<>();

  Links(InstantSource clock) {
    this.clock = clock;
    this.starting = new Health(Link.State.STARTING, null, clock.instant());
    this.unheard = new Health(Link.State.DOWN, "it has not answered yet", clock.instant());
  }

  Topic.Item radio(String system, @Nullable String cause) {
    return note(RADIO + system, cause);
  }

  Topic.Item server(String server, boolean up) {
    return note(MCPTT + server, up ? null : "it does not answer");
  }

  private Health healthOf(String key) {
    return known.getOrDefault(key, key.startsWith(MCPTT) ? unheard : starting);
  }

  private Topic.Item note(String key, @Nullable String cause) {
    Link.State state = cause == null ? Link.State.UP : Link.State.DOWN;
    Health before = healthOf(key);
    known.put(
        key, new Health(state, cause, before.state() == state ? before.since() : clock.instant()));
    return Topic.LINKS.item(key);
  }

  /** A system that comes back into the settings starts afresh. */
  void keepOnly(Setup setup) {
    known.keySet().retainAll(keys(setup).collect(Collectors.toSet()));
  }

  static Stream<String> keys(Setup setup) {
    return Stream.concat(
        setup.servers().stream().map(name -> MCPTT + name),
        setup.adapters().keySet().stream().map(name -> RADIO + name));
  }

  @Nullable Link view(String key, Setup setup) {
    String name = key.substring(key.indexOf(':') + 1);
    Health health = healthOf(key);
    if (key.startsWith(MCPTT)) {
      return setup.servers().contains(name)
          ? new Link(name, Link.Side.MCPTT, null, health.state(), health.cause(), health.since())
          : null;
    }
    String adapter = setup.adapters().get(name);
    Link.State state =
        setup.outOfService().contains(name) ? Link.State.OUT_OF_SERVICE : health.state();
    return adapter == null
        ? null
        : new Link(name, Link.Side.RADIO, adapter, state, health.cause(), health.since());
  }
}
