package iwf.lab.crash;

import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;

/** One thing that the gateway must keep, which is changed by one request at a time. */
final class Register {
  /** Asks the gateway for a change, and returns once that is acknowledged. */
  interface Writer {
    void write(String value) throws ExecutionException, InterruptedException, TimeoutException;
  }

  /** The value of what is not stored. */
  static final String NONE = "none";

  private final String name;
  private final UnaryOperator<String> next;
  private final Writer writer;
  private String acknowledged = NONE;
  private String asked = NONE;
  private int changes;

  Register(String name, UnaryOperator<String> next, Writer writer) {
    this.name = name;
    this.next = next;
    this.writer = writer;
  }

  String name() {
    return name;
  }

  int changes() {
    return changes;
  }

  void change() throws ExecutionException, InterruptedException, TimeoutException {
    asked = next.apply(acknowledged);
    writer.write(asked);
    acknowledged = asked;
    changes++;
  }

  /** After a crash, it has the last value that was acknowledged, or the one that was on its way. */
  Optional<String> check(String found) {
    boolean right = found.equals(acknowledged) || found.equals(asked);
    String loss = name + " is " + found + ", but " + acknowledged + " was acknowledged";
    acknowledged = found;
    asked = found;
    return right ? Optional.empty() : Optional.of(loss);
  }
}
