package iwf.lab.adapters;

import static iwf.lab.adapters.Simulators.udp;
import static java.nio.charset.StandardCharsets.US_ASCII;

import iwf.lab.gateway.FreePorts;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dmr.wire.Burst;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.EmbeddedLc;
import iwf.lmr.dmr.wire.LinkControl;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.dmr.wire.StreamWriter;
import iwf.lmr.dmr.wire.TalkerAlias;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** A Homebrew master, or a repeater for a gateway that is the master. Its radios are on slot 2. */
public final class DmrSystem implements SimulatedSystem {
  private static final String PASSWORD = "homebrew";
  private static final int ID = 312_000;
  private static final int SALT = 0x57249300;
  private static final Duration BURST = Duration.ofMillis(60);

  private final InetSocketAddress gateway =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), FreePorts.one());
  private final int port = FreePorts.one();
  private final boolean master;
  private String hangTime = "20s";
  private Run run;

  public DmrSystem(boolean master) throws IOException {
    this.master = master;
  }

  DmrSystem withPrivateHangTime(String time) {
    hangTime = time;
    return this;
  }

  @Override
  public Map<String, String> settings() {
    Map<String, String> keys =
        new HashMap<>(
            Map.of(
                "listen",
                udp(gateway.getPort()),
                "password",
                PASSWORD,
                "private_hang_time",
                hangTime));
    keys.putAll(
        master
            ? Map.of("peer", udp(port), "id", "" + ID, "callsign", "IWF", "ping_interval", "1s")
            : Map.of("role", "master"));
    return keys;
  }

  @Override
  public void start() throws IOException {
    run = new Run();
  }

  @Override
  public void awaitReady(int talkgroup) throws Exception {
    Simulators.await(run.loggedIn);
  }

  @Override
  public void cutPower() {
    if (run != null) {
      run.site.close();
      run = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    return send(packets(new Route(2, false, talker.unit(), talkgroup), talker, false, frames));
  }

  public static List<Dmrd> packets(
      Route route, Talker talker, boolean privacy, List<VoiceFrame> frames) {
    List<Dmrd> packets = new ArrayList<>();
    LinkControl control = LinkControl.voice(route, talker.urgency() == Urgency.EMERGENCY, privacy);
    StreamWriter writer = new StreamWriter(route, 1, control, talker.name(), packets::add);
    frames.forEach(writer::add);
    writer.end();
    return packets;
  }

  public Future<?> send(List<Dmrd> packets) {
    return replay(packets.stream().map(packet -> packet.toBytes(ID)).toList());
  }

  /** Byte for byte, one each 60 ms. */
  public Future<?> replay(List<ByteBuffer> packets) {
    Run current = run;
    CompletableFuture<Void> done = current.site.promise();
    current.site.replay(
        IntStream.range(0, packets.size())
            .mapToObj(i -> new TimedPacket(BURST.multipliedBy(i), packets.get(i)))
            .toList(),
        current::send,
        () -> done.complete(null));
    return done;
  }

  /** Without the silence that fills its last superframe. */
  @Override
  public Speech awaitHeard() throws Exception {
    return run.heard.take(PATIENCE);
  }

  /** A radio dials by keying up. */
  @Override
  public Call dial(int radio, int callee, CallTerms terms) throws Exception {
    List<Dmrd> brief =
        packets(new Route(2, true, radio, callee), Talker.of(radio), false, List.of(Burst.SILENCE));
    Dmrd end = brief.get(brief.size() - 1);
    Simulators.await(
        send(
            List.of(
                brief.get(0), new Dmrd(1, end.route(), end.type(), end.stream(), end.burst()))));
    return new UnitCall(radio, callee);
  }

  /** A radio learns of a call from its first transmission. */
  @Override
  public Call awaitCall() {
    return new UnitCall(0, 0);
  }

  /** Nothing on the air answers a call or ends one. */
  private final class UnitCall implements Call {
    private int radio;
    private int phone;

    UnitCall(int radio, int phone) {
      this.radio = radio;
      this.phone = phone;
    }

    @Override
    public int caller() {
      return phone;
    }

    @Override
    public int callee() {
      return radio;
    }

    @Override
    public Future<?> talk(List<VoiceFrame> frames) {
      return send(packets(new Route(2, true, radio, phone), Talker.of(radio), false, frames));
    }

    @Override
    public Speech awaitHeard() throws Exception {
      Speech speech = run.heardPrivately.take(PATIENCE);
      radio = speech.talkgroup();
      phone = speech.talker().unit();
      return speech;
    }

    @Override
    public void answer() {}

    @Override
    public void awaitAnswer() {}

    @Override
    public void hangUp() {}

    @Override
    public void awaitEnd() {}
  }

  /** From power on to power off. */
  private final class Run {
    final Site site = new Site("the DMR system");
    final CompletableFuture<Void> loggedIn = site.promise();
    final Mailbox<Speech> heard = new Mailbox<>("the DMR radios");
    final Mailbox<Speech> heardPrivately = new Mailbox<>("the DMR radio");
    private final Map<Integer, List<Dmrd>> streams = new HashMap<>();
    private final Site.Socket socket;
    private boolean proved;
    private int acknowledgements;

    Run() throws IOException {
      CompletableFuture<Void> open = new CompletableFuture<>();
      socket =
          site.open(
              port,
              (datagram, arrival) -> {
                var unused = open.thenRun(() -> received(datagram));
              });
      site.execute(() -> open.complete(null));
      if (!master) {
        send(Message.RPTL.with(ID));
      }
    }

    void send(ByteBuffer datagram) {
      socket.send(datagram, gateway);
    }

    private void received(ByteBuffer datagram) {
      Dmrd packet = Dmrd.read(datagram);
      if (packet != null && loggedIn.isDone()) {
        hear(packet);
      } else if (master) {
        asMaster(Message.of(datagram), datagram);
      } else if (Message.of(datagram) == Message.RPTACK) {
        asRepeater(Message.RPTACK.id(datagram));
      }
    }

    private void asMaster(Message message, ByteBuffer datagram) {
      if (message == Message.RPTL) {
        send(Message.RPTACK.with(SALT));
      } else if (datagram.equals(Message.RPTK.with(ID, Message.digest(SALT, PASSWORD)))) {
        proved = true;
        send(Message.RPTACK.with(ID));
      } else if (message == Message.RPTC && proved) {
        send(Message.RPTACK.with(ID));
        loggedIn.complete(null);
      } else {
        send(
            (message == Message.RPTPING && loggedIn.isDone() ? Message.MSTPONG : Message.MSTNAK)
                .with(ID));
      }
    }

    private void asRepeater(int salt) {
      switch (++acknowledgements) {
        case 1 -> send(Message.RPTK.with(ID, Message.digest(salt, PASSWORD)));
        case 2 -> send(Message.RPTC.with(ID, "%-294s".formatted("RPT").getBytes(US_ASCII)));
        default -> {
          loggedIn.complete(null);
          ping();
        }
      }
    }

    private void ping() {
      send(Message.RPTPING.with(ID));
      site.schedule(Duration.ofSeconds(5), this::ping);
    }

    private void hear(Dmrd packet) {
      if (packet.type() == Dmrd.HEADER) {
        streams.putIfAbsent(packet.stream(), new ArrayList<>());
      }
      List<Dmrd> stream = streams.get(packet.stream());
      if (stream != null) {
        stream.add(packet);
        if (packet.type() == Dmrd.TERMINATOR) {
          (packet.route().individual() ? heardPrivately : heard).put(speechOf(stream));
        }
      }
    }
  }

  private static Speech speechOf(List<Dmrd> stream) {
    Dmrd header = stream.get(0);
    Talker talker =
        Talker.of(header.route().source())
            .withUrgency(
                header.linkControl().orElseThrow().isEmergency()
                    ? Urgency.EMERGENCY
                    : Urgency.NORMAL);
    EmbeddedLc embedded = new EmbeddedLc();
    TalkerAlias alias = new TalkerAlias();
    List<VoiceFrame> frames = new ArrayList<>();
    for (Dmrd packet : stream.stream().filter(Dmrd::isVoice).toList()) {
      frames.addAll(packet.burst().frames());
      talker =
          embedded
              .add(packet.position(), packet.burst())
              .flatMap(alias::add)
              .map(talker::withName)
              .orElse(talker);
    }
    while (!frames.isEmpty()
        && Arrays.equals(frames.get(frames.size() - 1).data(), Burst.SILENCE.data())) {
      frames.remove(frames.size() - 1);
    }
    return new Speech(header.route().destination(), talker, frames, true);
  }
}
