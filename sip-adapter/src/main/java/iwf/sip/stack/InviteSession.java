package iwf.sip.stack;

import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.SipDialog.Router;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One call, from its INVITE to its BYE (RFC 3261 13 to 15). It acknowledges every 2xx, repeats ours
 * until the ACK, answers CANCEL and BYE, and refuses a re-INVITE that overlaps another. What the
 * messages say is its user's business.
 */
public final class InviteSession {
  /** Nothing follows {@link #refused}, {@link #failed}, {@link #ended} or {@link #hangUp}. */
  public interface Listener {
    /** A 1xx to our INVITE, 100 included. */
    default void provisional(SipResponse response) {}

    /** The 2xx to our INVITE. It has been acknowledged. */
    default void accepted(SipResponse response) {}

    /** Any other final response to our INVITE. */
    default void refused(SipResponse response) {}

    /** Our INVITE got no final response. */
    default void failed(Failure failure) {}

    /** The ACK of a 2xx of ours. It holds the answer, if that 2xx held an offer. */
    default void acknowledged(SipRequest ack) {}

    /**
     * A request in the call, other than ACK, CANCEL and BYE. Accept a re-INVITE through {@link
     * InviteSession#accept}; answer anything else on its transaction.
     */
    default void request(ServerTransaction transaction) {
      transaction.refuse(
          transaction.request().method().equals("INVITE") ? 488 : 501, "unsupported");
    }

    /** The peer cancelled or hung up, or never acknowledged our 2xx and was sent a BYE. */
    void ended();

    /** The last word on an ACK or BYE that the session is about to send. */
    default SipRequest sending(SipRequest request) {
      return request;
    }
  }

  private enum State {
    CALLING,
    OFFERED,
    CONFIRMED,
    /** Hung up, but the BYE must wait for the ACK (RFC 3261 15). */
    CLOSING,
    ENDED
  }

  /** How many forks of one INVITE are cleared. */
  private static final int MAX_FORKS = 8;

  private final SipStack stack;
  private final Listener listener;
  private final SipDialog dialog;
  private State state;

  /** Our INVITE or re-INVITE, until its final response. */
  private @Nullable ClientTransaction outgoing;

  /** The peer's latest INVITE or re-INVITE. */
  private @Nullable ServerTransaction incoming;

  private boolean awaitingFirstAck;

  private InviteSession(SipStack stack, SipRequest invite, Router router, Listener listener) {
    this.stack = stack;
    this.listener = listener;
    this.state = State.CALLING;
    this.dialog = SipDialog.calling(stack, invite, router, this::received);
  }

  private InviteSession(ServerTransaction invite, Router router, Listener listener) {
    this.stack = invite.stack;
    this.listener = listener;
    this.state = State.OFFERED;
    this.dialog = SipDialog.answering(invite, router, this::received);
  }

  /**
   * Sends an INVITE, which needs a Contact and should hold the offer.
   *
   * @param hop where the INVITE goes
   * @param router where the later requests go
   */
  public static InviteSession call(
      SipStack stack, SipRequest invite, Hop hop, Router router, Listener listener) {
    InviteSession session = new InviteSession(stack, invite, router, listener);
    session.outgoing = session.dialog.sendFirst(invite, hop, session.new Calling(invite, router));
    return session;
  }

  /** Takes on a new INVITE, to {@link #accept} or {@link #refuse} now or later. */
  public static InviteSession answer(ServerTransaction invite, Router router, Listener listener) {
    InviteSession session = new InviteSession(invite, router, listener);
    session.watch(invite);
    return session;
  }

  /** Sends the 2xx, with its Contact, to the INVITE or re-INVITE that awaits one, if any does. */
  public void accept(SipResponse ok) {
    if (incoming != null && !incoming.isAnswered()) {
      incoming.send(ok);
      if (state == State.OFFERED) {
        state = State.CONFIRMED;
        awaitingFirstAck = true;
      }
    }
  }

  /** Refuses the first INVITE, unless it is too late, as {@link ServerTransaction#refuse} does. */
  public void refuse(SipResponse refusal, String reason) {
    if (state == State.OFFERED && incoming != null) {
      incoming.refuse(refusal, reason);
      end();
    }
  }

  /** Ends the call in any state: by CANCEL, by 480, or by BYE. A 2xx that crosses is cleared. */
  public void hangUp() {
    switch (state) {
      case CALLING -> {
        if (outgoing != null) {
          outgoing.cancel();
        }
        end();
      }
      case OFFERED -> {
        if (incoming != null) {
          incoming.refuse(480, "hung_up");
        }
        end();
      }
      case CONFIRMED -> {
        if (awaitingFirstAck) {
          state = State.CLOSING;
        } else {
          bye();
        }
      }
      case CLOSING, ENDED -> {}
    }
  }

  /** Whether an INVITE is unfinished in either direction, so that another must wait. */
  public boolean isInviting() {
    return outgoing != null
        || (incoming != null && (!incoming.isAnswered() || incoming.awaitsAck()));
  }

  /** Whether these identify the call's dialog (RFC 3261 12). */
  public boolean isNamedBy(String callId, String localTag, String remoteTag) {
    return dialog.isNamedBy(callId, localTag, remoteTag);
  }

  /** The next request in an accepted call, to fill in and {@link #send}. */
  public SipRequest request(String method) {
    return dialog.request(method);
  }

  /** Sends a request in the call. The handler hears nothing once the call has ended. */
  public ClientTransaction send(SipRequest request, ResponseHandler handler) {
    ClientTransaction transaction = dialog.send(request, new InCall(request, handler));
    if (request.method().equals("INVITE")) {
      outgoing = transaction;
    }
    return transaction;
  }

  private void bye() {
    dialog.send(listener.sending(dialog.request("BYE")), ResponseHandler.IGNORE);
    end();
  }

  private void end() {
    state = State.ENDED;
    dialog.close();
    if (incoming != null) {
      // RFC 3261 15.1.2.
      incoming.send(incoming.response(487));
      if (incoming.awaitsAck()) {
        incoming.settle();
      }
    }
  }

  private void watch(ServerTransaction invite) {
    incoming = invite;
    invite.watch(
        new ServerTransaction.InviteEvents() {
          @Override
          public void withdrawn() {
            if (state == State.OFFERED) {
              end();
              listener.ended();
            }
          }

          @Override
          public void acknowledged(@Nullable SipRequest ack) {
            awaitingFirstAck = false;
            if (state == State.CLOSING) {
              bye();
            } else if (state == State.CONFIRMED && ack != null) {
              listener.acknowledged(ack);
            } else if (state == State.CONFIRMED) {
              bye();
              listener.ended();
            }
          }
        });
  }

  private void received(ServerTransaction transaction) {
    String method = transaction.request().method();
    if (method.equals("BYE")) {
      transaction.send(transaction.response(200));
      byeReceived();
    } else if (state == State.CLOSING) {
      transaction.refuse(481, "unknown_dialog");
    } else if (state != State.CONFIRMED) {
      retryLater(transaction);
    } else if (!method.equals("INVITE")) {
      listener.request(transaction);
    } else if (outgoing != null) {
      transaction.refuse(491, "glare");
    } else if (incoming != null && !incoming.isAnswered()) {
      retryLater(transaction);
    } else {
      if (incoming != null && incoming.awaitsAck()) {
        // The re-INVITE overtook the ACK, and proves as much (RFC 5407 3.1.4).
        incoming.settle();
        awaitingFirstAck = false;
      }
      watch(transaction);
      listener.request(transaction);
    }
  }

  private void byeReceived() {
    State before = state;
    if (before == State.CALLING && outgoing != null) {
      // The BYE overtook the 2xx.
      outgoing.cancel();
    }
    end();
    if (before != State.CLOSING) {
      listener.ended();
    }
  }

  /** RFC 3261 14.2. */
  private static void retryLater(ServerTransaction transaction) {
    String seconds = Integer.toString(ThreadLocalRandom.current().nextInt(1, 5));
    transaction.refuse(transaction.response(500).add("Retry-After", seconds), "invite_pending");
  }

  /** The first INVITE's responses. */
  private final class Calling implements ResponseHandler {
    private final SipRequest invite;
    private final Router router;
    private final String ackBranch = SipStack.branch();
    private final Set<String> cleared = new HashSet<>();

    Calling(SipRequest invite, Router router) {
      this.invite = invite;
      this.router = router;
    }

    @Override
    public void provisional(SipResponse response) {
      if (state == State.CALLING) {
        listener.provisional(response);
      }
    }

    @Override
    public void response(SipResponse response, Hop source) {
      if (!response.isSuccess()) {
        if (state == State.CALLING) {
          end();
          listener.refused(response);
        }
      } else if (state == State.CALLING) {
        state = State.CONFIRMED;
        outgoing = null;
        dialog.establish(response);
        dialog.sendAck(listener.sending(dialog.ack(invite)), ackBranch);
        listener.accepted(response);
      } else if (dialog.isEstablished() && dialog.owns(response)) {
        dialog.sendAck(listener.sending(dialog.ack(invite)), ackBranch);
      } else {
        clear(response);
      }
    }

    /** A 2xx that crossed our CANCEL, or came from a second fork (RFC 3261 13.2.2.4). */
    private void clear(SipResponse ok) {
      SipDialog unwanted = SipDialog.unlisted(stack, invite, router, request -> {});
      unwanted.establish(ok);
      unwanted.sendAck(listener.sending(unwanted.ack(invite)), SipStack.branch());
      if (cleared.size() < MAX_FORKS && cleared.add(ok.toTag())) {
        unwanted.send(listener.sending(unwanted.request("BYE")), ResponseHandler.IGNORE);
      }
    }

    @Override
    public void failed(Failure failure) {
      if (state == State.CALLING) {
        end();
        listener.failed(failure);
      }
    }
  }

  /** The responses to a request in the call. */
  private final class InCall implements ResponseHandler {
    private final SipRequest request;
    private final ResponseHandler handler;
    private final boolean invite;
    private final String ackBranch = SipStack.branch();
    private boolean finished;

    InCall(SipRequest request, ResponseHandler handler) {
      this.request = request;
      this.handler = handler;
      this.invite = request.method().equals("INVITE");
    }

    @Override
    public void response(SipResponse response, Hop source) {
      if (response.isSuccess() && !finished && (invite || request.method().equals("UPDATE"))) {
        dialog.retarget(response);
      }
      if (response.isSuccess() && invite) {
        dialog.sendAck(listener.sending(dialog.ack(request)), ackBranch);
      }
      if (finish()) {
        handler.response(response, source);
      }
    }

    @Override
    public void failed(Failure failure) {
      if (finish()) {
        handler.failed(failure);
      }
    }

    /** True once, and only if the call goes on. */
    private boolean finish() {
      if (finished) {
        return false;
      }
      finished = true;
      if (invite) {
        outgoing = null;
      }
      return state == State.CONFIRMED;
    }
  }
}
