package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Notice.Content;
import iwf.core.signalling.Notice.Forward;
import iwf.core.signalling.Notice.Forwarded;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/**
 * A phone that makes and takes private calls. It does nothing by itself. Any thread may call it.
 *
 * <pre>{@code
 * PlacedCall call = mcptt.privatePhone("alice").call(engine, CallTerms.USUAL);
 * call.answered().get();
 * call.talk(frames).get();
 * Reception reply = call.awaitHeard(Duration.ofSeconds(10));
 * call.hangUp();
 * }</pre>
 */
public final class PrivatePhone {
  private final Site site;
  private final PrivateSignalling signalling;
  private final McpttId id;
  private final Mailbox<OfferedCall> calls;
  private final Mailbox<Notice> notices;
  private final Mailbox<Refusal> refusals;

  PrivatePhone(Site site, PrivateSignalling signalling, McpttId id) {
    this.site = site;
    this.signalling = signalling;
    this.id = id;
    this.calls = new Mailbox<>(id.user() + ", waiting for a call,");
    this.notices = new Mailbox<>(id.user() + ", waiting for a notice,");
    this.refusals = new Mailbox<>(id.user() + ", waiting for a refusal,");
  }

  public McpttId id() {
    return id;
  }

  public PlacedCall call(McpttId radio, CallTerms terms) {
    return place(radio, terms, Origin.USER, Trail.NONE);
  }

  /** Places the call that a forwarding asks for. */
  public PlacedCall follow(Forward forward, CallTerms terms) {
    return place(forward.target().id(), terms, Origin.FORWARDED, forward.trail());
  }

  private PlacedCall place(McpttId radio, CallTerms terms, Origin origin, Trail trail) {
    return new PlacedCall(
        site, signalling, new PrivateSignalling.Request(id, radio, terms, origin, trail, null));
  }

  /** Takes the oldest call, waiting for one if need be. */
  public OfferedCall awaitCall(Duration timeout) throws InterruptedException, TimeoutException {
    return calls.take(timeout);
  }

  /** Sends a notice through the gateway. If that fails, {@link #awaitRefusal} says why. */
  public void send(McpttId recipient, Content content) {
    site.execute(
        () -> {
          site.report(
              Kind.REQUESTED, id.user() + " tells " + recipient.user() + ": " + describe(content));
          signalling.send(new Notice(id, recipient, content), refusals::put);
        });
  }

  /** Takes the oldest notice, waiting for one if need be. */
  public Notice awaitNotice(Duration timeout) throws InterruptedException, TimeoutException {
    return notices.take(timeout);
  }

  /** Takes the oldest refusal of a notice, waiting for one if need be. */
  public Refusal awaitRefusal(Duration timeout) throws InterruptedException, TimeoutException {
    return refusals.take(timeout);
  }

  DialogEvents called(PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {
    OfferedCall call = new OfferedCall(site, this, invitation, offer, dialog);
    calls.put(call);
    return call.leg();
  }

  void received(Notice notice) {
    site.execute(
        () -> {
          site.report(
              Kind.REQUESTED,
              notice.sender().user() + " tells " + id.user() + ": " + describe(notice.content()));
          notices.put(notice);
        });
  }

  private static String describe(Content content) {
    if (content instanceof Forward forward) {
      return "call " + forward.target().id().user() + " instead (" + forward.reason() + ")";
    }
    if (content instanceof Forwarded outcome) {
      return "the forwarded call " + (outcome.success() ? "was answered" : "failed");
    }
    return content.toString();
  }
}
