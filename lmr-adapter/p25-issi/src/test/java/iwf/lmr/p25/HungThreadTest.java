package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.lmr.api.AdapterHost;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.DatagramSocket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class HungThreadTest extends SipFixture {
  HungThreadTest() throws IOException {}

  /** Its clock runs, but its timers do not. */
  @Override
  AdapterHost adaptersHost() {
    InvocationHandler handler =
        (proxy, method, arguments) ->
            method.getName().equals("nanoTime")
                ? System.nanoTime()
                : method.invoke(host, arguments);
    return (AdapterHost)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {AdapterHost.class}, handler);
  }

  @Test
  void thePortComesFreeForTheNextAdapterThoughNoTimerEverRuns() throws Exception {
    register("f1.002.00002.p25dr", 1);
    SocketAddress port = gateway;
    var unused = adapter.stop();
    adapter = null;

    // Nothing announces a free port.
    while (!isFree(port)) {
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
      assertFalse(Thread.interrupted(), "the port is still taken");
    }
  }

  private static boolean isFree(SocketAddress port) {
    try {
      new DatagramSocket(port).close();
      return true;
    } catch (SocketException taken) {
      return false;
    }
  }
}
