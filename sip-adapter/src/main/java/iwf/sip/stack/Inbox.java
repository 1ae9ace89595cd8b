package iwf.sip.stack;

import iwf.sip.stack.MessageParser.Parsed;
import java.text.ParseException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries what the sockets' thread learns over to the loop, in order and within bounds. */
final class Inbox {
  private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);

  /** The {@link Footprint} of datagrams that wait for the loop. Senders repeat. */
  private static final int MAX_WAITING_OCTETS = 16 << 20;

  /** Called on the loop. */
  interface Receiver {
    void received(Parsed parsed, Link link);

    void accepted(Connection connection);

    void lost(Connection connection);
  }

  private final Loop loop;
  private final SipUser user;
  private final Receiver receiver;
  private final AtomicInteger waiting = new AtomicInteger();

  Inbox(Loop loop, SipUser user, Receiver receiver) {
    this.loop = loop;
    this.user = user;
    this.receiver = receiver;
  }

  void datagram(byte[] octets, Link link) {

    if (isKeepAlive(octets)) {
      return;
    }
    if (waiting.get() > MAX_WAITING_OCTETS) {
      dropped("overload", link.remote());
      return;
    }
    try {
      Parsed parsed = MessageParser.datagram(octets);
      int cost = parsed.message().footprint();
      waiting.addAndGet(cost);
      post(
          () -> {
            waiting.addAndGet(-cost);
            receiver.received(parsed, link);
          });
    } catch (ParseException e) {
      dropped("malformed", link.remote());
    }
  }

  private static boolean isKeepAlive(byte[] octets) {
    for (byte octet : octets) {
      if (octet != '\r' && octet != '\n' && octet != 0) {
        return false;
      }
    }
    return true;
  }

  /** Nobody repeats a message on TCP, so none is dropped: the connection stops reading instead. */
  void stream(Parsed parsed, int cost, Connection connection) {
    post(
        () -> {
          connection.handled(cost);
          receiver.received(parsed, connection);
        });
  }

  void accepted(Connection connection) {
    post(() -> receiver.accepted(connection));
  }

  void lost(Connection connection) {
    post(() -> receiver.lost(connection));
  }

  /** On the loop. */
  void sent(byte[] message, Link link) {
    user.passed(true, link.local(), link.remote(), message);
  }

  void dropped(String reason, Hop remote) {
    LOG.debug("{}: dropped, {}", remote, reason);
    user.dropped(reason);
  }

  private void post(Runnable task) {
    try {
      loop.execute(task);
    } catch (RejectedExecutionException e) {
      LOG.debug("The loop has stopped before its SIP stack");
    }
  }
}
