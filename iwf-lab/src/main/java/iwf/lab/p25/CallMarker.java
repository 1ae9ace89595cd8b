package iwf.lab.p25;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import iwf.lab.site.Event;
import iwf.lab.site.Site;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Priority;
import iwf.lmr.p25.wire.Rejection;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/** The emergency marker of a simulated call, and the re-INVITEs that change it. */
final class CallMarker {
  static final int LEVEL = 4;

  private final Site site;
  private final String call;
  private boolean set;

  CallMarker(Site site, String call) {
    this.site = site;
    this.call = call;
  }

  synchronized boolean isSet() {
    return set;
  }

  synchronized void set(boolean emergency) {
    if (set != emergency) {
      set = emergency;
      site.report(Event.Kind.CALL_SET_UP, call + (set ? " is" : " is no longer") + " an emergency");
      notifyAll();
    }
  }

  synchronized void await(boolean emergency, Duration timeout)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (set != emergency) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException(call + (set ? " is still" : " is not") + " an emergency");
      }
      NANOSECONDS.timedWait(this, left);
    }
  }

  /** Takes the gateway's request in the call. */
  void requested(
      ServerTransaction request, InviteSession session, Party ours, Floor floor, boolean allowed) {
    boolean emergency = Priority.isEmergency(request.request(), isSet());
    if (!request.request().method().equals("INVITE") || (emergency && !allowed)) {
      request.refuse(Rejection.UNSUPPORTED.response(request, P25System.NAME), "lab");
    } else {
      session.accept(
          request.response(200).add("Contact", contact(ours)).body(floor.media().toBody()));
      set(emergency);
    }
  }

  /** Tells the gateway, and runs {@code then} once it has answered. */
  void change(boolean emergency, InviteSession session, Party ours, Floor floor, Runnable then) {
    if (emergency == isSet()) {
      then.run();
    } else if (session.isInviting()) {
      var unused =
          site.schedule(
              Duration.ofMillis(20), () -> changeIfOpen(emergency, session, ours, floor, then));
    } else {
      SipRequest invite =
          Priority.add(session.request("INVITE"), LEVEL, emergency)
              .add("Contact", contact(ours))
              .body(floor.media().toBody());
      session.send(
          invite,
          new ResponseHandler() {
            @Override
            public void response(SipResponse response, Hop source) {
              if (response.isSuccess()) {
                set(emergency);
              }
              then.run();
            }

            @Override
            public void failed(Failure failure) {
              then.run();
            }
          });
    }
  }

  private void changeIfOpen(
      boolean emergency, InviteSession session, Party ours, Floor floor, Runnable then) {
    if (floor.isConnected()) {
      change(emergency, session, ours, floor, then);
    } else {
      then.run();
    }
  }

  private static String contact(Party party) {
    return party.contact(P25System.NAME, P25System.NAME);
  }
}
