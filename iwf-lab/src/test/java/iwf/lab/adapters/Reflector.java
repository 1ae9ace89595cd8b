package iwf.lab.adapters;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.lab.gateway.FreePorts;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/**
 * A SvxLink reflector with the codec S16, whose one other node is unit 51. It takes any password.
 */
public final class Reflector implements SimulatedSystem {
  private static final HexFormat HEX = HexFormat.of();
  private static final String GATEWAY = "IWF";
  private static final String NODE = "NODE1";

  private final int port = FreePorts.one();
  private Run run;

  public Reflector() throws IOException {}

  @Override
  public Map<String, String> settings() {
    return Map.of(
        "peer",
        "tcp://127.0.0.1:" + port,
        "callsign",
        GATEWAY,
        "password",
        "testkey",
        "nodes.0.callsign",
        NODE,
        "nodes.0.unit",
        "51");
  }

  @Override
  public void start() throws IOException {
    run = new Run();
  }

  @Override
  public void awaitReady(int talkgroup) throws Exception {
    Simulators.await(run.ready);
  }

  @Override
  public void cutPower() throws IOException, InterruptedException {
    if (run != null) {
      run.close();
      run = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    Run current = run;
    CompletableFuture<Void> done = current.site.promise();
    current.tell("0068" + text(NODE));
    current.site.replay(
        IntStream.range(0, frames.size())
            .mapToObj(
                i ->
                    new TimedPacket(
                        VoiceFrame.DURATION.multipliedBy(i), ByteBuffer.wrap(frames.get(i).data())))
            .toList(),
        samples -> current.send(101, "0280" + hex(samples)),
        () -> {
          current.tell("0069" + text(NODE));
          current.send(102, "");
          done.complete(null);
        });
    return done;
  }

  @Override
  public Speech awaitHeard() throws Exception {
    return run.heard.take(PATIENCE);
  }

  private static String hex(ByteBuffer samples) {
    byte[] bytes = new byte[samples.remaining()];
    samples.get(bytes);
    return HEX.formatHex(bytes);
  }

  private static String text(String text) {
    return "%04x".formatted(text.length()) + HEX.formatHex(text.getBytes(UTF_8));
  }

  /** From power on to power off. */
  private final class Run {
    final Site site = new Site("the reflector");
    final CompletableFuture<Void> ready = site.promise();
    final Mailbox<Speech> heard = new Mailbox<>("the node");
    private final DatagramSocket udp = new DatagramSocket(port, InetAddress.getLoopbackAddress());
    private final ServerSocket server = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    private final List<Thread> threads =
        List.of(new Thread(this::serveTcp), new Thread(this::serveUdp));
    private volatile Socket tcp;
    private volatile SocketAddress client;
    private int sequence;

    Run() throws IOException {
      threads.forEach(Thread::start);
    }

    void close() throws IOException, InterruptedException {
      site.close();
      server.close();
      udp.close();
      if (tcp != null) {
        tcp.close();
      }
      for (Thread thread : threads) {
        thread.join(PATIENCE.toMillis()); // A port is held until its read returns.
      }
    }

    private void serveTcp() {
      try (Socket accepted = server.accept()) {
        tcp = accepted;
        accepted.setTcpNoDelay(true);
        DataInputStream in = new DataInputStream(accepted.getInputStream());
        while (true) {
          switch (ByteBuffer.wrap(in.readNBytes(in.readInt())).getShort()) {
            case 5 -> tell("000a0014" + "5a".repeat(20));
            case 11 -> tell("0064" + "00000007" + "0001" + text(NODE) + "0001" + text("S16"));
            default -> tell("0001");
          }
        }
      } catch (IOException closed) {
        ready.cancel(false);
      }
    }

    private void serveUdp() {
      List<VoiceFrame> frames = new ArrayList<>();
      try {
        while (true) {
          DatagramPacket packet = new DatagramPacket(new byte[648], 648);
          udp.receive(packet);
          client = packet.getSocketAddress();
          int type = packet.getData()[1];
          if (type == 1) {
            send(1, "");
            ready.complete(null);
          } else if (type == 101) {
            if (frames.isEmpty()) {
              tell("0068" + text(GATEWAY));
            }
            frames.add(VoiceFrame.of(Codec.PCM_16K, Arrays.copyOfRange(packet.getData(), 8, 648)));
          } else if (type == 102) {
            if (!frames.isEmpty()) {
              tell("0069" + text(GATEWAY));
              heard.put(new Speech(0, Talker.UNKNOWN, List.copyOf(frames), true));
              frames.clear();
            }
            send(103, "");
          }
        }
      } catch (IOException closed) {
        ready.cancel(false);
      }
    }

    synchronized void tell(String message) {
      try {
        tcp.getOutputStream().write(HEX.parseHex("%08x".formatted(message.length() / 2) + message));
      } catch (IOException gone) {
        ready.cancel(false);
      }
    }

    synchronized void send(int type, String body) {
      byte[] packet = HEX.parseHex("%04x0007%04x".formatted(type, sequence++) + body);
      try {
        udp.send(new DatagramPacket(packet, packet.length, client));
      } catch (IOException gone) {
        ready.cancel(false);
      }
    }
  }
}
