package iwf.lmr.dmr;

import static java.nio.charset.StandardCharsets.US_ASCII;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Message;
import iwf.media.link.Alarm;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateway as the master. Repeaters log in, and each gets the others' traffic as well as ours.
 * The link is up while there is one.
 */
final class Master implements Network {
  static final int MAX_REPEATERS = 256;

  /** MMDVMHost pings every 5 or 10 s, by its version. */
  static final Duration SILENCE = Duration.ofSeconds(35);

  private static final Logger log = LoggerFactory.getLogger(Master.class);
  private static final int MAX_LOGINS = 1024;
  private static final int CALLSIGN_OCTETS = 8;
  private static final long WARNING_INTERVAL = Duration.ofSeconds(10).toNanos();
  private static final String NOBODY = "no repeater is logged in";

  /** A login under way. It displaces no repeater until it has shown the password. */
  private record Attempt(int id, int salt, boolean proved) {}

  private record Repeater(int id, InetSocketAddress address, Alarm silence) {}

  private final AdapterHost host;
  private final String password;
  private final Network.Listener listener;
  private final UdpSocket socket;
  private final SecureRandom random = new SecureRandom();
  private final Recent<InetSocketAddress, Attempt> attempts = new Recent<>(MAX_LOGINS);
  private final Map<InetSocketAddress, Repeater> repeaters = new LinkedHashMap<>();
  private long lastWarning;

  Master(AdapterHost host, HomebrewSettings settings, Network.Listener listener)
      throws IOException {
    this.host = host;
    this.password = settings.password();
    this.listener = listener;
    this.lastWarning = host.nanoTime() - WARNING_INTERVAL;
    this.socket = host.openUdp(settings.listen(), this::received);
    host.linkDown(NOBODY);
  }

  @Override
  public boolean isUp() {
    return !repeaters.isEmpty();
  }

  @Override
  public void send(Dmrd packet) {
    sendToAllBut(null, packet);
  }

  @Override
  public void close() {
    for (Repeater repeater : repeaters.values()) {
      repeater.silence.cancel();
      socket.send(Message.MSTCL.with(repeater.id), repeater.address);
    }
    repeaters.clear();
    socket.close();
  }

  private void sendToAllBut(@Nullable InetSocketAddress sender, Dmrd packet) {
    for (Repeater repeater : repeaters.values()) {
      if (!repeater.address.equals(sender)) {
        socket.send(packet.toBytes(repeater.id), repeater.address);
      }
    }
  }

  private void received(ByteBuffer datagram, InetSocketAddress sender) {
    Message message = Message.of(datagram);
    if (message == null) {
      host.dropped("malformed");
      return;
    }
    int id = message.id(datagram);
    switch (message) {
      case RPTL -> challenge(id, sender);
      case RPTK -> verify(id, message.body(datagram), sender);
      case RPTC -> admit(id, message.body(datagram), sender);
      case RPTACK, MSTPONG, MSTNAK, MSTCL ->
          host.dropped("stranger"); // Two masters would argue for ever.
      default -> serve(message, datagram, sender);
    }
  }

  private void challenge(int id, InetSocketAddress sender) {
    Attempt attempt = new Attempt(id, random.nextInt(), false);
    attempts.put(sender, attempt);
    socket.send(Message.RPTACK.with(attempt.salt), sender);
  }

  private void verify(int id, ByteBuffer body, InetSocketAddress sender) {
    Attempt attempt = attempts.get(sender);
    byte[] digest = new byte[body.remaining()];
    body.get(digest);
    if (attempt == null || attempt.id != id) {
      refuse(id, sender, "not-logged-in");
    } else if (MessageDigest.isEqual(Message.digest(attempt.salt, password), digest)) {
      attempts.put(sender, new Attempt(id, attempt.salt, true));
      socket.send(Message.RPTACK.with(id), sender);
    } else {
      attempts.remove(sender);
      refuse(id, sender, "wrong-password");
      warn(id, sender, "its password is wrong");
    }
  }

  private void admit(int id, ByteBuffer configuration, InetSocketAddress sender) {
    Attempt attempt = attempts.get(sender);
    if (attempt == null || attempt.id != id || !attempt.proved) {
      Repeater known = repeaters.get(sender);
      if (known != null && known.id == id) {
        socket.send(Message.RPTACK.with(id), sender); // Our first answer was lost.
      } else {
        refuse(id, sender, "not-logged-in");
      }
      return;
    }
    attempts.remove(sender);
    for (Repeater old : List.copyOf(repeaters.values())) {
      if (old.id == id || old.address.equals(sender)) {
        forget(old);
      }
    }
    if (repeaters.size() == MAX_REPEATERS) {
      refuse(id, sender, "too-many-repeaters");
      warn(id, sender, MAX_REPEATERS + " are logged in already");
      return;
    }
    Repeater repeater = new Repeater(id, sender, new Alarm(host));
    repeaters.put(sender, repeater);
    heardFrom(repeater);
    socket.send(Message.RPTACK.with(id), sender);
    configuration.limit(Math.min(CALLSIGN_OCTETS, configuration.limit()));
    String callsign = US_ASCII.decode(configuration).toString().replaceAll("[^!-~]", "");
    log.info("{}: repeater {} ({}) has logged in from {}", host.systemName(), id, callsign, sender);
    host.linkUp();
  }

  private void serve(Message message, ByteBuffer datagram, InetSocketAddress sender) {
    Repeater repeater = repeaters.get(sender);
    if (repeater == null) {
      refuse(message.repeater(datagram), sender, "not-logged-in");
      return;
    }
    heardFrom(repeater);
    switch (message) {
      case RPTPING -> socket.send(Message.MSTPONG.with(repeater.id), sender);
      case RPTO -> socket.send(Message.RPTACK.with(repeater.id), sender);
      case RPTCL -> gone(repeater, "has logged out");
      default ->
          Traffic.deliver(
              message, datagram, host, listener, packet -> sendToAllBut(sender, packet));
    }
  }

  private void heardFrom(Repeater repeater) {
    repeater.silence.set(SILENCE, () -> gone(repeater, "has fallen silent"));
  }

  private void gone(Repeater repeater, String how) {
    forget(repeater);
    log.warn("{}: repeater {} {}", host.systemName(), repeater.id, how);
    if (!isUp()) {
      listener.lost();
      host.linkDown(NOBODY);
    }
  }

  private void forget(Repeater repeater) {
    repeater.silence.cancel();
    repeaters.remove(repeater.address);
  }

  /** A repeater that gets this logs in again, which is how it recovers from our restart. */
  private void refuse(int id, InetSocketAddress sender, String reason) {
    host.dropped(reason);
    socket.send(Message.MSTNAK.with(id), sender);
  }

  /** Anybody can cause this, so it is rationed. */
  private void warn(int id, InetSocketAddress sender, String why) {
    if (host.nanoTime() - lastWarning >= WARNING_INTERVAL) {
      lastWarning = host.nanoTime();
      log.warn("{}: repeater {} at {} is refused: {}", host.systemName(), id, sender, why);
    }
  }
}
