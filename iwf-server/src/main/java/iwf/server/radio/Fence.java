package iwf.server.radio;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.VoiceFrame;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Stands in every call between the gateway and one run of an adapter. Each object of the API that
 * crosses it is wrapped in turn. Once the run is over nothing crosses, so a thread that wakes from
 * a hang cannot reach the calls that its successor carries.
 */
final class Fence {
  /** The run, as the fence needs it. */
  interface Run {
    boolean isOver();

    boolean isOnItsThread();

    void fail(Failure failure, Throwable cause);
  }

  /** Unwinds a thread whose run is over. */
  static final class Over extends RuntimeException {
    private static final long serialVersionUID = 1;

    Over() {
      super("the adapter is being restarted", null, false, false);
    }
  }

  private final Run run;

  /** A system may report every radio at once when its link comes up. */
  private final Allowance reports = new Allowance(300_000, 20_000);

  Fence(Run run) {
    this.run = run;
  }

  /** The adapter, for the gateway to call. */
  RadioAdapter around(RadioAdapter adapter) {
    return (RadioAdapter) wrap(RadioAdapter.class, adapter, true);
  }

  private Object wrap(Class<?> type, @Nullable Object target, boolean isAdapters) {
    InvocationHandler gate =
        isAdapters ? new ToAdapter(target) : new ToGateway(requireNonNull(target));
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, gate);
  }

  private static boolean crosses(Class<?> type) {
    return type.isInterface() && type.getPackageName().equals(RadioAdapter.class.getPackageName());
  }

  private @Nullable Object call(
      Object target, Method method, Object @Nullable [] arguments, boolean toAdapter)
      throws Throwable {
    for (int i = 0; arguments != null && i < arguments.length; i++) {
      Object argument = arguments[i];
      if (argument == null) {
        throw new NullPointerException(method.getName() + "() was given null");
      } else if (!(argument instanceof VoiceFrame) && crosses(method.getParameterTypes()[i])) {
        arguments[i] = wrap(method.getParameterTypes()[i], argument, !toAdapter);
      }
    }
    try {
      Object result = method.invoke(target, arguments);
      return crosses(method.getReturnType())
          ? wrap(
              method.getReturnType(),
              requireNonNull(result, () -> method.getName() + "() returned null"),
              toAdapter)
          : result;
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private final class ToAdapter implements InvocationHandler {
    /** Null if it was asked for when the run was over. */
    private final @Nullable Object target;

    ToAdapter(@Nullable Object target) {
      this.target = target;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
        throws Throwable {
      if (method.getDeclaringClass() == Object.class) {
        return byIdentity(proxy, method, arguments);
      } else if (target == null || run.isOver()) {
        return crosses(method.getReturnType()) ? wrap(method.getReturnType(), null, true) : null;
      }
      Object result = call(target, method, arguments, true);
      if (run.isOver()) {
        throw new Over();
      }
      return result;
    }
  }

  private final class ToGateway implements InvocationHandler {
    private final Object target;

    /** For one channel: ten times real time, and a long backlog at once. */
    private final @Nullable Allowance speech;

    ToGateway(Object target) {
      this.target = target;
      this.speech = target instanceof ChannelEvents ? new Allowance(3_000, 500) : null;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
        throws Throwable {
      if (method.getDeclaringClass() == Object.class) {
        return byIdentity(proxy, method, arguments);
      } else if (run.isOver()) {
        // Its stop() may still tell of refusals and ends, and must get to its unkeys.
        if (method.getReturnType() == void.class) {
          return null;
        }
      } else if (!run.isOnItsThread()) {
        run.fail(
            Failure.THREW,
            new IllegalStateException(
                method.getName()
                    + "() was called from another thread, not through AdapterHost.execute"));
      } else if (!(speech == null || method.getName().equals("affiliated") ? reports : speech)
          .take()) {
        run.fail(
            Failure.FLOODED,
            new IllegalStateException("too many calls of " + method.getName() + "()"));
      } else {
        return call(target, method, arguments, false);
      }
      throw new Over();
    }
  }

  private static Object byIdentity(Object proxy, Method method, Object @Nullable [] arguments) {
    return switch (method.getName()) {
      case "equals" -> proxy == requireNonNull(arguments)[0];
      case "hashCode" -> System.identityHashCode(proxy);
      default -> proxy.getClass().getInterfaces()[0].getSimpleName();
    };
  }

  /** A token bucket. */
  private static final class Allowance {
    private final long cost;
    private final long depth;
    private long spentUntil;

    Allowance(int atOnce, int perSecond) {
      this.cost = TimeUnit.SECONDS.toNanos(1) / perSecond;
      this.depth = cost * atOnce;
      this.spentUntil = System.nanoTime();
    }

    boolean take() {
      long now = System.nanoTime();
      spentUntil = now + Math.max(0, spentUntil - now) + cost;
      return spentUntil - now <= depth;
    }
  }
}
