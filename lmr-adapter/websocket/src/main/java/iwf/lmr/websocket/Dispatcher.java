package iwf.lmr.websocket;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Codec;
import iwf.lmr.websocket.net.Connection;
import iwf.lmr.websocket.wire.BadEventException;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Voice;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each of the client's messages to its handler, and tells the client of each fault. */
final class Dispatcher {
  private static final Logger log = LoggerFactory.getLogger(Dispatcher.class);
  private static final long LOG_INTERVAL = Duration.ofSeconds(10).toNanos();

  /** The events that have a handler only if the settings have a feature. */
  private static final Map<String, String> NEEDS =
      Map.of(
          "call", "half-duplex-calls or duplex-calls",
          "alarm", "alarms",
          "cancel-alarm", "alarms",
          "location", "location",
          "affiliate", "affiliation");

  private final AdapterHost host;
  private final Codec codec;
  private final Map<String, Consumer<Event>> handlers = new HashMap<>();
  private Consumer<Voice> voiceHandler = voice -> {};
  private long loggedAt;

  Dispatcher(AdapterHost host, Codec codec) {
    this.host = host;
    this.codec = codec;
    this.loggedAt = host.nanoTime() - LOG_INTERVAL;
    NEEDS.forEach(
        (type, feature) ->
            on(
                type,
                event -> {
                  throw new BadEventException(
                      "type", "needs " + feature + " among the features in the gateway's settings");
                }));
  }

  /** A handler reads all that it needs before it acts, since a reading may throw. */
  void on(String type, Consumer<Event> handler) {
    handlers.put(type, handler);
  }

  void onVoice(Consumer<Voice> handler) {
    voiceHandler = handler;
  }

  void text(Connection from, String text) {
    Event event;
    Consumer<Event> handler;
    try {
      event = Event.parse(text);
      handler = handlers.get(event.type());
    } catch (BadEventException fault) {
      complain(from, Event.of("error"), fault, true);
      return;
    }
    if (handler == null) {
      host.dropped("unknown-event");
      return;
    }
    try {
      handler.accept(event);
      event.forgiven().forEach(fault -> complain(from, errorIn(event), fault, false));
    } catch (BadEventException fault) {
      complain(from, errorIn(event), fault, true);
    }
  }

  void binary(Connection from, byte[] message) {
    try {
      Voice.read(message, codec).ifPresentOrElse(voiceHandler, () -> host.dropped("unknown-event"));
    } catch (BadEventException fault) {
      complain(from, Event.of("error"), fault, true);
    }
  }

  void refuseHello(Connection from, BadEventException fault) {
    complain(from, Event.of("error").with("event", "hello"), fault, true);
  }

  /** It repeats the event's ids, so that the client can stop waiting for an answer. */
  private static Event errorIn(Event event) {
    Event error = Event.of("error").with("event", event.type());
    for (String name : List.of("id", "call")) {
      event.spare(name, event::id).ifPresent(id -> error.with(name, id));
    }
    return error;
  }

  private void complain(Connection to, Event error, BadEventException fault, boolean dropped) {
    host.dropped(dropped ? "malformed" : "bad-field");
    if (!fault.field().isEmpty()) {
      error.with("field", fault.field());
    }
    String text =
        error
            .with("message", String.valueOf(fault.getMessage()))
            .with("dropped", dropped)
            .toString();
    to.send(text);
    if (host.nanoTime() - loggedAt >= LOG_INTERVAL) {
      loggedAt = host.nanoTime();
      log.warn("Radio system {} told its client {}", host.systemName(), text);
    }
  }
}
