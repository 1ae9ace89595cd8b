package iwf.core.privatecall;

import iwf.core.directory.Member;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One INVITE to an MCPTT user, until its outcome. Its dialog's events then go to its party. */
final class PhoneAttempt implements PrivateSignalling.Events {
  /** After any outcome but an answer, the owner cancels the attempt. */
  interface Owner {
    void ringing();

    void answered(PhoneAttempt attempt, PhoneParty party);

    void wantsOtherTerms(PhoneAttempt attempt, Set<Axis> axes);

    void refused(PhoneAttempt attempt, Refusal refusal);
  }

  private final PrivateSignalling.Request request;
  private final McpttPort port;
  private final Owner owner;
  private final Dialog dialog;
  private DialogEvents party = IGNORED;
  private boolean waiting = true;

  private PhoneAttempt(
      PrivateContext context, PrivateSignalling.Request request, McpttPort port, Owner owner) {
    this.request = request;
    this.port = port;
    this.owner = owner;
    int priority = context.directory().priorityOf(request.callee()).orElse(Member.DEFAULT_PRIORITY);
    FloorOptions options =
        FloorOptions.offer(
            true, priority, request.terms().callerTalksFirst(), false, context.random());
    this.dialog = context.signalling().call(request, port.describe(options), this);
    context
        .journal()
        .traceOf(request.caller(), request.callee())
        .calling(dialog, request.caller(), request.callee());
  }

  /** Empty if no media ports are left. */
  static Optional<PhoneAttempt> place(
      PrivateContext context, PrivateSignalling.Request request, Owner owner) {
    return Optional.ofNullable(context.openPort(request.callee(), request.terms().urgency()))
        .map(port -> new PhoneAttempt(context, request, port, owner));
  }

  PrivateSignalling.Request request() {
    return request;
  }

  /** No outcome follows. */
  void cancel() {
    if (waiting) {
      waiting = false;
      port.close();
      dialog.hangUp();
    }
  }

  @Override
  public void ringing() {
    if (waiting) {
      owner.ringing();
    }
  }

  @Override
  public void accepted(RemoteMedia answer) {
    if (answer.floor() == null && !request.terms().isDuplex()) {
      // Refusing the floor control stream is one way to ask for a call without it.
      wantsOtherTerms(Set.of(Axis.FLOOR_CONTROL));
    } else if (waiting) {
      waiting = false;
      PhoneParty phone = PhoneParty.answering(request.callee(), port, dialog, answer);
      party = phone;
      owner.answered(this, phone);
    }
  }

  @Override
  public void wantsOtherTerms(Set<Axis> axes) {
    if (waiting) {
      owner.wantsOtherTerms(this, axes);
    }
  }

  @Override
  public void refused(Refusal refusal) {
    if (waiting) {
      owner.refused(this, refusal);
    }
  }

  @Override
  public void mediaChanged(RemoteMedia media) {
    party.mediaChanged(media);
  }

  @Override
  public void changeRequested(Change change, Change.Reply reply) {
    party.changeRequested(change, reply);
  }

  @Override
  public void changeAnswered(@Nullable Refusal refusal) {
    party.changeAnswered(refusal);
  }

  @Override
  public void ended() {
    refused(Refusal.OTHER);
    party.ended();
  }
}
