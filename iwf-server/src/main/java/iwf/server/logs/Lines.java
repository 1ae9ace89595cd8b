package iwf.server.logs;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a line of the log is written. No text in a message can begin another line. */
final class Lines extends LayoutBase<ILoggingEvent> {
  enum Form {
    TEXT,
    JSON,
    /** Syslog has a time and a level of its own. */
    BARE
  }

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS", Locale.ROOT)
          .withZone(ZoneId.systemDefault());
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
  private static final JsonFactory JSON = new JsonFactory();

  private final Form form;

  Lines(Form form) {
    this.form = form;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    String call =
        Stream.ofNullable(event.getKeyValuePairs())
            .flatMap(List::stream)
            .filter(pair -> pair.key.equals(CallLog.CALL))
            .map(pair -> pair.value.toString())
            .findFirst()
            .orElse(null);
    String stack =
        event.getThrowableProxy() == null
            ? ""
            : ThrowableProxyUtil.asString(event.getThrowableProxy());
    if (form == Form.JSON) {
      return json(event, call, stack);
    }
    String text =
        CONTROL.matcher(String.valueOf(event.getFormattedMessage())).replaceAll(" ")
            + (call == null ? "" : " [call " + call + "]");
    return form == Form.BARE
        ? text + stack.lines().findFirst().map(cause -> ": " + cause).orElse("")
        : "%s %-5s %s\n%s"
            .formatted(
                TIME.format(event.getInstant()),
                event.getLevel(),
                text,
                stack.isEmpty() ? "" : stack.indent(2));
  }

  private static String json(ILoggingEvent event, @Nullable String call, String stack) {
    StringWriter line = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(line)) {
      out.writeStartObject();
      out.writeStringField("time", event.getInstant().toString());
      out.writeStringField("level", event.getLevel().toString());
      out.writeStringField("logger", event.getLoggerName());
      out.writeStringField("message", event.getFormattedMessage());
      if (call != null) {
        out.writeStringField(CallLog.CALL, call);
      }
      if (!stack.isEmpty()) {
        out.writeStringField("exception", stack);
      }
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line + "\n";
  }
}
