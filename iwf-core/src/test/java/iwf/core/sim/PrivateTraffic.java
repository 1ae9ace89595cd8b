package iwf.core.sim;

import iwf.core.directory.Addressee;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Trail;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.stream.Stream;

/** Private calls, with forwarding, transfer and call-back. */
final class PrivateTraffic extends Traffic {
  PrivateTraffic(Simulation simulation) {
    super(simulation);
  }

  @Override
  List<Deed> deeds() {
    return List.of(
        new Deed(12, () -> phoneCalls(world.any(Town.USERS.subList(4, 10)), null)),
        new Deed(10, this::radioDials),
        new Deed(15, () -> withAny(legs(), Leg::talk)),
        new Deed(
            15,
            () -> withAny(handsets(), radio -> around.radios().talk(radio.tap.airway, radio.unit))),
        new Deed(3, () -> withAny(legs(), this::reinvite)),
        new Deed(3, () -> withAny(handsets(), this::radioDeclares)),
        new Deed(3, () -> withAny(legs(), Leg::leave)),
        new Deed(3, () -> withAny(handsets(), Handset::leave)),
        new Deed(5, () -> withAny(legs(), this::transfer)),
        new Deed(2, () -> withAny(legs(), leg -> phoneCalls(leg.partner, leg))),
        new Deed(
            2,
            () ->
                send(
                    "call-back",
                    world.any(Town.PHONES),
                    world.any(Town.RADIOS),
                    new Notice.CallBack(world.chance(0.2)))),
        new Deed(3, this::setForwarding),
        new Deed(1, this::operatorEnds));
  }

  private Stream<Leg> legs() {
    return mcptt.legs.stream().filter(leg -> leg.isUp() && leg.loop.group == null);
  }

  private Stream<Handset> handsets() {
    return around.radios().handsets.stream().filter(Handset::isConnected);
  }

  /** With a leg to replace, it is an announced transfer. */
  private void phoneCalls(McpttId callee, Leg replaces) {
    McpttId caller = world.any(Town.PHONES);
    boolean fromFocus = !caller.equals(Town.CLIENT) && world.chance(0.7);
    boolean several = replaces == null && world.chance(0.15);
    boolean toAlias = replaces == null && world.chance(0.15);
    List<McpttId> callees =
        toAlias ? List.of(Town.ALIAS) : several ? world.some(Town.USERS) : List.of(callee);
    PrivateInvitation invitation =
        new PrivateInvitation(
            caller,
            fromFocus,
            callees,
            several,
            toAlias,
            null,
            null,
            world.chance(0.5) ? null : AnswerMode.AUTO,
            Habits.declaration(world, 0.15),
            replaces == null ? PrivateInvitation.Origin.USER : PrivateInvitation.Origin.TRANSFERRED,
            Trail.NONE,
            replaces);
    Leg.Role role =
        world.chance(0.15) ? Leg.Role.DUPLEX : fromFocus ? Leg.Role.SERVER : Leg.Role.PHONE;
    Gateway gateway = gateway();
    mcptt.request(
        () ->
            gateway.callLoop.post(
                () -> {
                  Leg leg = new Leg(mcptt, gateway.callLoop, role, caller);
                  leg.partner = callee;
                  world.note(leg, "calls", invitation);
                  leg.call(
                      gateway.requests,
                      (offer, dialog) -> gateway.exchange.called(invitation, offer, dialog));
                }));
  }

  private void radioDials() {
    int unit = world.between(1, Town.RADIOS.size());
    Site site = around.radios().sites.get(Town.systemOf(unit));
    CallTerms terms =
        CallTerms.USUAL
            .withDuplex(site.has(Feature.DUPLEX_CALLS) && world.chance(0.2))
            .withManualAnswer(world.chance(0.3))
            .withUrgency(Habits.urgency(world, 0.15));
    Gateway gateway = gateway();
    if (site.isUp() && site.system.abilities().hasPrivateCalls()) {
      gateway.callLoop.post(
          () ->
              new Handset(around.radios(), gateway.callLoop, site, Town.RADIOS.get(unit - 1), unit)
                  .dial(gateway.exchange, world.any(Town.PHONE_UNITS), terms, gateway.requests));
    }
  }

  private void radioDeclares(Handset radio) {
    Urgency urgency = Habits.urgency(world, 0.6);
    radio.tap.airway.report(tap -> tap.declared(radio.unit, urgency));
  }

  private void transfer(Leg leg) {
    send("transfer", leg.user, leg.partner, new Notice.Transfer(target(), null));
    if (world.chance(0.5)) {
      world.after(world.between(0, 2_000), leg::leave);
    }
  }

  private void setForwarding() {
    Notice.Content rule =
        new Notice.SetForwarding(world.chance(0.2), world.chance(0.3), world.chance(0.3), target());
    send("forwarding rule", world.any(Town.PHONES), world.any(Town.USERS.subList(4, 10)), rule);
  }

  private void operatorEnds() {
    Gateway gateway = gateway();
    gateway.callLoop.post(() -> gateway.exchange.endCallOf(world.any(Town.USERS)));
  }

  private Addressee target() {
    return world.chance(0.1)
        ? new Addressee(Town.ALIAS, true)
        : Addressee.user(world.any(Town.USERS));
  }

  private void send(String what, McpttId sender, McpttId recipient, Notice.Content content) {
    Notice notice = new Notice(sender, recipient, content);
    world.note(sender, "sends", notice);
    mcptt.request(() -> gateway().notice(what, notice));
  }
}
