package iwf.core.journal;

import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.media.Burst;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What happens in one group, for logs and metrics. A {@code system} of null is the MCPTT side. */
public interface Journal {
  Trace trace();

  void callStarted(McpttId caller);

  void callEnded(CallEnd why);

  /** A peer refused our invitation to this user or group. */
  void invitationFailed(McpttId invitee, Refusal refusal);

  /** A talker is being passed on, after waiting so long for the floor. */
  void talkStarted(@Nullable McpttId talker, @Nullable String system, Duration held);

  /** The speech of that talker, for whoever listens in or records. */
  default void speech(@Nullable McpttId talker, @Nullable String system, Burst burst) {}

  void talkEnded(@Nullable McpttId talker, @Nullable String system, Duration length);

  /** A radio that talks has sent a name for displays. It may hold any characters. */
  void talkerNamed(McpttId talker, String system, String name);

  /** A radio system has given a talker its channel, so long after they had the floor. */
  void radiosReached(String system, Duration waited);

  /** A radio's transmission is not being passed on. */
  void radioNotHeard(McpttId talker, String system, Loss why);

  /** A transmission is not reaching one system's radios. */
  void radiosNotReached(@Nullable McpttId talker, String system, Loss why);

  /** A radio stopped with no unkey. */
  void terminatorLost(String system);

  /** A radio system had a talker of its own while the group had another. */
  void clash(String system);

  /** A radio that cannot be silenced goes on talking, while listeners hear a more urgent talker. */
  void overridden(McpttId talker, String system);

  /** The condition has changed. Nobody did it if a timer or a restart did. */
  void condition(Urgency urgency, @Nullable McpttId by);

  /** A user's declaration, or with NORMAL their cancellation, was refused, by us or by a server. */
  void urgencyRefused(McpttId user, Urgency urgency, Refusal refusal);

  /** A call went ahead without these members, or was abandoned for lack of them. */
  void absent(McpttId caller, List<McpttId> members);

  /** An affiliation began or ended: a member's with us, or ours with the group's owner. */
  void affiliation(McpttId user, boolean affiliated);

  void affiliationFailed(Refusal refusal);
}
