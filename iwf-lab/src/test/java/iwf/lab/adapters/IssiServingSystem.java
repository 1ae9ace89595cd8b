package iwf.lab.adapters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.gateway.FreePorts;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Sdp;
import iwf.lmr.p25.wire.VoiceBlock;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An RFSS that serves the gateway's talkgroups. Its SIP is plain text, and not the gateway's stack.
 */
public class IssiServingSystem implements SimulatedSystem {
  public static final String HOME = "f1.002.00002.p25dr";
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final String name;
  private final int gatewayPort;
  private final int port = FreePorts.one();
  private final BlockingQueue<Speech> heard = new LinkedBlockingQueue<>();
  private volatile boolean denying;
  private Running running;

  public IssiServingSystem(String name, int gatewayPort) throws IOException {
    this.name = name;
    this.gatewayPort = gatewayPort;
  }

  @Override
  public Map<String, String> settings() {
    return Map.of(
        "role",
        "home",
        "listen",
        "udp://127.0.0.1:" + gatewayPort,
        "rfss",
        HOME,
        "serving.0.rfss",
        name,
        "serving.0.peer",
        "udp://127.0.0.1:" + port);
  }

  /** Its item of {@code serving}, in YAML. */
  public String entry() {
    return "{rfss: %s, peer: \"udp://127.0.0.1:%d\"}".formatted(name, port);
  }

  @Override
  public void start() throws IOException {
    running = new Running();
  }

  @Override
  public void awaitReady(int talkgroup) throws Exception {
    running.register(talkgroup);
  }

  @Override
  public void cutPower() throws InterruptedException {
    if (running != null) {
      running.close();
      running = null;
      heard.clear();
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    Running now = running;
    return now.threads.submit(
        () -> {
          now.callOn(talkgroup).talk(talker, frames);
          return null;
        });
  }

  @Override
  public Speech awaitHeard() throws InterruptedException {
    return requireNonNull(heard.poll(PATIENCE.toMillis(), MILLISECONDS), "nothing was heard");
  }

  @Override
  public void denyChannel() {
    denying = true;
  }

  private static String field(String message, String before) {
    Matcher match = Pattern.compile("\n" + before + "(.*)").matcher(message);
    return match.find() ? match.group(1) : "";
  }

  /** Says it every 200 ms until it is answered. */
  private static <T> T repeat(Runnable say, Future<T> answer) throws Exception {
    for (long left = PATIENCE.toMillis(); ; left -= 200) {
      say.run();
      try {
        return answer.get(200, MILLISECONDS);
      } catch (TimeoutException e) {
        if (left <= 0) {
          throw e;
        }
      }
    }
  }

  private static void send(DatagramSocket from, ByteBuffer datagram, int to) {
    byte[] bytes = new byte[datagram.remaining()];
    datagram.get(bytes);
    try {
      from.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, to));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All that a power cut takes. */
  private final class Running {
    final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<DatagramSocket> sockets = new CopyOnWriteArrayList<>();
    private final Map<Integer, GroupCall> calls = new ConcurrentHashMap<>();
    private final Map<String, CompletableFuture<String>> accepted = new ConcurrentHashMap<>();
    private final DatagramSocket sip = new DatagramSocket(port, LOOPBACK);

    Running() throws IOException {
      listen(sip, bytes -> received(UTF_8.decode(bytes).toString()));
    }

    void register(int talkgroup) throws Exception {
      String id = UUID.randomUUID().toString();
      ask(id, request("REGISTER sip:" + HOME, talkgroup, id, "") + "Expires: 86400\r\n" + body(""));
    }

    GroupCall callOn(int talkgroup) throws Exception {
      GroupCall call = calls.get(talkgroup);
      if (call == null) {
        call = new GroupCall(this, talkgroup);
        calls.put(talkgroup, call);
        String id = UUID.randomUUID().toString();
        String target = " " + uri(talkgroup, "p25dr");
        String ok =
            ask(
                id,
                request("INVITE" + target, talkgroup, id, "")
                    + "Priority: 4;a\r\n"
                    + body(call.sdp()));
        call.connect(ok);
        say(request("ACK" + target, talkgroup, id, field(ok, "To: .*>")) + body(""));
      }
      return call;
    }

    void listen(DatagramSocket socket, Consumer<ByteBuffer> listener) {
      sockets.add(socket);
      var unused =
          threads.submit(
              () -> {
                while (true) {
                  var packet = new DatagramPacket(new byte[4096], 4096);
                  socket.receive(packet);
                  listener.accept(ByteBuffer.wrap(packet.getData(), 0, packet.getLength()));
                }
              });
    }

    void close() throws InterruptedException {
      sockets.forEach(DatagramSocket::close);
      threads.shutdownNow();
      assertTrue(threads.awaitTermination(PATIENCE.toMillis(), MILLISECONDS));
    }

    private String ask(String id, String request) throws Exception {
      var answer = new CompletableFuture<String>();
      accepted.put(id, answer);
      return repeat(() -> say(request), answer);
    }

    private void received(String message) {
      int talkgroup = Integer.parseInt(field(message, "To: <sip:.{8}").substring(0, 4), 16);
      String id = field(message, "Call-ID: ");
      if (message.startsWith("SIP/2.0 200") && accepted.containsKey(id)) {
        accepted.get(id).complete(message);
      } else if (message.startsWith("REGISTER") || message.startsWith("BYE")) {
        respond(message, talkgroup, "200 OK", "");
        calls.values().removeIf(call -> call.id.equals(id));
      } else if (message.startsWith("INVITE") && denying) {
        respond(message, talkgroup, "606 Not Acceptable", "");
      } else if (message.startsWith("INVITE")) {
        GroupCall call =
            calls.compute(
                talkgroup,
                (key, old) ->
                    old != null && old.id.equals(id) ? old : new GroupCall(this, talkgroup));
        call.connect(message);
        respond(message, talkgroup, "200 OK", call.sdp());
      }
    }

    private String request(String start, int talkgroup, String id, String toTag) {
      return """
          %s SIP/2.0\r
          Via: SIP/2.0/UDP %s;branch=z9hG4bK%s\r
          From: <%s>;tag=1\r
          To: <%<s>%s\r
          Call-ID: %s\r
          CSeq: 1 %s\r
          Max-Forwards: 70\r
          Contact: <%s>\r
          """
          .formatted(
              start,
              name,
              UUID.randomUUID(),
              uri(talkgroup, "p25dr"),
              toTag,
              id,
              start.split(" ", 2)[0],
              uri(talkgroup, name));
    }

    private void respond(String request, int talkgroup, String status, String sdp) {
      var response = new StringBuilder("SIP/2.0 " + status + "\r\n");
      for (String header : List.of("Via: ", "From: ", "To: ", "Call-ID: ", "CSeq: ")) {
        String value = field(request, header);
        boolean untagged = header.equals("To: ") && !value.contains("tag=");
        response.append(header + value + (untagged ? ";tag=2" : "") + "\r\n");
      }
      say(response + "Contact: <" + uri(talkgroup, name) + ">\r\n" + body(sdp));
    }

    private void say(String message) {
      send(sip, UTF_8.encode(message), gatewayPort);
    }

    private static String uri(int talkgroup, String host) {
      return "sip:00002002%04x@%s;user=TIA-P25-SG".formatted(talkgroup, host);
    }

    private static String body(String sdp) {
      String type = sdp.isEmpty() ? "" : "Content-Type: application/sdp\r\n";
      return type + "Content-Length: " + sdp.length() + "\r\n\r\n" + sdp;
    }
  }

  private final class GroupCall {
    private final int talkgroup;
    private final DatagramSocket rtp;
    private final List<VoiceFrame> frames = new ArrayList<>();
    volatile String id = "";
    private volatile int homePort;
    private volatile CompletableFuture<Void> granted = new CompletableFuture<>();
    private Talker talker = Talker.UNKNOWN;
    private int hearing;
    private int sequence;
    private int tsn;

    GroupCall(Running rfss, int talkgroup) {
      this.talkgroup = talkgroup;
      try {
        this.rtp = new DatagramSocket(0, LOOPBACK);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      rfss.listen(rtp, bytes -> received(PttPacket.read(bytes.position(RtpHeader.SIZE))));
    }

    String sdp() {
      return new Sdp(new InetSocketAddress(LOOPBACK, rtp.getLocalPort()), 100, Sdp.USUAL_CODEC)
          .toBody()
          .text();
    }

    void connect(String message) {
      id = field(message, "Call-ID: ");
      homePort = Integer.parseInt(field(message, "m=audio ").split(" ", 2)[0]);
    }

    void talk(Talker radio, List<VoiceFrame> speech) throws Exception {
      tsn += 2;
      granted = new CompletableFuture<>();
      PttPacket request =
          PttPacket.of(PacketType.REQUEST, tsn)
              .withTalker(new ControlWord(1, 1, radio.unit(), false, 4))
              .withEmergency(radio.urgency() == Urgency.EMERGENCY);
      repeat(() -> say(request), granted);
      long due = System.nanoTime();
      for (int i = 0; i < speech.size(); i++) {
        say(
            request
                .as(PacketType.PROGRESS, tsn)
                .withVoice(null, List.of(VoiceBlock.clear(i, speech.get(i)))));
        due += VoiceFrame.DURATION.toNanos();
        TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
      }
      say(PttPacket.of(PacketType.END, tsn));
    }

    private void received(PttPacket packet) {
      switch (packet.type()) {
        case HEARTBEAT_QUERY -> say(PttPacket.of(PacketType.HEARTBEAT, 0));
        case GRANT -> granted.complete(null);
        case PROGRESS -> {
          hearing = packet.tsn();
          talker =
              Talker.of(packet.talker().unit())
                  .withUrgency(packet.isEmergency() ? Urgency.EMERGENCY : Urgency.NORMAL);
          packet.voice().forEach(block -> frames.add(block.frame()));
        }
        case END -> {
          if (packet.tsn() == hearing && !frames.isEmpty()) {
            heard.add(new Speech(talkgroup, talker, List.copyOf(frames), true));
            frames.clear();
          }
        }
        default -> {}
      }
    }

    private synchronized void say(PttPacket packet) {
      if (homePort != 0) {
        ByteBuffer bytes = packet.toBytes(new RtpHeader(false, 100, sequence++, 0, 2));
        send(rtp, bytes, homePort);
      }
    }
  }
}
