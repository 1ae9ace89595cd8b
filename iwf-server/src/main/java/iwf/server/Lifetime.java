package iwf.server;

import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.server.control.Controls;
import iwf.server.operate.Operations;
import java.io.IOException;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the gateway until the process ends. A cluster's node that stands down is started afresh. */
final class Lifetime {
  private static final Logger log = LoggerFactory.getLogger(Lifetime.class);

  private static final Duration AGAIN = Duration.ofSeconds(2);

  private final Operations.Source source;
  private volatile Gateway gateway;
  private boolean ended;

  Lifetime(Settings settings, Operations.Source source) {
    this.source = source;
    this.gateway = new Gateway(settings, source);
  }

  /** Returns only by throwing. */
  void run() throws IOException, InterruptedException {
    gateway.start(false);
    while (true) {
      Controls last = gateway.awaitStandDown();
      while (!startAfresh(last)) {
        Thread.sleep(AGAIN.toMillis());
      }
    }
  }

  /** What worked at the first start is likely to again, so a failure does not end the process. */
  private boolean startAfresh(Controls last) {
    gateway.stop();
    synchronized (this) {
      if (ended) {
        return false;
      }
      gateway = new Gateway(readAgain(last.settings()), source);
    }
    try {
      gateway.start(last.isDraining());
      return true;
    } catch (IOException e) {
      log.warn("Cannot start again yet: {}", e.getMessage());
      return false;
    }
  }

  private Settings readAgain(Settings last) {
    try {
      return source.read();
    } catch (SettingsException e) {
      log.warn(
          "The settings file now has faults, so the last good settings are kept: {}",
          e.faults().get(0));
      return last;
    }
  }

  void reload() {
    gateway.reload();
  }

  synchronized void end() {
    ended = true;
    gateway.stop();
  }
}
