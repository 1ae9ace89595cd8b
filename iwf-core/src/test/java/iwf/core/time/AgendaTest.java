package iwf.core.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AgendaTest {
  @Test
  void timersFireInOrderAtTheirOwnTimeHoweverTheyAreRestartedAndStopped() {
    long origin = Long.MAX_VALUE - 500; // nanoTime may wrap
    var agenda = new Agenda(origin);
    var random = new Random(7);
    var expected = new TreeMap<Integer, Long>();
    var fired = new LinkedHashMap<Integer, Long>();
    var timers = new ArrayList<Agenda.Timer>();
    for (int i = 0; i < 200; i++) {
      int id = i;
      timers.add(agenda.timer(() -> assertNull(fired.put(id, agenda.now() - origin))));
    }
    for (int step = 0; step < 5000; step++) {
      int id = random.nextInt(timers.size());
      if (random.nextInt(3) == 0) {
        timers.get(id).stop();
        expected.remove(id);
      } else {
        long delay = random.nextInt(1000);
        timers.get(id).start(Duration.ofNanos(delay));
        expected.put(id, delay);
      }
    }
    agenda.advanceTo(origin + 1000);

    assertEquals(expected, fired);
    assertEquals(expected.values().stream().sorted().toList(), List.copyOf(fired.values()));
    assertTrue(agenda.isEmpty());
  }

  @Test
  void whatIsPutOffRunsInTheOrderItWasPutOff() {
    var agenda = new Agenda(0);
    var ran = new ArrayList<Integer>();
    IntStream.range(0, 20).forEach(i -> agenda.soon(() -> ran.add(i)));
    assertEquals(List.of(), ran);
    agenda.advanceTo(0);
    assertEquals(IntStream.range(0, 20).boxed().toList(), ran);
  }
}
