package iwf.lmr.websocket.net;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.channel.Channel;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Future;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The connections that have yet to show the token and say hello. Only Netty's thread uses it. */
final class Lobby {
  static final int MAX_WAITING = 32;

  private static final Logger log = LoggerFactory.getLogger(Lobby.class);
  private static final long LOG_INTERVAL = Duration.ofSeconds(10).toNanos();

  private final String system;
  private final Inbox inbox;
  private final Duration patience;

  /** Each with its deadline, the oldest first. */
  private final Map<Channel, Future<?>> waiting = new LinkedHashMap<>();

  private long loggedAt = System.nanoTime() - LOG_INTERVAL;

  Lobby(String system, Inbox inbox, Duration patience) {
    this.system = system;
    this.inbox = inbox;
    this.patience = patience;
  }

  /** The oldest makes room, or idle strangers could keep the real client out. */
  void enter(Channel channel) {
    if (waiting.size() >= MAX_WAITING) {
      expel(
          waiting.keySet().iterator().next(),
          "too-many-connections",
          MAX_WAITING + " newer connections wait");
    }
    Runnable late = () -> expel(channel, "no-hello", "it did not say hello in time");
    waiting.put(channel, channel.eventLoop().schedule(late, patience.toNanos(), NANOSECONDS));
    channel.closeFuture().addListener(closed -> leave(channel));
  }

  void leave(Channel channel) {
    Future<?> deadline = waiting.remove(channel);
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  void expel(Channel channel, String reason, String why) {
    refused(channel, reason, why);
    leave(channel);
    var unused = channel.close();
  }

  /** Counts it, and logs some. {@code why} must hold nothing that the peer sent. */
  void refused(Channel channel, String reason, String why) {
    inbox.dropped(reason);
    if (System.nanoTime() - loggedAt >= LOG_INTERVAL) {
      loggedAt = System.nanoTime();
      log.warn("Radio system {} refused {}: {}", system, channel.remoteAddress(), why);
    }
  }
}
