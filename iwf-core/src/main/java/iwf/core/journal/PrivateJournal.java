package iwf.core.journal;

import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.CallTerms;
import org.jspecify.annotations.Nullable;

/** What becomes of private calls, for logs and metrics. */
public interface PrivateJournal {
  /** For one call between this user, who is a radio's if either is, and another. */
  Journal of(McpttId user, McpttId other);

  /** Somebody asks for a call. The callee is null if the request named none that is clear. */
  Trace attempted(McpttId caller, @Nullable McpttId callee);

  /** That of the caller's latest call, to this callee if there is one. */
  Trace traceOf(McpttId caller, McpttId callee);

  /** In either direction. The callee is null if the request named none that is clear. */
  void notConnected(McpttId caller, @Nullable McpttId callee, Refusal refusal);

  void forwarded(McpttId caller, McpttId callee, Notice.Forward forward);

  /** A radio's call is placed again, on other terms. */
  void renegotiated(McpttId caller, McpttId callee, CallTerms terms);

  void ruleChanged(McpttId user, McpttId by, ForwardingRule rule);

  void noticeFailed(Notice notice, Refusal refusal);
}
