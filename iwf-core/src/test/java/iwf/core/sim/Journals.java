package iwf.core.sim;

import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.journal.Journal;
import iwf.core.journal.Trace;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.function.BiConsumer;

/** Journals of any kind. They count each entry by its name, with any reason that it gives. */
final class Journals {
  private Journals() {}

  static <T> T of(Class<T> kind, Loop loop, String prefix) {
    return of(kind, loop, prefix, (entry, arguments) -> {});
  }

  static <T> T of(Class<T> kind, Loop loop, String prefix, BiConsumer<String, Object[]> reader) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getReturnType() == Journal.class) {
            return of(Journal.class, loop, prefix);
          }
          if (method.getReturnType() == Trace.class) {
            return Trace.NONE;
          }
          String entry = method.getName();
          Object last = arguments[arguments.length - 1];
          boolean reason = last instanceof CallEnd || last instanceof Loss;
          loop.world.count(prefix + ": " + entry + (reason ? " " + last : ""));
          loop.world.note(loop, entry, arguments);
          if (last instanceof Speech speech) {
            speech.aired = !speech.denied;
          }
          reader.accept(entry, arguments);
          return null;
        };
    return kind.cast(Proxy.newProxyInstance(kind.getClassLoader(), new Class<?>[] {kind}, handler));
  }
}
