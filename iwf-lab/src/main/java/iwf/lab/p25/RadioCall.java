package iwf.lab.p25;

import static iwf.lab.p25.P25System.NAME;
import static java.util.Objects.requireNonNull;

import iwf.lab.p25.HomeRfss.Policy;
import iwf.lab.p25.Registrations.Binding;
import iwf.lab.radio.Heard;
import iwf.lab.radio.Radios;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall.Refusal;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Priority;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.SipStack;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A private call, as the simulated radio has it. Any thread may call it. Commands take effect in
 * the order given, and one that comes too late is ignored.
 */
public final class RadioCall {
  /** How the gateway left a call. */
  public enum Ending {
    /** Before the radio answered. */
    CANCELLED,
    HUNG_UP
  }

  private static final String ORIGIN = "<sip:TIA-P25-U2UOrig@" + NAME + ";lr>";
  private static final String DESTINATION = "<sip:TIA-P25-U2UDest@" + NAME + ";lr>";

  private final Site site;
  private final Party caller;
  private final Party callee;
  private final Party radio;
  private final CallTerms terms;
  private final Radios ear;
  private final CallMarker marker;
  private final Supplier<Policy> policy;
  private final CompletableFuture<Void> ringing;
  private final CompletableFuture<Outcome> outcome;
  private final CompletableFuture<Ending> ended;
  private @Nullable InviteSession session;
  private @Nullable Floor floor;

  /** The gateway's INVITE, until the radio has answered it. */
  private @Nullable ServerTransaction invite;

  private boolean connected;

  RadioCall(
      Site site, int caller, int callee, int radio, CallTerms terms, Supplier<Policy> policy) {
    this.site = site;
    this.caller = Party.unit(caller);
    this.callee = Party.unit(callee);
    this.radio = Party.unit(radio);
    this.terms = terms;
    this.policy = policy;
    this.ear = new Radios(site);
    this.marker = new CallMarker(site, "the private call of " + this.radio);
    marker.set(terms.urgency() == Urgency.EMERGENCY);
    this.ringing = site.promise();
    this.outcome = site.promise();
    this.ended = site.promise();
  }

  public int caller() {
    return caller.id();
  }

  public int callee() {
    return callee.id();
  }

  /** What the caller asked for. */
  public CallTerms terms() {
    return terms;
  }

  /** For a call that the radio dialled: complete once the gateway says that the callee rings. */
  public CompletableFuture<Void> ringing() {
    return ringing;
  }

  /** For a call that the radio dialled. It is cancelled if the radio hangs up first. */
  public CompletableFuture<Outcome> outcome() {
    return outcome;
  }

  /** Complete once the gateway has cancelled or hung up. */
  public CompletableFuture<Ending> ended() {
    return ended;
  }

  public void ring() {
    whileOffered(
        (offered, dialog) -> {
          site.report(Kind.REQUESTED, radio + " rings");
          offered.send(response(offered, 180));
        });
  }

  /** Answers on the caller's terms. */
  public void answer() {
    answer(terms);
  }

  public void answer(CallTerms agreed) {
    whileOffered(
        (offered, dialog) -> {
          invite = null;
          Sdp local = openFloor(Floor.CALLING_HOME_SSRC).media();
          dialog.accept(
              response(offered, 200)
                  .add("Record-Route", DESTINATION + "," + ORIGIN)
                  .body(Parameters.unitCall(local, agreed)));
          connect(HomeRfss.media(offered.request()).orElseThrow(), agreed);
        });
  }

  public void decline() {
    refuse("declines", offered -> Rejection.DECLINED.response(offered, NAME));
  }

  public void busy() {
    refuse("is busy", offered -> Rejection.BUSY.response(offered, NAME));
  }

  public void unknown() {
    refuse("is unknown", offered -> Rejection.UNKNOWN_CALLEE.response(offered, NAME));
  }

  /** The radio's user sends the call on to another unit. */
  public void forward(int unit) {
    String contact = "<" + Party.unit(unit).uri(NAME) + ">";
    refuse(
        "forwards the call to unit " + unit,
        offered -> offered.response(302).add("Contact", contact));
  }

  /**
   * The radio talks in real time.
   *
   * @return as {@link P25System#talk} does. It fails unless the call is connected.
   */
  public CompletableFuture<List<Long>> talk(List<VoiceFrame> frames) {
    Talk talk = Talk.of(HeaderWord.NO_GROUP, radio.id(), frames);
    CompletableFuture<List<Long>> done = site.promise();
    site.execute(
        () -> {
          if (connected && floor != null) {
            floor.talk(talk, done);
          } else {
            done.completeExceptionally(new IllegalStateException(this + " is not connected"));
          }
        });
    return done;
  }

  /** Takes the oldest finished transmission from the gateway in this call. Its talkgroup is 0. */
  public Heard awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    return ear.awaitHeard(timeout);
  }

  /** The radio makes the connected call an emergency call, or an ordinary one again. */
  public void setEmergency(boolean emergency) {
    site.execute(
        () -> {
          if (connected) {
            marker.change(
                emergency, requireNonNull(session), radio, requireNonNull(floor), () -> {});
          }
        });
  }

  /** Returns as soon as the call is an emergency call, or with false as soon as it is not. */
  public void awaitEmergency(boolean emergency, Duration timeout)
      throws InterruptedException, TimeoutException {
    marker.await(emergency, timeout);
  }

  /** Hangs up, or gives up before the answer. */
  public void hangUp() {
    site.execute(
        () -> {
          if (session != null) {
            site.report(Kind.CALL_CLEARED, radio + " hangs up");
            session.hangUp();
            close();
            outcome.cancel(false);
          }
        });
  }

  @Override
  public String toString() {
    return "the call from " + caller + " to " + callee;
  }

  /** Sends the radio's INVITE, as it looks once it has passed both homes. */
  void dial(SipStack stack, @Nullable Binding binding) {
    site.report(Kind.REQUESTED, caller + " dials " + callee + " (" + terms + ")");
    if (binding == null) {
      refused(Refusal.UNREACHABLE);
      return;
    }
    SipRequest request =
        SipRequest.of("INVITE", binding.contact(), caller.uri(NAME), callee.uri(NAME))
            .add("Contact", radio.contact(NAME, NAME))
            .add("Record-Route", DESTINATION + "," + ORIGIN)
            .body(Parameters.unitCall(openFloor(Floor.CALLED_HOME_SSRC).media(), terms));
    Priority.add(request, CallMarker.LEVEL, marker.isSet());
    session = InviteSession.call(stack, request, binding.hop(), next -> binding.hop(), new Leg());
  }

  /** Takes the gateway's INVITE. */
  void offer(ServerTransaction offered) {
    site.report(Kind.REQUESTED, caller + " calls " + callee + " (" + terms + ")");
    invite = offered;
    session = InviteSession.answer(offered, next -> offered.source(), new Leg());
  }

  private void whileOffered(BiConsumer<ServerTransaction, InviteSession> action) {
    site.execute(
        () -> {
          if (invite != null && session != null) {
            action.accept(invite, session);
          }
        });
  }

  private void refuse(String what, Function<ServerTransaction, SipResponse> refusal) {
    whileOffered(
        (offered, dialog) -> {
          site.report(Kind.DENIED, radio + " " + what);
          dialog.refuse(refusal.apply(offered), "lab");
          close();
        });
  }

  private SipResponse response(ServerTransaction offered, int status) {
    return offered.response(status).add("Contact", radio.contact(NAME, NAME));
  }

  private Floor openFloor(int ssrc) {
    floor = new Floor(site, ear, HeaderWord.NO_GROUP, ssrc, policy);
    return floor;
  }

  private void connect(Sdp gateway, CallTerms agreed) {
    connected = true;
    site.report(Kind.CALL_SET_UP, callee + " answers " + caller + " (" + agreed + ")");
    requireNonNull(floor).setDuplex(agreed.isDuplex());
    floor.connect(gateway.address());
  }

  private void refused(Refusal refusal) {
    String why = refusal.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    site.report(Kind.DENIED, this + " is refused: " + why);
    close();
    outcome.complete(new Outcome.Refused(refusal));
  }

  private void close() {
    connected = false;
    session = null;
    invite = null;
    if (floor != null) {
      floor.close();
    }
  }

  private final class Leg implements InviteSession.Listener {
    @Override
    public void provisional(SipResponse response) {
      if (response.status() == 180 && !ringing.isDone()) {
        site.report(Kind.REQUESTED, callee + " rings");
        ringing.complete(null);
      }
    }

    @Override
    public void request(ServerTransaction transaction) {
      marker.requested(
          transaction,
          requireNonNull(session),
          radio,
          requireNonNull(floor),
          policy.get().emergencies());
    }

    @Override
    public void accepted(SipResponse response) {
      CallTerms agreed = Parameters.of(response).terms(terms);
      connect(HomeRfss.media(response).orElseThrow(), agreed);
      outcome.complete(new Outcome.Answered(agreed));
    }

    @Override
    public void refused(SipResponse response) {
      RadioCall.this.refused(Rejection.meaning(response, ringing.isDone()));
    }

    @Override
    public void failed(Failure failure) {
      RadioCall.this.refused(Refusal.FAILED);
    }

    @Override
    public void ended() {
      Ending ending = connected ? Ending.HUNG_UP : Ending.CANCELLED;
      String what = connected ? "clears " : "cancels ";
      site.report(Kind.CALL_CLEARED, "the gateway " + what + RadioCall.this);
      close();
      ended.complete(ending);
    }
  }
}
