package iwf.server.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.net.SyslogAppender;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.Layout;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import iwf.config.Diagnostics;
import iwf.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sets the log up as the settings ask. A slow terminal or a full disk loses lines, never speech.
 */
public final class Logs extends UnsynchronizedAppenderBase<ILoggingEvent> {
  private static final Logger log = LoggerFactory.getLogger(Logs.class);
  private static final int QUEUE = 8192;
  private static final int REPORT_SECONDS = 10;

  private final Throttle throttle = new Throttle();
  private final List<AsyncAppender> queues = new ArrayList<>();
  private final Consumer<String> drops;
  private @Nullable ScheduledFuture<?> reports;

  private Logs(Consumer<String> drops) {
    this.drops = drops;
  }

  /** Replaces whatever was set up before. It may block, to look the syslog server up. */
  public static synchronized void configure(Diagnostics settings, Consumer<String> drops) {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    Logs logs = new Logs(drops);
    logs.setContext(context);
    logs.queue(console(context, settings.jsonLog()));
    Settings.Address server = settings.syslog();
    boolean found = server == null || logs.queue(syslog(context, server));
    logs.reports =
        context
            .getScheduledExecutorService()
            .scheduleWithFixedDelay(logs::report, REPORT_SECONDS, REPORT_SECONDS, TimeUnit.SECONDS);
    logs.start();

    var root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    List<Appender<ILoggingEvent>> old = new ArrayList<>();
    root.iteratorForAppenders().forEachRemaining(old::add);
    root.addAppender(logs);
    old.forEach(root::detachAppender);
    old.forEach(Appender::stop);
    if (!found) {
      log.warn("Nothing is sent to syslog at {}: its name is not known", server);
    }
  }

  private static Appender<ILoggingEvent> console(LoggerContext context, boolean json) {
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setLayout(new Lines(json ? Lines.Form.JSON : Lines.Form.TEXT));
    encoder.setCharset(UTF_8);
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setContext(context);
    console.setEncoder(encoder);
    console.start();
    return console;
  }

  private static Appender<ILoggingEvent> syslog(LoggerContext context, Settings.Address server) {
    SyslogAppender syslog =
        new SyslogAppender() {
          @Override
          public Layout<ILoggingEvent> buildLayout() {
            Layout<ILoggingEvent> head = super.buildLayout();
            Lines text = new Lines(Lines.Form.BARE);
            return new LayoutBase<>() {
              @Override
              public String doLayout(ILoggingEvent event) {
                return head.doLayout(event) + " " + text.doLayout(event);
              }
            };
          }
        };
    syslog.setContext(context);
    syslog.setSyslogHost(server.host());
    syslog.setPort(server.port());
    syslog.setFacility("DAEMON");
    syslog.setSuffixPattern("iwf:");
    syslog.setThrowableExcluded(true);
    syslog.setCharset(UTF_8);
    syslog.start();
    return syslog;
  }

  private boolean queue(Appender<ILoggingEvent> output) {
    if (!output.isStarted()) {
      return false;
    }
    AsyncAppender queue = new AsyncAppender();
    queue.setContext(getContext());
    queue.setQueueSize(QUEUE);
    queue.setDiscardingThreshold(0);
    queue.setNeverBlock(true);
    queue.addAppender(output);
    queue.start();
    return queues.add(queue);
  }

  @Override
  protected void append(ILoggingEvent event) {
    boolean passed = throttle.admits(event);
    boolean urgent = throttle.isUrgent(event);
    for (AsyncAppender queue : queues) {
      // The last quarter is kept for emergencies.
      if (passed && queue.getRemainingCapacity() > (urgent ? 0 : QUEUE / 4)) {
        queue.doAppend(event);
      } else if (passed) {
        drops.accept("output_blocked");
      }
    }
    if (!passed) {
      drops.accept("rate_limited");
    }
  }

  private void report() {
    throttle.report(
        (message, count) -> log.warn("{} lines like \"{}\" were left out", count, message));
  }

  @Override
  public void stop() {
    if (reports != null) {
      reports.cancel(false);
    }
    super.stop();
    queues.forEach(AsyncAppender::stop);
  }
}
