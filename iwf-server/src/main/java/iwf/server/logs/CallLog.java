package iwf.server.logs;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.MarkerFactory;
import org.slf4j.event.Level;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Logs lines that carry a call's id.
 *
 * @param urgent whether the call is an emergency now, whose lines are never left out
 */
public record CallLog(Logger log, Supplier<@Nullable String> callId, BooleanSupplier urgent) {
  /** The key of the id among a line's key-value pairs. */
  public static final String CALL = "call";

  public static final Marker EMERGENCY = MarkerFactory.getMarker("EMERGENCY");

  public void info(String format, Object... arguments) {
    write(Level.INFO, urgent.getAsBoolean(), format, arguments);
  }

  public void warn(String format, Object... arguments) {
    write(Level.WARN, urgent.getAsBoolean(), format, arguments);
  }

  /** A warning about an emergency, whether or not the call is one now. */
  public void emergency(String format, Object... arguments) {
    write(Level.WARN, true, format, arguments);
  }

  private void write(Level level, boolean marked, String format, Object[] arguments) {
    LoggingEventBuilder line = log.atLevel(level);
    String id = callId.get();
    if (id != null) {
      line = line.addKeyValue(CALL, id);
    }
    (marked ? line.addMarker(EMERGENCY) : line).log(format, arguments);
  }
}
