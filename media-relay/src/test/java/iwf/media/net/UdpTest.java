package iwf.media.net;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class UdpTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @Test
  void echoesNamesAPortThatIsTakenAndSaysWhenItsOwnIsFree() throws Exception {
    var group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    EventLoop loop = group.next();
    var echo = new AtomicReference<Udp>();
    try (var peer = new DatagramSocket(0, LOOPBACK)) {
      peer.setSoTimeout(30_000);
      UdpSocket.Listener listener = (datagram, sender) -> echo.get().send(datagram, sender);
      echo.set(
          loop.submit(() -> Udp.open(loop, new InetSocketAddress(LOOPBACK, 0), 0, listener)).get());
      peer.send(new DatagramPacket(new byte[] {1, 2, 3}, 3, echo.get().localAddress()));
      var answer = new DatagramPacket(new byte[9], 9);
      peer.receive(answer);
      assertArrayEquals(new byte[] {1, 2, 3}, Arrays.copyOf(answer.getData(), answer.getLength()));

      var taken = new InetSocketAddress(LOOPBACK, peer.getLocalPort());
      var failure =
          assertThrows(
              ExecutionException.class,
              () -> loop.submit(() -> Udp.open(loop, taken, 0, listener)).get());
      assertTrue(failure.getCause().getMessage().contains(":" + peer.getLocalPort()));

      var freed = new CompletableFuture<Boolean>();
      loop.execute(
          () -> {
            echo.get().close();
            echo.get().whenFreed(() -> freed.complete(canBind(echo.get().localAddress())));
          });
      assertTrue(freed.get());
    } finally {
      group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    }
  }

  private static boolean canBind(InetSocketAddress address) {
    try (var socket = new DatagramSocket(address)) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  @Test
  void aRangePassesOverPortsThatOthersHoldAndLendsTheOldestFirst() throws IOException {
    var range = new PortRange(1001, 1008);
    PortRange.Binder<Integer> binder =
        port -> {
          if (port == 1002) {
            throw new IOException("in use");
          }
          return port;
        };
    assertEquals(1004, range.borrow(binder));
    range.giveBack(1004);
    assertEquals(1006, range.borrow(binder));
    assertEquals(1004, range.borrow(binder));
    assertThrows(IOException.class, () -> range.borrow(binder));
    assertEquals(2, range.pairsInUse());
  }
}
