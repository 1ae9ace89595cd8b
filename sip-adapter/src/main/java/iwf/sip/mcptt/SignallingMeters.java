package iwf.sip.mcptt;

import iwf.core.directory.McpttId;

/** What signalling counts. Calls come from any thread, and every label is from a small set. */
public interface SignallingMeters {
  /** We refused a request. A method that no RFC defines is {@code OTHER}. */
  void refused(String method, int status, String reason);

  /** A message or a connection was dropped. */
  void dropped(String reason);

  /** How an identity of ours stands at a system that knows us as a gateway UE. */
  default void authorised(String server, McpttId identity, boolean authorised) {}

  default void authorisationFailed(String server, String reason) {}

  default SipTap tap() {
    return SipTap.NONE;
  }
}
