package iwf.lab.cluster;

import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.io.SocketHost;
import iwf.lmr.usrp.UsrpPacket;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A repeater that takes speech from any node, and notes who had it keyed when. */
final class Transmitter implements AutoCloseable {
  /** One node's time on the air. */
  static final class Turn {
    final String host;
    final long first;
    long last;
    boolean keyed;

    Turn(String host, long first) {
      this.host = host;
      this.first = first;
    }
  }

  private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final List<Turn> turns = new ArrayList<>();

  Transmitter() throws SocketException {
    SocketHost.daemon(this::listen, "transmitter").start();
  }

  int port() {
    return socket.getLocalPort();
  }

  /** Two owners at once would show as turns that alternate. */
  synchronized List<Turn> turns() {
    return List.copyOf(turns);
  }

  synchronized Turn awaitTurn(int index, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (turns.size() <= index) {
      assertTrue(deadline - System.nanoTime() > 0, "nobody has taken turn " + index);
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    return turns.get(index);
  }

  private void listen() {
    try {
      while (true) {
        DatagramPacket datagram = new DatagramPacket(new byte[400], 400);
        socket.receive(datagram);
        UsrpPacket packet =
            UsrpPacket.read(ByteBuffer.wrap(datagram.getData(), 0, datagram.getLength()));
        heard(datagram.getAddress().getHostAddress(), packet.keyed(), System.nanoTime());
      }
    } catch (IOException closed) {
      // That is how it ends.
    }
  }

  private synchronized void heard(String host, boolean keyed, long now) {
    if (!keyed) {
      turns.stream().filter(turn -> turn.host.equals(host)).forEach(turn -> turn.keyed = false);
      return;
    }
    if (turns.isEmpty() || !turns.get(turns.size() - 1).host.equals(host)) {
      turns.add(new Turn(host, now));
      notifyAll();
    }
    Turn turn = turns.get(turns.size() - 1);
    turn.keyed = true;
    turn.last = now;
  }

  @Override
  public void close() {
    socket.close();
  }
}
