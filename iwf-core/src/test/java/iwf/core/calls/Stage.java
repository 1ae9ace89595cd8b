package iwf.core.calls;

import iwf.core.capacity.Allowance;
import iwf.core.capacity.Capacity;
import iwf.core.capacity.Limits;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Desk;
import iwf.core.journal.Journal;
import iwf.core.journal.Trace;
import iwf.core.media.McpttPort;
import iwf.core.time.Agenda;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** What every rig has: a clock that is just a number, media ports, and a journal. */
abstract class Stage {
  final Agenda agenda = new Agenda(0);
  final List<String> journal = new ArrayList<>();
  final List<FakePort> ports = new ArrayList<>();
  boolean portsLeft = true;
  BooleanSupplier portsFree = () -> true;
  Capacity capacity = new Capacity(Limits.NONE, () -> 1, never -> {});

  Allowance allowance() {
    return new Allowance(capacity, agenda::soon);
  }

  void pass(int millis) {
    agenda.advanceTo(agenda.now() + millis * 1_000_000L);
  }

  /** Ends an event, as the loop does. */
  void settle() {
    pass(0);
  }

  List<String> journal(String event) {
    return journal.stream().filter(line -> line.startsWith(event)).toList();
  }

  McpttPort open(McpttId unused) {
    if (!portsLeft || !portsFree.getAsBoolean()) {
      return null;
    }
    ports.add(new FakePort(this));
    return ports.get(ports.size() - 1);
  }

  <T> T recorder(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (method.getReturnType() == Trace.class) {
                return Trace.NONE;
              }
              journal.add(
                  (type == Desk.class ? "desk." : "")
                      + method.getName()
                      + Arrays.toString(arguments));
              return method.getReturnType() == Journal.class ? recorder(Journal.class) : null;
            }));
  }
}
