package iwf.core.alert;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import java.util.function.Consumer;

/** The {@link Alarms} of every radio system that has them. An answer may never come. */
public interface AlarmPort {
  void changed(String system, Alarm alarm, Alarms.State state);

  void announce(String system, Alarm alarm, int recipient, Consumer<Answer> answer);

  void withdraw(String system, Alarm alarm, int recipient, Consumer<Answer> answer);
}
