package iwf.sip.mcptt;

import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Envelope;
import iwf.sip.stack.Hop;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request to a peer that opens no dialog, through to its outcome. */
final class Delivery implements Failover.Request, ResponseHandler {
  /** What is delivered. */
  interface Request {
    /** Makes it afresh, for this address. */
    SipRequest makeFor(Hop hop);

    /** Whether it has been put right after this response, and should go to that address again. */
    default boolean isMendedAfter(SipResponse response) {
      return false;
    }
  }

  private final Endpoint endpoint;
  private final Envelope envelope;
  private final Request request;
  private final Consumer<Optional<SipResponse>> outcome;
  private final Failover failover;
  private @Nullable Hop hop;
  private @Nullable ClientTransaction transaction;

  /**
   * Prepares it.
   *
   * @param outcome gets the final response, or nothing if no address deals with the request
   */
  Delivery(Endpoint endpoint, Peer peer, Request request, Consumer<Optional<SipResponse>> outcome) {
    this.endpoint = endpoint;
    this.envelope = peer.envelope;
    this.request = request;
    this.outcome = outcome;
    this.failover = new Failover(endpoint.loop, peer, this);
  }

  void start() {
    failover.start();
  }

  /** No outcome follows. */
  void cancel() {
    failover.stop();
    abandon();
  }

  @Override
  public void send(Hop to) {
    hop = to;
    SipRequest made = request.makeFor(to);
    envelope.seal(made);
    transaction = endpoint.stack.send(made, to, envelope.opening(this));
  }

  @Override
  public void provisional(SipResponse response) {
    failover.accepts(response);
  }

  @Override
  public void response(SipResponse response, Hop source) {
    if (!failover.accepts(response)) {
      return;
    }
    if (request.isMendedAfter(response)) {
      failover.resent();
      send(Objects.requireNonNull(hop));
    } else {
      failover.stop();
      outcome.accept(Optional.of(response));
    }
  }

  @Override
  public void failed(Failure failure) {
    failover.failed(failure);
  }

  @Override
  public void abandon() {
    if (transaction != null) {
      transaction.cancel();
    }
  }

  @Override
  public void unreachable() {
    outcome.accept(Optional.empty());
  }
}
