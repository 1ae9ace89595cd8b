package iwf.core.privatecall;

import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.emergency.Condition;
import iwf.core.journal.Journal;
import iwf.core.talk.TalkContext;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.random.RandomGenerator;

/** One private call's share of the {@link PrivateContext}. */
record CallContext(
    FloorRules floorRules,
    Directory directory,
    Agenda agenda,
    RandomGenerator random,
    Journal journal,
    CallEmergency emergency)
    implements TalkContext {
  /** A duplex call is one long transmission each way, which only the end of the call stops. */
  private static final Duration ENDLESS = Duration.ofDays(30);

  static CallContext of(PrivateContext all, boolean duplex, CallEmergency emergency) {
    FloorRules floor = duplex ? all.rules().floor().withMaxTalk(ENDLESS) : all.rules().floor();
    return new CallContext(
        floor, all.directory(), all.agenda(), all.random(), emergency.journal(), emergency);
  }

  @Override
  public Condition condition() {
    return emergency.condition();
  }
}
