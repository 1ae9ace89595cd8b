package iwf.core.sim;

import iwf.core.alert.AlertJournal;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.Subject;
import iwf.core.capacity.Allowance;
import iwf.core.capacity.Capacity;
import iwf.core.desk.AlertDesk;
import iwf.core.desk.DeskContext;
import iwf.core.desk.Formations;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Desk;
import iwf.core.group.Group;
import iwf.core.journal.PrivateJournal;
import iwf.core.media.McpttPorts;
import iwf.core.privatecall.Exchange;
import iwf.core.privatecall.PrivateContext;
import iwf.core.regroup.RegroupContext;
import iwf.core.regroup.Regroups;
import iwf.core.remote.RemoteContext;
import iwf.core.remote.RemoteControl;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Location;
import iwf.lmr.api.RadioControl;
import iwf.lmr.api.Urgency;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One life of the gateway: the real core, wired as the server wires it. */
final class Gateway {
  private static final int RESERVED_PAIRS = 4;

  final Surroundings around;
  final Requests requests;
  final List<Loop> loops = new ArrayList<>();
  final Loop deskLoop;
  final Loop callLoop;
  final Hosts hosts;
  final AlertDesk desk;
  final Regroups regroups;
  final RemoteControl remote;
  final Exchange exchange;
  final Capacity capacity;

  private final World world;
  private final Directory deskDirectory;
  private final Directory callDirectory;
  private final Whereabouts whereabouts;
  private int openPorts;

  Gateway(Surroundings around) {
    this.around = around;
    world = around.world();
    requests = new Requests(world);
    capacity =
        new Capacity(
            around.town().limits,
            () -> around.town().portPairs - openPorts - RESERVED_PAIRS,
            shortage -> world.count("full: " + shortage));
    deskLoop = loop("desk", null);
    callLoop = loop("private", null);
    deskDirectory = around.town().directory().copy();
    callDirectory = deskDirectory.copy();
    hosts = new Hosts(this);
    whereabouts = new Whereabouts(deskDirectory, world::count);

    Mcptt mcptt = around.mcptt();
    Formations formations = new Formations(hosts, deskLoop::post);
    desk =
        new AlertDesk(
            new DeskContext(
                deskDirectory,
                around.town().adHocDomain,
                Set.of(),
                Map.of(),
                deskLoop.agenda,
                world.random.split(),
                whereabouts,
                formations,
                mcptt.alertSignallingOn(deskLoop, this::receipt),
                around.radios().alarmsOn(deskLoop),
                around.disk().alertsOn(deskLoop),
                Journals.of(AlertJournal.class, deskLoop, "alert")));
    regroups =
        new Regroups(
            new RegroupContext(
                deskDirectory,
                deskLoop.agenda,
                world.random.split(),
                whereabouts,
                formations,
                mcptt.regroupSignallingOn(deskLoop),
                around.disk().regroupsOn(deskLoop),
                group -> desk.conditionOf(group).urgency() == Urgency.EMERGENCY,
                formations::isKnown,
                Journals.of(RegroupContext.Journal.class, deskLoop, "regroups"),
                world::count));
    remote =
        new RemoteControl(
            new RemoteContext(
                deskDirectory,
                deskLoop.agenda,
                whereabouts,
                mcptt.remoteSignallingOn(deskLoop, requests),
                this::controlOf,
                Journals.of(RemoteContext.Journal.class, deskLoop, "remote"),
                world::count));
    exchange =
        new Exchange(
            new PrivateContext(
                around.town().privateRules,
                callDirectory,
                callLoop.agenda,
                world.random.split(),
                mcptt.privateSignallingOn(
                    callLoop, requests, notice -> notice("forwarding notice", notice)),
                portsOn(callLoop),
                around.radios().lenderOn(callLoop),
                around.disk().rulesOn(callLoop),
                deskFromAfar(),
                Journals.of(PrivateJournal.class, callLoop, "private"),
                new Allowance(capacity, callLoop::post)));

    deskLoop.run(regroups::restore);
    deskLoop.run(() -> desk.start(around.disk().saved()));
    hosts.all().forEach(host -> host.post(Group::start));
    deskLoop.post(regroups::start);
    around.radios().sites.values().forEach(this::linkChanged);
    if (!around.weather().partitioned) {
      serverChanged(true);
    }
  }

  Loop loop(String name, McpttId group) {
    Loop loop = new Loop(world, name, group);
    loops.add(loop);
    return loop;
  }

  McpttPorts portsOn(Loop loop) {
    return peer -> {
      if (openPorts == around.town().portPairs
          || (world.chance(0.2) && around.weather().mishap("fault: no media ports"))) {
        return null;
      }
      openPorts++;
      return new Port(loop, peer, () -> openPorts--);
    };
  }

  /** The desk, as another loop reaches it. */
  Desk deskFromAfar() {
    return new Desk() {
      @Override
      public void affiliation(McpttId group, McpttId user, boolean affiliated) {
        deskLoop.post(() -> desk.affiliation(group, user, affiliated));
      }

      @Override
      public void heard(McpttId group, McpttId user) {
        deskLoop.post(() -> desk.heard(group, user));
      }

      @Override
      public void raise(McpttId target, McpttId user, String system, Location location) {
        deskLoop.post(
            () -> {
              around.emergencies().raisedInCall(new Subject(target, user), system, deskLoop);
              desk.raise(target, user, system, location);
            });
      }

      @Override
      public void cancel(McpttId target, McpttId user, McpttId by) {
        deskLoop.post(
            () -> {
              around.emergencies().cancelling(user);
              desk.cancel(target, user, by);
            });
      }

      @Override
      public void conditionChanged(
          McpttId group, Condition now, McpttId by, Indicators news, List<McpttId> recipients) {
        deskLoop.post(() -> desk.conditionChanged(group, now, by, news, recipients));
      }

      @Override
      public void requestCancel(McpttId group, McpttId by, Urgency urgency) {
        deskLoop.post(() -> desk.requestCancel(group, by, urgency));
      }

      @Override
      public void regroupMissing(McpttId temporary) {
        deskLoop.post(() -> regroups.missing(temporary));
      }
    };
  }

  void notice(String what, Notice notice) {
    Runnable accepted =
        () -> {
          if (notice.content() instanceof Notice.Transfer) {
            requests.promise(List.of("transfer", notice.sender(), notice.recipient()));
          }
        };
    callLoop.post(() -> exchange.received(notice, requests.reply(what, accepted)));
  }

  void linkChanged(Site site) {
    boolean up = site.isUp();
    deskLoop.post(() -> desk.linkChanged(site.name(), up));
    callLoop.post(() -> exchange.linkChanged(site.name(), up));
  }

  void serverChanged(boolean up) {
    hosts
        .all()
        .forEach(
            host ->
                host.post(
                    up
                        ? group -> group.serverUp(Town.SERVER)
                        : group -> group.serverDown(Town.SERVER)));
    callLoop.post(exchange::serverChanged);
    if (up) {
      deskLoop.post(() -> desk.serverUp(Town.SERVER));
    }
  }

  void reload(GroupProfile revised) {
    Directory now = around.town().directory();
    hosts.reload(revised);
    callLoop.post(() -> callDirectory.revise(now));
    deskLoop.post(
        () -> {
          deskDirectory.revise(now);
          whereabouts.revise();
        });
  }

  void stop() {
    hosts.stop();
    callLoop.post(exchange::stop);
  }

  void kill() {
    loops.forEach(Loop::kill);
    around.mcptt().legs.clear();
    around.radios().forgetGateway();
    around.emergencies().restarted();
  }

  private void receipt(AlertMessage receipt) {
    deskLoop.post(() -> desk.received(receipt, requests.reply("receipt")));
  }

  private RadioControl controlOf(String system) {
    return around
        .radios()
        .controlOn(deskLoop, (unit, location) -> remote.located(system, unit, location));
  }
}
