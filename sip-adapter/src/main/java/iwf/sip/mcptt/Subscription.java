package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipDialog;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A peer's subscription to us, whatever its event (RFC 6665 4.2).
 *
 * @param <S> the whole state, which each NOTIFY holds
 */
abstract sealed class Subscription<S> implements Switchboard.Reply, ResponseHandler
    permits ConferenceNotifier, Notifier, StatusNotifier {
  private static final String TIMEOUT = "timeout";

  private enum State {
    ASKING,
    ACTIVE,
    ENDED
  }

  final Endpoint endpoint;
  private final ServerTransaction first;
  private final SipDialog dialog;
  private final String contact;
  private final String event;
  private final int maxWaiting;

  /** One NOTIFY is out at a time. Each holds the whole state, so the oldest can be dropped. */
  private final Deque<S> waiting = new ArrayDeque<>();

  private State state = State.ASKING;
  private @Nullable S latest;
  private boolean sending;
  private long expires;
  private long grantedAt;
  private Timer expiry = Timer.NONE;

  /** Why the next NOTIFY is the last; null while it is not. */
  private @Nullable String closing;

  Subscription(
      Endpoint endpoint,
      Peer peer,
      ServerTransaction first,
      String contact,
      long expires,
      int maxWaiting) {
    this.endpoint = endpoint;
    this.first = first;
    this.contact = contact;
    this.expires = expires;
    this.maxWaiting = maxWaiting;
    this.event = first.request().header("Event").orElseThrow();
    this.dialog = SipDialog.answering(first, peer.routerBackTo(first), this::request);
  }

  /** Asks the core, which replies. */
  abstract void watch();

  abstract void unwatch();

  abstract Rejection rejection(Refusal refusal);

  /** The seconds that a refresh is given. */
  abstract long expires(SipRequest refresh) throws Rejection;

  abstract BodyPart body(S state);

  /** The state, as it is told a second time. */
  S again(S state) {
    return state;
  }

  /** It has been accepted, and is more than a fetch. */
  void stand() {}

  /** It leaves its table. */
  abstract void remove();

  final boolean isFetch() {
    return expires == 0;
  }

  final void start() {
    try {
      watch();
    } catch (RuntimeException e) {
      forget();
      throw e;
    }
  }

  @Override
  public final void accept() {
    endpoint.loop.execute(this::activate);
  }

  @Override
  public final void refuse(Refusal refusal) {
    endpoint.loop.execute(
        () -> {
          endpoint.reject(first, rejection(refusal));
          forget();
        });
  }

  private void activate() {
    if (state == State.ENDED) {
      first.refuse(500, "superseded");
      return;
    } else if (first.isAnswered()) {
      // The core took too long, and the stack has answered for us.
      end();
      return;
    }
    state = State.ACTIVE;
    if (expires > 0) {
      stand();
    }
    grant(first, expires);
    sendNext();
  }

  private void grant(ServerTransaction subscribe, long seconds) {
    expiry.cancel();
    expires = closing == null ? seconds : 0;
    grantedAt = System.nanoTime();
    if (expires == 0) {
      closing = Objects.requireNonNullElse(closing, TIMEOUT);
    } else if (expires != HeaderValue.MAX_NUMBER) {
      expiry = endpoint.loop.schedule(Duration.ofSeconds(expires), this::expire);
    }
    subscribe.send(
        subscribe
            .response(200)
            .add("Contact", contact)
            .add("Expires", Long.toString(expires))
            .add("P-Asserted-Identity", endpoint.assertedIdentity()));
  }

  private void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    try {
      if (!request.method().equals("SUBSCRIBE")) {
        throw Headers.notAllowed();
      }
      Headers.checkRequire(request);
      Headers.checkEvent(request, HeaderValue.parse(event).value());
      grant(transaction, expires(request));
      repeat();
    } catch (Rejection rejection) {
      endpoint.reject(transaction, rejection);
    }
  }

  private void expire() {
    closing = Objects.requireNonNullElse(closing, TIMEOUT);
    repeat();
  }

  private void repeat() {
    if (latest != null) {
      queue(again(latest));
    }
  }

  /** Tells the last state of something that is no more. */
  final void conclude(S last) {
    closing = "noresource";
    queue(last);
  }

  final void queue(S next) {
    latest = next;
    if (waiting.size() == maxWaiting) {
      waiting.remove();
      endpoint.meters.dropped("notify_superseded");
    }
    waiting.add(next);
    sendNext();
  }

  private void sendNext() {
    if (state != State.ACTIVE || sending || waiting.isEmpty()) {
      return;
    }
    sending = true;
    if (closing != null) {
      dialog.send(
          notification("terminated;reason=" + closing).body(body(waiting.removeLast())), IGNORE);
      end();
    } else {
      dialog.send(
          notification("active;expires=" + secondsLeft()).body(body(waiting.remove())), this);
    }
  }

  private long secondsLeft() {
    long passed = Duration.ofNanos(System.nanoTime() - grantedAt).toSeconds();
    return expires == HeaderValue.MAX_NUMBER ? expires : Math.max(1, expires - passed);
  }

  private SipRequest notification(String subscriptionState) {
    return dialog
        .request("NOTIFY")
        .add("Contact", contact)
        .add("Event", event)
        .add("Subscription-State", subscriptionState);
  }

  @Override
  public final void response(SipResponse response, Hop source) {
    sending = false;
    if (response.isSuccess()) {
      sendNext();
    } else {
      lose();
    }
  }

  @Override
  public final void failed(Failure failure) {
    lose();
  }

  private void lose() {
    endpoint.meters.dropped("notify_failed");
    end();
  }

  /** Signalling is stopping. The peer is to subscribe again (RFC 6665 4.1.3). */
  final void deactivate() {
    if (state == State.ACTIVE) {
      dialog.send(notification("terminated;reason=deactivated"), IGNORE);
    }
    first.refuse(503, "stopping");
    end();
  }

  final void end() {
    if (state != State.ENDED) {
      forget();
      unwatch();
    }
  }

  private void forget() {
    state = State.ENDED;
    expiry.cancel();
    dialog.close();
    remove();
  }
}
