package iwf.server.control;

import iwf.config.Settings;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import java.util.List;
import java.util.concurrent.CompletionStage;

/**
 * What an operator can do to the running gateway. Any thread may call it, and nothing blocks. A
 * result fails with a {@link RefusedAction} if nothing was done.
 */
public interface Controls {
  /** The radios of {@code with} also take part in {@code group}. */
  record Patch(McpttId group, McpttId with) {}

  /** What a reload did, and what it found doubtful, in sentences. */
  record Reloaded(List<String> changes, List<String> warnings) {}

  /** As they now stand. */
  Settings settings();

  /** The listener is told after each reload, and each change of patches, service or draining. */
  void onChange(Runnable listener);

  CompletionStage<Reloaded> reload();

  List<Patch> patches();

  CompletionStage<Void> patch(Patch patch);

  CompletionStage<Void> unpatch(Patch patch);

  /** Of a group, or the private call of a radio's user. */
  CompletionStage<Void> endCall(McpttId target);

  /** Cuts the talker off, and unkeys the group's transmitters. The call goes on. */
  CompletionStage<Void> unkey(McpttId group);

  boolean isInService(String system);

  CompletionStage<Void> setInService(String system, boolean inService);

  /** The alert that {@code user} has raised to a group or a user. */
  CompletionStage<Void> cancelAlert(McpttId target, McpttId user);

  /** A group's emergency or imminent peril. */
  CompletionStage<Void> cancelEmergency(McpttId group);

  CompletionStage<ForwardingRule> forwarding(McpttId user);

  /** Gives the rule as it was stored. */
  CompletionStage<ForwardingRule> setForwarding(McpttId user, Notice.SetForwarding change);

  boolean isDraining();

  /** While it drains, the gateway is not ready, and takes no new calls but emergencies. */
  CompletionStage<Void> setDraining(boolean draining);
}
