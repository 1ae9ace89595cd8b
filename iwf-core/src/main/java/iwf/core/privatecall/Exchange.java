package iwf.core.privatecall;

import iwf.core.capacity.Claim;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.directory.RadioSystem;
import iwf.core.forwarding.Forwarding;
import iwf.core.journal.CallEnd;
import iwf.core.media.RemoteMedia;
import iwf.core.radio.UnitCall;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All private calls. They share one loop, since each must know which radios the others hold. */
public final class Exchange implements PrivateSwitchboard {
  private final PrivateContext context;
  private final Services services;
  private final CallBacks callBacks;
  private final Notices notices;
  private boolean stopped;

  public Exchange(PrivateContext context) {
    this.context = context;
    this.services = Services.of(context);
    this.callBacks = new CallBacks(services);
    this.notices = new Notices(services, callBacks);
  }

  @Override
  public DialogEvents called(
      PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {
    List<McpttId> callees = invitation.callees();
    context
        .journal()
        .attempted(
            invitation.caller(), callees == null || callees.isEmpty() ? null : callees.get(0))
        .called(dialog, invitation.caller(), false);
    // TS 24.379 11.1.1.3.2 step 1.
    if (stopped
        || (services.lines().areFull() && invitation.indicators().declared() == Urgency.NORMAL)) {
      context.journal().notConnected(invitation.caller(), null, Refusal.NO_RESOURCES);
      dialog.refuse(Refusal.NO_RESOURCES);
      return DialogEvents.IGNORED;
    }
    PhoneCaller caller = new PhoneCaller(services, invitation, offer, dialog);
    caller.start();
    return caller;
  }

  @Override
  public void received(Notice notice, Reply reply) {
    if (stopped) {
      reply.refuse(Refusal.NO_RESOURCES);
    } else {
      notices.received(notice, reply);
    }
  }

  /** A radio dials a unit id. Empty if it is refused at once. */
  public Optional<UnitCall.Events> dialled(
      String systemName, int from, int to, CallTerms terms, UnitCall.Incoming call) {
    Directory directory = context.directory();
    RadioSystem system = directory.system(systemName);
    McpttId caller = directory.identityOf(system, Talker.of(from));
    McpttId callee = directory.identityOf(system, Talker.of(to));
    // A radio that dials has left any call that we thought it was in.
    services.lines().partyOf(caller).ifPresent(RadioParty::abort);

    context.journal().attempted(caller, callee).dialled(systemName);
    Radio dialling = new Radio(caller, system, from);
    Refusal refusal = check(caller, callee, terms.urgency());
    Urgency granted =
        directory.mayDeclare(caller, terms.urgency()) ? terms.urgency() : Urgency.NORMAL;
    Claim claim = context.allowance().forPrivateCall(granted, terms.isDuplex());
    if (refusal == null && !claim.take()) {
      refusal = Refusal.NO_RESOURCES;
    }
    if (refusal != null) {
      if (CallEmergency.raisesAlert(directory, dialling, terms.urgency())) {
        context.desk().raise(callee, caller, systemName, null);
      }
      context.journal().notConnected(caller, callee, refusal);
      call.refuse(RadioRefusals.toRadio(refusal));
      return Optional.empty();
    }
    RadioParty radio = services.lines().engage(dialling);
    radio.placed(call, terms);
    new Conversation(services, radio, callee, terms, claim).dial(callee);
    return Optional.of(radio);
  }

  private @Nullable Refusal check(McpttId caller, McpttId callee, Urgency urgency) {
    Directory directory = context.directory();
    boolean urgent = urgency != Urgency.NORMAL && directory.mayDeclare(caller, urgency);
    if (stopped || (services.lines().areFull() && !urgent)) {
      return Refusal.NO_RESOURCES;
    }
    if (!directory.isRadioSide(caller) || !directory.privateCallsOf(caller).allowed()) {
      return Refusal.NOT_AUTHORISED;
    }
    return directory.isRadioSide(callee) ? Refusal.CALLEE_NOT_FOUND : null;
  }

  public boolean isIdle() {
    return services.lines().all().isEmpty() && services.lines().phoneCalls().isEmpty();
  }

  public Forwarding forwarding() {
    return services.forwarding();
  }

  /** Ends the call of a user of ours. False if they have none. */
  public boolean endCallOf(McpttId user) {
    Optional<RadioParty> party = services.lines().partyOf(user);
    List<PhoneConversation> phones =
        services.lines().phoneCalls().stream().filter(call -> call.has(user)).toList();

    party.ifPresent(RadioParty::abort);
    phones.forEach(call -> call.end(CallEnd.ABORTED));
    return party.isPresent() || !phones.isEmpty();
  }

  public void linkChanged(String system, boolean up) {
    services.lines().linkChanged(system, up);
  }

  /** An MCPTT system has gone down, or come back. */
  public void serverChanged() {
    services.conversations().forEach(Conversation::verify);
    services.lines().phoneCalls().forEach(PhoneConversation::verify);
  }

  /** Ends every call, and leaves no radio keyed or ringing. */
  public void abort() {
    callBacks.cancelAll();
    List.copyOf(services.conversations()).forEach(Conversation::abort);
    List.copyOf(services.lines().phoneCalls()).forEach(call -> call.end(CallEnd.ABORTED));
    List.copyOf(services.ringingPhones()).forEach(Ringing::abort);
    services.lines().all().forEach(RadioParty::abort);
  }

  public void stop() {
    stopped = true;
    abort();
  }
}
