package iwf.core.talk;

import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.journal.Journal;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What talking needs, in a group or in a private call. All of it is used on one loop. */
public interface TalkContext {
  FloorRules floorRules();

  Directory directory();

  Agenda agenda();

  RandomGenerator random();

  Journal journal();

  default Condition condition() {
    return Condition.NORMAL;
  }

  default Talk.Speaker speaker(@Nullable McpttId id, @Nullable String system, int priority) {
    Urgency urgency = condition().of(id);
    int preemptive = floorRules().preemptPriority();
    int level = urgency == Urgency.NORMAL ? priority : Math.max(priority, preemptive);
    return new Talk.Speaker(id, system, system, level, level >= preemptive, urgency);
  }
}
