package iwf.sip.stack;

import gov.nist.core.ServerLogger;
import gov.nist.core.StackLogger;
import gov.nist.javax.sip.message.SIPMessage;
import java.util.Properties;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** JAIN-SIP's log, which would otherwise need Log4j 1. */
final class JainLog {
  private static final Logger LOG = LoggerFactory.getLogger(JainLog.class);

  private JainLog() {}

  /**
   * Passes its errors on. Its tracing stays off, since that prints whole messages with their keys.
   * It is public because JAIN-SIP makes it by name.
   */
  public static final class Slf4j implements StackLogger, ServerLogger {
    @Override
    public boolean isLoggingEnabled() {
      return true;
    }

    @Override
    public boolean isLoggingEnabled(int level) {
      return level <= TRACE_ERROR;
    }

    @Override
    public void logFatalError(String message) {
      LOG.error(message);
    }

    @Override
    public void logError(String message) {
      LOG.error(message);
    }

    @Override
    public void logError(String message, Exception cause) {
      LOG.error(message, cause);
    }

    @Override
    public void logException(Throwable cause) {
      LOG.error("JAIN-SIP failed", cause);
    }

    @Override
    public void logException(Exception cause) {
      logException((Throwable) cause);
    }

    /** It warns of its own defaults, which an operator can do nothing about. */
    @Override
    public void logWarning(String message) {
      LOG.debug(message);
    }

    @Override
    public String getLoggerName() {
      return LOG.getName();
    }

    @Override
    public int getLineCount() {
      return 0;
    }

    @Override
    public void logInfo(String message) {}

    @Override
    public void logDebug(String message) {}

    @Override
    public void logDebug(String message, Exception cause) {}

    @Override
    public void logTrace(String message) {}

    @Override
    public void logStackTrace() {}

    @Override
    public void logStackTrace(int level) {}

    @Override
    public void logMessage(SIPMessage message, String from, String to, boolean sent, long time) {}

    @Override
    public void logMessage(
        SIPMessage message, String from, String to, String status, boolean sent) {}

    @Override
    public void logMessage(
        SIPMessage message, String from, String to, String status, boolean sent, long time) {}

    @Override
    public void enableLogging() {}

    @Override
    public void disableLogging() {}

    @Override
    public void closeLogFile() {}

    @Override
    public void setBuildTimeStamp(String stamp) {}

    @Override
    public void setStackProperties(Properties settings) {}

    @Override
    public void setSipStack(javax.sip.SipStack stack) {}
  }
}
