package iwf.lmr.ambeserver;

import static java.util.Objects.requireNonNull;

import iwf.lmr.ambeserver.Packets.Answer;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One AMBEserver. Its thread resets the chip, reads what it sends, and watches that it is still
 * there. Answers bear no ids, so there is one request of each kind at a time.
 */
final class Chip {
  private static final Logger log = LoggerFactory.getLogger(Chip.class);

  /** Between attempts to reach it, and between probes while it is idle. */
  private static final Duration PULSE = Duration.ofSeconds(1);

  private static final int ATTEMPTS = 3;
  private static final int MAX_DATAGRAM = 512;

  private final InetSocketAddress server;
  private final Duration timeout;
  private final Runnable becameReady;
  private final Map<Answer, BlockingQueue<byte[]>> answers = new EnumMap<>(Answer.class);
  private final CountDownLatch stopped = new CountDownLatch(1);
  private volatile @Nullable DatagramSocket socket;
  private volatile boolean ready;

  Chip(InetSocketAddress server, Duration timeout, Runnable becameReady) {
    this.server = server;
    this.timeout = timeout;
    this.becameReady = becameReady;
    for (Answer kind : Answer.values()) {
      answers.put(kind, new ArrayBlockingQueue<>(1));
    }
  }

  void start() {
    Thread thread = new Thread(this::run, "ambeserver-" + this);
    thread.setDaemon(true);
    thread.start();
  }

  void stop() {
    stopped.countDown();
    disconnect();
  }

  boolean isReady() {
    return ready;
  }

  /**
   * Blocks. Empty if the chip does not answer, and then it is not ready until it has been reset.
   */
  Optional<byte[]> ask(byte[] request, Answer kind) throws InterruptedException {
    BlockingQueue<byte[]> box = requireNonNull(answers.get(kind));
    DatagramSocket current = socket;
    if (current == null || !ready) {
      return Optional.empty();
    }
    box.clear();
    try {
      for (int i = 0; i < ATTEMPTS; i++) {
        send(current, request);
        byte[] answer = box.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
        if (answer != null) {
          return Optional.of(answer);
        }
      }
    } catch (IOException e) {
      log.debug("Cannot send to the AMBEserver {}", this, e);
    }
    if (!current.isClosed()) {
      disconnect();
    }
    return Optional.empty();
  }

  /** Its thread then starts afresh. */
  private void disconnect() {
    ready = false;
    DatagramSocket current = socket;
    if (current != null) {
      current.close();
    }
  }

  private void run() {
    boolean reported = false;
    try {
      do {
        try (DatagramSocket fresh = new DatagramSocket()) {
          socket = fresh;
          prepare(fresh);
          log.info("The AMBEserver {} is ready", this);
          reported = false;
          ready = true;
          becameReady.run();
          listen(fresh);
        } catch (IOException e) {
          ready = false;
          if (!reported && stopped.getCount() > 0) {
            reported = true;
            log.warn("The AMBEserver {} is out of use: {}", this, cause(e));
          }
        }
      } while (!stopped.await(PULSE.toNanos(), TimeUnit.NANOSECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @SuppressWarnings("AddressSelection") // The first address will do.
  private void prepare(DatagramSocket fresh) throws IOException {
    fresh.connect(InetAddress.getByName(server.getHostString()), server.getPort());
    fresh.setSoTimeout((int) PULSE.toMillis());
    send(fresh, Packets.reset());
    expect(fresh, Answer.READY);
    send(fresh, Packets.dmrRate());
    expect(fresh, Answer.RATE_SET);
  }

  private static void expect(DatagramSocket from, Answer kind) throws IOException {
    // A request from before the reset may be answered first.
    for (int i = 0; i < 2 * ATTEMPTS; i++) {
      if (kind.in(receive(from)).isPresent()) {
        return;
      }
    }
    throw new IOException("its answers are not those of an AMBE-3000");
  }

  private void listen(DatagramSocket from) throws IOException {
    int unanswered = 0;
    while (stopped.getCount() > 0) {
      try {
        byte[] datagram = receive(from);
        if (Answer.READY.in(datagram).isPresent()) {
          throw new IOException("its chip has been reset");
        }
        unanswered = 0;
        answers.forEach((kind, box) -> kind.in(datagram).ifPresent(box::offer));
      } catch (SocketTimeoutException idle) {
        if (unanswered++ == ATTEMPTS) {
          throw idle;
        }
        send(from, Packets.productId());
      }
    }
  }

  private static void send(DatagramSocket to, byte[] packet) throws IOException {
    to.send(new DatagramPacket(packet, packet.length));
  }

  private static byte[] receive(DatagramSocket from) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[MAX_DATAGRAM], MAX_DATAGRAM);
    from.receive(packet);
    return Arrays.copyOf(packet.getData(), packet.getLength());
  }

  private static String cause(IOException e) {
    if (e instanceof UnknownHostException) {
      return "its name is unknown";
    } else if (e instanceof PortUnreachableException) {
      return "nothing listens there";
    }
    return e instanceof SocketTimeoutException || e instanceof SocketException
        ? "it does not answer"
        : String.valueOf(e.getMessage());
  }

  @Override
  public String toString() {
    return server.getHostString() + ":" + server.getPort();
  }
}
