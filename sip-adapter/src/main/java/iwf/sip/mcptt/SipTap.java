package iwf.sip.mcptt;

import iwf.core.signalling.Dialog;
import iwf.core.signalling.Refusal;
import iwf.sip.stack.Hop;

/** Sees signalling with configured peers, on its thread, for calls' records. It must not block. */
public interface SipTap {
  SipTap NONE = new SipTap() {};

  /** The octets are not masked, and must be left as they are. */
  default void message(boolean sent, Hop local, Hop remote, byte[] octets) {}

  /** Messages with this Call-ID belong to this leg. One of ours has a new one for each attempt. */
  default void leg(Dialog leg, String callId, String peer) {}

  /** Why the core refuses a leg. The response follows. */
  default void refused(Dialog leg, Refusal refusal) {}
}
