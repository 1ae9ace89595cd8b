package iwf.lab.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.p25.P25System;
import iwf.lab.site.Event;
import iwf.lab.site.Site;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.usrp.UsrpPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;

/**
 * Three nodes, while a radio talks without a pause. The owner is killed, its successor is cut off,
 * the next is frozen, the next is drained, and then all are killed. It must be in network and mount
 * namespaces of its own.
 */
final class FailoverDrill {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Map<String, String> HOSTS =
      new TreeMap<>(Map.of("a", "127.0.0.11", "b", "127.0.0.12", "c", "127.0.0.13"));
  private static final McpttId EMS = McpttId.of("sip:ems@lmr.example.org");
  private static final String RULE = "/users/sip:engine5@lmr.example.org/forwarding";
  private static final int RADIO_PORT = 4000;

  private static final String SETTINGS =
      """
      gateway: {domain: lmr.example.org}
      sip: {listen: ["udp://%2$s:5060", "tcp://%2$s:5060"]}
      media: {address: %2$s, ports: 20000-20099}
      cluster:
        node: %1$s
        timeout: %3$s
        drain_limit: 1s
        nodes:
          a: {address: "tcp://127.0.0.11:5701", prefers: [receiver]}
          b: {address: "tcp://127.0.0.12:5701"}
          c: {address: "tcp://127.0.0.13:5701", prefers: [remote]}
      mcptt:
        county:
          address: udp://127.0.0.1:5070
          domain: mcptt.example.com
          controlling: sip:server@mcptt.example.com
      radios:
        receiver: {adapter: usrp, listen: "udp://%2$s:4000", peer: "udp://127.0.0.1:4000"}
        transmitter: {adapter: usrp, listen: "udp://%2$s:4001", peer: "udp://127.0.0.1:%4$d"}
        remote: {adapter: usrp, listen: "udp://%2$s:4002", peer: "udp://127.0.0.1:4002"}
        p25:
          adapter: p25-issi
          listen: udp://%2$s:5062
          rfss: f3.001.00001.p25dr
          home: f1.002.00002.p25dr
          peer: udp://127.0.0.1:%5$d
      users:
        - {id: "sip:engine5@lmr.example.org", units: {p25: 51}}
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {receiver: 1, transmitter: 1, p25: 1}
          members: [sip:alice@mcptt.example.com]
          max_talk: 1h
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {p25: 2}}
        - {id: "sip:north@lmr.example.org", talkgroups: {remote: 1}}
      """;

  private final Path folder;
  private final String timeout;
  private final Network network;
  private final Map<String, GatewayProcess> nodes = new TreeMap<>();
  private final Transmitter transmitter = new Transmitter();
  private final P25System p25 = P25System.start();
  private final Semaphore p25Hears = new Semaphore(0);
  private final Semaphore phoneHears = new Semaphore(0);
  private final Site radio = new Site("the radio");
  private final McpttSystem mcptt;
  private int owners = 1;

  private FailoverDrill(Path folder, String timeout) throws Exception {
    this.folder = folder;
    this.timeout = timeout;
    this.network = new Network(folder, HOSTS);
    // It sends to c, which is the last choice for these groups.
    this.mcptt =
        McpttSystem.start(
            5070, List.of(HOSTS.get("c"), HOSTS.get("b"), HOSTS.get("a")), 5060, "amr-wb");
    p25.onEvent(event -> p25Hears.release(event.kind() == Event.Kind.HEARING ? 1 : 0));
    mcptt.onEvent(event -> phoneHears.release(event.kind() == Event.Kind.HEARING ? 1 : 0));
  }

  public static void main(String[] arguments) throws Exception {
    FailoverDrill drill = new FailoverDrill(Path.of(arguments[0]), arguments[1]);
    int status = 0;
    try {
      drill.run();
    } catch (Exception | AssertionError e) {
      drill.nodes.forEach((name, node) -> System.err.println("Node " + name + ":\n" + node.log()));
      e.printStackTrace();
      status = 1;
    }
    System.exit(status);
  }

  private void run() throws Exception {
    startAll();

    String first = awaitOwner("receiver");
    assertEquals(503, node("c").get("/health/owner/receiver").statusCode());
    strangerIsTurnedAway();
    makeStateThroughC(first);
    talk(radio.open(RADIO_PORT, (packet, arrival) -> {}), 0, System.nanoTime());
    assertStateIsWith(first);

    String second = handOver("kill -9", () -> node(first).kill());
    node(second).awaitLog("sip:fire1@mcptt.example.com: call started", 1, PATIENCE);
    start(first);
    awaitWhole();

    int starts = node(second).log().split("Ready\\.", -1).length - 1;
    String[] others =
        HOSTS.values().stream()
            .filter(host -> !host.equals(HOSTS.get(second)))
            .toArray(String[]::new);
    String third = handOver("partition", () -> network.cut(second, others));
    assertFalse(transmitter.turns().get(1).keyed, "the minority did not unkey");
    node(second).awaitLog("Ready.", starts + 1, PATIENCE);
    assertEquals(503, node(second).get("/health/ready").statusCode());
    network.heal(second);
    node(second).awaitLog("Ready.", starts + 2, PATIENCE);
    awaitWhole();

    String fourth = handOver("freeze", () -> node(third).signal("STOP"));
    node(third).signal("CONT");
    node(third).awaitLog("stands down", 1, PATIENCE);
    awaitWhole();

    handOver("drain", () -> node(fourth).api("PUT", "/drain", "{\"draining\": true}"));
    assertEquals(owners, transmitter.turns().size(), "a system had two owners");

    for (var node : nodes.entrySet()) {
      String log = node.getValue().log();
      // Hazelcast's own lines start with its address.
      assertFalse(
          Pattern.compile(" ERROR [^\\[]").matcher(log).find(), "a node has logged an error");
      assertTrue(
          List.of(second, third).contains(node.getKey())
              || !log.contains("has not heard from a majority"),
          "a bystander stood down");
    }
    for (GatewayProcess node : nodes.values()) {
      node.kill();
    }
    phoneHears.drainPermits();
    startAll();
    assertStateIsWith(awaitOwner("receiver"));
  }

  private void makeStateThroughC(String owner) throws Exception {
    await(mcptt.phone("alice", EMS).affiliate());
    await(mcptt.alerts().raise(McpttSystem.id("alice"), EMS, null));
    assertEquals(
        List.of(1.0, 0.0),
        List.of(node(owner).metric("iwf_alerts_active"), node("c").metric("iwf_alerts_active")));
    String forwarding = "{\"immediately\": true, \"target\": \"sip:chief@mcptt.example.com\"}";
    assertEquals(200, node("c").api("PATCH", RULE, forwarding).statusCode());
    await(mcptt.group("fire1").affiliated());
    await(mcptt.group("fire1").declare(McpttSystem.id("bob"), Urgency.IMMINENT_PERIL));
  }

  private interface Blow {
    void strike() throws Exception;
  }

  /** Gives the successor. */
  private String handOver(String how, Blow blow) throws Exception {
    p25Hears.drainPermits();
    phoneHears.drainPermits();
    blow.strike();
    Transmitter.Turn next = transmitter.awaitTurn(owners++, PATIENCE);
    long last = transmitter.turns().get(owners - 2).last;
    String successor =
        HOSTS.keySet().stream()
            .filter(name -> HOSTS.get(name).equals(next.host))
            .findAny()
            .orElseThrow();
    assertTrue(p25Hears.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS), "P25 hears nothing");
    assertStateIsWith(successor);
    System.out.printf("%s: a gap of %d ms at the repeater%n", how, (next.first - last) / 1_000_000);
    return successor;
  }

  /** Alice has affiliated, and raised her alert, only once. */
  private void assertStateIsWith(String owner) throws Exception {
    assertTrue(
        phoneHears.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS), "the phone hears nothing");
    assertEquals(1, node(owner).metric("iwf_alerts_active"));
    assertTrue(node(owner).api("GET", RULE, "").body().contains("sip:chief@"));
  }

  private void strangerIsTurnedAway() throws Exception {
    try (Socket socket = new Socket(HOSTS.get("a"), 5701)) {
      assertEquals(-1, socket.getInputStream().read());
    } catch (SocketException reset) {
      assertEquals("Connection reset", reset.getMessage());
    }
    assertEquals(1, node("a").metric("iwf_dropped_total", "cluster", "unknown_host"));
  }

  /** To every node, as a floating address would follow the owner. */
  private void talk(Site.Socket socket, int sequence, long due) {
    byte[] samples = new byte[320];
    new Random(sequence).nextBytes(samples);
    for (String host : HOSTS.values()) {
      socket.send(
          UsrpPacket.voice(sequence, VoiceFrame.of(Codec.PCM_8K, samples)).toBytes(),
          new InetSocketAddress(host, RADIO_PORT));
    }
    long next = due + VoiceFrame.DURATION.toNanos();
    radio.at(next, () -> talk(socket, sequence + 1, next));
  }

  private void startAll() throws Exception {
    for (String name : HOSTS.keySet()) {
      start(name);
    }
    awaitWhole();
  }

  private void start(String name) throws IOException {
    String settings =
        SETTINGS.formatted(name, HOSTS.get(name), timeout, transmitter.port(), p25.port());
    nodes.put(
        name,
        GatewayProcess.launch(
            network.enter(name),
            HOSTS.get(name),
            Files.createDirectories(folder.resolve(name)),
            settings));
  }

  private void awaitWhole() throws Exception {
    for (GatewayProcess node : nodes.values()) {
      poll(
          () ->
              node.metric("iwf_cluster_nodes") == HOSTS.size()
                  && node.get("/health/ready").statusCode() == 200,
          node);
    }
  }

  private String awaitOwner(String system) throws Exception {
    AtomicReference<String> owner = new AtomicReference<>();
    poll(
        () -> {
          owner.set(ownerOf(system));
          return owner.get() != null;
        },
        node("c"));
    return owner.get();
  }

  private String ownerOf(String system) throws Exception {
    for (String name : HOSTS.keySet()) {
      if (node(name).get("/health/owner/" + system).statusCode() == 200) {
        return name;
      }
    }
    return null;
  }

  /** A node's HTTP server is away while it starts. */
  private static void poll(Callable<Boolean> done, GatewayProcess node) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        if (done.call()) {
          return;
        }
      } catch (IOException away) {
        assertTrue(node.isRunning(), "a node has exited");
      }
      assertTrue(deadline - System.nanoTime() > 0, "the cluster has not settled");
      LockSupport.parkNanos(Duration.ofMillis(300).toNanos());
    }
  }

  private GatewayProcess node(String name) {
    return nodes.get(name);
  }

  private static void await(Future<?> step) throws Exception {
    step.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
