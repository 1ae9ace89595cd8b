package iwf.server.meters;

import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.journal.Journal;
import iwf.core.journal.Trace;
import iwf.core.media.Burst;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import iwf.server.history.Tracer;
import iwf.server.logs.CallLog;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts what happens in one group, or in one radio's private call, into the log and the metrics. */
public final class CallJournal implements Journal {
  private static final Logger LOGGER = LoggerFactory.getLogger(CallJournal.class);

  private static final String NO_KEYS =
      ". The gateway has no radio keys, so phones and analog radios hear only clear speech";

  private final McpttId group;
  private final Meters meters;
  private final Tracer tracer;
  private final CallLog log;
  private Overhearing overhearing = (talker, system, burst) -> {};
  private boolean inCall;
  private boolean callIsNew;
  private Urgency condition = Urgency.NORMAL;

  public CallJournal(McpttId group, Meters meters) {
    this(group, meters, meters.records().group(group));
  }

  CallJournal(McpttId group, Meters meters, Tracer tracer) {
    this.tracer = tracer;
    this.log = new CallLog(LOGGER, tracer::currentId, () -> condition != Urgency.NORMAL);
    this.group = group;
    this.meters = meters;
  }

  /** The id in the history of the running call, or else of the last. Any thread may ask. */
  public @Nullable String callId() {
    return tracer.callId();
  }

  @Override
  public Trace trace() {
    return tracer;
  }

  /** Takes each talker's speech as it goes on the air. */
  public interface Overhearing {
    void speech(@Nullable McpttId talker, @Nullable String system, Burst burst);

    default void inCall(boolean running) {}
  }

  public CallJournal overheardBy(Overhearing listener) {
    overhearing = listener;
    return this;
  }

  @Override
  public void speech(@Nullable McpttId talker, @Nullable String system, Burst burst) {
    overhearing.speech(talker, system, burst);
  }

  @Override
  public void callStarted(McpttId caller) {
    tracer.callStarted(caller);
    inCall = true;
    overhearing.inCall(true);
    meters.callStarted();
    meters.show(new Sighting.CallStarted(group, caller));
    log.info("{}: call started by {}", group, caller);
  }

  @Override
  public void callEnded(CallEnd why) {
    meters.callEnded(why, inCall);
    meters.show(new Sighting.CallEnded(group));
    inCall = false;
    overhearing.inCall(false);
    tracer.callEnded(why);
    log.info("{}: call ended: {}", group, Meters.label(why));
  }

  @Override
  public void invitationFailed(McpttId invitee, Refusal refusal) {
    tracer.invitationFailed(invitee, refusal);
    meters.invitationFailed(refusal);
    log.warn("{}: could not call {}: {}", group, invitee, Meters.label(refusal));
  }

  @Override
  public void talkStarted(@Nullable McpttId talker, @Nullable String system, Duration held) {
    callIsNew = tracer.wasSetUpFor(held);
    tracer.talkStarted(talker, system, held);
    meters.transmission(system);
    if (system != null && inCall) {
      meters.accessTime(system, "from-radio", callIsNew, held);
    }
    meters.show(new Sighting.TalkStarted(group, talker, system));
    log.info("{}: {} talks on {}, after {} ms", group, name(talker), side(system), held.toMillis());
  }

  @Override
  public void talkEnded(@Nullable McpttId talker, @Nullable String system, Duration length) {
    tracer.talkEnded(talker, system, length);
    meters.show(new Sighting.TalkEnded(group, talker, system));
    log.info(
        "{}: {} stopped on {}, {} ms of speech",
        group,
        name(talker),
        side(system),
        length.toMillis());
  }

  @Override
  public void talkerNamed(McpttId talker, String system, String name) {
    String printable = name.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    log.info("{}: {} on {} calls itself '{}'", group, talker, system, printable);
  }

  @Override
  public void radiosReached(String system, Duration waited) {
    meters.accessTime(system, "to-radio", callIsNew, waited);
  }

  @Override
  public void radioNotHeard(McpttId talker, String system, Loss why) {
    tracer.radioNotHeard(talker, system, why);
    meters.transmissionLost(system, "from-radio", why);
    meters.show(new Sighting.NotHeard(group, talker, system, true, why));
    String hint = why == Loss.ENCRYPTED ? NO_KEYS : "";
    log.warn("{}: {} on {} is not heard: {}{}", group, talker, system, Meters.label(why), hint);
  }

  @Override
  public void radiosNotReached(@Nullable McpttId talker, String system, Loss why) {
    tracer.radiosNotReached(talker, system, why);
    meters.transmissionLost(system, "to-radio", why);
    meters.show(new Sighting.NotHeard(group, talker, system, false, why));
    log.warn("{}: radios on {} do not hear {}: {}", group, system, name(talker), Meters.label(why));
  }

  @Override
  public void terminatorLost(String system) {
    tracer.terminatorLost(system);
    meters.terminatorLost(system);
    log.info("{}: a radio on {} stopped with no unkey", group, system);
  }

  @Override
  public void clash(String system) {
    tracer.clash(system);
    meters.clash(system);
    log.warn("{}: clash: a radio on {} talks while somebody else has the floor", group, system);
  }

  @Override
  public void overridden(McpttId talker, String system) {
    tracer.radioNotHeard(talker, system, Loss.PREEMPTED);
    meters.transmissionLost(system, "from-radio", Loss.PREEMPTED);
    log.warn("{}: {} on {} cannot be silenced, and is overridden", group, talker, system);
  }

  @Override
  public void condition(Urgency urgency, @Nullable McpttId by) {
    meters.condition(condition, urgency);
    meters.show(new Sighting.ConditionChanged(group, urgency, by));
    condition = urgency;
    tracer.condition(urgency, by);
    log.emergency(
        "{}: state is {}{}", group, Meters.label(urgency), by == null ? "" : ", by " + by);
  }

  @Override
  public void urgencyRefused(McpttId user, Urgency urgency, Refusal refusal) {
    meters.urgencyRefused(refusal);
    tracer.urgencyRefused(user, urgency, refusal);
    log.emergency(
        "{}: {} could not {}: {}",
        group,
        user,
        urgency == Urgency.NORMAL ? "cancel" : "declare " + Meters.label(urgency),
        Meters.label(refusal));
  }

  @Override
  public void absent(McpttId caller, List<McpttId> members) {
    tracer.absent(members);
    meters.membersAbsent(members.size());
    log.warn("{}: the call of {} was not acknowledged by {}", group, caller, members);
  }

  @Override
  public void affiliation(McpttId user, boolean affiliated) {
    meters.affiliation(affiliated);
    meters.show(new Sighting.Affiliation(group, user, affiliated));
    log.info("{}: {} is {}", group, user, affiliated ? "affiliated" : "no longer affiliated");
  }

  @Override
  public void affiliationFailed(Refusal refusal) {
    meters.show(new Sighting.AffiliationFailed(group, refusal));
    log.warn("{}: cannot affiliate, and will keep trying: {}", group, Meters.label(refusal));
  }

  private static String name(@Nullable McpttId talker) {
    return talker == null ? "an unnamed user" : talker.toString();
  }

  private static String side(@Nullable String system) {
    return system == null ? "MCPTT" : system;
  }
}
