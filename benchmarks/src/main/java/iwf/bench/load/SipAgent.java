package iwf.bench.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;

/** As much of a SIP user agent as loopback needs: one peer, over UDP. */
final class SipAgent {
  /** Headers, each with its line end, and a body. */
  record Content(String headers, String body) {
    static final Content NONE = new Content("", "");
  }

  /** What our requests in a call bear. */
  record Dialog(String callId, String from, String to, String target) {
    static Dialog answering(SipText invite) {
      return new Dialog(
          invite.header("Call-ID"),
          invite.header("To") + TAG,
          invite.header("From"),
          invite.contact());
    }

    static Dialog answeredBy(SipText ok) {
      return new Dialog(ok.header("Call-ID"), ok.header("From"), ok.header("To"), ok.contact());
    }
  }

  private static final String TAG = ";tag=load";
  private static final SipText TIMEOUT = new SipText("SIP/2.0 408 No answer\r\n");
  private static final long T1 = Duration.ofMillis(500).toNanos();
  private static final int MAX_SENDS = 6;

  private final Reactor reactor;
  private final InetSocketAddress peer;
  private final Function<SipText, Content> server;
  private final Reactor.Socket socket;
  private final Map<String, Transaction> pending = new HashMap<>();
  private long serial;
  private int repeats;

  /** Every request but ACK gets 200, with what {@code server} gives. */
  SipAgent(Reactor reactor, InetSocketAddress peer, Function<SipText, Content> server) {
    this.reactor = reactor;
    this.peer = peer;
    this.server = server;
    this.socket = reactor.open(this::received);
  }

  int port() {
    return socket.port();
  }

  /** How many times a request has had to be sent again. */
  int repeats() {
    return repeats;
  }

  /** Gives the final response, which has been acknowledged. */
  CompletableFuture<SipText> invite(String target, String from, String to, Content content) {
    var dialog = new Dialog("call" + ++serial, "<" + from + ">" + TAG, "<" + to + ">", target);
    return new Transaction("INVITE", 1, dialog, content).outcome;
  }

  CompletableFuture<SipText> bye(Dialog dialog) {
    return new Transaction("BYE", 2, dialog, Content.NONE).outcome;
  }

  private void received(ByteBuf datagram, InetSocketAddress sender) {
    SipText message = new SipText(datagram.toString(ISO_8859_1));
    if (message.isResponse()) {
      response(message);
    } else if (!message.method().equals("ACK")) {
      answer(message, sender);
    }
  }

  private void response(SipText response) {
    if (response.status() < 200) {
      return;
    }
    Transaction transaction = pending.remove(response.between(";branch=", "."));
    if (response.header("CSeq").endsWith("INVITE")) {
      if (response.status() == 200) {
        send(request("ACK", 1, Dialog.answeredBy(response), newBranch(), Content.NONE), peer);
      } else if (transaction != null) {
        Dialog asked = transaction.dialog;
        var refused =
            new Dialog(asked.callId(), asked.from(), response.header("To"), asked.target());
        send(request("ACK", 1, refused, transaction.branch, Content.NONE), peer);
      }
    }
    if (transaction != null) {
      transaction.timer.cancel(false);
      transaction.outcome.complete(response);
    }
  }

  private void answer(SipText request, InetSocketAddress sender) {
    StringBuilder ok = new StringBuilder("SIP/2.0 200 OK\r\n");
    for (String name : List.of("Via", "From", "Call-ID", "CSeq")) {
      ok.append(name).append(": ").append(request.header(name)).append("\r\n");
    }
    String to = request.header("To");
    ok.append("To: ").append(to.contains(";tag=") ? to : to + TAG).append("\r\n");
    send(ok + tail(server.apply(request)), sender);
  }

  private String newBranch() {
    return "z9hG4bK" + ++serial;
  }

  /** A full stop ends the branch, so that it is found whatever follows. */
  private String request(String method, int number, Dialog dialog, String branch, Content content) {
    return (method + " " + dialog.target() + " SIP/2.0\r\n")
        + ("Via: SIP/2.0/UDP " + Reactor.HOST + ":" + port() + ";branch=" + branch + ".\r\n")
        + ("Max-Forwards: 70\r\nFrom: " + dialog.from() + "\r\nTo: " + dialog.to() + "\r\n")
        + ("Call-ID: " + dialog.callId() + "\r\nCSeq: " + number + " " + method + "\r\n")
        + tail(content);
  }

  private static String tail(Content content) {
    return content.headers()
        + "Content-Length: "
        + content.body().length()
        + "\r\n\r\n"
        + content.body();
  }

  private void send(String message, InetSocketAddress recipient) {
    socket.send(socket.buffer().writeBytes(message.getBytes(ISO_8859_1)), recipient);
  }

  private final class Transaction {
    final CompletableFuture<SipText> outcome = new CompletableFuture<>();
    final String branch = newBranch();
    final Dialog dialog;
    private final String message;
    Future<?> timer;
    private int sends;

    Transaction(String method, int number, Dialog dialog, Content content) {
      this.dialog = dialog;
      this.message = request(method, number, dialog, branch, content);
      pending.put(branch, this);
      this.timer = transmit();
    }

    private Future<?> transmit() {
      send(message, peer);
      return reactor.cancellableAt(System.nanoTime() + (T1 << sends++), this::unanswered);
    }

    private void unanswered() {
      if (sends == MAX_SENDS) {
        pending.remove(branch);
        outcome.complete(TIMEOUT);
      } else {
        repeats++;
        timer = transmit();
      }
    }
  }
}
