package iwf.core.sim;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.TrackInfo;
import iwf.core.group.Group;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Report;
import iwf.core.signalling.Switchboard;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Group calls, affiliation, emergencies in calls, and what operators do to groups. */
final class GroupTraffic extends Traffic {
  GroupTraffic(Simulation simulation) {
    super(simulation);
  }

  @Override
  List<Deed> deeds() {
    return List.of(
        new Deed(100, this::radioTalks),
        new Deed(100, () -> withAny(legs(), Leg::talk)),
        new Deed(30, this::mcpttCalls),
        new Deed(8, () -> withAny(legs(), this::reinvite)),
        new Deed(5, () -> withAny(legs(), Leg::leave)),
        new Deed(2, () -> withAny(legs(), Leg::moveMedia)),
        new Deed(2, () -> withAny(legs().filter(leg -> leg.role != Leg.Role.PHONE), this::report)),
        new Deed(8, this::radioDeclares),
        new Deed(8, this::phoneAffiliates),
        new Deed(4, this::radioAffiliates),
        new Deed(2, this::observe),
        new Deed(3, () -> operator("operator: cut off", Group::cutOff)),
        new Deed(1, () -> operator("operator: ended a call", Group::abort)),
        new Deed(
            5,
            () ->
                operator(
                    "operator: cancelled urgency",
                    group -> group.cancelUrgency(around.town().directory().operator()))),
        new Deed(3, this::reload));
  }

  private Stream<Leg> legs() {
    McpttId group = group();
    return mcptt.legs.stream()
        .filter(
            leg ->
                leg.isUp()
                    && leg.loop.group != null
                    && (leg.loop.group.equals(group) || !Town.GROUPS.contains(leg.loop.group)));
  }

  /** A group of the settings, or a temporary one. */
  private Host host() {
    Hosts hosts = gateway().hosts;
    return world.chance(0.7) ? hosts.find(group()).orElseThrow() : world.any(hosts.all());
  }

  private void radioTalks() {
    Airway airway = talkgroupOf(group());
    if (!airway.isBusy() || world.chance(0.2)) {
      around.radios().talk(airway, unitOn(airway.site));
    }
  }

  private void radioDeclares() {
    Airway airway = talkgroupOf(group());
    int unit = unitOn(airway.site);
    Urgency urgency = Habits.urgency(world, 0.5);
    airway.report(tap -> tap.declared(unit, urgency));
  }

  private void radioAffiliates() {
    Airway airway = talkgroupOf(group());
    int unit = unitOn(airway.site);
    boolean present = world.chance(0.7);
    if (airway.site.has(Feature.AFFILIATION)) {
      airway.taps.stream()
          .filter(Tap::isOwners)
          .forEach(tap -> tap.loop.post(() -> tap.core.affiliated(unit, present)));
    }
  }

  /** A phone calls a group of ours, or the server invites us, or one of its functions calls. */
  private void mcpttCalls() {
    Host host = host();
    McpttId id = host.loop.group;
    McpttId regroup = gateway().hosts.regroupOf(id);
    McpttId called = regroup != null && !regroup.domain().equals(Town.DOMAIN) ? regroup : id;
    McpttId caller = world.any(Town.PHONES);
    Leg.Role role = Leg.Role.PHONE;
    McpttId invitee = null;
    Constituent through = null;
    if (id.domain().equals(Town.SERVER)) {
      role = Leg.Role.SERVER;
      invitee = Town.GATEWAY;
    } else if (!called.equals(id) && world.chance(0.5)) {
      role = Leg.Role.UPLINK;
      invitee = id;
      through = new Constituent(id, Constituent.Leg.FUNCTION);
    } else if (Town.REGROUPS.contains(id) && world.chance(0.3)) {
      role = Leg.Role.FUNCTION;
      through = new Constituent(world.any(Town.GROUPS.subList(2, 4)), Constituent.Leg.FUNCTION);
    }
    invite(
        host,
        role,
        new Invitation(
            called,
            caller,
            invitee,
            world.chance(0.3) ? "client-" + world.between(1, 2) : null,
            null,
            world.chance(0.03),
            null,
            Habits.declaration(world, 0.08),
            through));
  }

  private void invite(Host host, Leg.Role role, Invitation invitation) {
    Requests requests = gateway().requests;
    mcptt.request(
        () ->
            host.post(
                group -> {
                  Leg leg =
                      new Leg(
                          mcptt,
                          host.loop,
                          role,
                          role == Leg.Role.PHONE ? invitation.caller() : invitation.group());
                  world.note(leg, "calls", invitation);
                  leg.call(requests, (offer, dialog) -> group.invited(invitation, offer, dialog));
                  around.emergencies().told(leg, invitation.indicators());
                }));
  }

  private void report(Leg leg) {
    Report.Talking talker =
        leg.role == Leg.Role.FUNCTION
            ? new Report.Talking(world.any(Town.PHONES), 1, 1, TrackInfo.push(null, true, 0))
            : null;
    Report report =
        new Report(Indicators.stating(Habits.urgency(world, 0.3), true), List.of(), talker);
    leg.provisionally(core -> core.reported(report));
  }

  private void phoneAffiliates() {
    Host host = gateway().hosts.find(world.any(Town.GROUPS.subList(0, 2))).orElseThrow();
    Requests requests = gateway().requests;
    McpttId user = world.any(Town.PHONES);
    Set<String> clients = world.chance(0.7) ? Set.of("client-1") : Set.of();
    mcptt.request(
        () ->
            host.post(
                group -> {
                  Member member = host.context.profile().members().get(user);
                  if (clients.isEmpty() && member != null && !member.alwaysAffiliated()) {
                    mcptt.legs.stream()
                        .filter(leg -> leg.loop == host.loop && leg.user.equals(user))
                        .forEach(leg -> leg.dismissed = true);
                  }
                  group
                      .control()
                      .orElseThrow()
                      .affiliations()
                      .publish(user, clients, null, requests.reply("affiliation"));
                }));
  }

  private void observe() {
    Host host = host();
    Requests requests = gateway().requests;
    Switchboard.Observer observer =
        new Switchboard.Observer() {
          @Override
          public void participants(List<McpttId> users) {}

          @Override
          public void callEnded() {
            world.count("subscription: ended with its call");
          }
        };
    host.post(
        group ->
            group
                .control()
                .ifPresent(
                    control ->
                        control.observe(
                            null, Town.DISPATCH, observer, requests.reply("subscription"))));
  }

  private void operator(String what, Consumer<Group> action) {
    Host host = host();
    world.count(what);
    host.post(
        group -> {
          world.note(host.loop, what);
          action.accept(group);
        });
  }

  private void reload() {
    GroupProfile revised = around.town().revise(group());
    world.count("operator: reloaded");
    world.note("operator", "reloads", revised);
    gateway().reload(revised);
  }
}
