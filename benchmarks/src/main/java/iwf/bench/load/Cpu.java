package iwf.bench.load;

import java.time.Duration;
import java.util.stream.Stream;

/** User and system time, as the kernel counts it. */
final class Cpu {
  private Cpu() {}

  /** That of all the threads of a process and of its living children, in microseconds. */
  static double micros(ProcessHandle process) {
    return Stream.concat(Stream.of(process), process.descendants())
            .mapToLong(each -> each.info().totalCpuDuration().orElse(Duration.ZERO).toNanos())
            .sum()
        / 1e3;
  }
}
