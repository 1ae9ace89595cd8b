package iwf.lab.demo;

import iwf.lab.site.Event;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.Consumer;

/** Prints what happens, as it happens. Any thread may call it. */
final class Timeline {
  private final PrintWriter out;
  private final long start = System.nanoTime();

  Timeline(PrintWriter out) {
    this.out = out;
  }

  Consumer<Event> of(String system) {
    return event ->
        line(
            String.format(
                Locale.ROOT,
                "%7.3f  %-9s %s",
                (event.nanoTime() - start) / 1e9,
                system,
                event.text().replace("sip:", "")));
  }

  void heading(String text) {
    line(System.lineSeparator() + text);
  }

  /** A line that has no time. */
  void remark(String label, String text) {
    line("%9s%-9s %s".formatted("", label, text));
  }

  synchronized void line(String text) {
    out.println(text);
    out.flush();
  }
}
