package iwf.lmr.websocket;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.websocket.net.Connection;
import iwf.lmr.websocket.wire.BadEventException;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Voice;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one client that speaks for the radio system: its coming, its going, and its pulse. */
final class Link implements Connection.Listener {
  /** A part of the adapter that has state for the client, or that hangs on it. */
  interface Part {
    /** Adds what a new client must know. */
    default void describe(Event welcome) {}

    /** A new client has had its welcome. */
    default void welcomed() {}

    /** The radios are out of reach: end what is under way. The client may still be there. */
    default void lost() {}
  }

  private static final Logger log = LoggerFactory.getLogger(Link.class);

  private static final int GOING_AWAY = 1001;
  private static final int BAD_HELLO = 4000;
  private static final int REPLACED = 4001;
  private static final int SILENT = 4002;

  private static final int MAX_UNANSWERED_PINGS = 3;
  private static final int MAX_LOGGED_TEXT = 200;

  private final AdapterHost host;
  private final WebSocketSettings settings;
  private final Dispatcher dispatcher;
  private final List<Part> parts = new ArrayList<>();
  private @Nullable Connection client;
  private AdapterHost.Scheduled nextPing = () -> {};
  private int unansweredPings;
  private int lastId;
  private boolean up;
  private boolean stopped;

  Link(AdapterHost host, WebSocketSettings settings) {
    this.host = host;
    this.settings = settings;
    this.dispatcher = new Dispatcher(host, settings.abilities().codec());
    dispatcher.on("link", event -> report(event.flag("up"), event));
  }

  Dispatcher dispatcher() {
    return dispatcher;
  }

  Abilities abilities() {
    return settings.abilities();
  }

  void add(Part part) {
    parts.add(part);
  }

  boolean hasClient() {
    return client != null;
  }

  /** Whether there is a client, and it can reach its radios. */
  boolean isUp() {
    return up;
  }

  /** Sends to the client that is there now and to no later one, whose ids mean other things. */
  Consumer<Event> sender() {
    Connection now = client;
    return now == null ? event -> {} : event -> now.send(event.toString());
  }

  /** With no client, nothing is sent. */
  void send(Event event) {
    sender().accept(event);
  }

  void send(Voice voice) {
    if (client != null) {
      client.sendVoice(voice.toBytes());
    }
  }

  /** For a transmission or a request. */
  int nextId() {
    lastId = lastId % Integer.MAX_VALUE + 1;
    return lastId;
  }

  /** Runs a task if the client has not answered in time. */
  AdapterHost.Scheduled unlessAnswered(Runnable task) {
    return host.schedule(
        settings.timeout(),
        () -> {
          host.dropped("no-answer");
          task.run();
        });
  }

  void dropped(String reason) {
    host.dropped(reason);
  }

  CompletionStage<Void> stop() {
    stopped = true;
    lose();
    Connection last = client;
    client = null;
    nextPing.cancel();
    return last == null
        ? CompletableFuture.completedFuture(null)
        : last.close(GOING_AWAY, "the gateway is stopping");
  }

  @Override
  public void text(Connection from, String text) {
    if (isClient(from)) {
      dispatcher.text(from, text);
    } else if (from.isClosing() || stopped) {
      host.dropped("not-the-client");
    } else {
      greet(from, text);
    }
  }

  @Override
  public void binary(Connection from, byte[] message) {
    if (isClient(from)) {
      dispatcher.binary(from, message);
    } else {
      host.dropped("not-the-client");
    }
  }

  @Override
  public void alive(Connection from) {
    if (isClient(from)) {
      unansweredPings = 0;
    }
  }

  @Override
  public void closed(Connection from, String cause) {
    if (isClient(from)) {
      dismiss(GOING_AWAY, cause);
    }
  }

  private boolean isClient(Connection connection) {
    return connection.equals(client);
  }

  /** Only a good hello unseats the client that we have. */
  private void greet(Connection from, String text) {
    Event hello;
    try {
      hello = Event.parse(text);
      if (!hello.type().equals("hello")) {
        throw new BadEventException("type", "must be hello in the first event");
      }
      int version = hello.id("version");
      if (version != Event.VERSION) {
        throw new BadEventException(
            "version",
            version + " is not spoken here: this gateway speaks version " + Event.VERSION);
      }
    } catch (BadEventException fault) {
      dispatcher.refuseHello(from, fault);
      from.close(BAD_HELLO, String.valueOf(fault.getMessage()));
      return;
    }
    dismiss(REPLACED, "another connection has taken its place");
    client = from;
    from.admit();
    log.info("Radio system {} has a client at {}", host.systemName(), from);
    welcome();
    report(hello.spare("up", hello::flag).orElse(true), hello);
    unansweredPings = 0;
    nextPing = host.schedule(settings.pingInterval(), this::ping);
  }

  private void welcome() {
    Abilities abilities = abilities();
    Event welcome =
        Event.of("welcome")
            .with("version", Event.VERSION)
            .with("system", host.systemName())
            .with("codec", Voice.spell(abilities.codec()))
            .with("features", Stream.of(Feature.values()).filter(abilities::has).toList())
            .with("maxTalkgroup", abilities.maxTalkgroup())
            .with("maxUnit", abilities.maxUnit())
            .with("pingMillis", settings.pingInterval().toMillis())
            .with("standsFor", List.of());
    parts.forEach(part -> part.describe(welcome));
    send(welcome);
    parts.forEach(Part::welcomed);
  }

  /** The client says whether it can reach its radios. */
  private void report(boolean reachable, Event event) {
    if (reachable) {
      up = true;
      host.linkUp();
    } else {
      String cause =
          event.spare("cause", event::text).orElse("no cause given").replaceAll("[\\p{C}\\v]", " ");
      lose();
      host.linkDown(
          "its client says: " + cause.substring(0, Math.min(cause.length(), MAX_LOGGED_TEXT)));
    }
  }

  /** Pings are counted, not timed, so that a stall of our own is not held against the client. */
  private void ping() {
    if (unansweredPings++ == MAX_UNANSWERED_PINGS) {
      dismiss(SILENT, "the client has not answered " + MAX_UNANSWERED_PINGS + " pings");
    } else if (client != null) {
      client.ping();
      nextPing = host.schedule(settings.pingInterval(), this::ping);
    }
  }

  private void dismiss(int status, String cause) {
    if (client != null) {
      client.close(status, cause);
      client = null;
      nextPing.cancel();
      lose();
      host.linkDown(cause);
    }
  }

  private void lose() {
    up = false;
    parts.forEach(Part::lost);
  }
}
