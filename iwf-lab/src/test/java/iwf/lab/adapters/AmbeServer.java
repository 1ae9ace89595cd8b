package iwf.lab.adapters;

import static java.nio.charset.StandardCharsets.US_ASCII;

import iwf.lab.gateway.FreePorts;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;

/**
 * An AMBEserver with no chip and no codec. A frame is a ticket for samples that all such servers
 * keep in one table, so speech that passes proves the path, and says nothing of AMBE+2.
 */
public final class AmbeServer implements AutoCloseable {
  private static final HexFormat HEX = HexFormat.of();
  private static final Map<String, short[]> SAMPLES = new ConcurrentHashMap<>();

  /** What the radios have in place of AMBE+2. */
  public static final Vocoder TICKETS = new Tickets();

  private final DatagramSocket socket;
  private final Thread thread = new Thread(this::serve, "ambeserver");
  private final AtomicInteger coded = new AtomicInteger();
  private volatile IntPredicate ignored = request -> false;
  private volatile boolean silent;
  private volatile boolean dmrRate;

  public AmbeServer() throws IOException {
    socket = new DatagramSocket(FreePorts.one(), InetAddress.getLoopbackAddress());
    thread.setDaemon(true);
    thread.start();
  }

  public String address() {
    return Simulators.udp(socket.getLocalPort());
  }

  /** It reads everything, and answers nothing. */
  public void silent(boolean now) {
    silent = now;
  }

  /** Loses the requests to encode or decode that have these numbers, counting from 0. */
  public void ignore(IntPredicate requests) {
    ignored = requests;
  }

  /** As after a restart that nobody noticed. At another rate, all that it codes is silence. */
  public void forgetRate() {
    dmrRate = false;
  }

  public int requests() {
    return coded.get();
  }

  @Override
  public void close() {
    socket.close();
  }

  private void serve() {
    try {
      while (true) {
        DatagramPacket request = new DatagramPacket(new byte[512], 512);
        socket.receive(request);
        byte[] answer =
            HEX.parseHex(
                silent ? "" : answer(HEX.formatHex(request.getData(), 0, request.getLength())));
        if (answer.length > 0) {
          socket.send(new DatagramPacket(answer, answer.length, request.getSocketAddress()));
        }
      }
    } catch (IOException e) {
      if (!socket.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private String answer(String request) {
    short[] samples = new short[160];
    if (request.equals("61000700340500000f0000")) {
      dmrRate = false;
      return "6100010039";
    } else if (request.equals("610002000921")) {
      dmrRate = true;
      return "610002000900";
    } else if (request.equals("6100010030")) {
      return "61000b0030" + HEX.formatHex("AMBE3000R\0".getBytes(US_ASCII));
    } else if (ignored.test(coded.getAndIncrement())) {
      return "";
    } else if (request.matches("6101420200a0.{640}")) {
      ByteBuffer.wrap(HEX.parseHex(request.substring(12))).asShortBuffer().get(samples);
      return "61000b010148" + HEX.formatHex(ticketFor(dmrRate ? samples : new short[160]).data());
    } else if (request.matches("61000b010148.{18}")) {
      ByteBuffer speech = ByteBuffer.allocate(320);
      speech
          .asShortBuffer()
          .put(dmrRate ? SAMPLES.getOrDefault(request.substring(12), samples) : samples);
      return "6101420200a0" + HEX.formatHex(speech.array());
    }
    return "";
  }

  private static VoiceFrame ticketFor(short[] samples) {
    byte[] ticket = new byte[9];
    ThreadLocalRandom.current().nextBytes(ticket);
    SAMPLES.put(HEX.formatHex(ticket), samples.clone());
    return VoiceFrame.of(Codec.AMBE2, ticket);
  }

  private static final class Tickets implements Vocoder {
    @Override
    public Codec codec() {
      return Codec.AMBE2;
    }

    @Override
    public Encoder newEncoder() {
      return AmbeServer::ticketFor;
    }

    @Override
    public Decoder newDecoder() {
      return (frame, samples) ->
          System.arraycopy(
              SAMPLES.getOrDefault(HEX.formatHex(frame.data()), new short[160]),
              0,
              samples,
              0,
              160);
    }

    @Override
    public Duration encoderDelay() {
      return Duration.ZERO;
    }

    @Override
    public Duration decoderDelay() {
      return Duration.ZERO;
    }

    @Override
    public VoiceFrame silence() {
      return ticketFor(new short[160]);
    }
  }
}
