package iwf.server;

import com.sun.jna.NativeLibrary;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * SIGHUP. Java's only way to it is {@code sun.misc.Signal}, which cannot be named without a
 * warning.
 */
final class HangUp {
  private static final Logger log = LoggerFactory.getLogger(HangUp.class);

  private static final int SIGHUP = 1;

  private HangUp() {}

  static void onSignal(Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object[] arguments = {
        signal.getConstructor(String.class).newInstance("HUP"),
        MethodHandleProxies.asInterfaceInstance(
            handler, MethodHandles.dropArguments(run, 0, signal))
      };
      var handle = signal.getMethod("handle", signal, handler);
      if (handler.getField("SIG_IGN").get(null).equals(handle.invoke(null, arguments))) {
        // Under nohup the JVM leaves the signal ignored, unless it is first set to its default.
        NativeLibrary.getInstance("c")
            .getFunction("signal")
            .invokePointer(new Object[] {SIGHUP, null});
        handle.invoke(null, arguments);
      }
    } catch (ReflectiveOperationException | LinkageError e) {
      log.warn("SIGHUP will not reload the settings: {}", e.toString());
    }
  }
}
