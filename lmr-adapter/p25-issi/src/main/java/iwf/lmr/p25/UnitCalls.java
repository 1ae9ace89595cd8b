package iwf.lmr.p25;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.PttLink.Role;
import iwf.lmr.p25.Signalling.UnitInvitation;
import iwf.lmr.p25.wire.Rejection;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The unit-to-unit calls of the units that we serve. Each has an RTP port, which bounds them. */
final class UnitCalls implements PrivateCalls {
  private static final Logger log = LoggerFactory.getLogger(UnitCalls.class);

  private final Home home;
  private final Units units;
  private final Listener listener;
  private final Set<UnitCall> calls = new LinkedHashSet<>();

  UnitCalls(Home home, Units units, Listener listener) {
    this.home = home;
    this.units = units;
    this.listener = listener;
  }

  @Override
  public void standFor(int unit) {
    var unused = units.serve(unit);
  }

  @Override
  public PrivateCall call(int caller, int callee, CallTerms terms, PrivateCall.Events events) {
    if (!home.isUp()) {
      home.host().dropped("link-down");
      return refuse(events, PrivateCall.Refusal.UNREACHABLE);
    }
    UnitRegistration registration = units.serve(caller);
    if (registration == null) {
      return refuse(events, PrivateCall.Refusal.FAILED);
    }
    UnitCall call = open(caller, callee, Role.CALLER);
    if (call == null) {
      home.host().dropped("no-port");
      return refuse(events, PrivateCall.Refusal.FAILED);
    }
    call.place(registration, terms, events);
    return call;
  }

  void invited(UnitInvitation invitation) {
    if (!units.serves(invitation.callee())) {
      invitation.refuse(Rejection.CALLEE_NOT_HERE);
      return;
    }
    UnitCall call = open(invitation.caller(), invitation.callee(), Role.CALLEE);
    if (call == null) {
      invitation.refuse(Rejection.NO_PORT);
    } else {
      call.offer(invitation, listener);
    }
  }

  /** The home cannot be reached, or we are stopping. */
  void linkLost() {
    List.copyOf(calls).forEach(UnitCall::linkLost);
  }

  private @Nullable UnitCall open(int caller, int callee, Role role) {
    try {
      var call = new UnitCall(home, caller, callee, role, calls::remove);
      calls.add(call);
      return call;
    } catch (IOException e) {
      String system = home.host().systemName();
      log.warn(
          "{}: no RTP port for unit {} to call {}: {}", system, caller, callee, e.getMessage());
      return null;
    }
  }

  private static PrivateCall refuse(PrivateCall.Events events, PrivateCall.Refusal why) {
    events.refused(why);
    return new NeverPlaced();
  }

  /** Every command comes too late for it. */
  private static final class NeverPlaced implements PrivateCall, Transmission {
    @Override
    public Transmission transmit(Talker talker, Transmission.Events events) {
      return this;
    }

    @Override
    public void send(VoiceFrame frame) {}

    @Override
    public void end() {}

    @Override
    public void hangUp() {}
  }
}
