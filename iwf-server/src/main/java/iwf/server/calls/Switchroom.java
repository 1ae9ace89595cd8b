package iwf.server.calls;

import io.netty.channel.EventLoopGroup;
import iwf.config.Settings;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Codec;
import iwf.server.control.Controls.Patch;
import iwf.server.radio.RadioHost;
import iwf.server.store.Database;
import iwf.sip.mcptt.McpttSignalling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The radio systems, the groups, the private calls and the desk, made to match the settings at the
 * start and at each reload. One thread at a time arranges it, and may be blocked meanwhile.
 */
public final class Switchroom {
  /**
   * What is to run.
   *
   * @param outOfService names of radio systems
   */
  public record Plan(Settings settings, List<Patch> patches, Set<String> outOfService) {}

  private final Edges edges;
  private final McpttSignalling sip;
  private final HostedGroups groups;
  private final HostedDesk desk;
  private final HostedExchange exchange;
  private final HostedRegroups regroups;
  private final Map<String, RadioHost> running = new ConcurrentHashMap<>();
  private Settings settings;
  private volatile boolean draining;

  /** It reads the database, and so blocks. */
  public Switchroom(Edges edges, McpttSignalling sip, Database state, EventLoopGroup loops)
      throws IOException {
    this.edges = edges;
    this.sip = sip;
    this.settings = edges.settings();
    this.groups = new HostedGroups(edges, loops);
    this.desk = new HostedDesk(edges, groups, sip.alerts(), state, loops.next());
    groups.reportTo(desk);
    this.exchange = new HostedExchange(edges, sip, desk, state, this::isDraining, loops.next());
    this.regroups = new HostedRegroups(edges, desk, sip.regroups(), state);
    sip.serve(new HostedRemoteControl(edges, desk, sip.remoteRequests()), regroups);
  }

  /** What was stored is back in force before anything can add to it. */
  public void start(Plan plan) throws IOException {
    List<RadioHost> fresh = addSystems(plan);
    wire(plan);
    join(regroups.restore());
    desk.start();
    for (RadioHost host : fresh) {
      host.start();
    }
    groups.start();
    List<String> servers = settings.servers().stream().map(Settings.Server::name).toList();
    sip.serveAlerts(desk);
    sip.start(
        new LoopSwitchboard(groups, exchange, desk, servers, this::isDraining, edges.meters()),
        exchange);
    regroups.start();
  }

  /**
   * Changes only what differs.
   *
   * @return why each system that could not start could not. It is tried again and again
   */
  public List<String> arrange(Plan plan) {
    Settings next = plan.settings();
    Directory before = edges.settings().directory().copy();
    Directory now = next.directory();
    for (String system : systemsToStop(before, next)) {
      RadioHost host = Objects.requireNonNull(running.remove(system));
      join(host.setInService(false));
      join(host.stop());
      edges.meters().forget(system);
    }
    settings = next;
    running.forEach(
        (system, host) -> join(host.setInService(!plan.outOfService().contains(system))));
    List<String> kept = List.copyOf(running.keySet());
    List<RadioHost> fresh = addSystems(plan);
    edges.settings().directory().revise(now);
    edges.groupKeys().revise(next.gmks());
    join(exchange.revise(now));
    wire(plan);
    join(desk.revise(now));
    kept.forEach(system -> exchange.standForNew(system, before, now));
    List<String> failures = new ArrayList<>();
    for (RadioHost host : fresh) {
      try {
        host.start();
      } catch (IOException e) {
        failures.add(e.getMessage());
        host.keepTrying(e);
      }
    }
    groups.start();
    return failures;
  }

  /** Those that have gone or changed. A system with one channel cannot join a second talkgroup. */
  private List<String> systemsToStop(Directory before, Settings next) {
    Set<String> changed = settings.digests().differences(next.digests());
    Directory now = next.directory();
    return running.keySet().stream()
        .filter(
            system ->
                changed.contains("radios." + system)
                    || (now.system(system).abilities().has(Abilities.Feature.SINGLE_CHANNEL)
                        && !talkgroupsOn(system, before).equals(talkgroupsOn(system, now))))
        .sorted()
        .toList();
  }

  private static List<Integer> talkgroupsOn(String system, Directory directory) {
    return directory.groups().stream()
        .filter(GroupProfile::enabled)
        .flatMap(group -> Stream.ofNullable(group.talkgroups().get(system)))
        .toList();
  }

  private List<RadioHost> addSystems(Plan plan) {
    List<RadioHost> fresh = new ArrayList<>();
    for (Settings.Radio radio : plan.settings().radios()) {
      String name = radio.system().name();
      if (!running.containsKey(name)) {
        RadioHost host = new RadioHost(radio, edges.ports(), edges.meters());
        edges.radioSide().add(host);
        join(host.setInService(!plan.outOfService().contains(name)));
        running.put(name, host);
        fresh.add(host);
      }
    }
    return fresh;
  }

  private void wire(Plan plan) {
    List<GroupProfile> profiles = plan.settings().directory().groups();
    edges.radioSide().assign(profiles);
    join(groups.arrange(profiles, plan.patches()));
  }

  /** Those of these groups of ours that are in an emergency or in peril. */
  public List<McpttId> urgentOf(List<McpttId> some) {
    return join(desk.urgentOf(some));
  }

  public boolean hasVocoder(Codec codec) {
    return edges.vocoders().find(codec).isPresent();
  }

  public boolean isDraining() {
    return draining;
  }

  public void setDraining(boolean wanted) {
    draining = wanted;
  }

  public Interventions interventions() {
    return new Interventions(edges, groups, desk, exchange);
  }

  /** The first step of stopping: every call ends, and so every radio is told to unkey. */
  public List<CompletionStage<Void>> stopCalls() {
    return Stream.concat(groups.stop().stream(), Stream.of(exchange.stop())).toList();
  }

  public List<CompletionStage<Void>> stopRadios() {
    return running.values().stream().map(RadioHost::stop).toList();
  }

  /** After the calls have stopped, and before the database does. */
  public CompletionStage<Void> stopDesk() {
    return desk.stop();
  }

  private static <T> T join(CompletionStage<T> step) {
    return step.toCompletableFuture().join();
  }
}
