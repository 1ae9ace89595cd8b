package iwf.lmr.dmr;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Message;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import iwf.media.link.Peer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The gateway as a repeater: it logs in to a master, pings it, and starts again after any fault.
 */
final class Login implements Network, Peer.Listener {
  private static final Duration ANSWER_TIME = Duration.ofSeconds(2);
  private static final int MISSED_PINGS = 3;

  /**
   * Callsign, two frequencies, power, colour code, latitude, longitude, height, location,
   * description, both slots, URL, software and package. Some masters refuse a frequency of zero.
   */
  @SuppressWarnings("InlineFormatString")
  private static final String CONFIGURATION =
      "%-8s"
          + "449000000"
          + "444000000"
          + "01"
          + "%02d"
          + "00.00000"
          + "000.00000"
          + "000"
          + "%-20s%-19s3%-124s%-40s%-40s";

  private final AdapterHost host;
  private final HomebrewSettings settings;
  private final HomebrewSettings.Account account;
  private final Network.Listener listener;
  private final Peer peer;
  private final UdpSocket socket;
  private final Alarm alarm;
  private final Backoff backoff = new Backoff();

  /** What the master is to answer: RPTPING once we are logged in, and null between attempts. */
  private @Nullable Message step;

  private int unansweredPings;

  Login(
      AdapterHost host,
      HomebrewSettings settings,
      HomebrewSettings.Account account,
      Network.Listener listener)
      throws IOException {
    this.host = host;
    this.settings = settings;
    this.account = account;
    this.listener = listener;
    this.alarm = new Alarm(host);
    this.peer = new Peer(host, account.master(), this);
    this.socket = host.openUdp(settings.listen(), this::received);
    peer.lookUp();
  }

  @Override
  public boolean isUp() {
    return step == Message.RPTPING;
  }

  @Override
  public void send(Dmrd packet) {
    if (isUp()) {
      send(packet.toBytes(account.id()));
    }
  }

  private void send(ByteBuffer datagram) {
    socket.send(datagram, requireNonNull(peer.address()));
  }

  @Override
  public void close() {
    if (isUp()) {
      send(Message.RPTCL.with(account.id()));
    }
    step = null;
    alarm.cancel();
    peer.close();
    socket.close();
  }

  @Override
  public void found(boolean moved) {
    if (moved) {
      if (isUp()) {
        fail("the master has a new address");
      }
      ask(Message.RPTL);
    }
  }

  @Override
  public void notFound(String cause) {
    if (peer.address() == null) {
      host.linkDown(cause);
    }
  }

  private void received(ByteBuffer datagram, InetSocketAddress sender) {
    Message message = Message.of(datagram);
    if (!sender.equals(peer.address())) {
      host.dropped("stranger");
    } else if (message == null) {
      host.dropped("malformed");
    } else if (step == null) {
      host.dropped("not-logged-in");
    } else {
      switch (message) {
        case RPTACK -> acknowledged(step, message.id(datagram));
        case MSTPONG -> unansweredPings = 0;
        case MSTNAK -> refused(step);
        case MSTCL -> fail("the master has closed");
        default -> traffic(message, datagram);
      }
    }
  }

  private void traffic(Message message, ByteBuffer datagram) {
    if (isUp()) {
      Traffic.deliver(message, datagram, host, listener, repeated -> {});
    } else {
      host.dropped("not-logged-in");
    }
  }

  private void acknowledged(Message asked, int salt) {
    if (asked == Message.RPTL) {
      ask(Message.RPTK, Message.digest(salt, settings.password()));
    } else if (asked == Message.RPTK) {
      String configuration =
          String.format(
              Locale.ROOT,
              CONFIGURATION,
              account.callsign(),
              settings.colour(),
              "",
              "MCPTT gateway",
              "",
              "iwf",
              "iwf");
      ask(Message.RPTC, configuration.getBytes(US_ASCII));
    } else if (asked == Message.RPTC && !account.options().isEmpty()) {
      ask(Message.RPTO, account.options().getBytes(UTF_8));
    } else if (!isUp()) {
      step = Message.RPTPING;
      unansweredPings = 0;
      backoff.reset();
      alarm.set(account.pingInterval(), this::ping);
      host.linkUp();
    }
  }

  private void refused(Message asked) {
    fail(
        switch (asked) {
          case RPTL -> "the master refuses the id " + account.id();
          case RPTK -> "the master refuses the password";
          case RPTC -> "the master refuses the callsign or the configuration";
          case RPTO -> "the master refuses the options";
          default -> "the master has forgotten our login";
        });
    if (asked == Message.RPTPING) {
      ask(Message.RPTL); // It is there, and has most likely restarted.
    }
  }

  private void ask(Message message, byte... body) {
    step = message;
    send(message.with(account.id(), body));
    alarm.set(ANSWER_TIME, () -> fail("the master does not answer"));
  }

  private void ping() {
    if (unansweredPings++ == MISSED_PINGS) {
      fail("the master does not answer");
    } else {
      send(Message.RPTPING.with(account.id()));
      alarm.set(account.pingInterval(), this::ping);
    }
  }

  private void fail(String cause) {
    boolean wasUp = isUp();
    step = null;
    alarm.set(backoff.next(), () -> ask(Message.RPTL));
    if (wasUp) {
      listener.lost();
    }
    host.linkDown(cause);
  }
}
