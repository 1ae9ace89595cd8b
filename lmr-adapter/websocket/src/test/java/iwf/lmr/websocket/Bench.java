package iwf.lmr.websocket;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.RadioControl;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;

/** The adapter on a real socket, between a raw client and a gateway whose clock stands still. */
abstract class Bench {
  static final String TOKEN = "an/example+token=0123";
  static final String AUTHORIZATION = "Authorization: Bearer " + TOKEN + "\r\n";
  static final String HELLO = "{'type':'hello','version':1}";
  static final String SPEECH = "000102030405060708090a";

  final FakeHost host = new FakeHost();
  final Map<String, String> keys =
      new HashMap<>(
          Map.of(
              "token", TOKEN,
              "codec", "imbe",
              "max_unit", "9999",
              "ping_interval", "5m",
              "features", "duplex-calls automatic-answer alarms affiliation location"));

  /** The last of each that the adapter has handed over. */
  Outcome outcome;

  Alarm alarm;
  PrivateCall.Incoming dialled;

  RadioAdapter adapter;
  Channel talkgroup;
  PrivateCalls calls;
  Alarms alarms;
  RadioControl control;
  RawClient client;
  int port;

  private final List<String> told = new ArrayList<>();
  private final List<RawClient> clients = new ArrayList<>();

  /** Starts the adapter on talkgroup 7. */
  void start(String scheme) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    keys.put("listen", scheme + "://127.0.0.1:" + port);
    FakeSettings settings = new FakeSettings(keys);
    adapter = new WebSocketProvider().create(settings);
    assertEquals(Map.of(), settings.faults());
    adapter.start(host);
    talkgroup = adapter.join(7, gateway(ChannelEvents.class));
    if (adapter.abilities().hasPrivateCalls()) {
      calls = adapter.privateCalls(gateway(PrivateCalls.Listener.class));
      alarms = adapter.alarms(gateway(Alarms.Listener.class));
      control = adapter.radioControl(gateway(RadioControl.Listener.class));
    }
  }

  void startAndConnect() throws IOException {
    start("ws");
    connect();
  }

  RawClient open() throws IOException {
    return open(new Socket(InetAddress.getLoopbackAddress(), port));
  }

  RawClient open(Socket socket) throws IOException {
    RawClient opened = new RawClient(socket);
    clients.add(opened);
    return opened;
  }

  /** Makes a new {@link #client}, which has yet to say hello. */
  void upgrade() throws IOException {
    client = open();
    assertTrue(client.request("/", RawClient.UPGRADE + AUTHORIZATION).startsWith("HTTP/1.1 101"));
  }

  /** Makes a new {@link #client}, and gives its welcome. */
  String connect() throws IOException {
    upgrade();
    send(HELLO);
    return client.next();
  }

  void disconnect() throws Exception {
    client.close();
    host.runUntil(() -> !host.isLinkUp());
  }

  /** Returns once the adapter has dealt with them. */
  void send(String... events) throws IOException {
    for (String event : events) {
      client.write(event);
    }
    client.roundTrip();
    host.advance(Duration.ZERO);
  }

  void sendBinary(String hex) throws IOException {
    client.write(RawClient.FINAL | RawClient.BINARY, HexFormat.of().parseHex(hex));
    send();
  }

  void assertSent(String... messages) throws IOException {
    for (String message : messages) {
      assertEquals(message, client.next());
    }
  }

  /** All that the gateway has been told since this was last asked. */
  void assertTold(String... events) {
    assertEquals(List.of(events), told);
    told.clear();
  }

  /** Any of the gateway's interfaces, which notes each call for {@link #assertTold}. */
  <T> T gateway(Class<T> role) {
    return role.cast(
        Proxy.newProxyInstance(
            role.getClassLoader(),
            new Class<?>[] {role},
            (proxy, method, arguments) -> {
              note(method.getName(), arguments == null ? List.of() : List.of(arguments));
              return method.getReturnType() == void.class ? null : gateway(method.getReturnType());
            }));
  }

  private void note(String method, List<Object> arguments) {
    StringBuilder line = new StringBuilder(method);
    for (Object argument : arguments) {
      if (argument instanceof Outcome given) {
        outcome = given;
      } else if (argument instanceof PrivateCall.Incoming given) {
        dialled = given;
      } else {
        alarm = argument instanceof Alarm given ? given : alarm;
        line.append(' ').append(argument);
      }
    }
    told.add(line.toString());
  }

  static VoiceFrame speech() {
    return VoiceFrame.of(Codec.IMBE, HexFormat.of().parseHex(SPEECH));
  }

  @AfterEach
  void stop() throws Exception {
    for (RawClient each : clients) {
      each.close();
    }
    if (adapter != null) {
      adapter.stop().toCompletableFuture().get(20, SECONDS);
    }
  }
}
