package iwf.server.logs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.LoggingEvent;
import io.vertx.core.json.JsonObject;
import iwf.server.meters.AlertLog;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.event.KeyValuePair;

class LogsTest {
  private static final long NOON = 1_800_000_000_000L;
  private final Throttle throttle = new Throttle();

  private static LoggingEvent line(String format, long millis, Object... arguments) {
    LoggingEvent event = new LoggingEvent();
    event.setLoggerName("iwf.any");
    event.setLevel(Level.WARN);
    event.setMessage(format);
    event.setArgumentArray(arguments);
    event.setTimeStamp(millis);
    return event;
  }

  private long passed(LoggingEvent line) {
    return IntStream.range(0, 5000).filter(i -> throttle.admits(line)).count();
  }

  @Test
  void aFloodIsLimitedAndCountedAndHidesNoOtherLine() {
    assertEquals(Throttle.BURST, passed(line("{} is not heard", NOON)));
    assertTrue(throttle.admits(line("{} is down", NOON)));
    assertEquals(Throttle.PER_SECOND, passed(line("{} is not heard", NOON + 1000)));

    Map<String, Long> leftOut = new HashMap<>();
    throttle.report(leftOut::put);
    assertEquals(
        Map.of("{} is not heard", 10_000L - Throttle.BURST - Throttle.PER_SECOND), leftOut);
  }

  @Test
  void anEmergencysLinesAllPass() {
    passed(line("{} is not heard", NOON));
    LoggingEvent marked = line("{} is not heard", NOON);
    marked.addMarker(CallLog.EMERGENCY);
    assertEquals(5000, passed(marked));

    LoggingEvent alert = line("{} is raised", NOON);
    alert.setLoggerName(AlertLog.class.getName());
    assertEquals(5000, passed(alert));
  }

  @Test
  void aUsersTextCannotForgeALine() {
    String name = "a\"\n2026 ERROR b";
    LoggingEvent line = line("{} talks", NOON, name);
    line.addKeyValuePair(new KeyValuePair(CallLog.CALL, "k3"));

    assertTrue(
        new Lines(Lines.Form.TEXT)
            .doLayout(line)
            .endsWith(" WARN  a\" 2026 ERROR b talks [call k3]\n"));
    String json = new Lines(Lines.Form.JSON).doLayout(line);
    assertEquals(1, json.lines().count());
    assertEquals(name + " talks", new JsonObject(json).getString("message"));
  }
}
