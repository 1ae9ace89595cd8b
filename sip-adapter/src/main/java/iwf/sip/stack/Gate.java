package iwf.sip.stack;

import gov.nist.core.NameValue;
import gov.nist.javax.sip.header.Via;
import io.netty.util.NetUtil;
import iwf.security.TlsHandshake.Fault;
import iwf.sip.stack.MessageParser.Parsed;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides which messages reach JAIN-SIP. What is turned away here costs no state. */
final class Gate implements Inbox.Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(Gate.class);

  /** Server transactions that are not {@link Finished}. */
  private static final int MAX = 60_000;

  /** The {@link Footprint} of those, and of the finished ones. */
  private static final long MAX_OCTETS = Runtime.getRuntime().maxMemory() / 4;

  /**
   * Ordinary new requests stop short of both, to leave room for emergencies and calls in progress.
   */
  private static final double ORDINARY_SHARE = 5.0 / 6;

  /** Hosts that are not admitted must not use up the peers' connections. */
  private static final int MAX_STRANGERS = 32;

  /** Long enough for a host that is not admitted to ask, and be told so. */
  private static final Duration STRANGER_CONNECTION = Duration.ofSeconds(5);

  private static final Fault IN_CLEAR =
      new Fault("in_clear", "it sent SIP in clear, which is ignored since its address is tls://");

  private final SipStack stack;
  private final Set<Connection> strangers = new HashSet<>();

  Gate(SipStack stack) {
    this.stack = stack;
  }

  @Override
  public void accepted(Connection connection) {
    if (stack.isClosed()) {
      return;
    }
    stack.links.add(connection);
    if (!stack.user.admits(connection.remote().host()) || lacksTls(connection)) {
      strangers.add(connection);
      if (strangers.size() > MAX_STRANGERS) {
        stack.user.dropped("too_many_connections");
        connection.close();
      } else {
        stack.timers.schedule(STRANGER_CONNECTION, connection::close);
      }
    }
  }

  @Override
  public void lost(Connection connection) {
    strangers.remove(connection);
    stack.links.remove(connection);
    stack.outstanding.lost(connection);
    stack.closeIfDrained();
  }

  @Override
  public void received(Parsed parsed, Link link) {
    if (stack.isClosed()) {
      return;
    }
    LOG.trace("{} sent {}", link.remote(), parsed.message());
    stack.user.passed(false, link.local(), link.remote(), parsed.message().received);
    if (lacksTls(link)) {
      stack.sockets.refuseTls(link.remote(), IN_CLEAR);
    } else if (parsed.message() instanceof SipRequest request) {
      request(request, parsed, link);
    } else if (parsed.fault() != null) {
      stack.user.dropped("malformed");
    } else if (parsed.message() instanceof SipResponse response) {
      response(response, link);
    }
    stack.closeIfDrained();
  }

  private boolean lacksTls(Link link) {
    return !link.remote().isSecure() && stack.user.needsTls(link.remote().host());
  }

  /** Given a stray, JAIN-SIP would compare it with every transaction in turn. */
  private void response(SipResponse response, Link link) {
    ClientTransaction answered = stack.outstanding.answeredAgainBy(response);
    if (answered != null && answered.mayBeAnsweredBy(link)) {
      answered.received(response, link.remote());
      return;
    }
    ClientTransaction transaction = stack.jain.client(response);
    if (transaction == null || !transaction.mayBeAnsweredBy(link)) {
      stack.user.dropped("stray_response");
    } else {
      transaction.answeredBy(link);
      stack.jain.channel(link, link::send).processMessage(response.jain);
    }
  }

  private void request(SipRequest request, Parsed parsed, Link link) {
    boolean admitted = stack.user.admits(link.remote().host());
    boolean ack = request.method().equals("ACK");
    String fault = parsed.fault();
    if (ack && (!admitted || fault != null)) {
      stack.user.dropped("stray_ack");
      return;
    }
    boolean rport = stampVia(request.jain.getTopmostVia(), link.remote());
    Consumer<byte[]> reply = replyPath(link, request.viaPort(), rport, admitted);
    if (!admitted) {
      refuse(request, reply, 403, "unknown_host", "this host is not a configured peer");
    } else if (fault != null) {
      refuse(request, reply, 400, "malformed", fault);
    } else if (stack.finished.absorbs(request)) {
      LOG.trace("{} is a repeat", request);
    } else if (stack.handoff == null || link instanceof Handoff.Relayed) {
      serve(request, link, reply);
    } else {
      stack.handoff.route(
          request,
          link.remote(),
          reply,
          new Handoff.Locally() {
            @Override
            public void serve() {
              Gate.this.serve(request, link, reply);
            }

            @Override
            public void refuse() {
              Gate.this.refuse(request, reply, 503, "no_owner", "no node of the cluster has this");
            }
          });
    }
  }

  private void serve(SipRequest request, Link link, Consumer<byte[]> reply) {
    if (!request.method().equals("ACK") && hasNoRoomFor(request)) {
      // A 503 would tell the peer to send us nothing at all.
      refuse(request, reply, 500, "overload", "too many transactions");
    } else {
      ((ReceivedRequest) request.jain).footprint = request.footprint();
      stack.jain.channel(link, reply).processMessage(request.jain);
    }
  }

  /** JAIN-SIP's own limit drops requests at random, BYEs too, and tells nobody. */
  private boolean hasNoRoomFor(SipRequest request) {
    double used =
        Math.max(
            (double) stack.jain.getServerTransactionTableSize() / MAX,
            (double) (stack.jain.footprint() + stack.finished.footprint()) / MAX_OCTETS);
    return used >= ORDINARY_SHARE
        && (used >= 1 || isOrdinaryAndNew(request))
        && stack.jain.findTransaction(request.jain, true) == null;
  }

  private boolean isOrdinaryAndNew(SipRequest request) {
    return request.toTag().isEmpty()
        && !request.method().equals("CANCEL")
        && !stack.user.seemsUrgent(request);
  }

  private void refuse(
      SipRequest request, Consumer<byte[]> reply, int status, String reason, String text) {
    // Each copy of the request gets the same tag (RFC 3261 8.2.7).
    String tag = Integer.toHexString((request.callId() + request.branch()).hashCode());
    SipResponse response = SipResponse.to(request, status, tag).warning("iwf", text);
    reply.accept((status == 500 ? response.add("Retry-After", "5") : response).encode());
    stack.countRefusal(request, status, reason);
  }

  /** Notes the source in the top Via (RFC 3261 18.2.1, RFC 3581 4). True if it has rport. */
  private static boolean stampVia(Via via, Hop source) {
    boolean rport = via.hasParameter(Via.RPORT);
    if (rport) {
      via.removeParameter(Via.RPORT);
      via.setParameter(new NameValue(Via.RPORT, Integer.toString(source.address().getPort())));
    }
    if (rport
        || !source.host().equals(NetUtil.createInetAddressFromIpAddressString(via.getHost()))) {
      via.setParameter(new NameValue(Via.RECEIVED, NetUtil.toAddressString(source.host())));
    }
    return rport;
  }

  /** RFC 3261 18.2.2, but never to another host than the source: maddr is ignored. */
  private Consumer<byte[]> replyPath(Link link, int viaPort, boolean rport, boolean admitted) {
    if (link instanceof Handoff.Relayed) {
      return link::send;
    }
    InetSocketAddress source = link.remote().address();
    InetSocketAddress sentBy = new InetSocketAddress(source.getAddress(), viaPort);
    if (link instanceof Connection connection) {
      return response -> {
        if (connection.isOpen()) {
          connection.send(response);
        } else if (admitted && !stack.isClosed()) {
          Hop listener = new Hop(link.remote().transport(), sentBy, link.remote().names());
          stack.links.to(listener).ifPresent(again -> again.send(response));
        }
      };
    }
    InetSocketAddress standard = rport ? source : sentBy;
    InetSocketAddress to = admitted ? stack.user.responseAddress(source, standard) : standard;
    return stack.sockets.datagrams(link.local(), to)::send;
  }
}
