package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.schemas.McpttInfo;
import iwf.security.MediaPolicy;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a leg does whichever side called: it passes the call's events on, and ends once. */
abstract sealed class Leg implements Dialog, InviteSession.Listener, Call.Owner
    permits IncomingLeg, OutgoingLeg {
  final Endpoint endpoint;
  final Legs legs;
  final Peer peer;
  final Wording wording;
  DialogEvents events = DialogEvents.IGNORED;

  /** Null until the leg is answered. */
  @Nullable Call call;

  /** The key of speech, once it is known; null if speech is not protected. */
  MediaPolicy.@Nullable Speech speechKey;

  private final Verification verification;
  private final Changes changes;
  private Map<String, McpttId> controlled = Map.of();
  private boolean over;

  /** The mcptt-info is that by which our requests name the call. */
  Leg(Endpoint endpoint, Legs legs, Peer peer, McpttInfo naming) {
    this.verification = new Verification(endpoint.loop, peer, this::forgotten);
    this.endpoint = endpoint;
    this.legs = legs;
    this.peer = peer;
    this.wording = new Wording(naming, peer);
    this.changes = new Changes(endpoint, this);
  }

  /** Ends the SIP side in whatever state it is, and stops the timers. */
  abstract void release();

  final SessionTimer newTimer(boolean participating) {
    return new SessionTimer(
        endpoint.loop, peer.settings().sessionExpires(), participating, this::refresh, this::abort);
  }

  private void refresh() {
    if (call != null) {
      call.refresh();
    }
  }

  /** Our Contact as the controlling function, by which members can rejoin. */
  final String focusContact(@Nullable String session, McpttId group, Hop local) {
    if (session != null) {
      controlled = Map.of(session, group);
      legs.remember(session, group);
    }
    return legs.focusContact(session, peer, local);
  }

  /** The group, if this leg is in that session of ours. */
  final Optional<McpttId> groupOf(String session) {
    return Optional.ofNullable(controlled.get(session));
  }

  final boolean isOver() {
    return over;
  }

  /** True the first time. */
  final boolean finish() {
    if (over) {
      return false;
    }
    over = true;
    verification.stop();
    changes.stop();
    legs.remove(this);
    release();
    return true;
  }

  @Override
  public final boolean isServedByPeer() {
    return peer.settings().gatewayUe() != null;
  }

  @Override
  public final void hangUp() {
    endpoint.loop.execute(this::finish);
  }

  @Override
  public final void verify() {
    endpoint.loop.execute(
        () -> {
          if (!over && call != null) {
            verification.start(call);
          }
        });
  }

  @Override
  public final void change(Change change) {
    endpoint.loop.execute(
        () -> {
          if (!over) {
            changes.add(change);
          }
        });
  }

  @Override
  public final void freed() {
    changes.proceed();
  }

  final void forgotten() {
    if (finish()) {
      events.forgotten();
    }
  }

  @Override
  public void abort() {
    if (finish()) {
      events.ended();
    }
  }

  @Override
  public final void ended() {
    abort();
  }

  @Override
  public final DialogEvents events() {
    return events;
  }

  @Override
  public final void request(ServerTransaction transaction) {
    if (call != null) {
      call.request(transaction);
    }
  }

  @Override
  public void acknowledged(SipRequest ack) {
    if (call != null) {
      call.acknowledged(ack);
      changes.peerHasHadItsTurn();
    }
  }
}
