package iwf.sip.stack;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransactionImpl;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.sip.ObjectInUseException;
import org.jspecify.annotations.Nullable;

/**
 * JAIN-SIP's server transaction, answering by its own channel. As shipped it sends to whatever host
 * the Via names, after asking DNS, and encodes each response twice.
 */
@SuppressWarnings("serial") // Never serialized.
final class JainServerTransaction extends SIPServerTransactionImpl {
  private final JainChannel channel;
  private byte @Nullable [] lastOctets;
  private int footprint;
  private boolean forgotten;

  JainServerTransaction(JainStack stack, JainChannel channel) {
    super(stack, channel);
    this.channel = channel;
  }

  /** Counts what it holds from now on. */
  void holds(int octets) {
    if (!forgotten) {
      ((JainStack) getSIPStack()).footprintGrew(octets - footprint);
      footprint = octets;
    }
  }

  void forgotten() {
    holds(0);
    forgotten = true;
  }

  /** Drives the state machine, without the checks that want Contact and Expires parsed. */
  void respond(SipResponse response) {

    try {
      sendMessage(response.jain);
    } catch (IOException e) {
      throw new UncheckedIOException("our channels only queue", e);
    }
  }

  /**
   * Ends one that is not an INVITE's, and has been answered. Timer J runs on TCP too, since a
   * sender that finds TCP slow may repeat its request by UDP.
   */
  void retire(SipRequest request, Finished finished) {
    finished.answered(request, requireNonNull(lastOctets), channel.out());
    terminate();
  }

  @Override
  protected void sendResponse(SIPResponse response) {
    lastOctets = SipMessage.encode(response);
    channel.send(lastOctets);

    if (getLastResponseStatusCode() < 300 || !isInviteTransaction()) {
      // Only Timer G looks at it.
      lastResponse = null;
    }
  }

  @Override
  public void resendLastResponseAsBytes() {
    if (lastOctets != null) {
      channel.send(lastOctets);
    }
  }

  /**
   * An INVITE's clock starts with its refusal, so that Timers G and H count from there. After a 2xx
   * the transaction stays, absorbing repeats, until it is terminated (RFC 6026 7.1).
   */
  @Override
  public void startTransactionTimer() {
    if (isInviteTransaction() && getLastResponseStatusCode() >= 300) {
      super.startTransactionTimer();
    }
  }

  /** {@link Finished} does its work. */
  @Override
  protected void startTransactionTimerJ(long ticks) {}

  @Override
  public void terminate() {
    try {
      super.terminate();
    } catch (ObjectInUseException e) {
      throw new IllegalStateException("declared, but never thrown", e);
    }
  }
}
