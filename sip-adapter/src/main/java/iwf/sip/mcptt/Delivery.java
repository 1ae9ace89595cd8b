package iwf.sip.mcptt;

import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Hop;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One MESSAGE to a peer, through to its outcome (RFC 3428). */
final class Delivery implements Failover.Request, ResponseHandler {
  private final Endpoint endpoint;
  private final Supplier<SipRequest> message;
  private final Consumer<Optional<SipResponse>> outcome;
  private final Failover failover;
  private @Nullable ClientTransaction transaction;

  /**
   * Prepares it.
   *
   * @param message makes the request afresh for each address
   * @param outcome gets the final response, or nothing if no address deals with the request
   */
  Delivery(
      Endpoint endpoint,
      Peer peer,
      Supplier<SipRequest> message,
      Consumer<Optional<SipResponse>> outcome) {
    this.endpoint = endpoint;
    this.message = message;
    this.outcome = outcome;
    this.failover = new Failover(endpoint.loop, peer, this);
  }

  void start() {
    failover.start();
  }

  @Override
  public void send(Hop hop) {
    transaction = endpoint.stack.send(message.get(), hop, this);
  }

  @Override
  public void provisional(SipResponse response) {
    failover.accepts(response);
  }

  @Override
  public void response(SipResponse response, Hop source) {
    if (failover.accepts(response)) {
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
