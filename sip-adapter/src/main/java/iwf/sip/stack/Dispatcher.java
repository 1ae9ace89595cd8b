package iwf.sip.stack;

import io.netty.util.NetUtil;
import iwf.sip.stack.MessageParser.Parsed;
import iwf.sip.stack.SipAddress.Transport;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each message that arrives to its transaction, its dialog or the user. */
final class Dispatcher implements Inbox.Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  /** Long enough for a host that is not admitted to ask, and be told so. */
  private static final Duration STRANGER_CONNECTION = Duration.ofSeconds(5);

  private final SipStack stack;

  Dispatcher(SipStack stack) {
    this.stack = stack;
  }

  @Override
  public void accepted(Connection connection) {
    if (stack.isClosed()) {
      return;
    }
    stack.links.add(connection);
    if (!stack.user.admits(connection.remote().host())) {
      stack.loop.schedule(STRANGER_CONNECTION, connection::close);
    }
  }

  @Override
  public void lost(Connection connection) {
    stack.links.remove(connection);
    stack.transactions.lost(connection);
    stack.closeIfDrained();
  }

  @Override
  public void received(Parsed parsed, Link link) {
    if (stack.isClosed()) {
      return;
    }
    LOG.trace("{} sent {}", link.remote(), parsed.message());
    if (parsed.message() instanceof SipRequest request) {
      request(request, parsed, link);
    } else if (parsed.fault() != null) {
      stack.user.dropped("malformed");
    } else if (parsed.message() instanceof SipResponse response) {
      ClientTransaction transaction = stack.transactions.client(response);
      if (transaction == null) {
        stack.user.dropped("stray_response");
      } else {
        transaction.received(response, link);
      }
    }
    stack.closeIfDrained();
  }

  private void request(SipRequest request, Parsed parsed, Link link) {
    boolean admitted = stack.user.admits(link.remote().host());
    String fault = parsed.fault();
    if (request.method().equals("ACK")) {
      ServerTransaction invite =
          admitted && fault == null ? stack.transactions.acknowledgedBy(request) : null;
      if (invite == null) {
        stack.user.dropped("stray_ack");
      } else {
        invite.ack(request);
      }
      return;
    }
    request.viaPort = parsed.viaPort();
    boolean rport = stampVia(request, parsed, link.remote());
    Consumer<byte[]> reply = replyPath(link, parsed.viaPort(), rport, admitted);
    if (!admitted) {
      refuseStatelessly(request, reply, 403, "unknown_host", "this host is not a configured peer");
    } else if (fault != null) {
      refuseStatelessly(request, reply, 400, "malformed", fault);
    } else {
      ServerTransaction known = stack.transactions.server(request, request.method());
      if (known != null) {
        known.repeat();
        return;
      }
      ServerTransaction transaction = new ServerTransaction(stack, request, link, reply);
      if (stack.transactions.add(transaction)) {
        serve(transaction);
      } else {
        refuseStatelessly(request, reply, 503, "overload", "too many transactions");
      }
    }
  }

  private void serve(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    transaction.start();
    try {
      stack.user.heard(request, transaction.source());
      if (request.method().equals("CANCEL")) {
        cancel(transaction);
      } else if (!request.tag("To").isEmpty()) {
        SipDialog dialog = stack.dialogs.get(SipDialog.key(request.callId(), request.tag("To")));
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
    ServerTransaction invite = stack.transactions.server(cancel.request(), "INVITE");
    if (invite == null) {
      cancel.refuse(481, "unknown_transaction");
    } else {
      cancel.send(SipResponse.to(cancel.request(), 200, invite.localTag()));
      invite.cancelled();
    }
  }

  private void refuseStatelessly(
      SipRequest request, Consumer<byte[]> reply, int status, String reason, String text) {
    // Each copy of the request gets the same tag (RFC 3261 8.2.7).
    String tag = Integer.toHexString((request.callId() + request.branch()).hashCode());
    reply.accept(SipResponse.to(request, status, tag).warning("iwf", text).encode(""));
    stack.countRefusal(request, status, reason);
  }

  /** Notes the source in the top Via (RFC 3261 18.2.1, RFC 3581 4). True if it has rport. */
  private static boolean stampVia(SipRequest request, Parsed parsed, Hop source) {
    List<String> line = HeaderValue.split(request.header("Via").orElseThrow(), ',');
    List<String> top = HeaderValue.split(line.get(0), ';');
    boolean rport = top.removeIf(piece -> piece.regionMatches(true, 0, "rport", 0, 5));
    if (rport) {
      top.add("rport=" + source.address().getPort());
    }
    if (rport
        || !source.host().equals(NetUtil.createInetAddressFromIpAddressString(parsed.viaHost()))) {
      top.removeIf(piece -> piece.regionMatches(true, 0, "received=", 0, 9));
      top.add("received=" + NetUtil.toAddressString(source.host()));
      line.set(0, String.join(";", top));
      request.replace("Via", String.join(", ", line));
    }
    return rport;
  }

  /** RFC 3261 18.2.2, but never to another host than the source: maddr is ignored. */
  private Consumer<byte[]> replyPath(Link link, int viaPort, boolean rport, boolean admitted) {
    InetSocketAddress source = link.remote().address();
    InetSocketAddress sentBy = new InetSocketAddress(source.getAddress(), viaPort);
    if (link instanceof Connection connection) {
      return response -> {
        if (connection.isOpen()) {
          connection.send(response);
        } else if (admitted && !stack.isClosed()) {
          stack.links.to(new Hop(Transport.TCP, sentBy)).ifPresent(again -> again.send(response));
        }
      };
    }
    InetSocketAddress standard = rport ? source : sentBy;
    InetSocketAddress to = admitted ? stack.user.responseAddress(source, standard) : standard;
    return stack.sockets.datagrams(link.local(), to)::send;
  }
}
