package iwf.server.calls;

import io.netty.channel.EventLoopGroup;
import iwf.config.Settings;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.group.Group;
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
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
  public record Plan(
      Settings settings, Share share, List<Patch> patches, Set<String> outOfService) {
    @Nullable String objectionTo(String system) {
      if (!share.has(system)) {
        return "this node does not own it";
      }
      return outOfService.contains(system) ? "it is out of service" : null;
    }
  }

  private final Edges edges;
  private final McpttSignalling sip;
  private final HostedGroups groups;
  private final HostedDesk desk;
  private final HostedExchange exchange;
  private final HostedRegroups regroups;
  private final Map<String, RadioHost> running = new ConcurrentHashMap<>();
  private final BooleanSupplier leased;
  private Settings settings;
  private volatile Share share;
  private volatile boolean draining;

  /** It reads the database, and so blocks. */
  public Switchroom(
      Edges edges,
      McpttSignalling sip,
      Database state,
      EventLoopGroup loops,
      BooleanSupplier leased)
      throws IOException {
    this.leased = leased;
    this.share = new Share(new Cells(edges.settings()), Set.of());
    this.edges = edges;
    this.sip = sip;
    this.settings = edges.settings();
    this.groups = new HostedGroups(edges, loops);
    this.desk = new HostedDesk(edges, groups, sip.alerts(), state, loops.next());
    groups.reportTo(desk);
    this.exchange = new HostedExchange(edges, sip, desk, state, this::refusesCalls, loops.next());
    this.regroups = new HostedRegroups(edges, desk, sip.regroups(), state, () -> share.cells());
    sip.serve(new HostedRemoteControl(edges, desk, sip.remoteRequests()), regroups);
  }

  /** What was stored is back in force before anything can add to it. */
  public void start(Plan plan) throws IOException {
    List<RadioHost> fresh = addSystems(plan);
    wire(plan);
    restore(plan.share());
    for (RadioHost host : fresh) {
      host.start();
    }
    groups.start();
    List<String> servers = settings.servers().stream().map(Settings.Server::name).toList();
    sip.serveAlerts(desk);
    sip.start(
        new LoopSwitchboard(groups, exchange, desk, servers, this::refusesCalls, edges.meters()),
        exchange);
    regroups.start();
  }

  /**
   * Changes only what differs. The share may grow, but never shrinks: a node that must give a cell
   * up starts afresh.
   *
   * @return why each system that could not start could not. It is tried again and again
   */
  public List<String> arrange(Plan plan) throws IOException {
    Settings next = plan.settings();
    Directory before = edges.settings().directory().copy();
    Directory now = next.directory();
    Share gained = plan.share().beyond(share.held());
    for (String system : systemsToStop(before, next)) {
      RadioHost host = Objects.requireNonNull(running.remove(system));
      join(host.suspend("its settings have changed"));
      join(host.stop());
      edges.meters().forget(system);
    }
    settings = next;
    List<RadioHost> kept = List.copyOf(running.values());
    List<RadioHost> fresh = addSystems(plan);
    edges.settings().directory().revise(now);
    edges.groupKeys().revise(next.gmks());
    join(exchange.revise(now));
    wire(plan);
    join(desk.revise(now));
    if (!gained.held().isEmpty()) {
      restore(gained);
      regroups.start();
    }
    for (RadioHost host : kept) {
      exchange.standForNew(host.systemName(), before, now);
      join(host.suspend(plan.objectionTo(host.systemName())));
    }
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

  private void restore(Share gained) throws IOException {
    desk.savedAffiliations()
        .forEach(
            (seat, clients) -> {
              if (gained.has(seat.group())) {
                groups.control(
                    seat.group(), control -> control.affiliations().restore(seat.user(), clients));
              }
            });
    desk.restore(gained, regroups.restore(gained));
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
        RadioHost host = new RadioHost(radio, edges.ports(), leased, edges.meters());
        edges.radioSide().add(host);
        join(host.suspend(plan.objectionTo(name)));
        running.put(name, host);
        fresh.add(host);
      }
    }
    return fresh;
  }

  private void wire(Plan plan) {
    share = plan.share();
    List<GroupProfile> profiles =
        plan.settings().directory().groups().stream()
            .filter(group -> share.hasGroup(group.id()))
            .toList();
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

  /** In a cluster, a node that drains serves its groups to the last, since no other can. */
  private boolean refusesCalls() {
    return draining && edges.settings().cluster() == null;
  }

  public Set<McpttId> temporaryGroups() {
    return groups.temporaries();
  }

  public Set<McpttId> groupsInCall() {
    return edges.monitors().groupsInCall();
  }

  /**
   * Whether nobody talks, nothing is still being played, and there is no private call. It blocks.
   */
  public boolean isQuiet() {
    return join(exchange.isIdle())
        && groupsInCall().stream()
            .flatMap(id -> groups.find(id).stream())
            .noneMatch(
                hosted ->
                    join(
                        hosted.ask(
                            group ->
                                group.radios().speaking().isPresent()
                                    || group.radios().haveWordsLeft())));
  }

  /** Sets up again the calls of those of these groups that are here. */
  public void resume(Set<McpttId> some) {
    some.forEach(id -> groups.find(id).ifPresent(hosted -> hosted.post(Group::resume)));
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
