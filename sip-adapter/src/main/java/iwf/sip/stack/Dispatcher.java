package iwf.sip.stack;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import iwf.sip.stack.ResponseHandler.Failure;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.TimeoutEvent;
import javax.sip.Transaction;
import javax.sip.TransactionTerminatedEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes what JAIN-SIP's transactions pass up to its handler, its dialog or the user. */
final class Dispatcher implements SipListener {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  private final SipStack stack;

  Dispatcher(SipStack stack) {
    this.stack = stack;
  }

  @Override
  public void processRequest(RequestEvent event) {
    SipRequest request = new SipRequest((SIPRequest) event.getRequest());
    if (request.method().equals("ACK")) {
      reportingFailure(() -> acknowledge(request));
      return;
    }
    try {
      Transaction jain = ((SipProvider) event.getSource()).getNewServerTransaction(request.jain);
      serve(new ServerTransaction(stack, request, (JainServerTransaction) jain));
    } catch (SipException e) {
      LOG.error("No transaction for {}", request, e);
    }
  }

  @Override
  public void processResponse(ResponseEvent event) {
    SIPResponse response = (SIPResponse) event.getResponse();
    Hop source = JainChannel.arrival(response).remote();
    if (event.getClientTransaction().getApplicationData() instanceof ClientTransaction ours) {
      reportingFailure(() -> ours.received(new SipResponse(response), source));
    }
  }

  /** Timer B or F. Timer H, a refusal that nobody acknowledged, changes nothing. */
  @Override
  public void processTimeout(TimeoutEvent event) {
    if (!event.isServerTransaction()
        && event.getClientTransaction().getApplicationData() instanceof ClientTransaction ours) {
      reportingFailure(() -> ours.fail(Failure.TIMEOUT));
    }
  }

  @Override
  public void processTransactionTerminated(TransactionTerminatedEvent event) {
    if (event.isServerTransaction()
        && event.getServerTransaction().getApplicationData() instanceof ServerTransaction ours) {
      ours.terminated();
    }
  }

  /** Our channels only queue. {@link Gate#lost} hears of a connection that fails. */
  @Override
  public void processIOException(IOExceptionEvent event) {}

  /** JAIN-SIP holds no dialogs. */
  @Override
  public void processDialogTerminated(DialogTerminatedEvent event) {}

  /** JAIN-SIP swallows what a listener throws, but the loop's owner must learn of it. */
  private void reportingFailure(Runnable callback) {
    try {
      callback.run();
    } catch (RuntimeException e) {
      stack.loop.execute(
          () -> {
            throw e;
          });
    }
  }

  /** The ACK of a 2xx; or that of a refusal, from a peer that gave it a new branch. */
  private void acknowledge(SipRequest ack) {
    ServerTransaction sameBranch = stack.jain.invite(ack);
    ServerTransaction invite =
        sameBranch != null ? sameBranch : stack.outstanding.acknowledgedBy(ack);
    if (invite == null || !JainChannel.arrival(ack.jain).remote().standsFor(invite.source())) {
      stack.user.dropped("stray_ack");
    } else {
      invite.ack(ack);
    }
  }

  private void serve(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    transaction.start();
    try {
      stack.user.heard(request, transaction.source());
      if (request.method().equals("CANCEL")) {
        cancel(transaction);
      } else if (!request.toTag().isEmpty()) {
        SipDialog dialog = stack.dialogs.get(SipDialog.key(request.callId(), request.toTag()));
        if (dialog == null) {
          transaction.refuse(481, "unknown_dialog");
        } else {
          dialog.received(transaction);
        }
      } else if (stack.isStopping()) {
        transaction.refuse(503, "stopping");
      } else {
        stack.user.request(transaction);
      }
      transaction.trying();
    } catch (RuntimeException e) {
      LOG.error("Failed to handle {}", request, e);
      transaction.refuse(500, "internal_error");
    }
  }

  /** RFC 3261 9.2. */
  private void cancel(ServerTransaction cancel) {
    ServerTransaction invite = stack.jain.invite(cancel.request());
    if (invite == null || !cancel.source().standsFor(invite.source())) {
      cancel.refuse(481, "unknown_transaction");
    } else {
      cancel.send(SipResponse.to(cancel.request(), 200, invite.localTag()));
      invite.cancelled();
    }
  }
}
