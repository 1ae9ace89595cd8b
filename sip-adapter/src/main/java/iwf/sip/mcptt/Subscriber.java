package iwf.sip.mcptt;

import iwf.schemas.AffiliationDocument;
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
import org.jspecify.annotations.Nullable;

/** Our subscription to one user's affiliation at its owner (TS 29.379 9.2.1.2.7, RFC 6665 4.1). */
final class Subscriber implements ResponseHandler {
  /** Timer N: how long a closed subscription still answers NOTIFY. */
  private static final Duration LINGER = Duration.ofSeconds(32);

  /** Nothing follows {@link #close}, a last notification, or a failure. */
  interface Listener {
    void notified(@Nullable AffiliationDocument document, boolean last);

    /** The owner refused or ignored the subscription, or, if it had been live, forgot it. */
    void subscriptionFailed(boolean wasLive);

    /**
     * The owner says that it does not know a subscription that it had accepted. A failure follows.
     */
    void forgotten();
  }

  private final Endpoint endpoint;
  private final BodyPart body;
  private final Peer peer;
  private final Hop hop;
  private final Listener listener;
  private final SipDialog dialog;
  private Timer timer = Timer.NONE;
  private boolean waiting = true;
  private boolean live;
  private boolean closed;
  private boolean terminated;

  /** Subscribes. */
  Subscriber(Endpoint endpoint, Peer peer, BodyPart body, Hop hop, Listener listener) {
    this.endpoint = endpoint;
    this.body = body;
    this.peer = peer;
    this.hop = hop;
    this.listener = listener;
    SipRequest first = endpoint.serviceRequest("SUBSCRIBE", peer.settings().controlling());
    subscribe(first, Headers.FOREVER);
    this.dialog = SipDialog.calling(endpoint.stack, first, peer.routerTo(hop), this::request);
    dialog.sendFirst(first, hop, this);
  }

  Hop hop() {
    return hop;
  }

  private SipRequest subscribe(SipRequest request, String expires) {

    return request
        .add("Contact", endpoint.contact(peer, endpoint.localFor(hop)))
        .add("Event", "presence")
        .add("Expires", expires)
        .add("Accept", AffiliationDocument.MIME_TYPE)
        .body(body);
  }

  private SipRequest inDialog(String expires) {
    return subscribe(endpoint.asserting(dialog.request("SUBSCRIBE")), expires);
  }

  /** Proves that the owner still has the subscription, and makes it notify. */
  void refresh() {
    if (!waiting) {
      waiting = true;
      timer.cancel();
      dialog.send(inDialog(Headers.FOREVER), this);
    }
  }

  /** Unsubscribes: now, or as soon as the owner has accepted. */
  void close() {
    if (!closed) {
      closed = true;
      timer.cancel();
      timer = endpoint.loop.schedule(LINGER, dialog::close);
      if (live) {
        dialog.send(inDialog("0"), ResponseHandler.IGNORE);
      }
    }
  }

  @Override
  public void response(SipResponse response, Hop source) {
    if (!response.isSuccess()) {
      if (response.status() == 481 && live && !closed) {
        listener.forgotten();
      }
      fail();
      return;
    }
    boolean first = !live;
    waiting = false;
    live = true;
    dialog.establish(response);
    long granted = response.number("Expires").orElse(HeaderValue.MAX_NUMBER);
    if (closed) {
      if (first && !terminated) {
        dialog.send(inDialog("0"), ResponseHandler.IGNORE);
      }
    } else if (granted > 0 && granted < HeaderValue.MAX_NUMBER) {
      timer = endpoint.loop.schedule(Duration.ofSeconds(granted).dividedBy(2), this::refresh);
    }
  }

  @Override
  public void failed(Failure failure) {
    fail();
  }

  private void fail() {
    if (!closed) {
      // The dialog is forgotten, so if the owner still holds it, its next NOTIFY gets 481.
      end();
      listener.subscriptionFailed(live);
    }
  }

  private void end() {
    closed = true;
    timer.cancel();
    dialog.close();
  }

  private void request(ServerTransaction transaction) {
    SipRequest notify = transaction.request();
    try {
      if (!notify.method().equals("NOTIFY")) {
        throw Headers.notAllowed();
      }
      Headers.checkRequire(notify);
      Headers.checkEvent(notify);
      AffiliationDocument document = Contents.of(notify).affiliations().orElse(null);
      transaction.send(
          transaction.response(200).add("Contact", endpoint.contact(peer, transaction.local())));
      boolean wanted = !closed;
      terminated = notify.value("Subscription-State").filter(s -> s.is("terminated")).isPresent();
      if (terminated) {
        end();
      }
      if (wanted) {
        listener.notified(document, terminated);
      }
    } catch (Rejection rejection) {
      endpoint.reject(transaction, rejection);
    }
  }
}
