package iwf.core.remote;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.directory.RadioSystem;
import iwf.core.remote.RemoteRequest.Kind;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.RadioControl;
import iwf.lmr.api.Talker;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Carries remote requests out on our radios, and passes on those that are for other users. */
public final class RemoteControl implements RemoteSwitchboard {
  /** Requests that were passed on and await their response. The oldest makes room. */
  static final int MAX_PASSED_ON = 1_000;

  private record Passed(Kind kind, McpttId asker, McpttId asked) {}

  private final RemoteContext context;
  private final Directory directory;
  private final Errands errands;
  private final Locator locator;
  private final AliasBindings bindings;
  private final List<Passed> passedOn = new ArrayList<>();

  public RemoteControl(RemoteContext context) {
    this.context = context;
    this.directory = context.directory();
    this.errands = new Errands(context);
    this.locator = new Locator(context, errands);
    this.bindings = new AliasBindings(context, errands);
  }

  @Override
  public void requested(RemoteRequest request, Reply reply) {
    Refusal refusal = check(request);
    if (refusal != null) {
      reply.refuse(refusal);
    } else if (directory.isRadioSide(request.recipient())) {
      reply.accept();
      carryOut(request);
    } else {
      if (passedOn.size() == MAX_PASSED_ON) {
        context.drops().accept("response-never-came");
        passedOn.remove(0);
      }
      passedOn.add(new Passed(request.kind(), request.sender(), request.recipient()));
      reply.passOn(request.kind() == Kind.SELECT_GROUP && !isAffiliated(request));
    }
  }

  private @Nullable Refusal check(RemoteRequest request) {
    if (!directory.may(request.sender(), request.kind().permission)) {
      return request.kind().withoutPermission;
    }
    if (directory.group(request.target()).filter(GroupProfile::preconfigured).isPresent()) {
      return Refusal.GROUP_PRECONFIGURED;
    }
    if (!directory.isRadioSide(request.recipient())) {
      return request.kind() == Kind.CALL_USER ? null : checkAsControlling(request);
    }
    if (directory.radiosOf(request.recipient()).isEmpty()) {
      return Refusal.UNKNOWN_USER;
    }
    return errands.haveRoomFor(1) ? null : Refusal.NO_RESOURCES;
  }

  /** TS 24.379 10.1.4.4 and 10.1.5.4. A member may be told to affiliate and select, not to call. */
  private @Nullable Refusal checkAsControlling(RemoteRequest request) {
    GroupProfile group = directory.group(request.target()).orElse(null);
    if (group == null || !directory.isOurs(group.id())) {
      return Refusal.UNKNOWN_GROUP;
    }
    boolean mayAffiliate =
        request.kind() == Kind.SELECT_GROUP && group.members().containsKey(request.recipient());
    return mayAffiliate || isAffiliated(request) ? null : Refusal.NOT_AFFILIATED;
  }

  private boolean isAffiliated(RemoteRequest request) {
    return context.whereabouts().isAffiliated(request.target(), request.recipient());
  }

  private void carryOut(RemoteRequest request) {
    errands.run(
        context.radiosWith(request.kind().feature, request.recipient()),
        (control, radio, outcome) -> ask(request, control, radio, outcome),
        success -> {
          String what = request.kind().name().toLowerCase(Locale.ROOT).replace('_', '-');
          context.journal().asked(what, request.sender(), request.recipient(), success);
          context
              .signalling()
              .respond(request, success, why -> context.drops().accept("response-undelivered"));
        });
  }

  private void ask(RemoteRequest request, RadioControl control, Radio radio, Outcome outcome) {
    Optional<Integer> target =
        request.kind() == Kind.CALL_USER
            ? context.unitOf(request.target(), radio.system()).map(Radio::unit)
            : context.talkgroupOf(request.target(), radio.system());
    if (target.isEmpty()) {
      outcome.failed();
      return;
    }
    switch (request.kind()) {
      case SELECT_GROUP -> control.select(radio.unit(), target.get(), outcome);
      case CALL_GROUP -> control.callGroup(radio.unit(), target.get(), request.tellUser(), outcome);
      case CALL_USER -> control.callUnit(radio.unit(), target.get(), request.tellUser(), outcome);
    }
  }

  @Override
  public void responded(Kind kind, McpttId sender, McpttId recipient, Reply reply) {
    if (passedOn.remove(new Passed(kind, recipient, sender))) {
      reply.passOn(false);
    } else {
      reply.refuse(Refusal.NEVER_ASKED);
    }
  }

  @Override
  public void bind(AliasBinding binding, Switchboard.Reply reply) {
    bindings.change(binding, reply);
  }

  @Override
  public void locate(
      McpttId sender, List<McpttId> users, String requestId, Switchboard.Reply reply) {
    locator.locate(sender, users, requestId, reply);
  }

  @Override
  public void configure(
      McpttId sender, List<McpttId> users, Reporting reporting, Switchboard.Reply reply) {
    locator.configure(sender, users, reporting, reply);
  }

  /** Only a radio's own system says where the radio is. */
  @Override
  public void reported(McpttId user, Location location, Switchboard.Reply reply) {
    if (directory.isRadioSide(user)) {
      reply.refuse(Refusal.NOT_AUTHORISED);
    } else {
      context.whereabouts().located(user, location);
      reply.accept();
    }
  }

  /** A radio's report, asked for or not. A unit id that stands for a phone is no radio. */
  public void located(String system, int unit, Location location) {
    RadioSystem from = directory.system(system);
    McpttId user =
        unit > 0 && unit <= from.abilities().maxUnit()
            ? directory.identityOf(from, Talker.of(unit))
            : null;
    if (user == null || !directory.isRadioSide(user)) {
      context.drops().accept("location-of-no-radio");
    } else {
      locator.located(user, location);
    }
  }
}
