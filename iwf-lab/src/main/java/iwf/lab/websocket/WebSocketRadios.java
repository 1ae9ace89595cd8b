package iwf.lab.websocket;

import iwf.lab.radio.Heard;
import iwf.lab.radio.Radios;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;
import iwf.lmr.websocket.wire.Voice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * A simulated radio system behind the {@code websocket} adapter. Any thread may call it. It grants
 * each transmission and carries out each request, unless told otherwise, and keeps every event for
 * {@link #await}.
 *
 * <pre>{@code
 * testbed.startGateway(folder, testbed.settingsWithWebSocket() + roster);
 * WebSocketRadios radios = testbed.connectWebSocket();
 * radios.raise(Alarm.on(1, 51).withLocation(Location.of(-33.9, 151.2))).get();
 * Event select = radios.await("select", Duration.ofSeconds(10));
 * }</pre>
 */
public final class WebSocketRadios implements AutoCloseable {
  public static final String TOKEN = "the-lab-has-no-secrets";

  /** Somebody else's alarm, as the gateway showed it or took it back. */
  public record Shown(Alarm alarm, int recipient) {}

  private static final Duration WELCOME_LIMIT = Duration.ofSeconds(20);
  private static final Set<String> REQUESTS =
      Set.of("announce", "withdraw", "locate", "select", "call-group", "call-unit", "bind-alias");

  private final Site site = new Site("the websocket radios");
  private final Radios radios = new Radios(site);
  private final Map<String, Mailbox<Event>> events = new ConcurrentHashMap<>();
  private final Map<Integer, CompletableFuture<Boolean>> results = new ConcurrentHashMap<>();
  private final Map<Integer, Location> locations = new ConcurrentHashMap<>();
  private final Map<Address, Radios.Recording> hearing = new HashMap<>();
  private final AtomicInteger lastId = new AtomicInteger();
  private final ClientSocket socket;
  private volatile Codec codec = Codec.PCM_8K;
  private volatile boolean obliging = true;
  private volatile boolean busy;

  private WebSocketRadios(int port) throws IOException, InterruptedException {
    this.socket = ClientSocket.open(port, TOKEN, site, this::received, this::heard);
  }

  /** Returns once the gateway has welcomed it. */
  public static WebSocketRadios connect(int port)
      throws IOException, InterruptedException, TimeoutException {
    WebSocketRadios system = new WebSocketRadios(port);
    system.send(Event.of("hello").with("version", Event.VERSION));
    system.await("welcome", WELCOME_LIMIT);
    return system;
  }

  /** Adds a listener. It runs on the system's thread, and must not block. */
  public void onEvent(Consumer<iwf.lab.site.Event> listener) {
    site.onEvent(listener);
  }

  /** Whether announcements and remote requests succeed from now on. */
  public void oblige(boolean obliging) {
    this.obliging = obliging;
  }

  /** Whether the gateway is denied the channel from now on. */
  public void beBusy(boolean busy) {
    this.busy = busy;
  }

  /** Any event of docs/adapters/websocket.md, such as those of a private call. */
  public void send(Event event) {
    socket.send(event.toString());
  }

  /**
   * A radio talks in real time, starting now, and then unkeys.
   *
   * @param frames in the system's codec, which unless it is set is {@link Codec#PCM_8K}
   * @return when each frame was sent; complete once the radio has stopped
   */
  public CompletableFuture<List<Long>> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    return talk(Address.talkgroup(talkgroup), talker, frames);
  }

  public CompletableFuture<List<Long>> talk(Address where, Talker talker, List<VoiceFrame> frames) {
    CompletableFuture<List<Long>> done = site.promise();
    List<Long> sentAt = new ArrayList<>();
    List<TimedPacket> packets = new ArrayList<>();
    for (VoiceFrame frame : frames) {
      packets.add(
          new TimedPacket(
              VoiceFrame.DURATION.multipliedBy(packets.size()),
              ByteBuffer.wrap(new Voice(where, frame).toBytes())));
    }
    site.report(Kind.KEYED, talker + " keys up");
    send(Fields.withTalker(where.event("key-up"), talker));
    site.replay(
        packets,
        packet -> {
          sentAt.add(System.nanoTime());
          socket.send(packet);
        },
        () -> {
          send(where.event("unkey"));
          site.report(Kind.UNKEYED, talker + " unkeys");
          done.complete(List.copyOf(sentAt));
        });
    return done;
  }

  public void affiliate(int talkgroup, int unit, boolean present) {
    send(
        Address.talkgroup(talkgroup)
            .event("affiliate")
            .with("unit", unit)
            .with("present", present));
  }

  public void declare(int talkgroup, int unit, Urgency urgency) {
    send(Address.talkgroup(talkgroup).event("declare").with("unit", unit).with("urgency", urgency));
  }

  /** Completes with whether the gateway has stored the alarm. */
  public CompletableFuture<Boolean> raise(Alarm alarm) {
    return ask(Fields.withAlarm(Event.of("alarm"), alarm));
  }

  /** Completes with whether the gateway has taken the cancellation. */
  public CompletableFuture<Boolean> cancel(Alarm alarm, int by) {
    return ask(Fields.withAlarm(Event.of("cancel-alarm"), alarm).with("by", by));
  }

  /** Puts a radio somewhere, to be found by {@code locate}, which fails for any other radio. */
  public void place(int unit, Location location) {
    locations.put(unit, location);
  }

  /** A radio says where it is, unasked. */
  public void report(int unit, Location location) {
    place(unit, location);
    send(Fields.withLocation(Event.of("location").with("unit", unit), location));
  }

  /** Takes the oldest event of this type, waiting for one if need be. */
  public Event await(String type, Duration timeout) throws InterruptedException, TimeoutException {
    return mailbox(type).take(timeout);
  }

  /** Takes the oldest finished transmission from the gateway. */
  public Heard awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    return radios.awaitHeard(timeout);
  }

  public Shown awaitAnnouncement(Duration timeout) throws InterruptedException, TimeoutException {
    return shown(await("announce", timeout));
  }

  public Shown awaitWithdrawal(Duration timeout) throws InterruptedException, TimeoutException {
    return shown(await("withdraw", timeout));
  }

  /** Takes the next change in how any radio's own alarm stands. */
  public Alarms.State awaitAlarmState(Duration timeout)
      throws InterruptedException, TimeoutException {
    return await("alarm-state", timeout).word("state", Alarms.State.class);
  }

  /** Takes the next change in the urgency of any talkgroup or call. */
  public Urgency awaitUrgency(Duration timeout) throws InterruptedException, TimeoutException {
    return await("urgency", timeout).word("urgency", Urgency.class);
  }

  /** Vanishes, with no closing handshake. */
  @Override
  public void close() {
    socket.abort();
    site.close();
  }

  private CompletableFuture<Boolean> ask(Event request) {
    int id = lastId.incrementAndGet();
    CompletableFuture<Boolean> result = site.promise();
    results.put(id, result);
    send(request.with("id", id));
    return result;
  }

  private static Shown shown(Event event) {
    Alarm alarm = Fields.alarm(event, Fields.unitIfKnown(event, Integer.MAX_VALUE));
    return new Shown(
        alarm.withUser(event.text("user", "")), event.number("recipient", 0, Integer.MAX_VALUE));
  }

  private Mailbox<Event> mailbox(String type) {
    return events.computeIfAbsent(
        type, absent -> new Mailbox<>("the radios that wait for " + type));
  }

  private void received(String text) {
    Event event = Event.parse(text);
    switch (event.type()) {
      case "welcome" -> codec = Voice.codec(event.text("codec"));
      case "transmit" -> asked(event);
      case "transmit-end" ->
          Optional.ofNullable(hearing.remove(Address.in(event)))
              .ifPresent(heard -> heard.finish(true));
      case "result" -> settle(event.id("id"), event.flag("ok"));
      case "error" -> {
        if (event.has("id") && event.flag("dropped")) {
          settle(event.id("id"), false);
        }
      }
      default -> {
        if (REQUESTS.contains(event.type())) {
          carryOut(event);
        }
      }
    }
    mailbox(event.type()).put(event);
  }

  private void settle(int id, boolean ok) {
    Optional.ofNullable(results.remove(id)).ifPresent(result -> result.complete(ok));
  }

  private void asked(Event transmit) {
    Address where = Address.in(transmit);
    if (busy) {
      send(
          where
              .event("deny")
              .with("id", transmit.id("id"))
              .with("reason", Transmission.Refusal.BUSY));
      return;
    }
    Talker talker = Fields.talker(transmit, Integer.MAX_VALUE);
    hearing.put(
        where, radios.record(where.isCall() ? 0 : where.id(), talker, () -> hearing.remove(where)));
    send(where.event("grant").with("id", transmit.id("id")));
  }

  private void carryOut(Event request) {
    boolean ok = obliging;
    if (ok && request.type().equals("locate")) {
      Location location = locations.get(request.id("unit"));
      ok = location != null;
      if (location != null) {
        report(request.id("unit"), location);
      }
    }
    send(Event.of("result").with("id", request.id("id")).with("ok", ok));
  }

  private void heard(byte[] message, long arrival) {
    Voice voice = Voice.read(message, codec).orElseThrow();
    Radios.Recording recording = hearing.get(voice.address());
    if (recording != null) {
      recording.add(voice.frame(), arrival);
    }
  }
}
